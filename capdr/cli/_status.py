"""Exit statuses. Wrong usage, 2, is click's."""

VERDICTS = {"sat": 10, "unsat": 20, "unknown": 0}
BAD_FILE = 1
REJECTED = 3
UNEXPECTED = 4
