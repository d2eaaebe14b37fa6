// The paper's view of a 2-CNF; outline.hpp has the definitions.

#include "two_cnf/formula/outline.hpp"

#include <cassert>

namespace allsat2 {
namespace {

template <class Visit>
void for_each_pair(const Input& input, Visit visit) {
    input.for_each_clause([&](auto clause) {
        if (clause.size() != 2) return;
        visit(Literal::from_dimacs(clause[0]), Literal::from_dimacs(clause[1]));
    });
}

// The labelling algorithm for 2-SAT: a value that propagates without conflict can stay. It tries 0
// first, so a Horn formula is left as it is.
bool label_all(Assignment& model, const Implications& implications, Heartbeat& heartbeat) {
    for (Variable variable = 0; variable < implications.size() / 2; ++variable) {
        if (model.decided(variable)) continue;
        const std::size_t mark = model.mark();
        if (model.assign(Literal::of(variable, false), implications, heartbeat)) continue;
        model.undo(mark);
        if (!model.assign(Literal::of(variable, true), implications, heartbeat)) return false;
    }
    return true;
}

// §5.1: the variables that are true in a model, but not by unit clauses. Empty without a model.
std::optional<std::vector<bool>> find_switches(const Input& input, Heartbeat& heartbeat) {
    const Implications implications = read_implications(input, heartbeat);
    Assignment model(input.num_vars);
    if (!assign_units(input, implications, model, heartbeat)) return std::nullopt;
    const std::size_t forced = model.mark();
    if (!label_all(model, implications, heartbeat)) return std::nullopt;
    std::vector<bool> switches(input.num_vars);
    for (const Literal literal : model.since(forced)) {
        switches[literal.variable()] = literal.value();
    }
    return switches;
}

Base base_after(const std::vector<bool>& switches, const Input& input, Heartbeat& heartbeat) {
    std::vector<std::int32_t> horn(input.literals.begin(), input.literals.end());
    for (std::int32_t& id : horn) {
        if (id != 0 && switches[std::abs(id) - 1]) id = -id;
    }
    return reduce_to_base({input.num_vars, horn, input.shown}, heartbeat, true).value();
}

void describe(const Base& base, Outline& outline, Heartbeat& heartbeat) {
    const auto id_of = [](Column column) { return static_cast<std::int32_t>(column.index + 1); };
    // Elements come in a shelling, so those below an element have been judged before it.
    std::vector<bool> is_doomed(base.elements());
    for (Element element = 0; element < base.elements(); ++element) {
        const auto implied = base.implications[Literal::of(element, true).code];
        heartbeat.tick(1 + implied.size());
        is_doomed[element] = std::ranges::any_of(implied, [&](Literal other) {
            return other.value() ? is_doomed[other.variable()] : other.variable() == element;
        });
        if (base.tied(element)) outline.cycles.emplace_back();
        for (const Column column : base.columns[element]) {
            if (base.tied(element)) outline.cycles.back().push_back(id_of(column));
            if (is_doomed[element]) outline.doomed.push_back(id_of(column));
        }
        if (is_doomed[element]) continue;
        ++outline.elements;
        for (const Literal other : implied) {
            if (other.variable() > element || is_doomed[other.variable()]) continue;
            ++(other.value() ? outline.relations : outline.edges);
        }
    }
    std::ranges::sort(outline.cycles);
    std::ranges::sort(outline.doomed);
}

// §5.3.1: every variable must occur with one sign only.
bool can_all_be_negative(const Input& input) {
    std::vector<bool> occurs(2 * std::size_t{input.num_vars});
    bool clashes = false;
    for_each_pair(input, [&](Literal first, Literal second) {
        occurs[first.code] = occurs[second.code] = true;
        clashes = clashes || occurs[(~first).code] || occurs[(~second).code];
    });
    return !clashes;
}

// §5.3.2: of each clause, exactly one literal must end up positive. That is a 2-CNF too.
bool can_all_be_mixed(const Input& input, Heartbeat& heartbeat) {
    const Implications exactly_one(2 * std::size_t{input.num_vars}, heartbeat, [&](auto add) {
        for_each_pair(input, [&](Literal first, Literal second) {
            add(first.code, ~second);
            add(second.code, ~first);
            add((~first).code, second);
            add((~second).code, first);
        });
    });
    Assignment positive(input.num_vars);
    return label_all(positive, exactly_one, heartbeat);
}

}  // namespace

std::optional<Outline> outline_of(const Input& input, Heartbeat& heartbeat) {
    assert(input.shown.size() == input.num_vars);
    const auto switches = find_switches(input, heartbeat);
    if (!switches) return std::nullopt;
    Outline outline;
    for (Variable variable = 0; variable < input.num_vars; ++variable) {
        if ((*switches)[variable]) outline.switched.push_back(Literal::of(variable, true).dimacs());
    }
    describe(base_after(*switches, input, heartbeat), outline, heartbeat);
    outline.is_renamable_to_negative = can_all_be_negative(input);
    outline.is_renamable_to_mixed = can_all_be_mixed(input, heartbeat);
    return outline;
}

}  // namespace allsat2
