// From any 2-CNF to its base: units (§1), then one search for strong components that decides
// satisfiability, finds the model that serves as Horn renaming (§5.1), factors the cycles out
// (§4.1) and gives a shelling (§2.1).

#include "base.hpp"

#include <stdexcept>
#include <utility>

#include "strong_components.hpp"

namespace allsat2 {
namespace {

Implications read_implications(const Input& input, Heartbeat& heartbeat) {
    return Implications(2 * std::size_t{input.num_vars}, heartbeat, [&](auto add) {
        input.for_each_clause([&](auto clause) {
            if (clause.size() > 2) throw std::invalid_argument("the formula is not a 2-CNF");
            if (clause.size() < 2) return;
            const Literal first = Literal::from_dimacs(clause[0]);
            const Literal second = Literal::from_dimacs(clause[1]);
            add((~first).code, second);
            add((~second).code, first);
        });
    });
}

bool assign_units(const Input& input, const Implications& implications, Assignment& forced,
                  Heartbeat& heartbeat) {
    bool consistent = true;
    input.for_each_clause([&](auto clause) {
        if (!consistent || clause.size() > 1) return;
        consistent = !clause.empty() &&
                     forced.assign(Literal::from_dimacs(clause[0]), implications, heartbeat);
    });
    return consistent;
}

struct Renaming {
    // By variable: the literal over elements that says "this variable is true".
    std::vector<Literal> images;
    // By element: the original literals that say "this element is 1".
    Lists<Literal> members;

    Literal image(Literal literal) const {
        const Literal positive = images[literal.variable()];
        return literal.value() ? positive : ~positive;
    }
};

// Of two opposite literals, the one with the lower component number is true in some model.
// Calling the other one "element = 1" makes all-zero a model, so the renamed formula is Horn.
std::optional<Renaming> rename_to_horn(const StrongComponents& components, Heartbeat& heartbeat) {
    Renaming renaming;
    renaming.images.resize(components.number.size() / 2);
    renaming.members.reserve(components.order.size() / 2, components.order.size() / 2);
    std::uint32_t last_number = none;
    for (const Literal literal : components.order) {
        heartbeat.tick();
        const std::uint32_t number = components.number[literal.code];
        const std::uint32_t opposite = components.number[(~literal).code];
        if (number == opposite) return std::nullopt;
        if (number < opposite) continue;
        if (number != last_number) renaming.members.open_list();
        last_number = number;
        renaming.members.append(literal);
        const auto element = static_cast<Element>(renaming.members.size() - 1);
        renaming.images[literal.variable()] = Literal::of(element, literal.value());
    }
    return renaming;
}

// The arcs between different components, each once.
Implications condense(const Implications& original, const Assignment& forced,
                      const Renaming& renaming, Heartbeat& heartbeat) {
    Implications condensed;
    std::vector<Literal> last_tail(2 * renaming.members.size());
    condensed.reserve(last_tail.size(), original.total_items());
    for (Literal tail{0}; tail.code < last_tail.size(); ++tail.code) {
        condensed.open_list();
        last_tail[tail.code] = tail;
        for (const Literal member : renaming.members[tail.variable()]) {
            const auto arcs = original[(tail.value() ? member : ~member).code];
            heartbeat.tick(1 + arcs.size());
            for (const Literal arc : arcs) {
                if (forced.decided(arc.variable())) continue;
                const Literal head = renaming.image(arc);
                if (std::exchange(last_tail[head.code], tail) != tail) condensed.append(head);
            }
        }
    }
    return condensed;
}

void place_columns(const Input& input, const Assignment& forced, const Renaming& renaming,
                   Base& base, Heartbeat& heartbeat) {
    base.forced_pattern.resize(input.columns.size());
    base.columns = Lists<Column>(renaming.members.size(), heartbeat, [&](auto add) {
        for (std::uint32_t index = 0; index < input.columns.size(); ++index) {
            const Literal literal = Literal::from_dimacs(input.columns[index]);
            base.forced_pattern[index] = forced.holds(literal) ? '1' : '0';
            if (forced.decided(literal.variable())) continue;
            const Literal image = renaming.image(literal);
            add(image.variable(), Column{index, !image.value()});
        }
    });
}

}  // namespace

std::optional<Base> reduce_to_base(const Input& input, Heartbeat& heartbeat) {
    const Implications implications = read_implications(input, heartbeat);
    Assignment forced(input.num_vars);
    if (!assign_units(input, implications, forced, heartbeat)) return std::nullopt;
    const auto renaming =
        rename_to_horn(find_strong_components(implications, forced, heartbeat), heartbeat);
    if (!renaming) return std::nullopt;

    Base base;
    base.implications = condense(implications, forced, *renaming, heartbeat);
    place_columns(input, forced, *renaming, base, heartbeat);
    return base;
}

}  // namespace allsat2
