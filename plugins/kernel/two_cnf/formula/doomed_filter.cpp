// Finds doomed elements (see doomed_filter.hpp) in two phases. A screen by hashing shows most
// elements to be *viable*, that is, not doomed. Each of the others is probed: set to 1, to see
// whether a conflict follows.

#include "two_cnf/formula/doomed_filter.hpp"

#include <algorithm>
#include <cassert>

#include "support/hash.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// Which elements are surely viable. For the edges that start in an element's ideal, it hashes their
// near ends into one word and their far ends into another. If the two words share no bit, no edge
// lies inside the ideal.
std::vector<bool> screen(const Base& base, Heartbeat& heartbeat) {
    struct Sketch {
        std::uint64_t near_ends = 0;
        std::uint64_t far_ends = 0;
    };
    const auto hashed = [](Element element) {
        constexpr unsigned hash_bits = 6;  // enough to pick one of 64
        return std::uint64_t{1} << ((element * golden_multiplier_32) >> (32 - hash_bits));
    };
    std::vector<Sketch> sketches(base.elements());
    std::vector<bool> viable(base.elements());
    for (Element element = 0; element < base.elements(); ++element) {
        Sketch& sketch = sketches[element];
        for (const Literal head : base.implications[Literal::of(element, true).code]) {
            heartbeat.tick();
            // A lower element brings its own sketch, which the shelling has made ready.
            const Sketch more = head.value() ? sketches[head.variable()]
                                             : Sketch{hashed(element), hashed(head.variable())};
            sketch.near_ends |= more.near_ends;
            sketch.far_ends |= more.far_ends;
        }
        viable[element] = (sketch.near_ends & sketch.far_ends) == 0;
    }
    return viable;
}

// Follows "element = 1" breadth first, to see whether it contradicts itself.
class Prober {
  public:
    Prober(const Base& base, const Assignment& assignment, Heartbeat& heartbeat)
        : implications_(base.implications),
          assignment_(assignment),
          heartbeat_(heartbeat),
          shared_budget_(tuning::base::least_shared_probe_budget +
                         implications_.total_items() / tuning::base::arcs_for_a_shared_probe_step),
          place_(implications_.size(), none),
          viable_(screen(base, heartbeat)) {}

    // An element at or below `element` that cannot be 1, or `none` if none was found.
    Element find_doomed(Element element) {
        assert(reached_.empty() && !assignment_.decided(element));
        if (viable_[element]) return none;
        const Literal root = Literal::of(element, true);
        reach(root, none);
        const Element doomed = spread(shared_budget_ + tuning::base::own_probe_budget +
                                      implications_[root.code].size());
        for (const Consequence& consequence : reached_) place_[consequence.literal.code] = none;
        reached_.clear();
        assert(doomed == none || (doomed <= element && !viable_[doomed]));
        return doomed;
    }

  private:
    struct Consequence {
        Literal literal;
        std::uint32_t cause;  // the place in reached_ of the literal that implied it
    };

    void reach(Literal literal, std::uint32_t cause) {
        assert(place_[literal.code] == none);
        place_[literal.code] = static_cast<std::uint32_t>(reached_.size());
        reached_.push_back({literal, cause});
    }

    // Propagates along at most `allowance` arcs. Returns a doomed element, or `none`.
    Element spread(std::size_t allowance) {
        for (std::uint32_t next = 0; next < reached_.size(); ++next) {
            const auto arcs = implications_[reached_[next].literal.code];
            if (arcs.size() > allowance) return none;
            allowance -= arcs.size();
            shared_budget_ -= std::min(shared_budget_, arcs.size());
            heartbeat_.tick(1 + arcs.size());
            for (const Literal head : arcs) {
                if (assignment_.decided(head.variable()) || place_[head.code] != none) continue;
                if (const auto rival = place_[(~head).code]; rival != none) {
                    return common_cause(next, rival);
                }
                reach(head, next);
            }
        }
        // No conflict, so there is a model with all these 1s.
        for (const Consequence& consequence : reached_) {
            if (consequence.literal.value()) viable_[consequence.literal.variable()] = true;
        }
        return none;
    }

    // The last literal from which both sides of a conflict follow. Its element is doomed, and may
    // lie far below the probed one, so that a whole chain goes at once.
    Element common_cause(std::uint32_t first, std::uint32_t second) const {
        while (first != second) {
            std::uint32_t& later = first > second ? first : second;
            later = reached_[later].cause;
        }
        assert(reached_[first].literal.value());  // Only a 1 can lead to a conflict.
        return reached_[first].literal.variable();
    }

    const Implications& implications_;
    const Assignment& assignment_;
    Heartbeat& heartbeat_;
    std::size_t shared_budget_;  // in arcs, for all probes
    std::vector<Consequence> reached_;
    std::vector<std::uint32_t> place_;  // by literal code: its place in reached_
    std::vector<bool> viable_;
};

}  // namespace

void remove_doomed_filter(const Base& base, Assignment& assignment, Heartbeat& heartbeat) {
    Prober prober(base, assignment, heartbeat);
    // From the top, because one viable element shows its whole ideal to be viable.
    for (auto element = static_cast<Element>(base.elements()); element-- > 0;) {
        if (assignment.decided(element)) continue;
        if (const Element doomed = prober.find_doomed(element); doomed != none) {
            assignment.force(Literal::of(doomed, false), base.implications, heartbeat);
        }
    }
}

}  // namespace allsat2
