"""The trusted checker. It uses python-sat and Bitwuzla, and shares no code with the engines."""

from certifaiger_compat._check import check_certificate
from certifaiger_compat._rejection import RejectedError

__all__ = ["RejectedError", "check_certificate"]
