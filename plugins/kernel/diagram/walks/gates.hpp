// A diagram (see diagram/diagram.hpp) in the form that walks take: as *gates*.
//
// A gate is like a node, but a term of it has only its 1s and at most two *parts*, which are
// earlier gates. A free element is a gate too. So whatever a model sums up or multiplies, such as
// its size, is split at most in two at a time.

#pragma once

#include <cassert>

#include "diagram/diagram.hpp"

namespace allsat2 {

using GateId = std::uint32_t;

class Gates {
  public:
    struct Term {
        std::uint32_t first_one = 0;
        std::uint32_t ones = 0;
        GateId left = none;
        GateId right = none;  // only beside a left one
    };

    // Throws std::bad_alloc when they outgrow `most_bytes`.
    Gates(const Diagram&, std::size_t most_bytes, Heartbeat&);

    // Each gate comes after its parts, and is used by the last, the root. Without models there is
    // no gate.
    GateId size() const { return static_cast<GateId>(gates_.size()); }
    GateId root() const {
        assert(size() > 0);
        return size() - 1;
    }
    const Diagram::Lifting& lifting() const { return lifting_; }
    std::size_t elements() const { return lifting_.columns.size(); }

    // One term; or of a choice, the 0-term and the 1-term.
    std::span<const Term> terms(GateId gate) const {
        return std::span(gates_[gate]).first(gates_[gate][1].ones == 0 ? 1 : 2);
    }
    // Those of a 1-term start with the element of its choice.
    std::span<const Element> ones(const Term& term) const {
        return std::span(ones_).subspan(term.first_one, term.ones);
    }
    // The element that a choice is on, and else `none`.
    Element choice_of(GateId gate) const {
        return gates_[gate][1].ones == 0 ? none : ones_[gates_[gate][1].first_one];
    }
    // Whether the gate is just a free element.
    bool is_free(GateId gate) const {
        const auto& [zero, one] = gates_[gate];
        return zero.ones == 0 && zero.left == none && one.ones == 1 && one.left == none;
    }

  private:
    class Builder;

    Diagram::Lifting lifting_;
    std::vector<std::array<Term, 2>> gates_;
    std::vector<Element> ones_;
};

}  // namespace allsat2
