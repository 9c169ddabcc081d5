"""Why a certificate is refused."""

from collections.abc import Sequence


class RejectedError(Exception):
    """The certificate does not prove its claim."""

    def __init__(self, obligation: str, cause: str, state: Sequence[str] = ()) -> None:
        super().__init__(obligation, cause, state)
        self.obligation = obligation
        self._cause = cause
        self._state = state

    def __str__(self) -> str:
        return "\n  ".join([f"{self.obligation} fails: {self._cause}", *self._state])
