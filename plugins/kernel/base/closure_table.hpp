#pragma once

#include <vector>

#include "base/base.hpp"
#include "support/bits.hpp"
#include "support/cpu.hpp"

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

template <unsigned Words>
Bits<Words> related_to_any(const ClosureTable<Words>& table, const Bits<Words>& places) {
    Bits<Words> related;
    places.for_each([&](unsigned place) { related = related | table[place].related; });
    return related;
}

// The connected component of the first of `places`, within them.
template <unsigned Words>
Bits<Words> component_of_first(const ClosureTable<Words>& table, const Bits<Words>& places) {
    Bits<Words> frontier;
    frontier.insert(places.first());
    Bits<Words> outside = places - frontier;
    while (!frontier.empty() && !outside.empty()) {
        frontier = related_to_any(table, frontier) & outside;
        outside = outside - frontier;
    }
    return places - outside;
}

// Renumbers the places in `kept` as 0, 1, 2, ..., so that sets of them take fewer words.
template <unsigned From, unsigned To>
class Narrowing {
  public:
    Narrowing(const Bits<From>& kept, bool accelerated) : kept_(kept), accelerated_(accelerated) {
        unsigned before = 0;
        for (unsigned index = 0; index < From; ++index) {
            if (kept.words[index] == 0) continue;
            parts_[size_++] = {index, before};
            before += std::popcount(kept.words[index]);
        }
    }

    Bits<To> operator()(const Bits<From>& wide) const {
        Bits<To> narrow;
        for (const auto [index, before] : std::span(parts_.data(), size_)) {
            const Word bits = extract_bits(wide.words[index], kept_.words[index]);
            const unsigned word = before / word_bits;
            const unsigned shift = before % word_bits;
            narrow.words[word] |= bits << shift;
            if (word + 1 < To && shift != 0) narrow.words[word + 1] |= bits >> (word_bits - shift);
        }
        return narrow;
    }

    void copy(const ClosureTable<From>& wide, ClosureTable<To>& narrow) const {
        narrow.clear();
        kept_.for_each([&](unsigned place) {
            const auto& [above, below, related, element] = wide[place];
            narrow.push_back({(*this)(above), (*this)(below), (*this)(related), element});
        });
    }

  private:
    struct Part {
        unsigned index;
        unsigned before;
    };

    Word extract_bits(Word word, Word mask) const {
        if (accelerated_) return extract_bits_accelerated(word, mask);
        Word packed = 0;
        for (word &= mask; word != 0; word &= word - 1) {
            packed |= Word{1} << std::popcount(mask & ~word & (word - 1));
        }
        return packed;
    }

    const Bits<From> kept_;
    const bool accelerated_;
    std::array<Part, From> parts_;
    unsigned size_ = 0;
};

}  // namespace allsat2
