"""Where in the user's files something stands, and refusals that say so."""

import logging

from pyslang import SourceLocation, SourceManager, ast

from witness import InputError
from witness.text import printable

Node = ast.Symbol | ast.Statement | ast.Expression | ast.TimingControl

_log = logging.getLogger(__name__)


class RefusedError(Exception):
    """For code that has the node at hand, and not the names of the files."""

    def __init__(self, node: Node, cause: str) -> None:
        self.location = location_of(node)
        self.cause = cause


def unsupported(node: Node, what: str | None = None) -> RefusedError:
    """By default it names the node's kind: `ForeverLoop` reads as `forever loop`."""
    if not isinstance(node, ast.Symbol) and node.bad:
        return RefusedError(
            node, "slang finds a fault here, perhaps in a branch that is never taken"
        )
    kind = "".join(f" {c.lower()}" if c.isupper() else c for c in node.kind.name).strip()
    return RefusedError(node, f"{what or f'this {kind}'} is not supported")


def location_of(node: Node) -> SourceLocation:
    if isinstance(node, ast.Symbol):
        return node.location
    return (node.syntax if node.bad and node.syntax else node).sourceRange.start


class Places:
    def __init__(self, manager: SourceManager, subject: str) -> None:
        """What has no place of its own is put down to the subject."""
        self.manager = manager
        self._subject = subject
        self._warned: set[str] = set()

    def at(self, location: SourceLocation) -> str:
        """Text from a macro stands where the macro is used."""
        location = self.manager.getFullyExpandedLoc(location)
        if not (file := self.manager.getFileName(location)):
            return self._subject
        if file.startswith("<"):  # The text of an option.
            return f"{self._subject}: {file.strip('<>')}"
        return f"{file}:{self.manager.getLineNumber(location)}"

    def of(self, node: Node) -> str:
        return printable(self.at(location_of(node)))

    def error(self, location: SourceLocation, cause: str) -> InputError:
        return InputError(printable(f"{self.at(location)}: {cause}"))

    def warn(self, location: SourceLocation, text: str) -> None:
        self.warn_at(self.at(location), text)

    def warn_at(self, place: str, text: str) -> None:
        """Once, however many instances have the line."""
        if (message := printable(f"{place}: {text}")) not in self._warned:
            self._warned.add(message)
            _log.warning("%s", message)
