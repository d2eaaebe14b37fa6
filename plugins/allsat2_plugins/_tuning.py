"""The constants that trade time against time or memory in the built-in backends, with reasons.

A step is about 2 ns of the kernel's work. Those marked "shapes" decide which method gives rows, a
diagram or a sample, so changing one changes those. The core and the kernel have their own tables.
"""

# components (shapes)
QUICK_STEPS = 20_000_000  # A first try takes about as long as refining and starting d4 would,
QUICK_STEPS_FOR_A_LITERAL = 1000  # and refining takes longer on a larger formula.
STEPS_BEFORE_GIVING_WAY = 1_000_000_000  # Two seconds; what takes longer suits d4 better.
LEAD_ON_PUZZLES = 6  # times its share and its steps, as there it beats d4 and Ganak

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

# extremes (all but the last shape)
MOST_SPARSE_VERTICES = 4096  # Its search holds a bit for each pair, and goes deep on sparse graphs,
LEAST_DENSITY = 1 / 8  # so a larger graph must have this share of all edges.
FEW_SEARCH_NODES = 1e5  # So few are searched before a counter has started.
TOO_MANY_SEARCH_NODES = 1e10  # So many would take minutes, so only counters have a chance.
COUNTERS_STEPS_FOR_A_NODE = 4  # In between they get a third of its time: a node takes about 12.
MOST_SLOW_ROWS_IN_A_BLOCK = 64  # Each takes SAT calls, and the reader waits for the whole block.

# blocking
LEAST_BLOCKS_BEFORE_RENEWAL = 10_000  # A new solver frees those clauses, but loses what it learnt.
BLOCK_SCALE_FOR_JOBS = 16  # Their blocks are larger, so that they take the GIL less often.

# sampler (shapes)
SAMPLES_IN_A_STRETCH = 3  # More rows at once mean fewer draws, and more memory.

# Child processes
LONGEST_WARM_CALL_SECONDS = 1  # After that its start hardly matters, and it may hold much memory.

# pivot (shapes) and bdd
LONG_CLAUSE = 8  # Longer ones weigh alike, as they hardly constrain a pivot.
CLAUSE_WEIGHT_FACTOR = 4  # A clause weighs so much more for each literal less.
MOST_BDD_VARIABLES_HERE = 22  # A step of CUDD cannot be stopped, so more need a child process.
BDD_CACHE_SLOTS = 1 << 12  # Few, so that a small formula starts quickly.
