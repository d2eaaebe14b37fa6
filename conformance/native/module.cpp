// The module allsat2_conformance._verify._native; _native.pyi describes it. It keeps the GIL.

#include <nanobind/nanobind.h>

#include <chrono>
#include <cstring>
#include <functional>
#include <thread>

#ifdef __GLIBCXX__
#include <cxxabi.h>
#endif

#include "coverage.hpp"
#include "cube_lines.hpp"
#include "extension.hpp"
#include "gates.hpp"
#include "row_lines.hpp"
#include "selection/forced.hpp"
#include "selection/rivals.hpp"
#include "selection/row_sizes.hpp"
#include "shown_clauses.hpp"

namespace nb = nanobind;

namespace checker {
namespace {

std::string_view view_of(const nb::bytes& text) { return {text.c_str(), text.size()}; }
nb::bytes bytes_of(std::string_view text) { return nb::bytes(text.data(), text.size()); }

// `numbers` holds C ints.
template <class Action>
void for_each_int(const nb::bytes& numbers, Action act) {
    for (std::size_t at = 0; at + sizeof(int) <= numbers.size(); at += sizeof(int)) {
        int number;
        std::memcpy(&number, numbers.c_str() + at, sizeof(int));
        act(std::int64_t{number});
    }
}

// While the program exits, Python before 3.14 ends a daemon thread by unwinding its stack. Our
// destructors would then touch Python objects without the GIL, so the thread sleeps instead.
void call_or_sleep(nb::handle function) {
#ifdef __GLIBCXX__
    try {
        function();
    } catch (const abi::__forced_unwind&) {
        while (true) std::this_thread::sleep_for(std::chrono::hours(1));
    }
#else
    function();
#endif
}

Pulse pulse_of(nb::handle check) {
    return Pulse([check] {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        call_or_sleep(check);
    });
}

nb::tuple outer_literals(const Rows& rows, Clause literals) {
    nb::list outer;
    for (const Literal literal : literals) outer.append(rows.columns().outer_literal(literal));
    return nb::tuple(outer);
}

nb::tuple tuple_of(const Shape& shape) {
    nb::list numbers;
    for (const std::uint32_t number : shape) numbers.append(number);
    return nb::tuple(numbers);
}

// ---- Rows

void construct_rows(Rows* rows, const nb::bytes& variables) {
    auto columns = std::make_shared<Numbering>();
    for_each_int(variables, [&](std::int64_t variable) {
        const auto outer = static_cast<std::uint32_t>(variable);
        if (variable <= 0 || columns->find(outer) != none) throw nb::value_error("bad columns");
        columns->add(outer);
    });
    new (rows) Rows(std::move(columns));
}

RowIndex checked_index(const Rows& rows, std::size_t index) {
    if (index >= rows.size()) throw nb::index_error("there is no such row");
    return static_cast<RowIndex>(index);
}

bool start_row(RowBuilder& builder, nb::handle pattern) {
    Py_ssize_t size = 0;
    const char* symbols = PyUnicode_AsUTF8AndSize(pattern.ptr(), &size);
    if (symbols == nullptr) PyErr_Clear();
    return symbols != nullptr && builder.start({symbols, static_cast<std::size_t>(size)});
}

bool add_patterns(Rows& rows, const nb::iterable& patterns) {
    RowBuilder builder(rows);
    for (const nb::handle pattern : patterns) {
        if (!start_row(builder, pattern) || !builder.finish()) return false;
    }
    return true;
}

bool add_row(Rows& rows, nb::handle pattern, const nb::iterable& implies,
             const nb::iterable& equal) {
    RowBuilder builder(rows);
    const auto add_bonds = [&](const nb::iterable& bonds, bool is_equal) {
        for (const nb::handle bond : bonds) {
            for (const nb::handle item : bond) {
                std::int64_t literal = 0;
                if (!nb::try_cast(item, literal) || !builder.add_literal(literal)) return false;
            }
            if (!builder.end_bond(is_equal)) return false;
        }
        return true;
    };
    return start_row(builder, pattern) && add_bonds(implies, false) && add_bonds(equal, true) &&
           builder.finish();
}

nb::tuple add_row_lines(Rows& rows, const nb::bytes& text) {
    RowLineReader::Statements statements;
    const std::size_t taken = RowLineReader(rows, view_of(text)).read(statements);
    nb::list stated;
    for (const auto& [statement, times] : statements) {
        stated.append(nb::make_tuple(tuple_of(statement.first), bytes_of(statement.second), times));
    }
    return nb::make_tuple(taken, stated);
}

nb::str pattern(const Rows& rows, std::size_t index) {
    const std::string symbols = rows.pattern(checked_index(rows, index));
    return nb::str(symbols.data(), symbols.size());
}

nb::tuple bonds(const Rows& rows, std::size_t index) {
    nb::list implies, equal;
    for_each_bond(rows.bonds(checked_index(rows, index)), [&](Bond bond) {
        Literals literals{bond.first};
        literals.insert(literals.end(), bond.rest.begin(), bond.rest.end());
        (bond.is_equal ? equal : implies).append(outer_literals(rows, literals));
    });
    return nb::make_tuple(implies, equal);
}

nb::dict shapes(const Rows& rows) {
    std::map<Shape, std::size_t> times;
    Shape shape;
    Pulse pulse([] {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
    });
    for (RowIndex index = 0; index < rows.size(); ++index) {
        pulse.tick(1 + rows.words());
        rows.get_shape(index, shape);
        ++times[shape];
    }
    nb::dict result;
    for (const auto& [one, number] : times) result[tuple_of(one)] = number;
    return result;
}

// ---- Lines of literals

nb::list read_cubes(CubeReader& reader, const nb::bytes& text) {
    nb::list remarks;
    for (const Remark& remark : reader.read(view_of(text))) {
        remarks.append(nb::make_tuple(remark.line, bytes_of(remark.text)));
    }
    return remarks;
}

nb::object finish_cubes(CubeReader& reader, Rows& rows) {
    const std::optional<Problem> problem = reader.finish(rows);
    if (!problem) return nb::none();
    return nb::make_tuple(problem->kind.c_str(), problem->line, bytes_of(problem->culprit));
}

// ---- The proof

Clauses read_formula(const Rows& rows, const nb::bytes& flat, Pulse& pulse) {
    Numbering numbering = rows.columns();
    Clauses clauses;
    Literals clause;
    for_each_int(flat, [&](std::int64_t outer) {
        pulse.tick();
        if (outer != 0) {
            const Variable variable = numbering.add(static_cast<std::uint32_t>(std::abs(outer)));
            return clause.push_back(literal_of(variable, outer > 0));
        }
        if (tidy(clause)) clauses.add(clause);
        clause.clear();
    });
    return clauses;
}

nb::object find_non_model(const Rows& rows, const nb::bytes& flat, std::int64_t patience,
                          nb::handle check) {
    Pulse pulse = pulse_of(check);
    const Clauses formula = read_formula(rows, flat, pulse);
    const auto is_shown = [&](std::size_t index) {
        return formula[index].empty() || variable_of(formula[index].back()) < rows.width();
    };
    const auto fault = [&](const NonModel& found, bool breaks_clause) {
        return nb::make_tuple(found.row, outer_literals(rows, found.literals), breaks_clause);
    };

    const Clauses shown = formula.where(is_shown);
    if (const auto found = ShownClauses(rows, shown, pulse).find_broken())
        return fault(*found, true);

    const Clauses hidden = formula.where(std::not_fn(is_shown));
    if (hidden.size() == 0 || rows.size() == 0) return nb::none();
    const std::vector<bool> is_proved = prove_by_gates(rows, hidden, pulse);
    if (std::find(is_proved.begin(), is_proved.end(), false) == is_proved.end()) return nb::none();
    const auto found = Extension(rows, hidden, is_proved, patience, pulse).non_model;
    if (!found) return nb::none();
    return fault(*found, false);
}

Only only_of(nb::handle name) {
    if (name.is_none()) return Only::all;
    return name.equal(nb::str("minimal")) ? Only::minimal : Only::maximal;
}

nb::object find_wrong_size(const Rows& rows, std::size_t least, std::size_t most,
                           nb::handle check) {
    Pulse pulse = pulse_of(check);
    const auto found = find_member_of_other_size(rows, {least, most}, pulse);
    if (!found) return nb::none();
    return nb::make_tuple(found->row, outer_literals(rows, found->literals));
}

nb::object find_rival(const Rows& rows, const nb::bytes& flat, nb::handle only, nb::handle check) {
    Pulse pulse = pulse_of(check);
    const Clauses formula = read_formula(rows, flat, pulse);
    const auto is_proved = ForcingProof(rows, formula, only_of(only), pulse).is_proved;
    const auto found =
        Rivals(formula, rows.width(), only_of(only), pulse).find_beaten(rows, is_proved);
    if (!found) return nb::none();
    return nb::make_tuple(found->row, outer_literals(rows, found->member),
                          outer_literals(rows, found->rival));
}

nb::tuple find_overlap_and_missing(const Rows& rows, const nb::bytes& flat, nb::handle only,
                                   std::size_t least, std::size_t most, nb::handle check) {
    Pulse pulse = pulse_of(check);
    const Clauses formula = read_formula(rows, flat, pulse);
    const Coverage coverage(rows, formula, {only_of(only), {least, most}}, pulse);
    nb::object overlap = nb::none(), missing = nb::none();
    if (const auto& found = coverage.overlap) {
        overlap = nb::make_tuple(found->first, found->second, outer_literals(rows, found->member));
    }
    if (coverage.missing) missing = outer_literals(rows, *coverage.missing);
    return nb::make_tuple(overlap, missing);
}

}  // namespace
}  // namespace checker

NB_MODULE(_native, module) {
    using namespace checker;
    // An exception's traceback may hold rows until the interpreter ends.
    nb::set_leak_warnings(false);

    nb::class_<Rows>(module, "Rows")
        .def("__init__", construct_rows)
        .def("__len__", &Rows::size)
        .def("empty_copy", &Rows::empty_copy)
        .def("has_bonds", &Rows::has_bonds)
        .def("extend", &Rows::extend)
        .def("add_patterns", add_patterns)
        .def("add_row", add_row)
        .def("add_row_lines", add_row_lines)
        .def("pattern", pattern)
        .def("bonds", bonds)
        .def("shapes", shapes);

    nb::class_<CubeReader>(module, "CubeReader")
        .def(nb::init<const Rows&>())
        .def("read", read_cubes)
        .def("last_line", &CubeReader::last_line)
        .def("finish", finish_cubes);

    nb::exception<OutOfPatience>(module, "OutOfPatienceError");
    module.def("find_non_model", find_non_model);
    module.def("find_wrong_size", find_wrong_size);
    module.def("find_rival", find_rival);
    module.def("find_overlap_and_missing", find_overlap_and_missing, nb::arg("rows"),
               nb::arg("flat"), nb::arg("only").none(), nb::arg("least"), nb::arg("most"),
               nb::arg("check"));
}
