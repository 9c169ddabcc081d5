"""JSON from users' files, with errors like those of the other formats."""

import json
from typing import Any

from witness.text import Cursor, decode


def parse_json(data: bytes, name: str) -> Any:
    cursor = Cursor(data, name)
    try:
        return json.loads(decode(cursor.data))
    except json.JSONDecodeError as error:
        raise cursor.error(f"not JSON: {error.msg}", error.lineno) from None
    except (ValueError, RecursionError):
        raise cursor.error("a number is too long, or the nesting too deep", 1) from None
