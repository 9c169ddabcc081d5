"""Makes an invariant smaller.

Each method is a generator of ever smaller lists of lemmas, all of them safe and inductive, so it
can be stopped at any time. As in PDR, a lemma is given as the cube that it excludes.
"""
