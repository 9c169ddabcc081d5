"""Proves a circuit case by case, with one case for each state of its controller.

Synthesised programs step through a fixed schedule, and two versions of one hold equal values in a
register only from the step that writes it. No equality holds always, so none is merged, and PDR
must learn each bit in each step. This engine finds the controller (`control.py`), follows it while
tracking which latches are equal (`equalities.py`, `conditions.py`), and keeps what the property
needs of that (`invariant.py`). Hashing makes two multipliers one as soon as their operands are
equal.
"""
