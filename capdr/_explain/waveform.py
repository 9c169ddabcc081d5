"""A counterexample as VCD. A design's also has the fields of structs, and enumerations by name."""

from collections.abc import Iterator

from capdr._explain.run import Column, NamedRun
from capdr._explain.vcd_file import FAILURE, VcdFile
from capdr._read.notes import Notes


def format_waveform(run: NamedRun) -> str:
    file = VcdFile(run.model.name, run.failure(), run.loop_start)
    failing = [] if run.is_lasso else [Column(FAILURE, "", 1, run.failing())]
    halves = [
        [*_with_fields(run.columns(after_edge=after_edge), run.notes), *failing]
        for after_edge in ([True, False] if run.has_cycles else [False])
    ]
    variables = [file.add(name, bit_range, width) for name, bit_range, width, _ in halves[0]]
    for step in range(run.length):
        for half, columns in enumerate(halves):
            values = (column.values[step] for column in columns)
            file.write(step, zip(variables, values, strict=True), late=bool(half))
    return file.close(run.length)


def _with_fields(columns: list[Column], notes: Notes | None) -> Iterator[Column]:
    """The names of an enumeration are a column without a width, beside its bits."""
    for column in columns:
        yield column
        if notes is None or column.name not in notes.types:
            continue
        for suffix, low, width, enumeration in notes.layouts[notes.types[column.name]]:
            name = column.name + suffix
            values = [int(value) >> low & (1 << width) - 1 for value in column.values]
            if suffix:
                yield Column(name, f" [{width - 1}:0]" * (width > 1), width, values)
            if enumeration is not None:
                titles = {value: title for title, value in notes.enumerations[enumeration].items()}
                yield Column(f"{name}_name", "", 0, [titles.get(v, str(v)) for v in values])
