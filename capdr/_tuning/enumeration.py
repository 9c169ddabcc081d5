"""The constants of the engines that enumerate states: `explicit` and `cases`."""

# Explicit search.
WORK_PER_REPORT = 10_000_000  # [work]
MOST_BYTES_OF_STATES = 1_000_000_000  # [bytes] Growing the tables briefly takes twice as much.
BYTES_BESIDE_A_STATE = 40  # [bytes] For its hash, its arrival and its places in the queues.
# Where any inputs are legal, random walks do the same job. Otherwise nothing else gets as deep.
FIRST_PROMISE_OF_EXPLORING = 2  # [factor]
LEAST_PROMISE_OF_EXPLORING = 0.05  # [factor]
WORK_THAT_HALVES_EXPLORING = 30_000_000  # [work] Where states multiply without bound.
WORK_THAT_HALVES_NARROW_EXPLORING = 1_000_000_000  # [work] Where they have few successors.
MOST_NEW_STATES_PER_EXPANSION = 2.5  # [states] On average. Up to here they count as few.
WORK_PER_LEMMA = 20_000  # [work] For Python's part in closing a set of states.

# Cases. The largest schedule among the tuning models has 44 steps, and 90 cases.
MOST_CONTROLLER_STATES = 300  # [states]
MOST_CONTROLLER_LATCHES = 300  # [latches]
MOST_STATES_PER_LATCH = 8  # [states] That a further part of a controller may add.
MOST_OPEN_SIGNALS = 4  # [signals] Inputs that a state reads; latches without a reset. Each doubles.
MOST_ENABLES_TRIED = 200  # [signals]
FEWEST_GOVERNED = 4  # [latches] An enable of fewer is taken for data.
MOST_FLAGS_PER_ENABLE = 3  # [latches]
MOST_FLAGS_PER_STATE = 8  # [latches] They come in equal pairs, so this makes up to 16 cases.
LONGEST_SPLIT = 8  # [steps] From the write of a register to its read.
SWEEPING_PER_CASE = 5_000_000  # [work]
WORK_PER_COFACTOR_VARIABLE = 15  # [work]
WORK_PER_GATE_IN_PYTHON = 60  # [work]
SHALLOWEST_HARD_CONE = 8  # [XOR gates in a row] Adders have fewer, and need no hints.
