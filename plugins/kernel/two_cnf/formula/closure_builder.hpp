// Fills a closure table (see closure_table.hpp) from the base's adjacency lists.

#pragma once

#include <cassert>
#include <vector>

#include "two_cnf/formula/base.hpp"
#include "two_cnf/formula/closure_table.hpp"

namespace allsat2 {

// The *members* are the elements that get a place in the table. Any number of hidden elements can
// lie between them, and need closures on the way. To keep memory linear, all sets are computed one
// *slice* at a time: a single word, which stands for 64 members.
class ClosureBuilder {
  public:
    explicit ClosureBuilder(const Base& base) : base_(base), place_(base.elements(), none) {}

    // Fills `table` for `members`, and returns the places of those that are doomed. The members
    // must include each shown undecided element that is related to one of them.
    template <unsigned Words>
    Bits<Words> build(ClosureTable<Words>& table, std::span<const Element> members,
                      const Assignment& assignment, Heartbeat& heartbeat) {
        assert(members.size() <= Bits<Words>::capacity);
        focus_on(members, assignment, heartbeat);
        table.clear();
        table.resize(members.size());
        Bits<Words> doomed;
        for (unsigned word = 0; word * word_bits < members.size(); ++word) {
            const auto slices = slice(word, heartbeat);
            for (unsigned place = 0; place < members.size(); ++place) {
                const Word self = place / word_bits == word ? bit_of(place) : 0;
                const auto [filter, ideal, excluded] = slices[place];
                table[place].above.words[word] = filter & ~self;
                table[place].below.words[word] = ideal & ~self;
                table[place].related.words[word] = (filter | ideal | excluded) & ~self;
                table[place].element = members[place];
                doomed.words[word] |= excluded & self;
            }
        }
        return doomed;
    }

    // Only the sets `related`, back to back, each in as few words as the members need.
    std::vector<Word> related_sets(std::span<const Element> members, const Assignment&, Heartbeat&);

  private:
    struct Slice {
        Word filter = 0;
        Word ideal = 0;
        Word excluded = 0;  // become 0 when the element is 1
    };

    // Between two places.
    struct Arc {
        std::uint32_t tail;
        std::uint32_t head;
    };

    // Finds the undecided elements that the members reach, and the arcs among them.
    void focus_on(std::span<const Element> members, const Assignment&, Heartbeat&);
    // For each member, word number `word` of its sets. These sets include the member itself.
    std::span<const Slice> slice(unsigned word, Heartbeat&);

    const Base& base_;
    std::size_t member_count_ = 0;
    std::vector<std::uint32_t> place_;  // by element; the members come first
    std::vector<Element> reached_;
    std::vector<Arc>
        descents_;            // of the base poset, downwards, by the shelling order of their tails
    std::vector<Arc> edges_;  // of the base graph
    std::vector<Slice> slices_;
};

}  // namespace allsat2
