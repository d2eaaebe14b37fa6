// Reads d4's text for a circuit (see circuit.hpp). It has a line "KIND ID 0" for each node, and a
// line "PARENT CHILD LITERAL... 0" for each arc. Nodes are numbered from 1, which is the root.

#include "diagram/circuit.hpp"

#include <charconv>
#include <stdexcept>
#include <string>
#include <utility>

namespace allsat2 {

void require_dnnf(bool condition, const char* fault) {
    if (!condition) throw std::invalid_argument(std::string("not a decision-DNNF: ") + fault);
}

Circuit parse_circuit(std::string_view text, Variable counted, Heartbeat& heartbeat) {
    const auto skip_blanks = [&] {
        text.remove_prefix(std::min(text.find_first_not_of(" \r\n"), text.size()));
    };
    const auto next_number = [&] {
        heartbeat.tick();
        skip_blanks();
        std::int32_t number = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        require_dnnf(error == std::errc{}, "a number is missing");
        text.remove_prefix(end - text.data());
        return std::int64_t{number};
    };

    Circuit circuit;
    const auto next_node = [&] {
        const std::int64_t id = next_number();
        require_dnnf(id >= 1 && std::cmp_less_equal(id, circuit.kinds.size()),
                     "an arc has an unknown end");
        return static_cast<std::uint32_t>(id - 1);
    };
    while (true) {
        skip_blanks();
        if (text.empty()) break;
        constexpr std::string_view letters_of_kinds = "oatf";
        if (letters_of_kinds.find(text.front()) != text.npos) {
            circuit.kinds.push_back(static_cast<Circuit::Kind>(text.front()));
            text.remove_prefix(1);
            require_dnnf(std::cmp_equal(next_number(), circuit.kinds.size()) && next_number() == 0,
                         "the nodes are not numbered in order");
            continue;
        }
        const std::uint32_t parent = next_node();
        const std::uint32_t child = next_node();
        circuit.arcs.push_back({parent, child});
        circuit.literals.open_list();
        while (const std::int64_t id = next_number()) {
            if (std::abs(id) > counted) continue;
            circuit.literals.append(Literal::from_dimacs(static_cast<std::int32_t>(id)));
        }
    }
    require_dnnf(!circuit.kinds.empty(), "it is empty");
    return circuit;
}

}  // namespace allsat2
