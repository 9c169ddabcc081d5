"""Decides each property on its own, but not one by one.

`sweep` unrolls the model once and asks about every property in every step, which finds the early
failures. `question` asks whether any property of a group can fail, so that one proof serves them
all. `agenda` says which group comes next, `survey` gives them cores, and `parts` has their models.
"""
