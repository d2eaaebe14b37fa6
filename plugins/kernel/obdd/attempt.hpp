// Builds the diagram of a netlist in one order, gate by gate. The heartbeat may stop it at any
// point, and then only the operation at hand has to be done again.

#pragma once

#include "obdd/nodes.hpp"
#include "obdd/orders.hpp"

namespace allsat2 {

// Which models are wanted. Maximal ones are the minimal ones of the *switched* variables.
struct Goal {
    bool is_extreme = false;
    bool is_switched = false;
    std::uint32_t most_true = none;  // of the extreme ones
};

class Attempt {
  public:
    Attempt(const Structure&, const Netlist&, InputOrder, Goal, std::size_t most_nodes, Heartbeat&);

    void run();

    // It grows as the work goes on, alike in all orders.
    std::uint64_t progress() const { return progress_; }

    // After `run`: a function of the shown inputs, or a family, with no node that it does not use.
    Edge result() const { return values_.back(); }
    const Nodes& nodes() const { return nodes_; }
    Variable variable_at(Level level) const { return netlist_.gates[order_[level]].id; }
    Level levels() const { return static_cast<Level>(order_.size()); }

  private:
    // An operand, and the conjunction of the hidden variables that nothing after it depends on.
    struct Step {
        Edge operand;
        Edge hidden = always;
    };

    Edge value_of(Literal wire) const { return values_[wire.variable()] ^ !wire.value(); }
    std::vector<std::uint8_t> rising_levels() const;
    Edge bound_of(std::uint32_t gate);
    void begin_gate();
    void take_step();
    void collect_garbage();

    const Structure& structure_;
    const Netlist& netlist_;
    const InputOrder order_;
    const Goal goal_;
    Nodes nodes_;
    std::vector<Level> levels_;              // by gate
    std::vector<std::uint32_t> last_users_;  // by gate
    std::vector<Edge> values_;               // of the gates that are begun
    std::vector<Step> steps_;                // what the last of those lacks, the next at the end
    bool has_goal_;
    std::uint64_t progress_ = 0;
    std::size_t next_collection_ = tuning::obdd::least_nodes_to_collect;
};

}  // namespace allsat2
