// The module _allsat2_clauses: the core's loops over all literals of a formula. It stands apart
// from the backends' module, which the core must not know. _allsat2_clauses.pyi has the signatures.

#include "bindings/python.hpp"
#include "clauses/text.hpp"
#include "clauses/tidy.hpp"

namespace allsat2 {
namespace {

nb::object optional_bytes(const std::optional<std::vector<std::int32_t>>& ids) {
    return ids ? nb::object(int_bytes(*ids)) : nb::none();
}

nb::object literals_in(nb::bytes text, std::int32_t largest) {
    return optional_bytes(read_literals({text.c_str(), text.size()}, largest));
}

nb::object tidied(std::int32_t num_vars, nb::handle literals, Callback check) {
    const CheckedInput checked(num_vars, literals, nb::tuple());
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return optional_bytes(tidy(checked.input, heartbeat));
}

std::int64_t largest_variable(nb::handle literals) {
    const Integers ids(literals);
    std::int64_t largest = 0;
    for (const std::int64_t id : ids.span()) largest = std::max(largest, std::abs(id));
    return largest;
}

std::ptrdiff_t count_clauses(nb::handle literals) {
    return std::ranges::count(Integers(literals).span(), 0);
}

nb::object start_of_a_long_clause(nb::handle literals) {
    const Integers buffer(literals);
    const auto ids = buffer.span();
    for (std::size_t start = 0, at = 0; at < ids.size(); ++at) {
        if (ids[at] == 0) {
            start = at + 1;
        } else if (at - start == 2) {
            return nb::int_(start);
        }
    }
    return nb::none();
}

nb::tuple clause_lists(nb::handle literals, std::size_t start, std::size_t wanted) {
    const Integers buffer(literals);
    const auto ids = buffer.span();
    nb::list clauses;
    std::size_t at = start;
    for (std::size_t next = start; at < ids.size() && next - start < wanted; ++at) {
        if (ids[at] != 0) continue;
        clauses.append(to_list(ids.subspan(next, at - next)));
        next = at + 1;
    }
    return nb::make_tuple(clauses, at);
}

}  // namespace
}  // namespace allsat2

NB_MODULE(_allsat2_clauses, module) {
    nanobind::set_leak_warnings(false);

    module.def("literals_in", allsat2::literals_in);
    module.def("tidied", allsat2::tidied);
    module.def("largest_variable", allsat2::largest_variable);
    module.def("count_clauses", allsat2::count_clauses);
    module.def("start_of_a_long_clause", allsat2::start_of_a_long_clause);
    module.def("clause_lists", allsat2::clause_lists);
}
