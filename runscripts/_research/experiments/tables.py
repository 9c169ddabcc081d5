"""The paper's tables in Markdown, with its own figures in brackets."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from statistics import geometric_mean, median

from runscripts._research.experiments.findings import BASELINE, LEARNED, MINIMIZED, Findings, ratio
from runscripts._research.experiments.runs import Row
from runscripts._research.experiments.seeds import proofs_by_seed, seed_table

_PAPER_OVERALL = {
    BASELINE: ("287 of 319", 109.7, 19365, 1.24, 151.1),
    LEARNED: ("293 of 319", 115.2, 14596, 0.63, 142.4),
    MINIMIZED: ("293 of 319", 117.5, 12785, 0.55, 140.5),
}
_PAPER_MSIS = {
    BASELINE: ("178 of 180", 19842, 3274, 14026, 11.4, 0.78),
    LEARNED: ("180 of 180", 14731, 2807, 11741, 7.6, 0.48),
}
_PAPER_ABLATION = {
    BASELINE: (176, 123.2, 16154, 3.51, 0.43),
    "random": (171, 135.4, 17917, 3.75, 0.50),
    "CP1": (175, 125.1, 11314, 2.21, 0.29),
    "CP1+2": (178, 131.4, 10336, 2.01, 0.25),
    LEARNED: (179, 125.3, 9620, 1.61, 0.20),
    MINIMIZED: (179, 127.8, 7990, 1.31, 0.20),
}
_SLOW_CHECK_SECONDS = 0.5

Line = Sequence[str]


def format_tables(findings: Findings) -> str:
    sections = [
        ("Paired with the baseline: geometric means of ratios", _paired(findings)),
        ("Overall: medians over each row's solved models", _overall(findings)),
        ("MSIS: medians over the models on which it ends for both", _msis(findings)),
        ("Ablation: medians over each row's proofs", _ablation(findings)),
    ]
    parts = [f"### {title}\n\n{_markdown([*lines])}" for title, lines in sections]
    seeds = f"### Three seeds\n\n{_markdown([*seed_table(findings)])}\n\n{proofs_by_seed(findings)}"
    return "\n\n".join([*parts, seeds, f"### Repetition\n\n{_repetition(findings)}\n"])


def _markdown(lines: list[Line]) -> str:
    header, *body = lines
    return "\n".join(f"| {' | '.join(line)} |" for line in (header, ["---"] * len(header), *body))


def _median(values: Iterable[float]) -> str:
    if not (values := list(values)):
        return "-"
    return f"{middle:.0f}" if (middle := median(values)) >= 100 else f"{middle:.3g}"


def _medians(rows: Collection[Row], *measures: str) -> list[str]:
    return [_median(row[measure] for row in rows) for measure in measures]


def _beside(ours: Sequence[str], paper: Sequence[object] | None) -> Line:
    return [f"{a} ({b})" for a, b in zip(ours, paper, strict=True)] if paper else ours


def _mean_ratio(pairs: Collection[tuple[Row, Row]], measure: str, counted: bool = False) -> str:
    if not pairs:
        return "-"
    mean = geometric_mean(ratio(pair, measure) for pair in pairs)
    return f"{mean:.3f}" + f" on {len(pairs)}" * counted


def _paired(findings: Findings) -> Iterator[Line]:
    slow = f"Certifaiger, where over {_SLOW_CHECK_SECONDS} s"
    yield [
        "Ranker",
        "Lemma literals",
        "The same, unseen families",
        "Witness bytes",
        "Work",
        "Time",
        "Own check",
        slow,
    ]
    for variant in (name for name in findings.rows if name != BASELINE):
        paired = findings.paired(variant)
        unseen = [pair for model, pair in paired.items() if model in findings.unseen]
        timed = [
            (row, base)
            for row, base in paired.values()
            if row["certifaiger_seconds"] and base["certifaiger_seconds"] > _SLOW_CHECK_SECONDS
        ]
        measures = ("certificate_bytes", "work", "solve_seconds", "check_seconds")
        yield [
            variant,
            _mean_ratio(paired.values(), "lemma_literals", counted=True),
            _mean_ratio(unseen, "lemma_literals", counted=True),
            *(_mean_ratio(paired.values(), measure) for measure in measures),
            _mean_ratio(timed, "certifaiger_seconds", counted=True),
        ]


def _overall(findings: Findings) -> Iterator[Line]:
    yield ["Ranker", "Solved", "Seconds", "Size", "Check seconds", "J"]
    for variant, paper in _PAPER_OVERALL.items():
        rows = [row for row in findings.rows[variant].values() if row["result"] != "unknown"]
        solved = f"{len(rows)} of {len(findings.rows[BASELINE])}"
        figures = _medians(rows, "solve_seconds", "size", "check_seconds", "objective")
        yield [variant, *_beside([solved, *figures], paper)]


def _msis(findings: Findings) -> Iterator[Line]:
    yield [
        "Ranker",
        "Ended",
        "Raw literals",
        "Clauses",
        "Literals",
        "MSIS seconds",
        "Check seconds",
    ]
    ended = {
        variant: {
            m for m, row in rows.items() if row["minimize"] == "msis" and not row["cut_short"]
        }
        for variant, rows in findings.msis.items()
    }
    common = ended[BASELINE] & ended[LEARNED]
    for variant, paper in _PAPER_MSIS.items():
        raw = _medians([findings.rows[variant][model] for model in common], "literals")
        rows = [findings.msis[variant][model] for model in common]
        figures = _medians(rows, "clauses", "literals", "minimize_seconds", "check_seconds")
        count = f"{len(ended[variant])} of {len(findings.msis[variant])}"
        yield [variant, *_beside([count, *raw, *figures], paper)]


def _ablation(findings: Findings) -> Iterator[Line]:
    stability = f"Distance across seeds, on {len(findings.instability[BASELINE])}"
    yield ["Ranker", "Proofs", "Seconds", "Literals", "Check seconds", stability]
    for variant in findings.rows:
        proofs = findings.proofs(variant).values()
        figures = _medians(proofs, "solve_seconds", "literals", "check_seconds")
        ours = [str(len(proofs)), *figures, _median(findings.distances(variant))]
        yield [variant, *_beside(ours, _PAPER_ABLATION.get(variant))]


def _repetition(findings: Findings) -> str:
    first, repeats = findings.rows[MINIMIZED], findings.repeats
    # The second run has no time limit, so only a first one that finished minimising compares.
    whole = [m for m in repeats if first[m]["result"] == "sat" or _fully_minimized(first[m])]
    same = sum(repeats[model]["certificate"] == first[model]["certificate"] for model in whole)
    exact = sum(row["distance"] == 0 for row in repeats.values())
    return (
        f"Replay distance is 0 on {exact} of {len(repeats)} solved models. A second run wrote the "
        f"same certificate on {same} of the {len(whole)} on which the time limit cut nothing short."
    )


def _fully_minimized(row: Row) -> bool:
    return row["minimize"] != "none" and not row["cut_short"]
