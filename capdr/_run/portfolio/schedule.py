"""Which configurations run on which core. docs/tuning.md has the measurements behind it."""

from capdr._options import MAX_WORKERS, Options
from capdr._reduce.reduction import Reduction
from capdr._search.configurations import CONFIGURATIONS, PDR, PDR_XOR, Configuration

Shares = dict[Configuration, int]
"""The configurations of one worker, each with its share of the solver work."""

_HUNTERS = {"bmc": 5, "simulation": 4, "kind-step": 2}
_FEW_CORES: dict[int, list[dict[str, int]]] = {
    1: [{"pdr": 8, "pdr-signals": 6, "pdr-steady": 6, **_HUNTERS, "pdr-local": 1}],
    2: [
        {"pdr": 8, "pdr-steady": 6, "simulation": 3, "pdr-local": 1},
        {"pdr-signals": 6, "bmc": 5, "kind-step": 2},
    ],
    3: [{"pdr": 1}, _HUNTERS, {"pdr-signals": 4, "pdr-steady": 4, "pdr-local": 1}],
    4: [
        *({"pdr": 1}, _HUNTERS, {"pdr-signals": 1}),
        {"pdr-no-ctg": 2, "pdr-steady": 2, "pdr-local": 1},
    ],
    5: [
        *({name: 1} for name in ("pdr", "bmc", "pdr-signals")),
        {"pdr-no-ctg": 1, "pdr-steady": 1},
        {"simulation": 2, "kind-step": 1, "pdr-local": 1},
    ],
    6: [
        *({name: 1} for name in ("pdr", "bmc", "pdr-signals", "pdr-local")),
        {"pdr-no-ctg": 1, "pdr-steady": 1},
        {"simulation": 2, "kind-step": 1},
    ],
}
_BY_COMPLEMENT = (
    *("pdr", "bmc", "pdr-signals", "simulation", "pdr-steady", "kind-step", "pdr-local"),
    *("pdr-no-ctg", "bmc-kissat", "pdr-signals-dynamic", "pdr-steady-signals", "pdr-heavy"),
    *("pdr-thorough", "pdr-signals-no-ctg", "bmc-cadical", "pdr-local-dynamic"),
)

_FEW_CORES_LIVE: dict[int, list[dict[str, int]]] = {
    1: [{"k-liveness": 8, "bmc": 5, "rlive": 6, "simulation": 2}],
    2: [{"k-liveness": 8, "simulation": 1}, {"rlive": 6, "bmc": 5}],
    3: [{"k-liveness": 1}, {"rlive": 1}, {"bmc": 5, "simulation": 1}],
    4: [{"k-liveness": 1}, {"rlive": 1}, {"bmc": 5, "simulation": 1}, {"pdr": 1}],
}
_BY_COMPLEMENT_LIVE = (
    *("k-liveness", "rlive", "bmc", "pdr", "simulation", "bmc-kissat", "pdr-signals", "pdr-local"),
    *("pdr-no-ctg", "bmc-10", "pdr-heavy", "pdr-thorough", "pdr-dynamic", "bmc-cadical"),
    *("pdr-signals-no-ctg", "pdr-signals-dynamic"),
)

_ON_WORDS = {"word-bmc": 1, "word-kind": 1}
_FEW_CORES_ARRAYS: dict[int, list[dict[str, int]]] = {
    1: [
        {"pdr-lazy": 8, "pdr": 5, "kind-step": 8, "bmc": 5, "pdr-signals": 3, "simulation": 1}
        | _ON_WORDS
    ],
    2: [
        {"pdr-lazy": 8, "pdr": 5, "pdr-signals": 3},
        {"kind-step": 8, "bmc": 5, "simulation": 1, **_ON_WORDS},
    ],
    3: [
        {"pdr-lazy": 1},
        {"pdr": 5, "pdr-signals": 3, **_ON_WORDS},
        {"kind-step": 8, "bmc": 5, "simulation": 1},
    ],
}
_FIRST_FOR_ARRAYS = ("pdr-lazy", "pdr", "kind-step", "bmc", "pdr-signals", "word-bmc", "word-kind")
_BY_COMPLEMENT_ARRAYS = tuple(dict.fromkeys((*_FIRST_FOR_ARRAYS, *_BY_COMPLEMENT)))[:MAX_WORKERS]
for _cores in range(4, len(_FIRST_FOR_ARRAYS) + 1):
    _FEW_CORES_ARRAYS[_cores] = [
        *({name: 1} for name in _BY_COMPLEMENT_ARRAYS[: _cores - 1]),
        dict.fromkeys((*_FIRST_FOR_ARRAYS[_cores - 1 :], "simulation"), 1),
    ]


def schedule(options: Options, reduction: Reduction) -> list[Shares]:
    few, many = _FEW_CORES, list(_BY_COMPLEMENT)
    if reduction.model.justice:
        few, many = _FEW_CORES_LIVE, list(_BY_COMPLEMENT_LIVE)
    elif reduction.words and reduction.words.flat.array_sorts:
        few, many = _FEW_CORES_ARRAYS, list(_BY_COMPLEMENT_ARRAYS)
    named = few.get(options.jobs) or [{name: 1} for name in many]
    if options.engine in CONFIGURATIONS:
        named = [{options.engine: 1}]
    workers = [{CONFIGURATIONS[name]: n for name, n in each.items()} for each in named]
    if options.auxiliary != "none":
        workers = [{PDR_XOR if c == PDR else c: n for c, n in each.items()} for each in workers]
    if options.invariant:
        workers = [{c: n for c, n in each.items() if c.over_latches} for each in workers]
    return [shares for shares in workers if shares][: options.jobs]
