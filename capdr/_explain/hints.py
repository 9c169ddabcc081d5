"""What a design's failure may be owed to, other than a fault of the design."""

from capdr._explain.run import NamedRun
from witness.text import printable


def hints(run: NamedRun) -> list[str]:
    if (notes := run.notes) is None:
        return []
    lines = []
    options = [notes.free[name] for name in run.bearing(n for n, why in notes.free.items() if why)]
    if options := [*dict.fromkeys([*options, *notes.ties])]:
        lines.append(f"the failure rests on {' and '.join(options)}")
    # Where a step is any moment, the first tick is in step 1.
    is_early = not run.is_lasso and run.length <= (1 if run.has_cycles or not notes.clocks else 2)
    if is_early and not notes.has_reset and (unset := run.bearing(notes.unset)):
        reset = f"'{notes.resets[0]}'" if notes.resets else "EXPRESSION"
        lines.append(
            f"{unset[0]} starts with any value; to start from a reset, add --reset {reset}"
        )
    return [*map(printable, lines)]
