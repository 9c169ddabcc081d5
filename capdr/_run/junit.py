"""Results as JUnit XML, which CI servers show."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from witness.text import printable

Trouble = Literal["failure", "error", "skipped"]


class Case(NamedTuple):
    name: str
    seconds: float
    trouble: Trouble | None
    message: str


def format_junit(suites: Mapping[str, Sequence[Case]]) -> bytes:
    root = Element("testsuites", _totals([case for cases in suites.values() for case in cases]))
    for name, cases in suites.items():
        suite = SubElement(root, "testsuite", _totals(cases), name=printable(name))
        for case in cases:
            names = {"classname": printable(name), "name": printable(case.name)}
            element = SubElement(suite, "testcase", names, time=f"{case.seconds:.3f}")
            if case.trouble:
                SubElement(element, case.trouble, message=printable(case.message))
            else:
                SubElement(element, "system-out").text = printable(case.message)
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _totals(cases: Sequence[Case]) -> dict[str, str]:
    counts = Counter(case.trouble for case in cases)
    return {
        "tests": str(len(cases)),
        "failures": str(counts["failure"]),
        "errors": str(counts["error"]),
        "skipped": str(counts["skipped"]),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
