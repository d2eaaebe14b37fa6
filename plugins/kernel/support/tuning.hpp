// The kernel's budgets, thresholds and sizes that were chosen for speed, by what they steer. No
// count and no set of models depends on them. Tests override a few; see bindings/tuning.hpp.
//
// A constant is marked with the output whose bytes it can change:
//
//   rows       which rows are listed, or in which order; the search then needs a new name
//   diagrams   which diagram is built, and so saved spaces, ranks, and rows that are read from it
//   d4's text  only the export in that format
//
// The first two can change the sample that a seed gives. Reported work also paces the drop-ins for
// PySAT, and so can change the order of their models.

#pragma once

#include <cstddef>
#include <cstdint>

namespace allsat2 {

// Effort is counted in *steps* of about one memory access, and never by the clock.
using Steps = std::uint64_t;

namespace tuning {

// The heartbeat, and the way to Python.
namespace heartbeat {
// Around a millisecond. A try with a budget ends only at a poll.
inline constexpr std::size_t work_between_polls = 1 << 17;  // diagrams
// Waiting for the GIL can take milliseconds, so Python is asked only now and then.
inline constexpr int milliseconds_between_checks = 20;
// Giving up the GIL and taking it back costs more than the search on a smaller input.
inline constexpr std::size_t least_literals_without_gil = 1 << 9;
}  // namespace heartbeat

// Waiting less for memory.
namespace memory {
// Lists are filled in batches, whose misses of the processor's cache overlap.
inline constexpr std::size_t items_in_a_batch = 64;  // diagrams
// How far ahead to fetch: too near and the wait remains, too far and it is evicted again.
inline constexpr std::uint32_t roots_ahead = 8;
inline constexpr std::size_t items_ahead = 48;
inline constexpr std::size_t slots_ahead = 16;
inline constexpr std::size_t text_bytes_ahead = 1 << 12;
// A shorter text stays in the processor's cache, and is not fetched ahead.
inline constexpr std::size_t most_cached_text_bytes = 1 << 19;
}  // namespace memory

// Blocks of rows, and batches of models. They decide where a block ends, but no row.
namespace blocks {
// A block's text should stay in the processor's cache.
inline constexpr std::size_t text_bytes = 1 << 18;
inline constexpr std::size_t bytes_beside_pattern = 32;
inline constexpr std::size_t most_rows = 4096;
// Where rows come slowly, a block ends after this much of the heartbeat's work: some 10 ms.
inline constexpr std::uint64_t most_work = 1 << 22;
// Who meters a search weighs its steps against its rows, and must soon see those.
inline constexpr std::uint64_t most_metered_work = 1 << 17;
// The search on a single word does not report its work, so each row counts as this much.
inline constexpr std::size_t work_of_a_row = 64;
// A row with so many changes is stored whole. A power of two keeps noting a change cheap.
inline constexpr std::size_t most_changes = 64;
// Guesses, which spare a block and its text from growing in steps.
inline constexpr std::size_t usual_changes = 4;
inline constexpr std::size_t bytes_beside_bonded_pattern = 80;
inline constexpr std::size_t bytes_of_literal = 4;
// Batches of about this size stay in the processor's cache.
inline constexpr std::size_t bytes_in_batch_of_lines = 1 << 17;
inline constexpr std::size_t bytes_in_batch_of_bits = 1 << 16;
inline constexpr std::size_t literals_in_batch_of_lists = 1 << 13;
// Each list counts as so many literals more, so that short lists do not come in huge batches.
inline constexpr std::size_t literals_for_a_list = 32;
}  // namespace blocks

// The cache of both counters. What it drops is counted again, and stands twice in a diagram.
namespace cache {
// Many counts are tiny, and should not pay for clearing a large table.
inline constexpr std::size_t least_slots = 256;  // diagrams
// Memory is taken a page at a time, so a page should be a small part of the budget.
inline constexpr std::size_t pages_in_budget = 64;       // diagrams
inline constexpr std::size_t least_page_words = 1 << 9;  // diagrams
inline constexpr std::size_t most_page_words = 1 << 18;  // diagrams
// Probing gets slow in a fuller table.
inline constexpr std::size_t most_eighths_filled = 5;  // diagrams
// Enough that two threads seldom want the same one. A power of two.
inline constexpr std::size_t shared_stripes = 64;
// A thread waits for a stripe about as long as a few look-ups take.
inline constexpr unsigned most_spins = 1 << 11;
}  // namespace cache

// Elimination orders.
namespace orders {
// Most look-ups are for missing edges, and those are quick only in a sparse table.
inline constexpr std::size_t least_slots_per_edge = 3;
inline constexpr std::size_t initial_slots_per_edge = 4;
inline constexpr std::size_t least_edge_slots = 16;
// Noise multiplies a fill by 64 to 95, and so raises it by up to a half against others.
inline constexpr std::uint32_t fill_scale = 64;   // diagrams
inline constexpr std::uint32_t noise_range = 32;  // diagrams
// Each search from the last vertex of the one before starts further out, and takes linear time.
inline constexpr int searches_for_an_end = 3;  // diagrams
// Each round straightens the front of a sweep further, and takes linear time.
inline constexpr int smoothing_rounds = 40;  // diagrams
// What the heartbeat is told. Going through a list is cheaper than a step for each item.
inline constexpr std::size_t work_of_queueing = 16;  // diagrams
inline constexpr std::size_t arcs_in_a_step = 4;     // diagrams
}  // namespace orders

// Diagrams, and walks over them.
namespace diagram {
// Splitting a rank takes a division for each factor. In a tree, most divide short numbers.
inline constexpr std::ptrdiff_t most_factors_in_a_term = 8;  // diagrams
// A larger table shares more gates, and misses the processor's cache more often.
inline constexpr std::size_t most_recent_pairs = 1 << 14;  // d4's text
// A share of 0s is 1 minus the share of 1s if that leaves this much, and is else summed up, which
// is slow. The second is for each node and item, as each may round by 2^-53.
inline constexpr double least_rest = 0x1p-24;
inline constexpr double least_rest_for_a_rounding = 0x1p-46;
// What the heartbeat is told.
inline constexpr std::size_t work_to_sort_one = 8;
inline constexpr std::size_t work_of_a_gate = 16;
// About what an allocation and a link in a std::multiset take, for the bounds on memory.
inline constexpr std::size_t allocators_words = 2;  // diagrams
inline constexpr std::size_t bytes_of_a_link = 48;
}  // namespace diagram

// From a 2-CNF to its closures.
namespace base {
// In arcs. Probes for doomed elements share a budget, whose floor lets them finish on a small base.
// When it is gone, each may still follow its own arcs and a few more.
inline constexpr std::size_t least_shared_probe_budget = 1 << 16;  // rows, diagrams
inline constexpr std::size_t arcs_for_a_shared_probe_step = 2;     // rows, diagrams
inline constexpr std::size_t own_probe_budget = 12;                // rows, diagrams
// Sorting an element takes about this many times as long as scanning past one.
inline constexpr std::size_t cost_of_sorting = 16;
}  // namespace base

// A-I-I.
namespace two_cnf_rows {
// Closures take quadratic room and time, but give better pivots than adjacency lists. BitsetSearch
// lists its narrower levels.
inline constexpr unsigned most_words = 32;  // rows
// On adjacency lists, higher degrees count as equal. That keeps sorting linear.
inline constexpr std::size_t degree_buckets = 1 << 12;  // rows
// Looking ahead from more candidates takes longer, and may save rows.
inline constexpr unsigned shortlist_length = 3;  // rows
// An element with few relations is seldom decided by others, so being rid of it is worth more.
inline constexpr unsigned degree_of_half_weight = 5;  // rows
// The unit of weights. Every branch decides the pivot itself, which keeps products above zero.
inline constexpr unsigned full_weight = 1 << 16;            // rows
inline constexpr unsigned pivots_weight = full_weight / 2;  // rows
}  // namespace two_cnf_rows

// The counters of 2-CNF.
namespace two_cnf_count {
// A table of closures takes quadratic room: with sets of this many words, 25 MB. BitsetCounter
// lists its narrower levels.
inline constexpr unsigned most_words = 128;  // diagrams
// In a component this small, dynamic pivots are better than any order.
inline constexpr unsigned most_without_order = 16;  // diagrams
// Seeds let the search for components stop early, but finding them from more elements takes long.
inline constexpr unsigned most_to_trace = 48;  // diagrams
// A cover of k elements spares pivots and the cache, but gives up to 2^k branches.
inline constexpr unsigned most_covering = 6;
// A smaller component may well have a cover, and is not worth fetching from the cache ahead.
inline constexpr unsigned most_without_prefetch = 2 * most_covering;
// A smaller component is counted before another thread has woken up.
inline constexpr std::size_t least_members_worth_help = 40;
// What a decision on bitsets costs: mostly its look-ups in the cache, and then its scans.
inline constexpr std::uint64_t least_steps_of_a_decision = 64;  // diagrams
inline constexpr std::size_t scanned_words_in_a_step = 8;       // diagrams
inline constexpr unsigned words_in_a_step_of_a_pivot = 4;       // diagrams
// What one along a tree costs beside its key and its children.
inline constexpr std::uint64_t steps_of_a_tree_decision = 48;  // diagrams
// Long counts are multiplied, added and copied into the cache.
inline constexpr std::size_t work_per_word_of_a_count = 16;  // diagrams
}  // namespace two_cnf_count

// Trees for the counter of 2-CNF.
namespace decomposition {
// A large subtree has long counts. For so many of its nodes, each state costs one step more.
inline constexpr std::uint32_t nodes_per_extra_step = 512;  // diagrams
// The states of a separator up to this size are not worth a closer estimate than 2^size.
inline constexpr std::size_t small_separator = 4;  // diagrams
// A frontier often has fewer states than a separator, but can make a longer key.
inline constexpr std::size_t longest_frontier = 96;            // diagrams
inline constexpr std::size_t most_frontier_per_separator = 6;  // diagrams
// A smaller subtree is counted again sooner than looked up.
inline constexpr std::uint32_t least_cached_subtree = 4;  // diagrams
// In steps for each vertex. Tries should cost a small part of the count that they may shorten.
inline constexpr std::uint64_t cheap_enough = 16;    // diagrams
inline constexpr std::uint64_t cost_of_a_try = 400;  // diagrams
inline constexpr std::uint32_t most_tries = 200;     // diagrams
// What the heartbeat is told for a subtree's lists.
inline constexpr std::size_t work_of_allocating = 16;  // diagrams
}  // namespace decomposition

// The search for a better elimination order of a 2-CNF.
namespace order_search {
// Least fill takes cubic time in the neighbours, and sifting repairs the end of its order.
inline constexpr unsigned most_first_fill_neighbours = 20;  // diagrams
inline constexpr unsigned most_fill_neighbours = 40;        // diagrams
// Sweeps are cheap, and differ widely by their direction.
inline constexpr unsigned sweeps_in_a_round = 4;  // diagrams
// Starts are cheaper than sifting, so the first try sifts only the best of several rounds.
inline constexpr unsigned rounds_in_first_try = 3;  // diagrams
// A pass must save this part of the cost, and so many like it must be enough to beat the best.
inline constexpr std::uint64_t least_gain_divisor = 32;  // diagrams
inline constexpr std::uint64_t passes_to_catch_up = 4;   // diagrams
// Sifting gains little below this part of the vertices and of the mean cost, and is skipped.
inline constexpr std::size_t small_part = 8;  // diagrams
// A longer move may find a better place. It ends after so many rotations, or once it has raised the
// cost by so many times that of the dearest vertex on its way.
inline constexpr std::size_t longest_move = 40;   // diagrams
inline constexpr std::uint64_t most_setback = 4;  // diagrams
// In a large subtree each state takes longer, as its sets and its counts are long.
inline constexpr std::uint64_t vertices_that_double_a_state = 128;  // diagrams
// What the heartbeat is told. Going through a list is cheaper than a step for each item.
inline constexpr std::size_t work_of_a_subtree = 12;  // diagrams
inline constexpr std::size_t words_in_a_step = 4;     // diagrams
inline constexpr std::size_t children_in_a_step = 8;  // diagrams
}  // namespace order_search

// Which counter of 2-CNF takes a component, and for how long.
namespace planner {
// A tree this thin is so cheap that turns and a search for a better order could only add time. In a
// poset a pivot decides many elements at once, and the tree would walk through them.
inline constexpr unsigned most_width_of_a_thin_graph = 16;    // diagrams
inline constexpr unsigned most_width_of_a_thin_poset = 6;     // diagrams
inline constexpr std::uint64_t most_cost_per_element = 2048;  // diagrams
// Where the bitsets have no room, any tree must do, and this only bounds the search for one.
inline constexpr unsigned most_width_as_last_resort = 200;  // diagrams
// A decision on bitsets takes time in proportion to the component. So in a large one TreeCounter
// follows the order, unless that is too wide for its keys to be short.
inline constexpr std::size_t least_members_for_trees = 513;  // diagrams
inline constexpr unsigned most_useful_width = 32;            // diagrams
// A turn starts from the root and fills a table, so it must be long enough to outweigh that.
inline constexpr std::uint64_t least_steps_in_a_turn = 1 << 17;  // diagrams
inline constexpr std::size_t steps_for_a_word_of_the_table = 4;  // diagrams
// A turn is this part of all before it, so that one is long enough even if nothing is cached.
inline constexpr std::uint64_t turn_as_part_of_spent = 3;  // diagrams
// An order whose forecast is so many times the rival's gets no turns, or no search in advance.
inline constexpr std::uint64_t hopeless_lag = 1024;   // diagrams
inline constexpr std::uint64_t unpromising_lag = 16;  // diagrams
// Forecasts can be far off, so none is believed beyond so many times the steps spent.
inline constexpr std::uint64_t leaders_horizon = 8;           // diagrams
inline constexpr std::uint64_t others_horizon = 32;           // diagrams
inline constexpr std::uint64_t most_forecast_per_step = 256;  // diagrams
// Many states are never reached, or are the same as others.
inline constexpr std::uint64_t cost_per_decision = 4;  // diagrams
// The search for an order gets a small part of the steps that the count takes, or will take.
inline constexpr std::uint64_t search_as_part_of_spent = 16;     // diagrams
inline constexpr std::uint64_t search_as_part_of_forecast = 12;  // diagrams
// Only one thread searches, so the others' steps earn it more only while it gains fast.
inline constexpr std::uint64_t most_steps_for_other_threads = 1 << 23;
// The start of that search cannot be cut short.
inline constexpr std::uint64_t steps_to_start_per_arc = 64;  // diagrams
// A new order cannot use the cached counts of the old one, so it must be clearly better.
inline constexpr std::uint64_t weight_of_spent = 4;  // diagrams
}  // namespace planner

// The minimal and maximal models of a 2-CNF.
namespace extremes {
// More random paths give a better estimate of the search, by which a method is chosen.
inline constexpr int paths_of_an_estimate = 64;  // diagrams
// What the heartbeat is told.
inline constexpr std::size_t work_of_a_node = 8;
// For the bound on memory: the lists are copied once, and as clauses they take more.
inline constexpr std::size_t bytes_of_a_conflict = 16;
}  // namespace extremes

// What PySAT takes, against about 4 ns for a step. Simplifying pays for it from its budgets.
namespace oracle {
// Once, for each call, for each clause that is loaded, and for each variable of a model.
inline constexpr Steps steps_for_the_import = 8'000'000;  // rows, diagrams
inline constexpr Steps steps_for_a_call = 8'000;          // rows, diagrams
inline constexpr Steps steps_for_a_clause = 400;          // rows, diagrams
inline constexpr Steps steps_for_a_variable = 40;         // rows, diagrams
// Its search. A propagation takes one more for each clause of its variable.
inline constexpr Steps steps_for_a_conflict = 1'000;  // rows, diagrams
inline constexpr Steps steps_for_a_propagation = 30;  // rows, diagrams
// A meter can stop a question only between two slices, and each slice costs a call.
inline constexpr Steps steps_of_a_first_slice = 5'000'000;  // rows, diagrams
inline constexpr Steps steps_of_a_hurried_slice = 200'000;
}  // namespace oracle

// Unit propagation for the core.
namespace tidy {
// A sweep is far cheaper than occurrence lists, and is repeated if it took away this part.
inline constexpr std::size_t least_part_for_a_sweep = 8;
}  // namespace tidy

// The loop of blocking clauses. While it looks for the backbone, it shapes all that follows.
namespace survey {
// Near a known model, the next one takes hardly any.
inline constexpr Steps hard_conflicts = 50;  // rows, diagrams
// A model that differs from a region in so small a part of the variables belongs to it anyway.
inline constexpr std::size_t near_as_part_of_all = 16;  // rows, diagrams
// Each question goes through all regions, and each region takes two bytes for each variable.
inline constexpr std::size_t most_regions = 1 << 12;  // rows, diagrams
inline constexpr std::size_t most_cells = 1 << 24;    // rows, diagrams
// Most questions are over within this, and are not interrupted.
inline constexpr Steps steps_of_a_first_turn = 200'000;  // rows, diagrams
// Where models are few, it is the faster way, and gets so many times the steps of the questions.
// The more models it finds, the less likely it is to end.
inline constexpr Steps lead = 12;                  // rows, diagrams
inline constexpr Steps models_of_half_lead = 128;  // rows, diagrams
// A step for a model that comes at once is charged so many times.
inline constexpr Steps price_of_easy_steps = 36;  // rows, diagrams
// Longer slices lose fewer learnt clauses, and keep a question waiting longer.
inline constexpr Steps slices_in_a_doubling = 3;  // rows, diagrams
// What the heartbeat is told.
inline constexpr std::size_t variables_compared_in_a_step = 8;
}  // namespace survey

// Simplifying a general CNF. What is left undone costs time or rows later.
namespace simplify {
// Some milliseconds each. Elimination gets the most, as it can save rows by the million.
inline constexpr Steps usual_repair_steps = 3'000'000;        // rows, diagrams
inline constexpr Steps usual_backbone_steps = 1'000'000;      // rows, diagrams
inline constexpr Steps usual_subsumption_steps = 2'000'000;   // rows, diagrams
inline constexpr Steps usual_elimination_steps = 15'000'000;  // rows, diagrams
// A large formula gets more. Finding the first model must go through all of it.
inline constexpr Steps repair_steps_for_a_literal = 20;  // rows, diagrams
inline constexpr Steps other_steps_for_a_literal = 4;    // rows, diagrams
// Merging and reducing can each open the way for the other, but seldom more often than this.
inline constexpr unsigned most_rounds = 4;  // rows, diagrams
// Where the first model was hard to find, refutations are hard too, and the search for rows would
// need the same ones. So the budget grows by this many times the oracle's work on it.
inline constexpr Steps backbone_for_first_model = 2;  // rows, diagrams
// There the search is also far slower without the whole backbone, so each literal adds this much.
inline constexpr Steps backbone_for_a_hard_literal = 3'000;  // rows, diagrams
// A forced literal that is missed would be refuted again and again in the search. So each one that
// is found earns this many times its cost.
inline constexpr Steps reward_for_success = 3;  // rows, diagrams
// The first row waits for that: until the budget has grown by this factor, or for about a second.
inline constexpr Steps most_backbone_growth = 6;        // rows, diagrams
inline constexpr Steps backbone_ceiling = 300'000'000;  // rows, diagrams
// No repair may take more than this share of the budget, so that easy candidates get their turn.
inline constexpr Steps repairs_in_budget = 64;  // rows, diagrams
// Beyond so many pairs of clauses, an elimination costs much and hardly ever succeeds.
inline constexpr std::size_t most_pairs = 10'000;  // rows, diagrams
// A counter gives nothing before it is done, and so can wait longer than the first row.
inline constexpr unsigned effort_of_refining = 10;  // diagrams
// Subsumption mostly ends long before. Where it does not, it shrinks the formula the most.
inline constexpr Steps least_steps_for_reduction = 500'000'000;  // diagrams
// Proofs can take long, but each lets a counter split on one more variable.
inline constexpr Steps steps_for_determining = 500'000'000;  // diagrams
// Each proof makes the others easier. So hard questions wait for a later round, which allows more.
inline constexpr Steps steps_of_a_first_question = 100'000;  // diagrams
inline constexpr Steps growth_in_a_round = 4;                // diagrams
}  // namespace simplify

// Splitting a general CNF.
namespace split {
// Narrow sets are faster. Each size of clause table is compiled twice, so there are few.
struct TableWords {
    unsigned variables, clauses;
};
inline constexpr TableWords small_table = {4, 4};    // rows, diagrams
inline constexpr TableWords medium_table = {8, 16};  // rows, diagrams
inline constexpr TableWords large_table = {16, 48};  // rows, diagrams
// Looking ahead from more candidates takes longer, and may save rows.
inline constexpr unsigned shortlist_length = 4;  // rows, diagrams
// What the steps of a branch towards a finished row are worth. The rows change by a few percent if
// any of these is halved or doubled. Only long clauses count.
inline constexpr unsigned weight_of_pivot = 30;             // rows, diagrams
inline constexpr unsigned weight_of_satisfied_clause = 10;  // rows, diagrams
inline constexpr unsigned weight_of_shortened_clause = 5;   // rows, diagrams
// A variable in few clauses is seldom decided by others, so being rid of it is worth more.
inline constexpr unsigned weight_of_lonely_variable = 48;  // rows, diagrams
inline constexpr unsigned degree_of_half_weight = 5;       // rows, diagrams
// For the shortlist, in long clauses: what a value decides counts more than its opposite's.
inline constexpr unsigned own_implication = 8;       // rows, diagrams
inline constexpr unsigned opposite_implication = 2;  // rows, diagrams
// A clause table counts operations on sets, which cost more as the sets get wider.
inline constexpr Steps least_steps_of_an_operation = 4;  // rows, diagrams
inline constexpr unsigned words_in_a_step = 4;           // rows, diagrams
inline constexpr unsigned operations_for_a_length = 3;   // rows, diagrams
inline constexpr unsigned operations_for_a_unit = 2;     // rows, diagrams
inline constexpr unsigned operations_for_a_score = 5;    // rows, diagrams
// Beside those that the table counts: keys, lists, and a miss of the processor's cache.
inline constexpr unsigned operations_of_a_split = 24;  // rows, diagrams
// Occurrence lists count the items that they go through.
inline constexpr Steps steps_for_an_item = 2;  // diagrams
inline constexpr Steps items_for_a_call = 32;  // diagrams
}  // namespace split

// The search for rows on a general CNF.
namespace cnf_rows {
// On occurrence lists, a pivot is the best of so many variables, and higher numbers of long clauses
// count as equal. Both keep the first row's time linear.
inline constexpr std::size_t pivot_window = 32;               // rows
inline constexpr std::uint32_t long_clause_buckets = 1 << 8;  // rows
// A component without long clauses goes to A-I-I if it has more shown variables. Below that, the
// same few components come again and again, and the cache serves them faster.
inline constexpr unsigned two_cnf_limit = 48;  // rows
// A longer trial of the rules for pivots ends on more formulas, and delays the first row.
inline constexpr Steps trial_steps = 3'000'000;  // rows
// Looking ahead may take about as long as writing the other rule's rows would. Its steps are
// dearer, so it never gets by on the same budget.
inline constexpr Steps steps_for_a_row = 50;  // rows
inline constexpr Steps least_trials = 2;      // rows
inline constexpr Steps most_trials = 4;       // rows
// On a puzzle, the plain order must find so many rows against the other, as its paths are longer.
inline constexpr Steps least_percent_in_order = 120;  // rows
// Whoever gave the last answers, the kernel or PySAT, gets turns up to 2^this times as long.
inline constexpr int greatest_lead = 3;
// For each job. A larger cache is emptied less often, and a hard branch may overfill it.
inline constexpr std::size_t cache_bytes = 1 << 26;
inline constexpr std::size_t most_overfilling = 2;
// Many tables are soon left, so a cache starts small. A power of two.
inline constexpr std::size_t first_slots = 64;
// A cache that gets so far reserves room at once. Untouched room is free, and growing copies all.
inline constexpr std::size_t slots_of_a_large_cache = 1 << 13;
inline constexpr std::size_t most_reserved_bytes = 1 << 25;
// What the heartbeat is told, beside the splitter's own steps.
inline constexpr std::size_t work_of_storing_a_split = 64;
}  // namespace cnf_rows

// The counter of general CNF.
namespace cnf_count {
// A longer clause becomes a tree of or-gates. Else each of its literals would cost a split as dear
// as the whole clause, and a count as long.
inline constexpr std::size_t longest_clause = 256;  // diagrams
// A wider gate costs more splits for each of its inputs, and a narrower one makes more variables.
inline constexpr std::size_t most_gate_inputs = 4;  // diagrams
// The counter of 2-CNF is faster, but has to be set up anew for each component.
inline constexpr unsigned two_cnf_limit = 64;  // diagrams
// What asking the cache costs beside the key.
inline constexpr Steps steps_of_a_visit = 16;  // diagrams
// A search is given up as too deep only beyond this, however small its cache.
inline constexpr std::size_t least_frame_bytes = 1 << 26;  // diagrams
// Short turns find an easy way sooner, and long ones keep the processor's cache warm.
inline constexpr Steps turn_steps = 100'000;  // diagrams
inline constexpr Steps turns_to_double = 8;   // diagrams
// Most pieces are easy, and should be done before a second strategy has been set up.
inline constexpr Steps set_up_steps_for_a_literal = 10;    // diagrams
inline constexpr Steps ordering_steps_for_a_literal = 30;  // diagrams
// The favourite gets so many times the steps of each other strategy, in case it is the wrong one.
inline constexpr Steps favourites_lead = 8;  // diagrams
// An order of this width is likely to finish soon.
inline constexpr std::size_t small_width = 20;  // diagrams
// Each multiplies the number of 2-CNFs to count.
inline constexpr std::size_t few_long_clauses = 12;  // diagrams
// Beyond this, bags are no guide any more, and take long to find.
inline constexpr unsigned widest_bag = 48;  // diagrams
// Going down a deep tree costs its size at each step, and halving it again and again does not. But
// a region between two bags has the states of both, so it must have more bags than a bag has
// states.
inline constexpr std::size_t widest_halved_tree = 10;  // diagrams
inline constexpr std::size_t bags_for_a_state = 4;     // diagrams
// A formula is still a puzzle if under one in so many variables is in no exactly-one clause.
inline constexpr std::ptrdiff_t variables_for_an_exception = 10;  // diagrams
}  // namespace cnf_count

// The search for small sets. Its forecast decides whether it is used.
namespace sizes {
// More random paths give a better forecast, and delay the answer.
inline constexpr std::size_t most_paths = 256;              // rows, diagrams
inline constexpr std::size_t most_forecast_work = 1 << 21;  // rows, diagrams
// What the heartbeat is told, and so what the forecast counts.
inline constexpr std::size_t work_of_a_set = 8;  // rows, diagrams
}  // namespace sizes

// Finding gates in clauses. What is missed stays a constraint.
namespace gates {
// Few variables have a second, and looking for all could take quadratic time.
inline constexpr unsigned most_conjunctions = 4;  // rows, diagrams
// Those of a variable are tried in pairs. One that has more is an input of many gates.
inline constexpr std::size_t most_triples = 16;  // rows, diagrams
}  // namespace gates

// Ordered diagrams.
namespace obdd {
// Many diagrams are tiny, and should not pay for clearing a large table. A power of two.
inline constexpr std::size_t least_slots = 1 << 8;  // rows, diagrams
// More memos miss the processor's cache more often than they save a split. A power of two.
inline constexpr std::size_t slots_for_a_memo = 4;  // rows, diagrams
// Collecting garbage forgets the memos, so it waits until there is much.
inline constexpr std::size_t least_nodes_to_collect = 1 << 18;  // rows, diagrams
inline constexpr std::size_t growth_between_collections = 3;    // rows, diagrams
// A split waits for the memory about three times.
inline constexpr std::size_t work_of_a_split = 128;  // rows, diagrams
// A turn that ends within an operation loses some work, so turns grow with what was spent.
inline constexpr Steps first_turn = 1 << 20;     // rows, diagrams
inline constexpr Steps turns_in_a_doubling = 4;  // rows, diagrams
// The attempt that has come furthest gets so many times the steps of each other.
inline constexpr Steps lead = 8;  // rows, diagrams
// One order takes quadratic time to find, and this much is not noticed.
inline constexpr std::size_t most_work_of_weighing = 1 << 22;  // rows, diagrams
// So many free elements in a row are cheaper as items than as a shared node.
inline constexpr std::uint32_t longest_plain_stretch = 2;  // diagrams
}  // namespace obdd

}  // namespace tuning
}  // namespace allsat2
