// From any 2-CNF to its base; base.hpp has the definitions.
//
// Unit clauses are propagated first (§1). One search for strong components then does four jobs. It
// decides satisfiability, finds the model that says what to switch (§5.1), merges each cycle into
// an element (§4.1), and gives a shelling (§2.1).

#include "two_cnf/formula/base.hpp"

#include <cassert>
#include <stdexcept>
#include <utility>

#include "two_cnf/formula/strong_components.hpp"

namespace allsat2 {

// A 0 implies only higher 0s, and a 1 implies 0s and lower 1s.
bool Base::is_horn_and_shelled() const {
    if (implications.size() != 2 * elements()) return false;
    for (Element element = 0; element < elements(); ++element) {
        for (const Literal head : implications[Literal::of(element, false).code]) {
            if (head.value() || head.variable() <= element) return false;
        }
        for (const Literal head : implications[Literal::of(element, true).code]) {
            if (head.value() && head.variable() >= element) return false;
        }
    }
    return true;
}

bool Base::shows_all() const {
    for (Element element = 0; element < elements(); ++element) {
        if (!shown(element)) return false;
    }
    return true;
}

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

namespace {

// The Horn renaming of §5: from variables to elements, with their switches.
struct Renaming {
    // By variable: the literal over elements that says "this variable is true".
    // A variable that unit clauses decide has no literal.
    std::vector<Literal> images;
    std::size_t elements = 0;

    Literal image(Literal literal) const {
        const Literal positive = images[literal.variable()];
        return literal.value() ? positive : ~positive;
    }

    // Whether this is the image of a variable that unit clauses decide.
    static bool is_missing(Literal image) { return image.variable() == no_literal.variable(); }
};

// Of two opposite literals, the one with the lower component number is true in some model.
// Calling the other one "element = 1" makes all-zero a model, so the renamed formula is Horn.
// Empty if two opposite literals share a component, for then there is no model.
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
        if (number != last_number) ++renaming.elements;
        last_number = number;
        const auto element = static_cast<Element>(renaming.elements - 1);
        renaming.images[literal.variable()] = Literal::of(element, literal.value());
    }
    return renaming;
}

// The implications between elements, each once.
Implications condense(const Input& input, const Renaming& renaming, Heartbeat& heartbeat) {
    // Renamed once, in input order: looking images up arc by arc would miss the cache far more.
    std::vector<std::pair<Literal, Literal>> clauses;
    constexpr std::size_t ids_in_a_clause = 3;  // with the closing 0
    clauses.reserve(input.literals.size() / ids_in_a_clause);
    input.for_each_clause([&](auto clause) {
        heartbeat.tick();
        if (clause.size() < 2) return;
        clauses.emplace_back(renaming.image(Literal::from_dimacs(clause[0])),
                             renaming.image(Literal::from_dimacs(clause[1])));
    });
    // Drop the clauses that the units satisfy, and those that became tautologies within an element.
    std::erase_if(clauses, [](auto clause) {
        return Renaming::is_missing(clause.first) || Renaming::is_missing(clause.second) ||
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

// Gives each column its forced value, or else to its element.
void place_columns(const Input& input, const Assignment& forced, const Renaming& renaming,
                   Base& base, Heartbeat& heartbeat) {
    base.forced_pattern.resize(input.shown.size());
    base.columns = Lists<Column>(renaming.elements, heartbeat, [&](auto add) {
        for (std::uint32_t index = 0; index < input.shown.size(); ++index) {
            const Literal literal = Literal::from_dimacs(input.shown[index]);
            base.forced_pattern[index] = forced.holds(literal) ? '1' : '0';
            if (forced.decided(literal.variable())) continue;
            const Literal image = renaming.image(literal);
            assert(!Renaming::is_missing(image));
            add(image.variable(), Column{index, !image.value()});
        }
    });
}

// Decides the variables in `forced` and renames the others. Empty if there is no model.
std::optional<Renaming> find_renaming(const Input& input, Assignment& forced, Heartbeat& heartbeat,
                                      bool zeros_first) {
    const Implications implications = read_implications(input, heartbeat);
    if (!assign_units(input, implications, forced, heartbeat)) return std::nullopt;
    return rename_to_horn(find_strong_components(implications, forced, heartbeat, zeros_first),
                          heartbeat);
}

}  // namespace

std::optional<Base> reduce_to_base(const Input& input, Heartbeat& heartbeat, bool zeros_first) {
    Assignment forced(input.num_vars);
    const std::optional<Renaming> renaming = find_renaming(input, forced, heartbeat, zeros_first);
    if (!renaming) return std::nullopt;

    Base base;
    base.implications = condense(input, *renaming, heartbeat);
    place_columns(input, forced, *renaming, base, heartbeat);
    assert(base.is_horn_and_shelled());
    return base;
}

}  // namespace allsat2
