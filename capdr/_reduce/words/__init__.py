"""The steps on word-level models.

Every model is rewritten (`rewriting`), loses its arrays (`arrays`) and becomes a circuit
(`blasting`). The steps in `programs/`, `miters/` and `detail/` go between those, from words to
words, and share their way back (`recast`).
"""
