// The circuit that a structure (see cnf/gates/structure.hpp) says to be true, with only the gates
// that it needs. A *wire* is a literal whose variable is the number of a gate.

#pragma once

#include "cnf/gates/structure.hpp"

namespace allsat2 {

struct Netlist {
    // A wanted variable that has a definition becomes an input, which must equal its function.
    Netlist(const Structure&, const Wanted&, Heartbeat&);

    enum class Kind : std::uint8_t { input, all_of, parity, bound };
    struct Gate {
        Kind kind;
        std::uint32_t id = none;  // the structure's variable, or its bound
    };

    std::uint32_t size() const { return static_cast<std::uint32_t>(gates.size()); }
    // It is a conjunction.
    std::uint32_t root() const { return size() - 1; }

    std::vector<Gate> gates;  // each after its operands
    Lists<Literal> operands;  // by gate. Those of a bound are inputs.

  private:
    class Maker;
    Netlist() = default;
};

// Calls `leave` for each gate that `start` depends on and that is not yet `seen`, after its
// operands. Those are taken in the order of `operands`.
template <class Leave>
void walk_depth_first(const Lists<Literal>& operands, std::uint32_t start,
                      std::vector<std::uint8_t>& seen, Heartbeat& heartbeat, Leave leave) {
    if (std::exchange(seen[start], true)) return;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> path{{start, 0}};
    while (!path.empty()) {
        heartbeat.tick();
        auto& [gate, done] = path.back();
        if (done == operands[gate].size()) {
            leave(gate);
            path.pop_back();
            continue;
        }
        const std::uint32_t next = operands[gate][done++].variable();
        if (!std::exchange(seen[next], true)) path.emplace_back(next, 0);
    }
}

}  // namespace allsat2
