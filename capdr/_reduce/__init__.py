"""The steps, each of which makes a problem into an easier one and knows the way back.

`step` is their contract, `proof` and `counterexample` are what travels back, and `stack` chains
them. The steps themselves are in `bits/`, `live/` and `words/`.
"""
