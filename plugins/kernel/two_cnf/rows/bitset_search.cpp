// The steps of A-I-I on bitsets, each a template over the number of words. bitset_search.hpp has
// the definitions.

#include "two_cnf/rows/bitset_search.hpp"

#include <cassert>

#include "support/cpu.hpp"
#include "two_cnf/formula/narrowing.hpp"
#include "two_cnf/rows/pivot.hpp"

namespace allsat2 {
namespace {

template <unsigned Words>
unsigned choose_pivot(const ClosureTable<Words>& table, const Bits<Words>& component,
                      bool wildcards) {
    return PivotChooser<Words>(table, component, wildcards).choose();
}

template <unsigned Words>
ALLSAT2_ACCELERATED unsigned choose_pivot_accelerated(const ClosureTable<Words>& table,
                                                      const Bits<Words>& component,
                                                      bool wildcards) {
    return choose_pivot(table, component, wildcards);
}

}  // namespace

BitsetSearch::BitsetSearch(const Base& base, PartialRow& row, Heartbeat& heartbeat, bool wildcards,
                           bool accelerated)
    : base_(base),
      row_(row),
      heartbeat_(heartbeat),
      wildcards_(wildcards),
      accelerated_(accelerated),
      builder_(base) {}

void BitsetSearch::start(std::span<const Element> members, const Assignment& assignment) {
    assert(members.size() <= capacity);
    start_at<1>(members, assignment);
}

bool BitsetSearch::advance() { return advance_at<most_words>(); }

// Starts at the narrowest level that has room for the members.
template <unsigned Words>
void BitsetSearch::start_at(std::span<const Element> members, const Assignment& assignment) {
    if constexpr (Words < most_words) {
        if (members.size() > Bits<Words>::capacity) return start_at<2 * Words>(members, assignment);
    }
    auto& [table, tied, stack] = level<Words>();
    assert(stack.empty());
    const Bits<Words> doomed = builder_.build(table, members, assignment, heartbeat_);
    tied = {};
    for (unsigned place = 0; place < members.size(); ++place) {
        if (!wildcards_ && base_.tied(members[place])) tied.insert(place);
    }
    write(doomed, false);
    descend(Bits<Words>::first_few(members.size()) - doomed);
}

// Takes the 0-branch of the latest split, which is in the narrowest level that has any.
template <unsigned Words>
bool BitsetSearch::advance_at() {
    if constexpr (Words > 1) {
        if (advance_at<Words / 2>()) return true;
    }
    auto& [table, tied, stack] = level<Words>();
    if (stack.empty()) return false;
    const Split<Words> split = stack.back();
    stack.pop_back();
    row_.return_to(split.row_mark);
    descend(take_zero(split.pivot, split.undecided));
    return true;
}

// These two write the pivot and all that it decides, and return what is still undecided.
template <unsigned Words>
Bits<Words> BitsetSearch::take_zero(unsigned pivot, const Bits<Words>& undecided) {
    assert(!undecided.contains(pivot));
    const Closure<Words>& closure = level<Words>().table[pivot];
    row_.write(base_.columns[closure.element], false);
    write(undecided & closure.above, false);
    return undecided - closure.above;
}

template <unsigned Words>
Bits<Words> BitsetSearch::take_one(unsigned pivot, const Bits<Words>& undecided) {
    assert(!undecided.contains(pivot));
    const Closure<Words>& closure = level<Words>().table[pivot];
    const Bits<Words> decided = undecided & closure.decided_by_one();
    row_.write(base_.columns[closure.element], true);
    write(decided & closure.below, true);
    write(decided - closure.below, false);
    return undecided - decided;
}

// A component is a *star* if its other elements, the leaves, are related only to its centre. If so,
// this writes it as one `implies` and returns true. The same value of the centre decides all the
// leaves, or they would be related through it.
template <unsigned Words>
bool BitsetSearch::write_star(const Bits<Words>& component, unsigned centre) {
    const ClosureTable<Words>& table = level<Words>().table;
    Bits<Words> leaves = component;
    leaves.erase(centre);
    if (!(related_to_any(table, leaves) & leaves).empty()) return false;
    const Closure<Words>& closure = table[centre];
    const bool deciding_value = (closure.above & leaves).empty();
    assert((leaves - (deciding_value ? closure.decided_by_one() : closure.above)).empty());
    conclusions_.clear();
    leaves.for_each([&](unsigned place) {
        conclusions_.push_back(Literal::of(table[place].element, closure.below.contains(place)));
    });
    row_.write_implication(base_.columns, Literal::of(closure.element, deciding_value),
                           conclusions_);
    return true;
}

// Splits until the row is finished. It takes 1-branches, unless a guide leads elsewhere.
template <unsigned Words>
void BitsetSearch::descend(Bits<Words> undecided) {
    auto& [table, tied, stack] = level<Words>();
    while (true) {
        undecided = write_dont_cares(undecided);
        if (undecided.empty()) return;
        if constexpr (Words > 1) {
            const unsigned size = undecided.size();
            heartbeat_.tick(size * Words);
            if (size <= Bits<Words / 2>::capacity) return narrow<Words, Words / 2>(undecided, size);
        }
        const Bits<Words> component = component_of_first(table, undecided);
        const unsigned pivot = accelerated_ ? choose_pivot_accelerated(table, component, wildcards_)
                                            : choose_pivot(table, component, wildcards_);
        assert(component.contains(pivot));
        if (wildcards_ && write_star(component, pivot)) {
            undecided = undecided - component;
            continue;
        }
        undecided.erase(pivot);
        if (row_.guide_allows(base_.columns[table[pivot].element], true)) {
            stack.push_back({undecided, pivot, row_.mark()});
            undecided = take_one(pivot, undecided);
        } else {
            undecided = take_zero(pivot, undecided);
        }
    }
}

// Goes on at the narrowest level that has room for the undecided elements.
template <unsigned From, unsigned To>
void BitsetSearch::narrow(const Bits<From>& undecided, unsigned size) {
    assert(undecided.size() == size && size <= Bits<To>::capacity);
    if constexpr (To > 1) {
        if (size <= Bits<To / 2>::capacity) return narrow<From, To / 2>(undecided, size);
    }
    const Narrowing narrowing(undecided.words, accelerated_);
    assert(level<To>().stack.empty());
    narrowing.narrow_table(level<From>().table, level<To>().table);
    level<To>().tied = narrowing.narrow_set<To>(level<From>().tied);
    descend(Bits<To>::first_few(size));
}

template <unsigned Words>
void BitsetSearch::write(const Bits<Words>& places, bool value) {
    const ClosureTable<Words>& table = level<Words>().table;
    places.for_each(
        [&](unsigned place) { row_.write(base_.columns[table[place].element], value); });
}

// Rule R3: writes a 2 for each element that nothing constrains any more, and returns the others.
template <unsigned Words>
Bits<Words> BitsetSearch::write_dont_cares(const Bits<Words>& undecided) {
    const ClosureTable<Words>& table = level<Words>().table;
    const Bits<Words> constrained = level<Words>().tied | related_to_any(table, undecided);
    (undecided - constrained).for_each([&](unsigned place) {
        row_.write_dont_care(base_.columns[table[place].element]);
    });
    return undecided & constrained;
}

}  // namespace allsat2
