// Chooses the plans for one component (see plan.hpp).
//
// Neither dynamic pivots nor an elimination order is always the better, and that cannot be told in
// advance. So the two *rivals* take *turns*, and the search for a better order goes on in between.
// A turn starts from the root, but soon gets back to its place thanks to the cache. Each rival has
// a *forecast* of all the steps that it needs, and the one with the lower gets most of the turns.

#pragma once

#include <cassert>

#include "support/count/cache.hpp"
#include "support/tuning.hpp"
#include "two_cnf/count/bitset_steps.hpp"
#include "two_cnf/count/effort.hpp"
#include "two_cnf/count/order_search.hpp"
#include "two_cnf/count/plan.hpp"
#include "two_cnf/formula/closure_builder.hpp"
#include "two_cnf/formula/components.hpp"

namespace allsat2 {

class Planner {
  public:
    struct Turn {
        SharedPlan plan;
        std::uint64_t steps = Effort::unlimited;
    };

    Planner(ComponentCursor& component, const Assignment& assignment, const CountSettings& settings,
            ClosureBuilder& builder, Cache& cache, Heartbeat& heartbeat)
        : component_(component),
          members_(component.members()),
          assignment_(assignment),
          settings_(settings),
          builder_(builder),
          cache_(cache),
          heartbeat_(heartbeat) {}

    Turn first_turn() {
        const CountMethod method = settings_.method;
        if (method == CountMethod::tree ||
            members_.size() > tuning::two_cnf_count::most_words * word_bits) {
            return {tree_plan(*decompose(component_.graph(), members_,
                                         tuning::planner::most_width_as_last_resort, true,
                                         heartbeat_))};
        }
        if (method == CountMethod::ordered) {
            search_for(tuning::planner::least_steps_in_a_turn);
            return {ordered_plan()};
        }
        if (method == CountMethod::automatic) {
            if (auto tree = find_thin_tree()) return {tree_plan(std::move(*tree))};
        }
        dynamic_.plan = bitset_plan(CountMethod::dynamic, {members_.begin(), members_.end()});
        if (method == CountMethod::dynamic || members_.size() <= word_bits) return {dynamic_.plan};
        return give_turn(dynamic_);
    }

    // After a turn that was not enough. `open` is where BitsetCounter last stood.
    Turn next_turn(std::span<const OpenDecision> open) {
        assert(in_turn_);  // A plan without a rival is followed to its end.
        if (in_turn_ == &dynamic_) dynamic_.forecast = forecast_of_dynamic(open);
        while (search_spent_ < search_allowance()) {
            search_for(tuning::planner::least_steps_in_a_turn);
        }
        if (!search_ || order_is_behind_by(tuning::planner::hopeless_lag)) {
            return give_turn(dynamic_);
        }
        adopt_better_order();
        const bool order_leads = ordered_.forecast < dynamic_.forecast;
        const bool by_order = ordered_.believed(order_leads) < dynamic_.believed(!order_leads);
        return give_turn(by_order ? ordered_ : dynamic_);
    }

  private:
    struct Rival {
        SharedPlan plan;
        std::uint64_t forecast = 0;
        std::uint64_t spent_on_plan = 0;
        std::uint64_t spent = 0;  // on earlier plans too

        // Forecasts can be far off, so none is believed beyond some times the steps spent. That
        // leaves each rival a share of the turns.
        std::uint64_t believed(bool leads) const {
            using namespace tuning::planner;
            const std::uint64_t horizon = leads ? leaders_horizon : others_horizon;
            return std::clamp(forecast, spent_on_plan,
                              horizon * std::max(spent, least_steps_in_a_turn));
        }
    };

    // Turns grow, so that one is long enough in the end even if the cache keeps nothing.
    Turn give_turn(Rival& rival) {
        using namespace tuning::planner;
        // A turn of the bitsets begins by filling their table, which takes quadratic time.
        const std::uint64_t words = 1 + members_.size() / word_bits;
        const std::uint64_t steps_to_outweigh_table =
            (steps_for_a_word_of_the_table * members_.size() + component_.arcs()) * words;
        const std::uint64_t steps = std::max({least_steps_in_a_turn, steps_to_outweigh_table,
                                              rival.spent_on_plan / turn_as_part_of_spent});
        rival.spent_on_plan += steps;
        rival.spent += steps;
        in_turn_ = &rival;
        return {rival.plan, steps};
    }

    // Estimates what part is done, from the bottom up. Work is taken to grow exponentially with the
    // elements, at the least rate that explains the steps so far.
    std::uint64_t forecast_of_dynamic(std::span<const OpenDecision> open) const {
        constexpr unsigned fraction_bits = 16;
        constexpr std::uint64_t whole = 1 << fraction_bits;
        constexpr std::uint64_t least_part_done = whole / tuning::planner::most_forecast_per_step;
        const ModelEstimate::Log bits_per_element =
            std::bit_width(dynamic_.spent / tuning::two_cnf_count::least_steps_of_a_decision) *
            ModelEstimate::one_bit / members_.size();
        std::uint64_t done = whole / 2;
        for (auto decision = open.rbegin(); decision != open.rend(); ++decision) {
            const auto [after_one, after_zero, one_is_done] = *decision;
            const unsigned surplus = after_zero - std::min(after_zero, after_one);
            // With `whole` for the work of the 1-branch.
            const std::uint64_t work_of_zero = ModelEstimate::power_of_two(
                surplus * bits_per_element + fraction_bits * ModelEstimate::one_bit);
            const std::uint64_t part_of_one = whole * whole / (whole + work_of_zero);
            done = one_is_done ? part_of_one + (whole - part_of_one) * done / whole
                               : part_of_one * done / whole;
        }
        assert(done <= whole);
        return dynamic_.spent / std::max(done, least_part_done) * whole;
    }

    // In the steps of this one thread, as the other forecast is.
    std::uint64_t forecast_of_best_order() const {
        constexpr std::uint64_t most_cost = std::uint64_t{1} << 50;
        const std::uint64_t decisions =
            std::min(search_->best_cost(), most_cost) / tuning::planner::cost_per_decision;
        return decisions * tuning::two_cnf_count::least_steps_of_a_decision /
               std::max(settings_.threads, 1u);
    }

    bool order_is_behind_by(std::uint64_t factor) const {
        return forecast_of_best_order() / factor > dynamic_.forecast;
    }

    // The search gets a small part of the steps that the count takes. It gets them in advance, as
    // far as the forecasts can be trusted, since an order is of most use early.
    std::uint64_t search_allowance() const {
        using namespace tuning::planner;
        const std::uint64_t spent = dynamic_.spent + ordered_.spent;
        const auto allowance_for = [&](std::uint64_t forecast) {
            const std::uint64_t part = std::clamp(forecast / search_as_part_of_forecast,
                                                  spent / search_as_part_of_spent, spent);
            return std::max(part, std::min(part * settings_.threads, most_steps_for_other_threads));
        };
        if (!search_) {
            const std::uint64_t allowance = allowance_for(dynamic_.forecast);
            const std::uint64_t steps_to_start =
                least_steps_in_a_turn + steps_to_start_per_arc * component_.arcs();
            return allowance < steps_to_start ? 0 : allowance;
        }
        if (order_is_behind_by(unpromising_lag)) return allowance_for(0);
        return allowance_for(std::min(dynamic_.forecast, forecast_of_best_order()));
    }

    void search_for(std::uint64_t steps) {
        const std::uint64_t work_before = heartbeat_.work();
        if (!search_) {
            ModelEstimate estimate(builder_.related_sets(members_, assignment_, heartbeat_),
                                   members_.size(), settings_.accelerated);
            search_.emplace(component_.graph(), std::move(estimate), heartbeat_);
        }
        search_->advance(steps);
        search_spent_ += heartbeat_.work() - work_before;
    }

    // A new order cannot use the cached counts of the old one, so it must be clearly better.
    void adopt_better_order() {
        assert(search_);
        const std::uint64_t forecast = forecast_of_best_order();
        const std::uint64_t head_start = std::min(
            tuning::planner::weight_of_spent * ordered_.spent_on_plan, ordered_.forecast / 2);
        if (ordered_.plan && forecast + head_start >= ordered_.forecast) return;
        ordered_ = {plan_for_best_order(), forecast, 0, ordered_.spent};
    }

    // A tree so cheap that turns and a search for a better order could only add to the time.
    std::optional<Decomposition> find_thin_tree() {
        using namespace tuning::planner;
        const std::size_t size = members_.size();
        if (size <= word_bits) return std::nullopt;
        const unsigned most_width =
            component_.is_mostly_poset() ? most_width_of_a_thin_poset : most_width_of_a_thin_graph;
        if (component_.arcs() > most_width * size) return std::nullopt;
        auto tree = decompose(component_.graph(), members_, most_width, false, heartbeat_);
        if (tree && tree->cost > most_cost_per_element * size) tree.reset();
        return tree;
    }

    SharedPlan plan_for_best_order() {
        if (members_.size() < tuning::planner::least_members_for_trees) return ordered_plan();
        auto tree = decompose_along(search_->best_order(), search_->graph(), members_,
                                    tuning::planner::most_useful_width, heartbeat_);
        return tree ? tree_plan(std::move(*tree)) : ordered_plan();
    }

    SharedPlan ordered_plan() {
        std::vector<Element> ordered;
        for (const Vertex vertex : search_->best_order()) ordered.push_back(members_[vertex]);
        return bitset_plan(CountMethod::ordered, std::move(ordered));
    }

    SharedPlan bitset_plan(CountMethod method, std::vector<Element> members) {
        return std::make_shared<Plan>(
            Plan{method, cache_.new_labels(ComponentKey::labels), std::move(members), {}});
    }

    SharedPlan tree_plan(Decomposition tree) {
        return std::make_shared<Plan>(
            Plan{CountMethod::tree, cache_.new_labels(members_.size()), {}, std::move(tree)});
    }

    ComponentCursor& component_;
    const std::span<const Element> members_;
    const Assignment& assignment_;
    const CountSettings& settings_;
    ClosureBuilder& builder_;
    Cache& cache_;
    Heartbeat& heartbeat_;
    Rival dynamic_;
    Rival ordered_;
    const Rival* in_turn_ = nullptr;
    std::optional<OrderSearch> search_;
    std::uint64_t search_spent_ = 0;
};

}  // namespace allsat2
