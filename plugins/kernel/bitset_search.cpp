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
    builder_.focus_on(members, assignment, heartbeat_);
    start_at<1>(members);
}

bool BitsetSearch::advance() { return advance_at<max_words>(); }

template <unsigned Words>
void BitsetSearch::start_at(std::span<const Element> members) {
    if constexpr (Words < max_words) {
        if (members.size() > Bits<Words>::capacity) return start_at<2 * Words>(members);
    }
    auto& [table, tied, stack] = level<Words>();
    table.assign(members.size(), {});
    Bits<Words> doomed;
    for (unsigned word = 0; word * word_bits < members.size(); ++word) {
        const auto slices = builder_.slice(word, heartbeat_);
        for (unsigned place = 0; place < members.size(); ++place) {
            const Word self = place / word_bits == word ? Word{1} << place % word_bits : 0;
            const auto [filter, ideal, excluded] = slices[place];
            table[place].above.words[word] = filter & ~self;
            table[place].below.words[word] = ideal & ~self;
            table[place].related.words[word] = (filter | ideal | excluded) & ~self;
            doomed.words[word] |= excluded & self;
        }
    }
    Bits<Words> all;
    tied = {};
    for (unsigned place = 0; place < members.size(); ++place) {
        table[place].element = members[place];
        all.insert(place);
        if (base_.tied(members[place])) tied.insert(place);
    }
    write(doomed, false);
    descend(all - doomed);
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
    std::array<std::uint16_t, Bits<From>::capacity> new_place;
    std::uint16_t next_place = 0;
    undecided.for_each([&](unsigned place) { new_place[place] = next_place++; });
    const auto renumber = [&](const Bits<From>& wide) {
        Bits<To> result;
        (wide & undecided).for_each([&](unsigned place) { result.insert(new_place[place]); });
        return result;
    };

    Level<To>& target = level<To>();
    assert(target.stack.empty());
    target.tied = renumber(level<From>().tied);
    target.table.clear();
    undecided.for_each([&](unsigned place) {
        const Closure<From>& wide = level<From>().table[place];
        target.table.push_back(
            {renumber(wide.above), renumber(wide.below), renumber(wide.related), wide.element});
    });
    descend(renumber(undecided));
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
    Bits<Words> bound = level<Words>().tied;
    undecided.for_each([&](unsigned place) { bound = bound | table[place].related; });
    (undecided - bound).for_each([&](unsigned place) {
        row_.write_dont_care(table[place].element);
    });
    return undecided & bound;
}

}  // namespace allsat2
