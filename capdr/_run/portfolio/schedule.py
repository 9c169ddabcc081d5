"""Which configurations run on which core. docs/benchmarks.md has the measurements behind it."""

from capdr._options import Options
from capdr._search.configurations import (
    BMC,
    BMC_10,
    CONFIGURATIONS,
    KIND,
    PDR,
    PDR_DYNAMIC,
    PDR_LOCAL,
    PDR_NO_CTG,
    PDR_SIGNALS,
    PDR_XOR,
    SIMULATION,
    Configuration,
)

Shares = dict[Configuration, int]
"""The configurations of one worker, each with its share of the solver work."""

_TEAM: list[Shares] = [{PDR: 1}, {PDR_DYNAMIC: 1}]
_FEW_CORES: dict[int, list[Shares]] = {
    1: [{PDR: 11, SIMULATION: 3, PDR_SIGNALS: 2, PDR_LOCAL: 2, BMC: 1, KIND: 1}],
    2: [{PDR: 1}, {SIMULATION: 3, PDR_SIGNALS: 3, PDR_LOCAL: 3, BMC: 2, KIND: 1}],
    3: [{PDR: 1}, {SIMULATION: 2, BMC: 2, KIND: 1}, {PDR_SIGNALS: 1, PDR_LOCAL: 1}],
    4: [*_TEAM, {SIMULATION: 2, BMC: 2, KIND: 1}, {PDR_SIGNALS: 1, PDR_LOCAL: 1}],
    5: [*_TEAM, {SIMULATION: 2, BMC: 2, KIND: 1}, {PDR_SIGNALS: 1}, {PDR_LOCAL: 1}],
    6: [*_TEAM, {SIMULATION: 1, KIND: 1}, {BMC: 1}, {PDR_SIGNALS: 1}, {PDR_LOCAL: 1}],
}

_DISTINCT = (PDR, SIMULATION, BMC, PDR_SIGNALS, PDR_LOCAL, KIND, PDR_DYNAMIC, BMC_10, PDR_NO_CTG)
# Further cores repeat PDR: its time varies widely with the seed, and traders divide the work.
_REPEATED = (PDR, PDR_SIGNALS, PDR_LOCAL, PDR_DYNAMIC, SIMULATION, PDR_NO_CTG, PDR)
BY_COMPLEMENT = (*_DISTINCT, *(each.reseeded(n) for n, each in enumerate(_REPEATED, 1)))


def schedule(options: Options) -> list[Shares]:
    if options.engine in CONFIGURATIONS:
        workers = [{CONFIGURATIONS[options.engine]: 1}]
    else:
        workers = _FEW_CORES.get(options.jobs) or [{each: 1} for each in BY_COMPLEMENT]
    if options.auxiliary != "none":
        workers = [{PDR_XOR if c == PDR else c: n for c, n in each.items()} for each in workers]
    if options.invariant:
        workers = [{c: n for c, n in each.items() if c.over_latches} for each in workers]
    return [shares for shares in workers[: options.jobs] if shares]
