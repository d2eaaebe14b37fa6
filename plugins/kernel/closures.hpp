#pragma once

#include <vector>

#include "base.hpp"
#include "bits.hpp"

namespace allsat2 {

// What deciding one element decides among the others. No set holds the element itself.
template <unsigned Words>
struct Closure {
    Bits<Words> above;    // become 0 when it is 0 (rule R1 of §2.4)
    Bits<Words> below;    // become 1 when it is 1 (rule R2)
    Bits<Words> related;  // these two, and those that become 0 when it is 1 (rule R2)
    Element element;

    // With the doomed filter gone, an element above this one is never decided by its 1.
    Bits<Words> decided_by_one() const { return related - above; }
};

// The closures of a few elements; a set names an element by its place in the table.
template <unsigned Words>
using ClosureTable = std::vector<Closure<Words>>;

// Computes closures among some undecided elements, 64 at a time, so that memory stays linear
// however many hidden elements lie between them.
class ClosureBuilder {
  public:
    struct Slice {
        Word filter = 0;
        Word ideal = 0;
        Word excluded = 0;
    };

    explicit ClosureBuilder(const Base& base) : base_(base), place_(base.size(), none) {}

    // `members` must be all the visible undecided elements that still have a constraint.
    void focus_on(std::span<const Element> members, const Assignment&, Heartbeat&);

    // For each member, word number `word` of its sets. These sets include the member itself.
    std::span<const Slice> slice(unsigned word, Heartbeat&);

  private:
    struct Arc {
        std::uint32_t tail;
        std::uint32_t head;
    };

    const Base& base_;
    std::size_t members_ = 0;
    std::vector<std::uint32_t> place_;  // by element; the members come first
    std::vector<Element> reached_;
    std::vector<Arc> descents_;  // by the shelling order of their tails
    std::vector<Arc> edges_;
    std::vector<Slice> slices_;
};

}  // namespace allsat2
