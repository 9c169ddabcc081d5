"""The constants of k-induction on many assertions, and of deciding each property."""

# After one turn of PDR, which settles most small designs, it takes most of a core. Where it
# succeeds on public jobs, it mostly does so soon.
FIRST_SHARE = 7  # [share] Just below that of PDR.
FIRST_PROMISE = 30  # [factor] The other rows of one core have a share of about 40 together.
WORK_THAT_HALVES_THE_SHARE = 400_000_000  # [work]
MOST_DEPTH = 24  # [steps] SymbiYosys tries 20 unless a job says otherwise.
CONFLICTS_PER_QUERY = 1_000_000  # [conflicts] After that it is asked again.

# The sweep, which looks for early failures of all properties at once.
FIRST_STEPS_OF_SWEEP = 20  # [steps]
FIRST_WORK_OF_SWEEP = 100_000_000  # [work]
PATIENCE_OF_SWEEP = 3  # [factor] On the step and the work of its latest failure.
CONFLICTS_IN_SWEEP = 10_000  # [conflicts] A property with a harder query is left to the engines.

# Groups of properties.
FIRST_WORK_OF_GROUP = 60_000_000  # [work of one core] For a single property.
GROWTH_PER_ROUND = 3  # [factor]
PIECES = 4  # [groups] Into which one is split.
SECONDS_TO_REPORT = 0.2  # [seconds] A group stops this early, so that its depth is not lost.
