// Turns definitions and constraints into gates, and then tidies those.

#include "obdd/netlist.hpp"

#include <cassert>

namespace allsat2 {

class Netlist::Maker {
  public:
    Maker(const Structure& structure, Heartbeat& heartbeat)
        : structure_(structure), heartbeat_(heartbeat), wires_(structure.variables()) {}

    void translate(const Wanted& wanted) {
        std::vector<std::uint8_t> needs_an_input = wanted;
        for (std::size_t bound = 0; bound < structure_.terms.size(); ++bound) {
            for (const Literal term : structure_.terms[bound])
                needs_an_input[term.variable()] = true;
        }
        std::vector<Literal> inputs(structure_.variables()), required;
        for (Variable variable = 0; variable < structure_.variables(); ++variable) {
            if (!structure_.is_input[variable] && !needs_an_input[variable]) continue;
            wires_[variable] = inputs[variable] = add({Kind::input, variable}, {});
        }
        const Definitions& definitions = structure_.definitions;
        for (std::uint32_t definition = 0; definition < definitions.size(); ++definition) {
            const Literal output = definitions.outputs[definition];
            std::vector<Literal> clauses;
            for (const ClauseId clause : definitions.clauses[definition]) {
                if (!std::ranges::count(structure_.clauses[clause], output)) continue;
                clauses.push_back(any_of(structure_.clauses[clause], output));
            }
            const Literal is_false = all_of(clauses);
            const Variable variable = output.variable();
            wires_[variable] = output.value() ? ~is_false : is_false;
            if (!needs_an_input[variable]) continue;
            required.push_back(
                ~add({Kind::parity}, std::array{wires_[variable], inputs[variable]}));
        }

        for (ClauseId clause = 0; clause < structure_.clauses.size(); ++clause) {
            if (!structure_.is_constraint[clause]) continue;
            required.push_back(any_of(structure_.clauses[clause], no_literal));
        }
        for (std::size_t parity = 0; parity < structure_.parities.size(); ++parity) {
            required.push_back(add({Kind::parity}, images(structure_.parities[parity], wires_)));
        }
        for (std::uint32_t bound = 0; bound < structure_.terms.size(); ++bound) {
            required.push_back(add({Kind::bound, bound}, images(structure_.terms[bound], inputs)));
        }
        add({Kind::all_of}, required);
    }

    // A conjunction that only another conjunction uses becomes a part of that.
    void write_tidied(Netlist& result) const {
        std::vector<std::uint32_t> users(raw_.size());
        for (std::uint32_t gate = raw_.size(); gate-- > 0;) {
            if (users[gate] == 0 && gate != raw_.root()) continue;
            for (const Literal operand : raw_.operands[gate]) ++users[operand.variable()];
        }
        Lists<Literal> merged;
        std::vector<std::uint8_t> is_merged(raw_.size());
        for (std::uint32_t gate = 0; gate < raw_.size(); ++gate) {
            if (raw_.gates[gate].kind != Kind::all_of || (!users[gate] && gate != raw_.root())) {
                continue;
            }
            for (const Literal operand : raw_.operands[gate]) {
                const std::uint32_t part = operand.variable();
                is_merged[part] =
                    operand.value() && users[part] == 1 && raw_.gates[part].kind == Kind::all_of;
            }
        }
        std::vector<Literal> waiting;
        for (std::uint32_t gate = 0; gate < raw_.size(); ++gate) {
            merged.open_list();
            if (is_merged[gate] || (!users[gate] && gate != raw_.root())) continue;
            waiting.assign(raw_.operands[gate].rbegin(), raw_.operands[gate].rend());
            while (!waiting.empty()) {
                heartbeat_.tick();
                const Literal operand = waiting.back();
                waiting.pop_back();
                const LiteralSpan parts = raw_.operands[operand.variable()];
                if (is_merged[operand.variable()]) {
                    waiting.insert(waiting.end(), parts.rbegin(), parts.rend());
                } else {
                    merged.append(operand);
                }
            }
        }

        std::vector<Literal> numbers(raw_.size());
        std::vector<std::uint8_t> seen(raw_.size());
        walk_depth_first(merged, raw_.root(), seen, heartbeat_, [&](std::uint32_t gate) {
            numbers[gate] = Literal::of(result.size(), true);
            result.gates.push_back(raw_.gates[gate]);
            result.operands.add_list(images(merged[gate], numbers));
        });
    }

  private:
    static Literal image(Literal literal, const std::vector<Literal>& by_variable) {
        const Literal wire = by_variable[literal.variable()];
        assert(wire != no_literal);
        return literal.value() ? wire : ~wire;
    }
    static std::vector<Literal> images(LiteralSpan list, const std::vector<Literal>& by_variable) {
        std::vector<Literal> wires;
        for (const Literal literal : list) wires.push_back(image(literal, by_variable));
        return wires;
    }

    Literal add(Gate gate, LiteralSpan its_operands) {
        heartbeat_.tick(1 + its_operands.size());
        raw_.gates.push_back(gate);
        raw_.operands.add_list(its_operands);
        return Literal::of(raw_.root(), true);
    }
    Literal all_of(LiteralSpan wires) {
        return wires.size() == 1 ? wires[0] : add({Kind::all_of}, wires);
    }
    Literal any_of(LiteralSpan clause, Literal left_out) {
        std::vector<Literal> opposites;
        for (const Literal literal : clause) {
            if (literal != left_out) opposites.push_back(~image(literal, wires_));
        }
        return ~all_of(opposites);
    }

    const Structure& structure_;
    Heartbeat& heartbeat_;
    Netlist raw_;
    std::vector<Literal> wires_;  // by variable
};

Netlist::Netlist(const Structure& structure, const Wanted& wanted, Heartbeat& heartbeat) {
    Maker maker(structure, heartbeat);
    maker.translate(wanted);
    maker.write_tidied(*this);
}

}  // namespace allsat2
