"""The constants of the steps and engines on words."""

# What Python's loops over nodes cost.
WORK_PER_BUILT_NODE = 2000  # [work]
WORK_PER_SIMULATED_NODE = 150  # [work] In each step.

LEAST_WIDE_BITS = 8  # [bits] Narrower states and operators are never hidden.

# Recovering assignments.
MOST_TRIED_FLAGS = 16  # [states]

# Twins.
SAMPLED_RUNS = 16  # [runs]
STEPS_PER_SAMPLED_RUN = 10  # [steps]
WORK_PER_SAMPLED_VARIABLE = 10  # [work] In each run.
MOST_RIVAL_TWINS = 200  # [states] Of those with the same value at one moment.
LEAST_SCORE_OF_TWINS = 0.01  # [share]
MOST_ODD_KINDS_IN_A_MITER = 0.3  # [share] Of the pairs of an operator and a width.
LEAST_PROMISE_OF_TWINS = 0.1  # [factor] Where no arithmetic has a twin.
EXPONENT_OF_DOUBLING = 4  # [exponent] With two thirds of it doubled, plain PDR is as quick.
MOST_REMEMBERED_RESULTS = 16  # [nodes]

# Abstraction.
BITS_OF_SMALL_VALUES = 4, 8, 16  # [bits]
ROUNDS_OF_PREDICATES = 40  # [refinements] Later ones reveal states instead.
MOST_FIRST_PREDICATES = 300  # [predicates]
MOST_NEW_PREDICATES = 16  # [predicates] In one refinement.
MOST_COMPARED_STATES = 12  # [states] Of one width. With more, they are not compared pairwise.
MOST_NODES_OF_A_PREDICATE = 24  # [nodes]

# Linear relations.
RELATION_BUDGET = 300_000_000  # [work]
WORK_PER_SUMMAND = 3 * WORK_PER_BUILT_NODE  # [work]
MOST_NODES_FOR_RELATIONS = 3000  # [nodes]
MOST_CONTROL_STATES = 10  # [states]
MOST_LOCATIONS = 64  # [values of the control states]
MOST_RELATED_WORDS = 16  # [nodes] Of one width.

# Arrays. Preprocessing the cells of a larger one costs seconds, and most proofs need none.
USUAL_ARRAY_BITS = 1 << 12  # [bits] These get a state for each cell from the start.
MOST_ARRAY_BITS = 1 << 17  # [bits] These may, after a refinement.
MOST_ADDRESS_BITS = 12  # [bits] Of such an array.
MOST_CELL_OPERATIONS = 1 << 18  # [cells × operations]
CELLS_PER_COPY = 128  # [cells] With a constant address, an operation only copies the other cells.
MOST_COMPARED_READS = 64  # [reads] Of one array in one step, which agree on equal addresses.
MOST_CELLS_BEFORE_PROPHECY = 32  # [cells]
MOST_GUESSES_FOR_SMALL_ARRAYS = 3  # [prophecies] In a job that hides words, and so cells.
MOST_SPELT_OUT_ADDRESS_BITS = 8  # [bits] Of an invariant about all. Checking 10 takes minutes.
MOST_SPELT_OUT_NODES = 1 << 19  # [nodes]

# Bitwuzla counts no work. It polls its terminator at a steady, repeatable pace instead.
WORK_PER_POLL = 2500  # [work]
GATES_PER_POLLED_WORK = 100  # [gates]
WORK_PER_TERM = 3000  # [work]
WORK_PER_GATE = 30  # [work]
WORK_PER_SOLVER = 200_000  # [work]

# k-induction on words.
WORK_PER_DEPTH = 40_000_000  # [work] A step that holds at one depth holds at all later ones.
LEAST_WORK_FOR_RELEVANCE = 50_000_000  # [work] And as much again as the proof took.
