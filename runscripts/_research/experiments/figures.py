"""The paper's three figures."""

import io
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from runscripts._common.files import write_whole
from runscripts._research.experiments.findings import BASELINE, LEARNED, MINIMIZED, Findings, ratio

_INCHES = (4.2, 3.2)
_COLOURS = {BASELINE: "C7", LEARNED: "C0", MINIMIZED: "C1"}


def draw_figures(findings: Findings, folder: Path) -> None:
    for name, draw in (
        ("tradeoff", _tradeoff),
        ("check-time", _check_time),
        ("stability", _stability),
    ):
        figure, image = Figure(figsize=_INCHES, layout="constrained"), io.BytesIO()
        draw(findings, figure.subplots())
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
            figure.savefig(image, format="svg", metadata={"Date": None})
        write_whole(folder / f"{name}.svg", image.getvalue())


def _tradeoff(findings: Findings, axes: Axes) -> None:
    axes.set(xlabel="time ÷ baseline's", ylabel="literals ÷ baseline's", xscale="log", yscale="log")
    for variant in (LEARNED, MINIMIZED):
        pairs = findings.paired(variant).values()
        times, sizes = ([ratio(pair, m) for pair in pairs] for m in ("solve_seconds", "literals"))
        axes.plot(times, sizes, ".", label=variant, color=_COLOURS[variant])
    axes.plot([1], [1], "k+")
    axes.axhline(1, color="black", linewidth=0.5)
    axes.axvline(1, color="black", linewidth=0.5)
    axes.legend()


def _check_time(findings: Findings, axes: Axes) -> None:
    common = findings.paired(MINIMIZED)
    external = any(row["certifaiger_seconds"] for row, _ in common.values())
    measure = "certifaiger_seconds" if external else "check_seconds"
    axes.set(
        xlabel=f"seconds in {'Certifaiger' if external else 'the checker'}",
        ylabel="share of proofs",
    )
    if common:
        for variant, colour in _COLOURS.items():
            axes.ecdf(
                [findings.rows[variant][m][measure] for m in common], label=variant, color=colour
            )
        axes.set_xscale("log")
        axes.legend()


def _stability(findings: Findings, axes: Axes) -> None:
    columns = {name.replace(" + ", "\n+ "): findings.distances(name) for name in _COLOURS}
    columns["replay"] = [row["distance"] for row in findings.repeats.values()]
    axes.boxplot([*columns.values()], tick_labels=[*columns])
    axes.set(ylabel="Jaccard distance between invariants")
