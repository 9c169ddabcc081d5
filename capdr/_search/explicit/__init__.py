"""Explicit search: visits reachable states one by one, the most promising first.

It finds bugs that lie hundreds of steps deep behind tight constraints, as in puzzles and programs,
where unrollings grow too long and random walks go round in circles. kernel/explore/ has the search.
If that runs out of states, `closure.py` makes a proof of them.
"""
