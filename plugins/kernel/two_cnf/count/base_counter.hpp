// Counts a whole base. It multiplies the counts of its components (see
// two_cnf/formula/components.hpp), each found by BitsetCounter or TreeCounter as planner.hpp says.

#pragma once

#include <cassert>
#include <optional>

#include "support/tuning.hpp"
#include "two_cnf/count/bitset_counter.hpp"
#include "two_cnf/count/planner.hpp"
#include "two_cnf/count/tree_counter.hpp"
#include "two_cnf/formula/doomed_filter.hpp"

namespace allsat2 {

// `Recorder` is CountRecorder or DiagramRecorder.
template <class Recorder>
class BaseCounter {
  public:
    using Value = typename Recorder::Value;

    BaseCounter(const Base& base, const CountSettings& settings, Recorder& recorder, Cache& cache,
                Effort& effort)
        : base_(base),
          settings_(settings),
          recorder_(recorder),
          cache_(cache),
          effort_(effort),
          assignment_(base.elements()),
          builder_(base),
          bitsets_(builder_, recorder, cache, effort, settings.accelerated) {
        assert(base.shows_all());
        remove_doomed_filter(base_, assignment_, effort_.heartbeat());
    }

    // Posts its plans on the board, if there is one.
    Value count(PlanBoard* board = nullptr) {
        ComponentCursor component(base_, assignment_, effort_.heartbeat());
        auto term = recorder_.open();
        while (component.advance()) {
            if (component.is_free_element()) {
                recorder_.add_free(term, component.members().front());
            } else {
                const bool worth_help =
                    component.members().size() >= tuning::two_cnf_count::least_members_worth_help;
                recorder_.add_factor(term,
                                     count_component(component, worth_help ? board : nullptr));
            }
        }
        return recorder_.close(term);
    }

    // The value of the plan's component. None if Effort::Exhausted is thrown before that is known.
    std::optional<Value> follow(const Plan& plan) {
        assert(plan.method != CountMethod::automatic);
        const std::size_t open_terms = recorder_.open_mark();
        const std::size_t trail_mark = assignment_.mark();
        try {
            if (plan.method == CountMethod::tree) {
                return TreeCounter(base_, plan.tree, plan.first_label, assignment_, recorder_,
                                   cache_, effort_)
                    .count();
            }
            return bitsets_.count(plan.members, plan.method == CountMethod::ordered,
                                  plan.first_label, assignment_);
        } catch (const Effort::Exhausted&) {
            recorder_.abandon(open_terms);
            assignment_.undo(trail_mark);
            return std::nullopt;
        }
    }

  private:
    Value count_component(ComponentCursor& component, PlanBoard* board) {
        Planner planner(component, assignment_, settings_, builder_, cache_, effort_.heartbeat());
        Planner::Turn turn = planner.first_turn();
        while (true) {
            if (board) board->post(turn.plan);
            if (auto value = take_turn(turn)) return std::move(*value);
            turn = planner.next_turn(bitsets_.open_decisions());
        }
    }

    // Keeps within the caller's allowance too, and throws Effort::Exhausted at the end of that.
    std::optional<Value> take_turn(const Planner::Turn& turn) {
        const std::uint64_t allowance = effort_.steps_left();
        const std::uint64_t spent_before = effort_.spent();
        effort_.allow(std::min(turn.steps, allowance));
        std::optional<Value> value = follow(*turn.plan);
        const std::uint64_t used = effort_.spent() - spent_before;
        effort_.allow(allowance - std::min(allowance, used));
        if (!value && used > allowance) throw Effort::Exhausted{};
        return value;
    }

    const Base& base_;
    const CountSettings settings_;
    Recorder& recorder_;
    Cache& cache_;
    Effort& effort_;
    Assignment assignment_;
    ClosureBuilder builder_;
    BitsetCounter<Recorder> bitsets_;
};

}  // namespace allsat2
