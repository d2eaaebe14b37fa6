#include "base/doomed_filter.hpp"

#include <algorithm>

namespace allsat2 {
namespace {

// Which elements are surely not doomed. Each gets a hashed set of the vertices in its ideal and
// one of their neighbours. Where the two do not meet, which is mostly, the ideal is an anticlique.
std::vector<bool> screen(const Base& base, Heartbeat& heartbeat) {
    struct Sketch {
        std::uint64_t vertices = 0;
        std::uint64_t neighbours = 0;
    };
    const auto hashed = [](Element element) {
        return std::uint64_t{1} << (element * 0x9E3779B1u >> 26);
    };
    std::vector<Sketch> sketches(base.size());
    std::vector<bool> viable(base.size());
    for (Element element = 0; element < base.size(); ++element) {
        Sketch& sketch = sketches[element];
        for (const Literal head : base.implications[Literal::of(element, true).code]) {
            heartbeat.tick();
            const Sketch more = head.value() ? sketches[head.variable()]
                                             : Sketch{hashed(element), hashed(head.variable())};
            sketch.vertices |= more.vertices;
            sketch.neighbours |= more.neighbours;
        }
        viable[element] = (sketch.vertices & sketch.neighbours) == 0;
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
          budget_(shared_budget_floor + implications_.total_items() / 2),
          place_(implications_.size(), none),
          viable_(screen(base, heartbeat)) {}

    // An element at or below `element` that cannot be 1, or `none` if none was found.
    Element find_doomed(Element element) {
        if (viable_[element]) return none;
        const Literal root = Literal::of(element, true);
        reach(root, none);
        const Element doomed = spread(budget_ + own_budget + implications_[root.code].size());
        for (const Step& step : steps_) place_[step.literal.code] = none;
        steps_.clear();
        return doomed;
    }

  private:
    static constexpr std::size_t shared_budget_floor = 1 << 16;
    static constexpr std::size_t own_budget = 12;

    struct Step {
        Literal literal;
        std::uint32_t cause;  // a place in steps_
    };

    void reach(Literal literal, std::uint32_t cause) {
        place_[literal.code] = static_cast<std::uint32_t>(steps_.size());
        steps_.push_back({literal, cause});
    }

    Element spread(std::size_t allowance) {
        for (std::uint32_t next = 0; next < steps_.size(); ++next) {
            const auto arcs = implications_[steps_[next].literal.code];
            if (arcs.size() > allowance) return none;
            allowance -= arcs.size();
            budget_ -= std::min(budget_, arcs.size());
            heartbeat_.tick(1 + arcs.size());
            for (const Literal head : arcs) {
                if (assignment_.decided(head.variable()) || place_[head.code] != none) continue;
                if (const auto rival = place_[(~head).code]; rival != none) {
                    return common_cause(next, rival);
                }
                reach(head, next);
            }
        }
        for (const Step& step : steps_) {
            if (step.literal.value()) viable_[step.literal.variable()] = true;
        }
        return none;
    }

    // Blaming the last step that both sides of a conflict share dooms a whole chain at once.
    Element common_cause(std::uint32_t first, std::uint32_t second) const {
        while (first != second) {
            std::uint32_t& later = first > second ? first : second;
            later = steps_[later].cause;
        }
        return steps_[first].literal.variable();
    }

    const Implications& implications_;
    const Assignment& assignment_;
    Heartbeat& heartbeat_;
    std::size_t budget_;
    std::vector<Step> steps_;
    std::vector<std::uint32_t> place_;  // by literal code
    std::vector<bool> viable_;
};

}  // namespace

void remove_doomed_filter(const Base& base, Assignment& assignment, Heartbeat& heartbeat) {
    Prober prober(base, assignment, heartbeat);
    // From the top, because one viable element clears its whole ideal.
    for (auto element = static_cast<Element>(base.size()); element-- > 0;) {
        if (assignment.decided(element)) continue;
        if (const Element doomed = prober.find_doomed(element); doomed != none) {
            assignment.assign(Literal::of(doomed, false), base.implications, heartbeat);
        }
    }
}

}  // namespace allsat2
