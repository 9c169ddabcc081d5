"""The one error that reaches the user."""

from importlib.util import find_spec


class BenchError(Exception):
    """Bad input or a broken set-up. The message is one line that names the place and the cause."""


def require_extra(extra: str, *modules: str) -> None:
    if missing := [module for module in modules if find_spec(module) is None]:
        raise BenchError(
            f"the '{extra}' extra is not installed (no {', '.join(missing)}): "
            f"run pip install '.[{extra}]' in CAPDR's source folder"
        )
