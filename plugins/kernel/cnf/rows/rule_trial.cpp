// Counts the rows that each pivot rule would give, within a budget; rule_trial.hpp says why.

#include "cnf/rows/rule_trial.hpp"

#include "cnf/rows/component_cache.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

class RowCounter {
  public:
    RowCounter(const GeneralContext& context, Splitter& splitter, PivotRule rule, Steps budget)
        : splitter_(splitter), cache_(context, splitter, rule), end_(splitter.steps() + budget) {}

    struct Count {
        Steps rows;     // It stops growing at `unlimited`.
        bool is_whole;  // Else the budget has run out, and there may be more.
    };

    Count count() {
        const Steps rows = count_branch(cache_.root());
        return {rows, splitter_.steps() < end_};
    }

  private:
    using NodeId = ComponentCache::NodeId;

    Steps count_branch(const ComponentCache::Branch& branch) {
        // A copy, since the cache will grow.
        const std::vector<NodeId> children(branch.children.begin(), branch.children.end());
        Steps product = 1;
        for (const NodeId child : children) {
            const Steps rows = count_node(child);
            if (rows == 0) return 0;
            product = product > unlimited / rows ? unlimited : product * rows;
        }
        return product;
    }

    Steps count_node(NodeId node) {
        rows_.resize(cache_.size());
        if (rows_[node]) return *rows_[node];
        Steps rows = 0;
        for (const bool value : {false, true}) {
            if (splitter_.steps() >= end_) break;
            if (rows > 0 && cache_.shown(node) == 0) {
                break;  // One model of a hidden part is enough.
            }
            if (cache_.expand(node, value)) rows += count_branch(cache_.branch(node, value));
        }
        rows_[node] = std::min(rows, unlimited);
        return *rows_[node];
    }

    Splitter& splitter_;
    ComponentCache cache_;
    const Steps end_;
    std::vector<std::optional<Steps>> rows_;  // by node
};

PivotRule for_fewer_rows(const GeneralContext& context, Splitter& splitter) {
    using namespace tuning::cnf_rows;
    const Steps trial = context.settings.trial_steps;
    const auto in_order = RowCounter(context, splitter, PivotRule::in_order, trial).count();
    if (!in_order.is_whole) return PivotRule::look_ahead;
    const Steps budget =
        std::clamp(steps_for_a_row * in_order.rows, least_trials * trial, most_trials * trial);
    const auto ahead = RowCounter(context, splitter, PivotRule::look_ahead, budget).count();
    return ahead.is_whole && ahead.rows < in_order.rows ? PivotRule::look_ahead
                                                        : PivotRule::in_order;
}

PivotRule for_faster_rows(const GeneralContext& context, Splitter& splitter) {
    using namespace tuning::cnf_rows;
    const Steps trial = context.settings.trial_steps;
    const auto ahead = RowCounter(context, splitter, PivotRule::look_ahead, trial).count();
    if (ahead.is_whole || ahead.rows == 0) return PivotRule::look_ahead;
    const auto in_order = RowCounter(context, splitter, PivotRule::in_order, trial).count();
    return 100 * in_order.rows > least_percent_in_order * ahead.rows ? PivotRule::in_order
                                                                     : PivotRule::look_ahead;
}

}  // namespace

PivotRule try_pivot_rules(const GeneralContext& context, Splitter& splitter) {
    if (splitter.has_hidden()) return for_fewer_rows(context, splitter);
    const bool is_worth_it = context.settings.may_wait && splitter.is_rigid();
    return is_worth_it ? for_faster_rows(context, splitter) : PivotRule::look_ahead;
}

}  // namespace allsat2
