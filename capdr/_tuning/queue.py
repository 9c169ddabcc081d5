"""The constants of the queue of jobs."""

TURN = 20_000_000  # [work] Long turns keep caches warm, and spare easy models the other jobs.
FIRST_LEVEL = 4_000_000_000  # [work of one core] Where the budgets of steps first grow.
FIRST_LEVEL_WITH_MORE_ROWS = 2  # [level] From here, each level counts as twice the cores.

PROMISE_OF_A_COPY = 0.01  # [factor] For a job that would only repeat a plainer one.
COLLAPSE_OF_PROMISE = 0.1  # [factor] A fall by this within a turn ends the turn.
LEAST_LAG_FACTOR = 0.25  # [factor] For an engine whose depth has fallen behind.
LEAST_PACE_OF_BMC = 0.6  # [factor] The depth at which it is stuck is often that of the bug.
WORTHWHILE_LEAD = 1.5  # [factor] PDR rules bugs out up to its top frame, and finds many beyond.

# A job has stalled once it has gone without a new lemma, or without a new frame, for this long. The
# row's patience multiplies both limits, and they double with each restart.
WORK_WITHOUT_LEMMA = 1_000_000_000  # [work]
WORK_WITHOUT_FRAME = 3_000_000_000  # [work]
# A job that has come far may wait longer: this many times the work that it took to get there.
PAST_WITHOUT_LEMMA = 0.5  # [factor]
PAST_WITHOUT_FRAME = 3  # [factor]

MOST_REPEATS = 3  # [runs] Of a job whose process is killed.
WORK_BEFORE_A_RETRY = 1_000_000_000  # [work] A job that dies sooner takes its recipe with it.

WATCHED_MEMORY = 0.9  # [share] Of the machine's, for all processes together.
MEMORY_RESERVE = 0.07  # [share] Of that. Sixteen jobs can grow by 5% before one has been ended.
UNROLLING_MEMORY = 0.6  # [share] Of that, divided among the jobs that would grow without end.
LEAST_GATES_FOR_SHARED_ENCODING = 20_000  # [gates]
