// A partial assignment of a 2-CNF, with unit propagation and undo.

#pragma once

#include <cassert>
#include <span>
#include <vector>

#include "support/heartbeat.hpp"
#include "support/lists.hpp"
#include "support/literal.hpp"

namespace allsat2 {

// For each literal's code, the literals that it implies. a → b always comes with ¬b → ¬a.
using Implications = Lists<Literal>;

// The *trail* lists the true literals in the order they became true. A *mark* is its length at some
// time, to which one can go back.
class Assignment {
  public:
    explicit Assignment(std::size_t variables) : holds_(2 * variables) {}

    bool holds(Literal literal) const { return holds_[literal.code]; }
    bool decided(Variable variable) const {
        return holds_[2 * variable] | holds_[2 * variable + 1];
    }

    // 0 if undecided, 1 if false, 2 if true.
    static constexpr unsigned state_bits = 2;
    unsigned state(Variable variable) const {
        assert(!(holds_[2 * variable] && holds_[2 * variable + 1]));
        return holds_[2 * variable] + 2 * holds_[2 * variable + 1];
    }

    std::size_t mark() const { return trail_.size(); }
    std::span<const Literal> since(std::size_t mark) const {
        assert(mark <= trail_.size());
        return std::span(trail_).subspan(mark);
    }

    // Makes `literal` and all that follows true. After a conflict (false) the caller must undo.
    bool assign(Literal literal, const Implications& implications, Heartbeat& heartbeat) {
        assert(implications.size() == holds_.size());
        std::size_t next = trail_.size();
        if (!enqueue(literal)) return false;
        for (; next < trail_.size(); ++next) {
            const auto consequences = implications[trail_[next].code];
            heartbeat.tick(1 + consequences.size());
            for (const Literal consequence : consequences) {
                if (!enqueue(consequence)) return false;
            }
        }
        return true;
    }

    // The same, where there can be no conflict.
    void force(Literal literal, const Implications& implications, Heartbeat& heartbeat) {
        [[maybe_unused]] const bool consistent = assign(literal, implications, heartbeat);
        assert(consistent);
    }

    // Takes back one literal and leaves its consequences standing.
    void retract(Literal literal) { holds_[literal.code] = false; }

    void undo(std::size_t mark) {
        for (const Literal literal : since(mark)) retract(literal);
        trail_.resize(mark);
    }

  private:
    bool enqueue(Literal literal) {
        if (holds(literal)) return true;
        if (holds(~literal)) return false;
        holds_[literal.code] = true;
        trail_.push_back(literal);
        return true;
    }

    std::vector<std::uint8_t> holds_;  // by literal code
    std::vector<Literal> trail_;
};

}  // namespace allsat2
