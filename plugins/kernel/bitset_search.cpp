#include "bitset_search.hpp"

#include <cassert>

#include "cpu.hpp"
#include "pivot.hpp"

namespace allsat2 {
namespace {

template <unsigned Words>
unsigned choose_pivot(const ClosureTable<Words>& table, const Bits<Words>& undecided) {
    return PivotChooser<Words>(table, undecided).choose();
}

template <unsigned Words>
ALLSAT2_ACCELERATED unsigned choose_pivot_accelerated(const ClosureTable<Words>& table,
                                                      const Bits<Words>& undecided) {
    return PivotChooser<Words>(table, undecided).choose();
}

}  // namespace

BitsetSearch::BitsetSearch(const Base& base, PartialRow& row, Heartbeat& heartbeat,
                           bool accelerated)
    : base_(base), row_(row), heartbeat_(heartbeat), accelerated_(accelerated), builder_(base) {}

void BitsetSearch::start(std::span<const Element> members, const Assignment& assignment) {
    assert(members.size() <= capacity);
    start_at<1>(members, assignment);
}

bool BitsetSearch::advance() { return advance_at<max_words>(); }

template <unsigned Words>
void BitsetSearch::start_at(std::span<const Element> members, const Assignment& assignment) {
    if constexpr (Words < max_words) {
        if (members.size() > Bits<Words>::capacity) return start_at<2 * Words>(members, assignment);
    }
    auto& [table, tied, stack] = level<Words>();
    const Bits<Words> doomed = builder_.build(table, members, assignment, heartbeat_);
    tied = {};
    for (unsigned place = 0; place < members.size(); ++place) {
        if (base_.tied(members[place])) tied.insert(place);
    }
    write(doomed, false);
    descend(Bits<Words>::first_few(members.size()) - doomed);
}

template <unsigned Words>
bool BitsetSearch::advance_at() {
    if constexpr (Words > 1) {
        if (advance_at<Words / 2>()) return true;
    }
    auto& [table, tied, stack] = level<Words>();
    if (stack.empty()) return false;
    const Split<Words> split = stack.back();
    stack.pop_back();
    const Closure<Words>& pivot = table[split.pivot];
    row_.dont_cares = split.dont_cares;
    row_.write(pivot.element, false);
    write(split.undecided & pivot.above, false);
    descend(split.undecided - pivot.above);
    return true;
}

// Takes 1-branches until the row is final.
template <unsigned Words>
void BitsetSearch::descend(Bits<Words> undecided) {
    auto& [table, tied, stack] = level<Words>();
    while (!(undecided = write_dont_cares(undecided)).empty()) {
        if constexpr (Words > 1) {
            const unsigned size = undecided.size();
            heartbeat_.tick(size * Words);
            if (size <= Bits<Words / 2>::capacity) return narrow<Words, Words / 2>(undecided, size);
        }
        const unsigned place = accelerated_ ? choose_pivot_accelerated(table, undecided)
                                            : choose_pivot(table, undecided);
        const Closure<Words>& pivot = table[place];
        undecided.erase(place);
        stack.push_back({undecided, place, row_.dont_cares});
        const Bits<Words> decided = undecided & pivot.decided_by_one();
        row_.write(pivot.element, true);
        write(decided & pivot.below, true);
        write(decided - pivot.below, false);
        undecided = undecided - decided;
    }
}

template <unsigned From, unsigned To>
void BitsetSearch::narrow(const Bits<From>& undecided, unsigned size) {
    if constexpr (To > 1) {
        if (size <= Bits<To / 2>::capacity) return narrow<From, To / 2>(undecided, size);
    }
    const Narrowing<From, To> narrowing(undecided, accelerated_);
    assert(level<To>().stack.empty());
    narrowing.copy(level<From>().table, level<To>().table);
    level<To>().tied = narrowing(level<From>().tied);
    descend(Bits<To>::first_few(size));
}

template <unsigned Words>
void BitsetSearch::write(const Bits<Words>& places, bool value) {
    const ClosureTable<Words>& table = level<Words>().table;
    places.for_each([&](unsigned place) { row_.write(table[place].element, value); });
}

// Rule R3: writes a 2 for each element that nothing constrains any more, and returns the others.
template <unsigned Words>
Bits<Words> BitsetSearch::write_dont_cares(const Bits<Words>& undecided) {
    const ClosureTable<Words>& table = level<Words>().table;
    const Bits<Words> bound = level<Words>().tied | related_to_any(table, undecided);
    (undecided - bound).for_each([&](unsigned place) {
        row_.write_dont_care(table[place].element);
    });
    return undecided & bound;
}

}  // namespace allsat2
