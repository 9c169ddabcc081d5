"""The constants of BMC, k-induction and simulation."""

# Unrollings.
UNROLLING_GROWTH = 1.3  # [factor] The native solver indexes it all whenever it grows, so it leaps.
BYTES_PER_WORD = {"native": 30, "pysat": 70}  # [bytes] Only a job's promise rests on these.
WORDS_PER_STEP = 100  # [words] Python's share.
WORK_PER_QUERY = 5000  # [work]

# These make a unit of python-sat's work take about as long as one of the native solver's.
WORK_PER_PROPAGATION = 60  # [work]
WORK_PER_CONFLICT = 2500  # [work]
WORK_PER_CLAUSE = 300  # [work]
WORK_PER_KISSAT_CONFLICT = 30_000  # [work] python-sat has no statistics for Kissat.
CLAUSES_PER_BATCH = 10_000  # [clauses] All at once would fill hundreds of megabytes as lists.
CONFLICTS_PER_CHARGE = 1000  # [conflicts]

# BMC. Most proofs come early, and the longer none has, the more likely is a bug.
RANK_EXPONENT = 1.5  # [exponent] The n-th open depth gets n to this power less work than the first.
FIRST_PROMISE_OF_BMC = 0.6  # [factor]
LAST_PROMISE_OF_BMC = 1.6  # [factor]
WORK_PER_GAIN_IN_PROMISE = 400_000_000  # [work]
BYTES_THAT_HALVE_BMC = 1_500_000_000  # [bytes]

# k-induction. A step that holds at one depth holds at all later ones, so a hard one is passed over.
CONFLICTS_PER_DEPTH = 3000  # [conflicts]
PROMISE_OF_BASE_CASE = 10  # [factor] Whatever it shows decides the model.
DEPTH_THAT_HALVES_INDUCTION = 25  # [steps]
BYTES_THAT_HALVE_INDUCTION = 200_000_000  # [bytes]
MOST_FACTS_FOR_INDUCTION = 2000  # [clauses] The history repeats them for every step.
# Checking the history of every latch can take a hundred times as long as the search.
LEAST_WORK_FOR_RELEVANCE = 100_000_000  # [work]
RELEVANCE_PER_SEARCH = 4  # [factor]

# Simulation. A bug that random runs reach at all is mostly reached early.
SHORTEST_WALK = 256  # [steps]
WORK_THAT_HALVES_SIMULATION = 30_000_000  # [work]
MORE_WORK_PER_VARIABLE = 500  # [work]
LEAST_PROMISE_OF_SIMULATION = 0.1  # [factor]
PROMISE_OF_REPETITION = 0.001  # [factor]
# A trace must fit into memory, as lists of literals and as text.
MOST_LITERALS_IN_TRACE = 1 << 25  # [literals]
LITERALS_PER_LIST = 2  # [literals] What an empty list costs.
MOST_BYTES_IN_TRACE = 1 << 29  # [bytes]

# Comparing pipelines by their structure. It is done in Python, so a vain attempt must end early.
MOST_GATES_OF_PIPELINE = 50_000  # [gates]
MOST_STAGES = 32  # [steps]
WORK_PER_COPIED_GATE = 300  # [work]
