"""Property-directed reachability (Bradley, VMCAI 2011; Eén et al., FMCAD 2011).

Frame i over-approximates the states reachable in i steps, as a set of lemmas, each the negation
of a cube. `engine` asks whether the last frame has a bad state, and follows such a state backwards
as `obligations` until it reaches a reset state or is blocked. `generalise` shrinks a blocked cube
to a short lemma, and `push` moves lemmas to later frames; a frame with no lemma of its own equals
the next one and is an inductive invariant. `search` connects all this to a job.

Every change to `frames` follows a query to the `backend`, which our own solver and python-sat both
implement. Frames do not assume the property, so an invariant stands on its own.

Every order is a ranker's (Ferdowsi and Kovács, FMCAD 2026), which cannot change a frame. It is
asked at the paper's four choice points:

CP1  Which literal of a blocked cube to delete next, or whether to keep only those of a lemma in
     the frame below. If a deletion fails, whether to block the state that made it fail, which is a
     counterexample to generalisation (CTG). And before each lemma, how much `effort` CTGs get.
CP2  Which obligation to serve next.
CP3  Which lemma to push next.
CP4  Which two literals of a lemma to replace by their XOR, in `definitions`.

The ranker also orders the solver's assumptions, and so has a say in cores and lifted cubes. CP2 and
CP3 matter little, as few obligations are ready at once and pushes within a frame barely interact.

Deep proofs need four more things. A new lemma rises through the frames in doubling strides. A
blocked obligation rests while its lemma keeps up with the top frame. One whose run is longer than
the frames is given up after ten predecessors. And `convoy` moves lemmas on without queries.

Wide data paths need a lemma for every bit, and `siblings` guesses most of them from two.

These are left out, because they gained nothing on tuning models or cost time:

- An infinite frame, which takes 1.11 times the work. Facts from other jobs are the only lemmas
  that hold in all frames.
- Blocking the states that keep a lemma from being pushed, which takes 1.4 times as long.
- Predicting lemmas from failed pushes, which saves 4% of the work for 7% more literals.
- Ending generalisation after three failures, shuffling its order, and not lifting CTGs.
- Refusing deletions that would exclude states seen in simulation, which costs long runs a third.
- Guessing siblings from a single lemma, at other distances than one, or with a growing row of
  literals as in a comparator.

Not following a blocked obligation to later frames takes nearly three times as long. Trying the
lemma of the frame below first saves no time, and stays because proofs come out 8% smaller.
"""
