// Reads a formula, and chooses its definitions (see structure.hpp) from the inputs upwards.

#include "cnf/gates/structure.hpp"

#include <cassert>

#include "cnf/formula/numbering.hpp"
#include "cnf/gates/patterns.hpp"

namespace allsat2 {
namespace {

// Visits each input of a definition, perhaps more than once.
template <class Visit>
void for_each_input(const Lists<Literal>& clauses, const Definitions& definitions,
                    std::uint32_t definition, Visit visit) {
    const Variable output = definitions.outputs[definition].variable();
    for (const ClauseId clause : definitions.clauses[definition]) {
        for (const Literal literal : clauses[clause]) {
            if (literal.variable() != output) visit(literal.variable());
        }
    }
}

// A candidate is taken once all its inputs are *known*: defined, or declared to be inputs.
class Chooser {
  public:
    Chooser(Structure& structure, Heartbeat& heartbeat)
        : structure_(structure),
          heartbeat_(heartbeat),
          candidates_(find_candidates(structure.clauses, structure.variables(), heartbeat)),
          waiting_for_(structure.variables(), heartbeat,
                       [&](auto add) {
                           for (std::uint32_t one = 0; one < all().size(); ++one) {
                               for_each_input(structure.clauses, all(), one,
                                              [&](Variable input) { add(input, one); });
                           }
                       }),
          missing_(all().size()),
          is_known_(structure.variables()) {
        for (Variable input = 0; input < structure.variables(); ++input) {
            for (const std::uint32_t candidate : waiting_for_[input]) ++missing_[candidate];
        }
    }

    void run() {
        enum Role : std::uint8_t { surely_input, either, likely_output };
        std::vector<Role> roles(structure_.variables(), surely_input);
        for (std::uint32_t one = 0; one < all().size(); ++one) {
            Role& role = roles[all().outputs[one].variable()];
            role = std::max(role, candidates_.is_reversible[one] ? either : likely_output);
            structure_.has_parities |=
                candidates_.is_reversible[one] && all().clauses[one].size() > 2;
        }
        std::vector<Variable> doubtful;
        for (Variable variable = 0; variable < structure_.variables(); ++variable) {
            roles[variable] == surely_input ? declare_input(variable)
                                            : doubtful.push_back(variable);
        }
        define_all_that_can_be();

        // What is left waits in circles. An input is likely to be shown, and to be used often.
        std::ranges::stable_sort(doubtful, {}, [&](Variable variable) {
            return std::tuple(!structure_.is_shown(variable), roles[variable],
                              -std::ssize(waiting_for_[variable]));
        });
        for (const Variable variable : doubtful) {
            if (is_known_[variable]) continue;
            declare_input(variable);
            define_all_that_can_be();
        }
    }

  private:
    const Definitions& all() const { return candidates_.definitions; }

    void declare_input(Variable variable) {
        structure_.is_input[variable] = true;
        structure_.is_determined[variable] = structure_.is_shown(variable);
        make_known(variable);
    }

    void make_known(Variable variable) {
        is_known_[variable] = true;
        heartbeat_.tick(1 + waiting_for_[variable].size());
        for (const std::uint32_t candidate : waiting_for_[variable]) {
            if (--missing_[candidate] > 0) continue;
            ready_[candidates_.is_reversible[candidate]].push_back(candidate);
        }
    }

    // The reversible ones wait, as their clauses may as well be a constraint on two outputs.
    void define_all_that_can_be() {
        while (true) {
            const bool is_reversible = taken_[false] == ready_[false].size();
            if (taken_[is_reversible] == ready_[is_reversible].size()) return;
            const std::uint32_t candidate = ready_[is_reversible][taken_[is_reversible]++];
            if (!is_known_[all().outputs[candidate].variable()]) define(candidate);
        }
    }

    void define(std::uint32_t candidate) {
        const Literal output = all().outputs[candidate];
        structure_.definitions.add(output, all().clauses[candidate]);
        for (const ClauseId clause : all().clauses[candidate]) {
            assert(structure_.is_constraint[clause]);  // Its other variables were known before.
            structure_.is_constraint[clause] = false;
        }
        bool is_determined = true;
        for_each_input(structure_.clauses, all(), candidate,
                       [&](Variable input) { is_determined &= structure_.is_determined[input]; });
        structure_.is_determined[output.variable()] = is_determined;
        make_known(output.variable());
    }

    Structure& structure_;
    Heartbeat& heartbeat_;
    const Candidates candidates_;
    const Lists<std::uint32_t> waiting_for_;  // by variable, the candidates that have it as input
    std::vector<std::uint32_t> missing_;      // by candidate
    std::vector<std::uint8_t> is_known_;
    std::vector<std::uint32_t> ready_[2];  // by whether they are reversible
    std::size_t taken_[2] = {};
};

}  // namespace

Structure::Structure(const Input& input, std::size_t parity_count, std::vector<Bound> given_bounds,
                     Heartbeat& heartbeat)
    : width(input.shown.size()), bounds(std::move(given_bounds)) {
    const Numbering numbering(input, heartbeat);
    ids.resize(numbering.size());
    columns.assign(variables(), none);
    for (std::uint32_t column = 0; column < width; ++column) {
        heartbeat.tick();
        const Literal shown = numbering.literal(input.shown[column]);
        if (shown != no_literal) columns[shown.variable()] = column;
    }

    std::size_t lists_left = std::ranges::count(input.literals, 0);
    std::vector<std::size_t> last_seen(2 * variables());  // by code, as `lists_left` was then
    std::vector<Literal> literals;
    input.for_each_clause([&](auto list) {
        heartbeat.tick(1 + list.size());
        const bool is_clause = lists_left > parity_count + bounds.size();
        bool always_holds = false;
        literals.clear();
        for (const std::int32_t id : list) {
            const Literal literal = numbering.literal(id);
            ids[literal.variable()] = std::abs(id);
            always_holds |= is_clause && last_seen[(~literal).code] == lists_left;
            const bool is_repeat = std::exchange(last_seen[literal.code], lists_left) == lists_left;
            if (!is_clause || !is_repeat) literals.push_back(literal);
        }
        Lists<Literal>& kind = is_clause ? clauses : lists_left > bounds.size() ? parities : terms;
        if (!always_holds) kind.add_list(literals);
        --lists_left;
    });

    is_constraint.assign(clauses.size(), true);
    is_input.resize(variables());
    is_determined.resize(variables());
    Chooser(*this, heartbeat).run();
}

Wanted Structure::wanted(bool is_for_a_total, std::span<const std::int32_t> weighed) const {
    Wanted result(variables());
    for (Variable variable = 0; variable < variables(); ++variable) {
        result[variable] = is_shown(variable) &&
                           (!is_for_a_total || is_input[variable] || !is_determined[variable]);
    }
    for (const std::int32_t id : weighed) {
        const auto found = std::ranges::lower_bound(ids, id);
        if (found == ids.end() || *found != id) continue;
        result[found - ids.begin()] = is_shown(static_cast<Variable>(found - ids.begin()));
    }
    return result;
}

std::vector<std::uint8_t> Structure::needed_clauses(const Wanted& wanted,
                                                    Heartbeat& heartbeat) const {
    std::vector<std::uint8_t> is_used = wanted, is_needed = is_constraint;
    const auto use = [&](LiteralSpan literals) {
        heartbeat.tick(1 + literals.size());
        for (const Literal literal : literals) is_used[literal.variable()] = true;
    };
    for (ClauseId clause = 0; clause < clauses.size(); ++clause) {
        if (is_constraint[clause]) use(clauses[clause]);
    }
    for (const Lists<Literal>* lists : {&parities, &terms}) {
        for (std::size_t index = 0; index < lists->size(); ++index) use((*lists)[index]);
    }
    for (std::uint32_t definition = definitions.size(); definition-- > 0;) {
        if (!is_used[definitions.outputs[definition].variable()]) continue;
        for (const ClauseId clause : definitions.clauses[definition]) {
            is_needed[clause] = true;
            use(clauses[clause]);
        }
    }
    return is_needed;
}

void Structure::complete(std::string& pattern, Heartbeat& heartbeat) const {
    assert(pattern.size() == width);
    Model model(variables());
    for (Variable variable = 0; variable < variables(); ++variable) {
        model.set(Literal::of(variable, is_shown(variable) && pattern[columns[variable]] == '1'));
    }
    const auto holds = [&](Literal literal) { return model.holds(literal); };
    for (std::uint32_t definition = 0; definition < definitions.size(); ++definition) {
        const Literal output = definitions.outputs[definition];
        const Variable variable = output.variable();
        if (!is_determined[variable]) continue;
        model.set(~output);
        for (const ClauseId clause : definitions.clauses[definition]) {
            heartbeat.tick(clauses[clause].size());
            if (std::ranges::none_of(clauses[clause], holds)) model.set(output);
        }
        if (is_shown(variable)) {
            pattern[columns[variable]] = model.literal_of(variable).value() ? '1' : '0';
        }
    }
}

}  // namespace allsat2
