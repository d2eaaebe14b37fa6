// The walk over gates (see gates.hpp), in any arithmetic. Counts by size, weighted counts, least
// costs and d4's text differ only in that.
//
// An *arithmetic* has a `Value`, which sums up a set of partial models, and these operations:
//
//   set_unit(value)               just the model without a 1
//   multiply(value, left, right)  all combinations of two sets that share no element
//   set_ones(value, elements)     these further elements are 1 in each
//   add(value, other)             the union of two disjoint sets; it may spoil `other`
//   bytes(value)                  the memory that it holds
//
// They write into values that exist, whose memory they can use again.

#pragma once

#include <cassert>
#include <new>

#include "diagram/walks/gates.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// What a walk may take.
struct WalkBudget {
    std::size_t most_bytes;  // beyond which it throws std::bad_alloc
    Heartbeat& heartbeat;
};

enum class Keep { root, all };

// The values of the gates, from the leaves up.
template <class Arithmetic>
class Walk {
  public:
    using Value = typename Arithmetic::Value;

    Walk(const Gates& gates, Arithmetic& arithmetic, Keep keep, WalkBudget budget)
        : slot_of_(gates.size()) {
        assert(gates.size() > 0);
        std::vector<GateId> last_user;
        if (keep == Keep::root) {
            last_user.resize(gates.size());
            for (GateId gate = 0; gate < gates.size(); ++gate) {
                for_each_part(gates, gate, [&](GateId part) { last_user[part] = gate; });
            }
        } else {
            if (gates.size() * sizeof(Value) > budget.most_bytes) throw std::bad_alloc();
            slots_.reserve(gates.size());
        }

        std::vector<std::uint32_t> spare_slots;
        std::size_t bytes = 0;
        Value other;
        for (GateId gate = 0; gate < gates.size(); ++gate) {
            if (spare_slots.empty()) {
                spare_slots.push_back(static_cast<std::uint32_t>(slots_.size()));
                bytes += sizeof(Value) + arithmetic.bytes(slots_.emplace_back());
            }
            slot_of_[gate] = spare_slots.back();
            Value& value = slots_[slot_of_[gate]];
            spare_slots.pop_back();
            bytes -= arithmetic.bytes(value);

            const auto terms = gates.terms(gate);
            evaluate(gates, terms[0], arithmetic, value);
            if (terms.size() > 1) {
                evaluate(gates, terms[1], arithmetic, other);
                arithmetic.add(value, other);
            }

            bytes += arithmetic.bytes(value);
            if (bytes > budget.most_bytes) throw std::bad_alloc();
            budget.heartbeat.tick(tuning::diagram::work_of_a_gate);
            if (keep == Keep::all) continue;
            for_each_part(gates, gate, [&](GateId part) {
                if (last_user[part] != gate) return;
                last_user[part] = none;
                spare_slots.push_back(slot_of_[part]);
            });
        }
    }

    const Value& operator[](GateId gate) const { return slots_[slot_of_[gate]]; }

    // For each term with a 1, calls `visit(ones, flow)`. Its *flow* is the value of the root's
    // models that pass through it.
    template <class Visit>
    void for_each_flow(const Gates& gates, Arithmetic& arithmetic, WalkBudget budget,
                       Visit visit) const {
        assert(slots_.size() == gates.size());  // All values were kept.
        // A gate's *context* is the value of the ways to complete its models to those of the root.
        std::vector<std::optional<Value>> contexts(gates.size());
        std::size_t bytes = 0;
        const auto hand_down = [&](GateId part, Value& more) {
            std::optional<Value>& context = contexts[part];
            if (context) {
                bytes -= arithmetic.bytes(*context);
                arithmetic.add(*context, more);
            } else {
                context = more;
            }
            bytes += arithmetic.bytes(*context);
            if (bytes > budget.most_bytes) throw std::bad_alloc();
        };
        Value outer, inner, flow;
        arithmetic.set_unit(outer);
        hand_down(gates.root(), outer);
        for (GateId gate = gates.size(); gate-- > 0;) {
            if (!contexts[gate]) continue;
            budget.heartbeat.tick(tuning::diagram::work_of_a_gate);
            for (const Gates::Term& term : gates.terms(gate)) {
                outer = *contexts[gate];
                arithmetic.set_ones(outer, gates.ones(term));
                if (term.right != none) {
                    arithmetic.multiply(inner, outer, (*this)[term.left]);
                    hand_down(term.right, inner);
                    arithmetic.multiply(inner, outer, (*this)[term.right]);
                    std::swap(outer, inner);
                }
                if (term.left == none) {
                    if (term.ones > 0) visit(gates.ones(term), outer);
                    continue;
                }
                if (term.ones > 0) {
                    arithmetic.multiply(flow, outer, (*this)[term.left]);
                    visit(gates.ones(term), flow);
                }
                hand_down(term.left, outer);
            }
            bytes -= arithmetic.bytes(*contexts[gate]);
            contexts[gate].reset();
        }
        assert(bytes == 0);
    }

  private:
    template <class Visit>
    static void for_each_part(const Gates& gates, GateId gate, Visit visit) {
        for (const Gates::Term& term : gates.terms(gate)) {
            if (term.left != none) visit(term.left);
            if (term.right != none) visit(term.right);
        }
    }

    void evaluate(const Gates& gates, const Gates::Term& term, Arithmetic& arithmetic,
                  Value& value) const {
        if (term.right != none) {
            arithmetic.multiply(value, (*this)[term.left], (*this)[term.right]);
        } else if (term.left != none) {
            value = (*this)[term.left];
        } else {
            arithmetic.set_unit(value);
        }
        if (term.ones > 0) arithmetic.set_ones(value, gates.ones(term));
    }

    std::vector<std::uint32_t> slot_of_;  // by gate
    std::vector<Value> slots_;
};

}  // namespace allsat2
