"""The constants of PDR. Ratios are geometric means of its time on tuning models."""

WORK_PER_OBLIGATION = 1000  # [work] Python's share.
PYSAT_WORK_PER_VARIABLE = 20  # [work] For each query of the reference back end.

# Obligations.
FAIRNESS_PERIOD = 1000  # [turns] Of which one goes to the oldest.
ATTEMPT_DECAY_PER_FRAME = 0.6  # [factor]
MOST_OPTIONAL_ATTEMPTS = 10  # [predecessors] Dropping any obligation after these gains nothing.

# The levels of effort: how many CTGs to block in succession, and the queries for each. Five queries
# instead of one give 0.8, and the heavy level nothing more.
LIGHT_EFFORT = 3, 1
USUAL_EFFORT = 3, 5
HEAVY_EFFORT = 5, 15
NEAREST_SUCCESSORS = 3  # [obligations] Whose attempts the dynamic effort looks at.
ATTEMPTS_FOR_CTGS = 3  # [predecessors]
ATTEMPTS_FOR_EXTENDED_CTGS = 40  # [predecessors]

# Deleting blocks of literals from long cubes gives 0.95.
LONG_CUBE = 30  # [literals]
SMALLEST_BLOCK = 4  # [literals]
SHRINK_AFTER_FAILURE = 4  # [divisor]
STREAK_BEFORE_GALLOPING = 3  # [deletions]
MOST_JOINS = 8  # [CTGs] One failed deletion could otherwise take a query for each literal.

# Skipping literals whose deletions keep failing gives 0.8.
SHORT_CUBE = 8  # [literals]
FAILURES_BEFORE_SKIPPING = 3  # [deletions]
RETRY_PERIOD = 8  # [lemmas]

# Guessing the lemmas for the other bits of a word gives 0.75, for a tenth more literals.
LEMMAS_COMPARED = 12  # [lemmas] The latest ones that have the same signs.
LONGEST_SIBLING = 40  # [literals]
# "This bit is 0" can hold for thousands of neighbours that no proof needs, and each must be pushed.
LONGEST_WALK = 32  # [lemmas] In each direction.
LONGEST_WALK_OF_ONE_LITERAL = 8  # [lemmas]
FIRST_CREDIT = 10.0  # [failed guesses]
CREDIT_PER_LEMMA = 0.6  # [failed guesses]
CREDIT_PER_SIBLING = 0.5  # [failed guesses]

# A lemma that stays behind keeps its frame from equalling the next. So PDR is complete only if
# declining ends somewhere.
LAST_FRAME_TO_DECLINE = 500  # [frames]

# Reusing the proofs of pushes. It makes deep proofs several times faster, and changes no others.
FEWEST_LEMMAS_IN_CONVOY = 500  # [lemmas]
MOST_STRAGGLERS = 0.05  # [share] More would break nearly every proof.
# Every query assumes one selector for each group, so one for each lemma would be quadratic.
GROUPS = 512  # [groups]
MOST_GROUPS = 2 * GROUPS  # [groups]
SELECTORS = 16 * GROUPS  # [variables]
WORK_PER_LEMMA_IN_CONVOY = 1000  # [work]

# Auxiliary XOR signals.
SUCCESSES_TO_DEFINE = 2  # [lemmas]
FAILURES_PER_LEMMA = 3  # [queries]
GROWTH_BETWEEN_RESTARTS = 1.2  # [factor] Of the work.

# Publishing the lemmas that are inductive.
FIRST_HARVEST = 2_000_000_000  # [work] The next come whenever the work has doubled.
SHORT_FACT = 3  # [literals] Only a job that ends publishes longer ones.
MOST_FACTS = 5000  # [clauses]
HARVEST_SHARE = 0.03  # [share] Of the work so far.
