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

    // It stops growing at `unlimited`. Nothing if the budget runs out.
    std::optional<Steps> count() {
        const Steps rows = count_branch(cache_.root());
        return splitter_.steps() < end_ ? std::optional(rows) : std::nullopt;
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
            if (splitter_.steps() >= end_) return 0;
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

}  // namespace

PivotRule try_pivot_rules(const GeneralContext& context, Splitter& splitter) {
    using namespace tuning::cnf_rows;
    if (!splitter.has_hidden()) return PivotRule::look_ahead;
    const Steps trial = context.settings.trial_steps;
    const auto in_order = RowCounter(context, splitter, PivotRule::in_order, trial).count();
    if (!in_order) return PivotRule::look_ahead;
    const Steps budget =
        std::clamp(steps_for_a_row * *in_order, least_trials * trial, most_trials * trial);
    const auto ahead = RowCounter(context, splitter, PivotRule::look_ahead, budget).count();
    return ahead && *ahead < *in_order ? PivotRule::look_ahead : PivotRule::in_order;
}

}  // namespace allsat2
