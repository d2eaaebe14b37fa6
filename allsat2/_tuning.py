"""The constants that trade time against time or memory in the core, with their reasons.

Those marked "shapes" decide what a seed or a shard gives. The built-in backends and the kernel have
tables of their own. Limits of formats and of messages stand where they are used.
"""

# The race by the clock
FIRST_TURN_SECONDS = 0.1  # about what starting a rival takes
GROWTH_OF_TURNS = 1.05  # Short turns end soon after somebody could; long ones waste less.
SECONDS_BETWEEN_LOOKS_AT_RIVALS = 0.02  # A time-out or a full memory is noticed this soon.
MOST_OVERTIME_SECONDS = 1  # Beyond that, all were stopped by Ctrl-Z.
MEMORY_FOR_A_RACE = 0.8  # Beyond this share for all together, the largest rival has to go.

# Samples (shapes)
SYMBOLS_IN_A_BATCH = 1 << 18  # A batch outweighs its Python steps, and still fits the CPU's cache.
SYMBOLS_FOR_A_MODEL = 64  # A narrow model takes room too.
MOST_REPEATS_IN_A_ROW = 5000  # Cutting a stratum walks the diagram, which costs so many draws.
MOST_TRIES_IN_A_STRATUM = 16  # on average, before it is cut again
STRATA_AT_HAND = 4  # Each holds a diagram.

# Jobs
CUBES_FOR_A_WORKER = 8  # Cubes are uneven, but each more repeats work that a cache would share.
AIMED_PART_BYTES = 8 << 20  # Parts wait in the memory until it is their turn.
# A part should take much longer than handing it over does.
AIMED_PART_SECONDS = {"threads": 0.02, "processes": 0.08, "executor": 0.5}
MOST_OVERSHOOT = 4  # A part that overshoots an aim by this factor is cut.
PARTS_AHEAD_FOR_A_WORKER = 2  # One is listed while the other is written.
SHARDS_AHEAD = 10_000  # Many, so that one slow shard leaves no worker idle.
FIRST_SUBTREE_SIZE = 4  # Small, so that the first rows come at once.
LEAST_USUAL_SKIPS = 8  # Subtrees of one size differ a lot, so a part takes many.
PARTS_IN_A_SHARD = 4  # A part for a job has fewer subtrees than a shard, by this factor.
LEAST_LOAD, MOST_LOAD = 0.03, 10  # A part's load is known only several parts later,
DAMPING = 0.12  # so the answer to it is clamped and damped.
SIZE_STEPS = 32  # The size of subtrees moves by about one such share of itself.
FEWER_SKIPS = 0.7  # Larger subtrees hold more, so fewer are taken.

# The SAT oracle (shapes)
QUICK_CONFLICTS = 1000  # A call within these two budgets
QUICK_PROPAGATIONS = 500_000  # is over too soon to need a thread.
LONGEST_QUICK_CLAUSE = 1000  # But a single propagation may go through a whole clause,
MOST_QUICK_LITERALS = 1_000_000  # or through much of the formula.
SLICE_CONFLICTS = 500  # CaDiCaL has no interrupt, so it works in slices.

# The drop-in (shapes the order of models). Work is in about nanoseconds; PySAT's are low guesses.
FIRST_LOOK = 16  # Loops with fewer models are not even looked at.
PYSAT_FOR_A_MODEL = 5000
PYSAT_FOR_A_LITERAL = 90
PYSAT_FOR_AN_EARLIER_MODEL = 3  # Its clause is looked at again and again, which no statistic shows.
PYSAT_FOR_A_PROPAGATION = 30
PYSAT_FOR_A_CONFLICT = 7000
OURS_FOR_IMPORTS = 35_000_000
OURS_FOR_A_START = 600_000
OURS_FOR_A_LITERAL = 400
OURS_FOR_A_STEP = 2
SAFETY = 4  # PySAT must have done so many times the work that we risk.
SAFETY_FOR_IMPORTS = 2  # It is less, as they are risked only once.
BACKING_OFF = 3  # After an attempt that has not paid, it must do so many times as much as before.
SHARE_OF_A_MODEL = 0.5  # Each model that we give earns this share of what it would take PySAT.
