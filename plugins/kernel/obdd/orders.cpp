// Most orders are those in which a depth-first walk from the root meets the inputs. That keeps
// together what one gate uses. They differ in which operand of a gate the walk takes first.

#include "obdd/orders.hpp"

#include "support/tuning.hpp"

namespace allsat2 {
namespace {

template <class Key>
InputOrder depth_first_order(const Netlist& netlist, Heartbeat& heartbeat, Key key) {
    Lists<Literal> sorted;
    std::vector<Literal> operands;
    for (std::uint32_t gate = 0; gate < netlist.size(); ++gate) {
        operands.assign(netlist.operands[gate].begin(), netlist.operands[gate].end());
        heartbeat.tick(1 + operands.size());
        std::ranges::stable_sort(operands, {}, [&](Literal wire) { return key(wire.variable()); });
        sorted.add_list(operands);
    }
    InputOrder order;
    std::vector<std::uint8_t> seen(netlist.size());
    walk_depth_first(sorted, netlist.root(), seen, heartbeat, [&](std::uint32_t gate) {
        if (netlist.gates[gate].kind == Netlist::Kind::input) order.push_back(gate);
    });
    return order;
}

// Each gate deals its weight out among the operands that still depend on an input without a level.
// The heaviest such input comes next (Minato, Ishiura and Yajima, 1990).
InputOrder heaviest_first(const Netlist& netlist, InputOrder order, Heartbeat& heartbeat) {
    std::vector<std::uint32_t> open_operands(netlist.size());  // 1 for an input without a level
    for (const std::uint32_t input : order) open_operands[input] = 1;
    const auto is_open = [&](Literal wire) { return open_operands[wire.variable()] > 0; };
    std::vector<Word> weights(netlist.size());  // They are whole, to be alike on every machine.
    for (auto next = order.begin(); next != order.end(); ++next) {
        heartbeat.tick(netlist.size());
        for (std::uint32_t gate = 0; gate < netlist.size(); ++gate) {
            weights[gate] = gate == netlist.root() ? ~Word{0} : 0;
            if (netlist.gates[gate].kind == Netlist::Kind::input) continue;
            open_operands[gate] = std::ranges::count_if(netlist.operands[gate], is_open);
        }
        for (std::uint32_t gate = netlist.size(); gate-- > 0;) {
            if (open_operands[gate] == 0 || netlist.operands[gate].empty()) continue;
            const Word share = weights[gate] / open_operands[gate];
            for (const Literal wire : netlist.operands[gate]) {
                if (is_open(wire)) weights[wire.variable()] += share;
            }
        }
        const auto heaviest =
            std::ranges::max_element(next, order.end(), {}, [&](auto at) { return weights[at]; });
        std::rotate(next, heaviest, heaviest + 1);
        open_operands[*next] = 0;
    }
    return order;
}

}  // namespace

std::vector<InputOrder> input_orders(const Netlist& netlist, Heartbeat& heartbeat) {
    std::vector<std::int64_t> users(netlist.size());
    std::vector<double> leaves(netlist.size());  // as if no gate were shared
    std::size_t wires = 0;
    for (std::uint32_t gate = 0; gate < netlist.size(); ++gate) {
        leaves[gate] = netlist.operands[gate].empty();
        for (const Literal operand : netlist.operands[gate]) {
            leaves[gate] += leaves[operand.variable()];
            ++users[operand.variable()];
            ++wires;
        }
    }
    std::vector<InputOrder> orders;
    const auto add = [&](const InputOrder& order) {
        if (!std::ranges::count(orders, order)) orders.push_back(order);
    };
    add(depth_first_order(netlist, heartbeat,
                          [&](auto gate) { return std::pair(-users[gate], leaves[gate]); }));
    InputOrder order =
        depth_first_order(netlist, heartbeat, [&](auto gate) { return -leaves[gate]; });
    add(order);
    if (order.size() * wires <= tuning::obdd::most_work_of_weighing) {
        add(heaviest_first(netlist, order, heartbeat));
    }
    // People tend to number together what belongs together.
    std::ranges::sort(order, {}, [&](std::uint32_t gate) { return netlist.gates[gate].id; });
    add(order);
    return orders;
}

}  // namespace allsat2
