"""The Python constants that trade time against time or memory, with their reasons.

Those marked "shapes" decide which method answers, or what a seed or a shard gives. A step is about
2 ns of the kernel's work. Limits of formats and of messages stand where they are used.

This is a package of its own, as the core knows no backend and backends use nothing private of it.
"""

# ---- The core ----

# The race by the clock
FIRST_TURN_SECONDS = 0.1  # about what starting a rival takes
GROWTH_OF_TURNS = 1.05  # Short turns end soon after somebody could; long ones waste less.
SECONDS_OF_EQUAL_TURNS = 1  # Most counts that suit one counter far better are over by then.
HORIZON_OF_A_FORECAST = 2  # times the race so far. A rival is unlikely to be done sooner.
SHARE_NEAR_THE_END = 16  # The others still get some, as a forecast can be wrong.
SECONDS_BETWEEN_LOOKS_AT_RIVALS = 0.02  # A time-out or a full memory is noticed this soon.
MOST_OVERTIME_SECONDS = 1  # Beyond that, all were stopped by Ctrl-Z.
MEMORY_FOR_A_RACE = 0.8  # Beyond this share for all together, the largest rival has to go.

# The race between a search for the best models and the diagram (shapes)
SHARE_OF_A_TRY = 0.33  # of the search's steps. All tries then take less time than the search does.
SHARE_OF_A_TRY_ON_A_2CNF = 0.12  # Its steps are dearer.
LEAST_TRY_FOR_A_LITERAL = 1000  # On a general CNF, simplifying takes longer than a shorter try.
GROWTH_OF_TRIES = 4  # Each starts over, so they should be few.
MOST_STEPS_OF_A_SEARCH = 20_000_000_000  # Then the compilers that count no steps get their chance.

# Bounds on weighted sums. These shape the clauses, whose hash stands in users' row files.
LONGEST_SUM_IN_PAIRS = 64  # "At most one" as pairs needs no helpers, and leaves a 2-CNF a 2-CNF.
NODES_FOR_A_TERM = 16  # A diagram of this size is hardly larger than adders would be,
SPARE_NODES_FOR_SUMS = 20_000  # and a file's sums may take these more: beyond, no count comes.
LONGEST_SUM_AS_GATES = 8  # Longer ones are kept whole too. This leaves the clauses as they are.

# Cliques (shapes)
MOST_VERTICES_AS_CLAUSES = 1000  # The clauses of more take longer to write than most searches,
MOST_DENSITY_AS_EDGES = 1 / 8  # but those of a denser graph are hardly more than its edges.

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
CLAUSES_LOADED_AT_ONCE = 256  # They share the Python steps, and shape nothing.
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

# ---- The built-in backends ----

# components (shapes)
QUICK_STEPS = 20_000_000  # A first try takes about as long as refining and starting d4 would,
QUICK_STEPS_FOR_A_LITERAL = 1000  # and refining takes longer on a larger formula.
QUICK_COUNT_STEPS_FOR_A_LITERAL = 200  # Before a count's rivals start, nobody waits for that.
STEPS_BEFORE_GIVING_WAY = 1_000_000_000  # Two seconds; what takes longer suits d4 better.
LEAD_ON_PUZZLES = 6  # times its share and its steps, as there it beats d4 and Ganak

# ganak
GANAKS_SHARE = 12  # Of the counts that take seconds, it wins most,
MOST_VARIABLES_FOR_ITS_SHARE = 5000  # but on more its preprocessing alone takes longer than d4.
MOST_BITS_FOR_ITS_SHARE = 200  # Each bit of a weight is one more variable for it,
MOST_BITS_FOR_A_TURN = 2000  # and with more it has no chance.

# Gates (shapes)
FEWEST_LITERALS_FOR_A_LOOK = 150  # A smaller formula is done before its gates would be found.
FEWEST_GATES = 16  # The search does not mind fewer.
# As shares of the clauses. With few constraints a diagram often comes at once,
MOST_CONSTRAINTS_AMONG_MANY_GATES = 0.25
MOST_CONSTRAINTS_IN_A_CIRCUIT = 0.02  # and with hardly any it is worth waiting for.

# obdd (shapes)
FIRST_STEPS = 15_000_000  # Its first turn is about as long as that of components,
FIRST_STEPS_FOR_A_GATE = 16_000  # with room for some hundred nodes for each gate.
FIRST_STEPS_FOR_A_HELPER = 4000  # Any other method would first spend these on the encoding.
# A circuit gets a second turn like that of components. Only whole constraints get a third, as
# their clauses are hard for every search.
LATER_STEPS = 1_000_000_000, 7_000_000_000
LEAD_ON_CONSTRAINTS = 16  # For a count, that third turn is this share in the race by the clock.
MOST_LITERALS_FOR_A_LONG_SHOT = 100_000  # With more and few gates, even its orders take too long.
MOST_COLUMNS_FOR_A_TRY = 1 << 22  # It spends memory on each, even if it is in no clause.
BYTES_FOR_A_NODE = 64  # with its share of the tables
FEWEST_NODES = 1 << 16  # They fit however small the cache is to be.
# The first turns for minimal or maximal models, which then double. Each side gets four or five
# times the steps of the other where it is likely to win.
FAMILY_STEPS = 100_000_000
FAMILY_STEPS_OF_A_LONG_SHOT = 5_000_000
SHRINKING_STEPS = 25_000_000
# The trial for rows
STEPS_OF_A_PROBE = 10_000_000  # Nobody notices so few,
PROBE_STEPS_FOR_A_LITERAL = 600  # and a large formula takes these to be simplified.
SHARE_BESIDE_A_SEARCH = 0.5  # of the steps of a search that is stuck, since that may yet finish
FIRST_SHARE_BESIDE_A_SEARCH = 2  # more, until its first steps are spent, as most need no others
MOST_ROWS_IN_A_PROBE = 1000  # They show that it flows, and a search may not count its steps.
FEW_ROWS = 100  # So few are not worth a diagram; and a search with fewer in its probe is stuck.
MOST_ROWS_TO_COMPARE = 1e6  # Whoever faces more may want only the first, and should not wait.
COMPARING_STEPS_FOR_A_ROW = 10_000  # A slower search loses, even if its rows are fewer.
MOST_STEPS_OF_COMPARING = 500_000_000  # The diagram's rows would have been written by then.

# gauss (shapes)
MOST_CELLS = 1 << 28  # in the matrix. A dense one of that size takes minutes.
MOST_CELLS_OF_FOUND_PARITIES = 1 << 22  # Those rarely pay, so the look must be short.
MOST_LEFT_OF_PARITIES = 0.75  # of their literals. If more are left, the given ones serve better.

# Memory (the first two shape)
CACHE_BYTES = 2_000_000_000  # Most machines have it, and a smaller cache slows hard counts.
MOST_BYTES_IN_A_TRY = 4_000_000_000  # Another method takes over then, on every machine alike.
MOST_GROWTH = 0.6  # of the memory for a diagram and its cache, as Linux kills who takes too much
SECONDS_UNWATCHED = 0.1  # Most work is over sooner, and is spared the import of psutil.

# sizes (shapes). A step of its search takes about 3 ns, and one of compiling twice that.
MOST_RARE_VALUES = 32  # Beyond that the forecast cannot be trusted.
MOST_MODELS_TO_KEEP = 3e7  # More would fill the memory as a diagram.
STEPS_TO_KEEP_A_MODEL = 100  # Adding a model to a diagram takes these,
COLUMNS_KEPT_IN_A_STEP = 16  # and one more for so many of its columns.
SHARE_OF_COMPILING = 1 / 8  # of the search's steps, so that a try in vain costs a quarter more
LEAST_STEPS_OF_COMPILING = 1e7  # Nobody notices so few, and a diagram gives fewer rows.
MOST_STEPS_FOR_A_FLOWING_ROW = 1e5  # If rows come this fast, somebody may want only the first,
MOST_STEPS_BEFORE_ROWS = 2e8  # and compiling must not keep those waiting for over a second.
MOST_STEPS_ON_A_2CNF = 1e13  # Beyond that, compiling has the better chance,
MOST_STEPS_ON_ANY_CNF = 2e10  # and far sooner where it has d4 too.
MOST_STEPS_FOR_FEW = 1e9  # For minimal models, so short a search beats PySAT's hard last proof,
MOST_MODELS_TO_COMPARE = 2e5  # unless its models are too many to compare with one another.

# extremes (all but the last shape)
MOST_SPARSE_VERTICES = 4096  # Its search holds a bit for each pair, and goes deep on sparse graphs,
LEAST_DENSITY = 1 / 8  # so a larger graph must have this share of all edges.
FEW_SEARCH_NODES = 1e5  # So few are searched before a counter has started.
TOO_MANY_SEARCH_NODES = 1e10  # So many would take minutes, so only counters have a chance.
COUNTERS_STEPS_FOR_A_NODE = 4  # In between they get a third of its time: a node takes about 12.
MOST_HELPERS_FOR_PRUNING = 1_000_000  # More slow each call of the solver, and a size prunes little.
MOST_SLOW_ROWS_IN_A_BLOCK = 64  # Each takes SAT calls, and the reader waits for the whole block.

# blocking
LEAST_BLOCKS_BEFORE_RENEWAL = 10_000  # A new solver frees those clauses, but loses what it learnt.
PADDED_CLAUSES = 20_000  # MiniSat then keeps enough for a proof of some seconds (shapes).
CONFLICTS_BEFORE_PADDING = 5000  # They take longer than the padding does (shapes).
BLOCK_SCALE_FOR_JOBS = 16  # Their blocks are larger, so that they take the GIL less often.

# rc2 (shapes). These are about what it takes.
RC2_STEPS_FOR_A_START = 60_000_000  # More than its import, so that most easy diagrams come first.
RC2_STEPS_FOR_A_COLUMN = 1000
RC2_STEPS_FOR_A_CLAUSE = 2000
RC2_MOST_STEPS_FOR_CLAUSES = 120_000_000  # A larger formula is unlikely to compile at once.
RC2_STEPS_FOR_A_CALL = 4000
RC2_STEPS_FOR_A_LITERAL = 25  # that is assumed or propagated
RC2_STEPS_FOR_A_CONFLICT = 40_000  # Far more than it takes: where it meets many, it rarely wins.
RC2_HARD_CONFLICTS = 100  # From such a call on, it makes its cores minimal.
RC2_SLICE_CONFLICTS = 1000  # Ctrl-C and a time-out are noticed between two.

# sparse-cliques
MOST_CLIQUES_IN_A_BLOCK = 512  # More would keep the garbage collector busy.
SYMBOLS_IN_A_SPARSE_BLOCK = 1 << 23  # A format may spell them all out at once.

# sampler (shapes)
SAMPLES_IN_A_STRETCH = 3  # More rows at once mean fewer draws, and more memory.

# Child processes
LONGEST_WARM_CALL_SECONDS = 1  # After that its start hardly matters, and it may hold much memory.

# pivot (shapes) and bdd
LONG_CLAUSE = 8  # Longer ones weigh alike, as they hardly constrain a pivot.
CLAUSE_WEIGHT_FACTOR = 4  # A clause weighs so much more for each literal less.
MOST_BDD_VARIABLES_HERE = 22  # A step of CUDD cannot be stopped, so more need a child process.
BDD_CACHE_SLOTS = 1 << 12  # Few, so that a small formula starts quickly.
