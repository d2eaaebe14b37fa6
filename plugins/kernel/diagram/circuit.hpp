// A *circuit* is a decision-DNNF as the model counter d4 writes it: a graph of and-nodes, or-nodes
// and leaves, whose arcs carry literals. The children of an and-node share no variable. An or-node
// is a *decision*: some variable is true on one of its arcs, and false on the other.

#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "support/lists.hpp"
#include "support/literal.hpp"

namespace allsat2 {

struct Circuit {
    // With the letters that d4 writes for them.
    enum class Kind : char { or_node = 'o', and_node = 'a', true_leaf = 't', false_leaf = 'f' };

    struct Arc {
        std::uint32_t parent;
        std::uint32_t child;
    };

    static constexpr std::uint32_t root = 0;

    std::vector<Kind> kinds;  // by node, counted from 0
    std::vector<Arc> arcs;
    Lists<Literal> literals;  // by arc
};

// Literals of variables above the first `counted` are left out.
Circuit parse_circuit(std::string_view text, Variable counted, Heartbeat&);

// Unless the condition holds, throws std::invalid_argument with this fault.
void require_dnnf(bool condition, const char* fault);

}  // namespace allsat2
