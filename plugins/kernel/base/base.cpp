// From any 2-CNF to its base: units (§1), then one search for strong components that decides
// satisfiability, finds the model that serves as Horn renaming (§5.1), factors the cycles out
// (§4.1) and gives a shelling (§2.1).

#include "base/base.hpp"

#include <stdexcept>
#include <utility>

#include "base/strong_components.hpp"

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
    // A variable that unit clauses decide has no literal.
    std::vector<Literal> images;
    std::size_t elements = 0;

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
    std::uint32_t last_number = none;
    for (const Literal literal : components.order) {
        heartbeat.tick();
        const std::uint32_t number = components.number[literal.code];
        const std::uint32_t opposite = components.number[(~literal).code];
        if (number == opposite) return std::nullopt;
        if (number < opposite) continue;
        renaming.elements += std::exchange(last_number, number) != number;
        const auto element = static_cast<Element>(renaming.elements - 1);
        renaming.images[literal.variable()] = Literal::of(element, literal.value());
    }
    return renaming;
}

// The arcs between different components, each once.
Implications condense(const Input& input, const Renaming& renaming, Heartbeat& heartbeat) {
    // Renamed once, in input order: looking images up arc by arc would miss the cache far more.
    std::vector<std::pair<Literal, Literal>> clauses;
    clauses.reserve(input.literals.size() / 3);
    input.for_each_clause([&](auto clause) {
        heartbeat.tick();
        if (clause.size() < 2) return;
        clauses.emplace_back(renaming.image(Literal::from_dimacs(clause[0])),
                             renaming.image(Literal::from_dimacs(clause[1])));
    });
    std::erase_if(clauses, [](auto clause) {
        const Variable decided = Literal{}.variable();
        return clause.first.variable() == decided || clause.second.variable() == decided ||
               clause.first == ~clause.second;
    });
    Implications condensed(2 * renaming.elements, heartbeat, [&](auto add) {
        for (const auto& [first, second] : clauses) {
            add((~first).code, second);
            add((~second).code, first);
        }
    });
    condensed.sort_and_remove_repeats(heartbeat);
    return condensed;
}

void place_columns(const Input& input, const Assignment& forced, const Renaming& renaming,
                   Base& base, Heartbeat& heartbeat) {
    base.forced_pattern.resize(input.columns.size());
    base.columns = Lists<Column>(renaming.elements, heartbeat, [&](auto add) {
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
    Assignment forced(input.num_vars);
    std::optional<Renaming> renaming;
    if (const Implications implications = read_implications(input, heartbeat);
        assign_units(input, implications, forced, heartbeat)) {
        renaming =
            rename_to_horn(find_strong_components(implications, forced, heartbeat), heartbeat);
    }
    if (!renaming) return std::nullopt;

    Base base;
    base.implications = condense(input, *renaming, heartbeat);
    place_columns(input, forced, *renaming, base, heartbeat);
    return base;
}

}  // namespace allsat2
