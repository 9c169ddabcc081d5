"""Property-directed reachability (Bradley, VMCAI 2011; Eén et al., FMCAD 2011).

Frame i over-approximates the states reachable in i steps, as a set of lemmas, each the negation
of a cube. `engine` asks whether the last frame has a bad state, and follows such a state backwards
as `obligations` until it reaches a reset state or is blocked. `generalise` shrinks a blocked cube
to a short lemma, and `push` moves lemmas to later frames; a frame with no lemma of its own equals
the next one and is an inductive invariant.

Every order is a ranker's (Ferdowsi and Kovács, FMCAD 2026), and every change to `frames` follows a
query to the `backend`. Frames do not assume the property, so an invariant stands on its own.
"""
