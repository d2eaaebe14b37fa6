// Structure: the gates in a formula's clauses (see cnf/gates/structure.hpp). Obdd: the ordered
// diagram that is built of them (see obdd/builder.hpp).

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "bindings/python.hpp"
#include "cnf/gates/patterns.hpp"
#include "obdd/builder.hpp"

namespace allsat2 {
namespace {

// Nothing if the models are wanted, and else the ids of the variables that a total weighs.
using Weighed = std::optional<std::vector<std::int32_t>>;

Wanted wanted_in(const Structure& structure, const Weighed& weighed) {
    return weighed ? structure.wanted(true, *weighed) : structure.wanted(false, {});
}

void check_bounds(const Structure& structure) {
    constexpr std::int64_t most = std::int64_t{1} << 61;
    std::vector<std::size_t> last_bound(structure.variables(), structure.bounds.size());
    for (std::size_t index = 0; index < structure.bounds.size(); ++index) {
        const auto& [weights, least] = structure.bounds[index];
        bool is_sound = weights.size() == structure.terms[index].size() && least <= most;
        std::int64_t total = 0;
        for (const std::int64_t weight : weights) {
            is_sound = is_sound && weight > 0 && weight <= most && (total += weight) <= most;
        }
        for (const Literal term : structure.terms[index]) {
            is_sound &= std::exchange(last_bound[term.variable()], index) != index;
        }
        if (!is_sound) throw std::invalid_argument("a bound is not in its normal form");
    }
}

Structure structure_of(std::int32_t num_vars, nb::handle literals, nb::handle projection,
                       std::size_t parities,
                       std::vector<std::pair<std::vector<std::int64_t>, std::int64_t>> sums,
                       Callback check) {
    const CheckedInput checked(num_vars, literals, projection);
    const auto lists = static_cast<std::size_t>(std::ranges::count(checked.input.literals, 0));
    if (parities > lists || sums.size() > lists - parities) {
        throw std::invalid_argument("there are too few lists of literals");
    }
    std::vector<Bound> bounds;
    for (auto& [weights, least] : sums) bounds.push_back({std::move(weights), least});
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    Structure structure = without_gil(
        [&] { return Structure(checked.input, parities, std::move(bounds), heartbeat); });
    check_bounds(structure);
    return structure;
}

// The lists for which `is_taken` holds, as in DIMACS.
template <class IsTaken>
std::vector<std::int32_t> flat_ids(const Structure& structure, const Lists<Literal>& lists,
                                   IsTaken is_taken) {
    std::vector<std::int32_t> ids;
    for (std::size_t index = 0; index < lists.size(); ++index) {
        if (!is_taken(index)) continue;
        for (const Literal literal : lists[index]) ids.push_back(structure.id_of(literal));
        ids.push_back(0);
    }
    return ids;
}

// The clauses without needless definitions, whose shown outputs become false. None if there is
// none.
std::optional<nb::bytes> trimmed_clauses(const Structure& structure, const Weighed& weighed,
                                         Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const auto is_needed = structure.needed_clauses(wanted_in(structure, weighed), heartbeat);
    if (std::ranges::count(is_needed, false) == 0) return std::nullopt;
    auto ids = flat_ids(structure, structure.clauses, [&](auto at) { return is_needed[at]; });
    const Definitions& definitions = structure.definitions;
    for (std::uint32_t definition = 0; definition < definitions.size(); ++definition) {
        const Variable output = definitions.outputs[definition].variable();
        if (is_needed[definitions.clauses[definition][0]] || !structure.is_shown(output)) continue;
        ids.insert(ids.end(), {-structure.ids[output], 0});
    }
    return int_bytes(ids);
}

// The parities that some clauses say, and the other clauses.
nb::tuple parities_in(const Structure& structure, Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const auto found = without_gil([&] { return find_parities(structure.clauses, heartbeat); });
    const auto is_left = [&](auto at) { return !found.covers[at]; };
    return nb::make_tuple(int_bytes(flat_ids(structure, found.parities, [](auto) { return true; })),
                          int_bytes(flat_ids(structure, structure.clauses, is_left)));
}

// Units are left out, as they only make a formula easier.
std::size_t count_constraints(const Structure& structure) {
    std::size_t number = 0;
    for (ClauseId clause = 0; clause < structure.clauses.size(); ++clause) {
        number += structure.is_constraint[clause] && structure.clauses[clause].size() > 1;
    }
    return number;
}

// The shown variables whose gates the other shown ones determine.
std::vector<std::int32_t> determined(const Structure& structure) {
    std::vector<std::int32_t> ids;
    for (const Literal output : structure.definitions.outputs) {
        const Variable variable = output.variable();
        if (!structure.is_shown(variable) || !structure.is_determined[variable]) continue;
        ids.push_back(structure.ids[variable]);
    }
    return ids;
}

// Whole patterns from those that lack the columns of `determined`.
std::vector<std::string> completed(const Structure& structure, std::vector<std::string> patterns,
                                   Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    std::string blank(structure.width, '2');
    for (const Literal output : structure.definitions.outputs) {
        const Variable variable = output.variable();
        if (structure.is_shown(variable) && structure.is_determined[variable]) {
            blank[structure.columns[variable]] = '0';
        }
    }
    const auto given = static_cast<std::size_t>(std::ranges::count(blank, '2'));
    for (std::string& pattern : patterns) {
        if (pattern.size() != given) throw std::invalid_argument("a pattern does not fit");
        const std::string inputs = std::exchange(pattern, blank);
        auto next = inputs.begin();
        for (char& symbol : pattern) symbol = symbol == '2' ? *next++ : symbol;
        structure.complete(pattern, heartbeat);
    }
    return patterns;
}

class Obdd {
  public:
    Obdd(const Structure& structure, const Weighed& weighed, std::optional<bool> maximal,
         std::optional<std::uint32_t> most_rare, std::size_t most_nodes, Callback check) {
        if (maximal && weighed) throw std::invalid_argument("extreme models need all variables");
        const Goal goal{maximal.has_value(), maximal.value_or(false),
                        maximal ? most_rare.value_or(none) : none};
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        builder_ = without_gil([&] {
            return std::make_unique<ObddBuilder>(structure, wanted_in(structure, weighed), goal,
                                                 most_nodes, heartbeat);
        });
    }

    // Nothing once it has given up.
    std::optional<bool> is_done_within(Steps steps, Callback check) {
        return run(std::move(check), [&](Heartbeat& heartbeat) -> std::optional<bool> {
            try {
                return is_done_ = builder_->is_done_within(steps, heartbeat);
            } catch (const OverBudget&) {
                return std::nullopt;
            }
        });
    }

    Diagram diagram(std::size_t most_bytes, Callback check) {
        require_done();
        return run(std::move(check),
                   [&](auto& beat) { return builder_->diagram(most_bytes, beat); });
    }

    double rows(Callback check) {
        require_done();
        return run(std::move(check), [&](auto& heartbeat) { return builder_->rows(heartbeat); });
    }

  private:
    void require_done() const {
        if (!is_done_) throw std::runtime_error("the diagram is not done");
    }

    template <class Work>
    std::invoke_result_t<Work, Heartbeat&> run(Callback check, Work work) {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        return exclusive_([&] { return without_gil([&] { return work(heartbeat); }); });
    }

    std::unique_ptr<ObddBuilder> builder_;
    bool is_done_ = false;
    Exclusive exclusive_;
};

}  // namespace

void bind_structure(nb::module_& module) {
    nb::class_<Structure>(module, "Structure")
        .def_prop_ro("clauses", [](const Structure& own) { return own.clauses.size(); })
        .def_prop_ro("constraints", count_constraints)
        .def_ro("has_parities", &Structure::has_parities)
        .def_prop_ro("gates", [](const Structure& own) { return own.definitions.size(); })
        .def("determined", determined)
        .def("trimmed", trimmed_clauses, "weighed"_a.none(), "check"_a)
        .def("parities", parities_in)
        .def("completed", completed);
    module.def("structure", structure_of, "num_vars"_a, "literals"_a, "projection"_a.none(),
               "parities"_a, "bounds"_a, "check"_a);
    nb::class_<Obdd>(module, "Obdd")
        .def(nb::init<const Structure&, const Weighed&, std::optional<bool>,
                      std::optional<std::uint32_t>, std::size_t, Callback>(),
             "structure"_a, "weighed"_a.none(), "maximal"_a.none(), "most_rare"_a.none(),
             "most_nodes"_a, "check"_a, nb::keep_alive<1, 2>())
        .def("is_done_within", &Obdd::is_done_within)
        .def("diagram", &Obdd::diagram)
        .def("rows", &Obdd::rows);
}

}  // namespace allsat2
