// Diagram: questions to a compiled formula, and the ways to make one without a search.
// diagram/diagram.hpp has the definitions.

#include "bindings/ranked.hpp"
#include "diagram/combination.hpp"
#include "diagram/row_union.hpp"
#include "diagram/storage.hpp"

namespace allsat2 {
namespace {

void set_damage_error(const char* fault) {
    const nb::object error = nb::module_::import_("allsat2").attr("InputError");
    PyErr_Format(error.ptr(), "the saved space is damaged: %s", fault);
}

void translate_unsound_diagram(const std::exception_ptr& thrown, void*) {
    try {
        std::rethrow_exception(thrown);
    } catch (const UnsoundDiagram&) {
        set_damage_error("its diagram is not sound");
    }
}

void count_nodes(Diagram& diagram, Callback check) {
    if (!diagram.is_unpacked()) return;
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    try {
        without_gil([&] { diagram.count_nodes(heartbeat); });
    } catch (const std::invalid_argument& fault) {
        set_damage_error(fault.what());
        throw nb::python_error();
    }
}

RowBlock models_of_diagram(Diagram& diagram, nb::iterable ranks, Callback check) {
    count_nodes(diagram, check);
    return models_at(diagram, ranks, std::move(check));
}

nb::object rank_of(Diagram& diagram, std::string_view pattern, Callback check) {
    require_pattern(diagram.width(), pattern, "01");
    count_nodes(diagram, check);
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const auto rank = diagram.rank_of(pattern, heartbeat);
    return rank ? to_python(*rank) : nb::none();
}

nb::list true_counts(Diagram& diagram, Callback check) {
    count_nodes(diagram, check);
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    nb::list counts;
    for (Natural& count : diagram.true_counts(heartbeat)) {
        heartbeat.tick(count.words().size_bytes());
        counts.append(to_python(std::exchange(count, {})));
    }
    return counts;
}

nb::list log_shares(Diagram& diagram, Callback check) {
    count_nodes(diagram, check);
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    nb::list shares;
    for (const auto [zero, one] : diagram.log_shares(heartbeat)) {
        shares.append(nb::make_tuple(zero, one));
    }
    return shares;
}

Diagram given(const Diagram& diagram, std::string_view pattern, Callback check) {
    require_pattern(diagram.width(), pattern, "012");
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return diagram.given(pattern, heartbeat);
}

nb::bytes pack(const Diagram& diagram, Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const auto numbers = without_gil([&] { return pack_diagram(diagram, heartbeat); });
    return nb::bytes(numbers.data(), numbers.size() * sizeof numbers[0]);
}

// The diagram lies in `data` from `start` up to `stop`. Cutting it out would be a copy.
Diagram unpack(nb::bytes data, std::size_t start, std::size_t stop, std::size_t width,
               std::size_t most_bytes, Callback check) {
    const auto bytes = std::string_view(data.c_str(), data.size()).substr(0, stop).substr(start);
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return without_gil([&] { return unpack_diagram(bytes, width, most_bytes, heartbeat); });
}

// Each part is a diagram and its columns.
Diagram combine_parts(nb::list given_parts, std::string_view pattern, std::size_t most_bytes,
                      Callback check) {
    require_pattern(pattern.size(), pattern, "01");
    std::vector<PlacedDiagram> parts;
    std::vector<bool> is_taken(pattern.size());
    for (const nb::handle pair : given_parts) {
        PlacedDiagram& part =
            parts.emplace_back(PlacedDiagram{&nb::cast<const Diagram&>(pair[0]), {}});
        for (const nb::handle column : nb::object(pair[1])) {
            const auto index = part.columns.emplace_back(nb::cast<std::uint32_t>(column));
            if (is_taken.at(index)) throw std::invalid_argument("two parts share a column");
            is_taken[index] = true;
        }
        if (part.columns.size() != part.diagram->width()) {
            throw std::invalid_argument("the columns do not fit the diagram");
        }
    }
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return combine(parts, std::string(pattern), most_bytes, heartbeat);
}

// Each is a list of signed columns, counted from 1.
std::vector<RowUnion::Bond> read_bonds(nb::list lists, std::size_t width) {
    std::vector<RowUnion::Bond> bonds;
    for (const nb::handle list : lists) {
        RowUnion::Bond& bond = bonds.emplace_back();
        for (const nb::handle id : list) {
            bond.push_back(Literal::from_dimacs(nb::cast<std::int32_t>(id)));
            if (bond.back().variable() >= width) throw std::invalid_argument("no such column");
        }
        if (bond.empty()) throw std::invalid_argument("a bond is empty");
    }
    return bonds;
}

void add_row(RowUnion& rows, std::string_view pattern, nb::list implies, nb::list equal) {
    require_pattern(rows.width(), pattern, "012w");
    rows.add(pattern, read_bonds(implies, rows.width()), read_bonds(equal, rows.width()));
}

void add_patterns(RowUnion& rows, nb::iterable patterns) {
    for (const nb::handle item : patterns) {
        const auto pattern = nb::cast<std::string_view>(item);
        require_pattern(rows.width(), pattern, "012");
        rows.add(pattern);
    }
}

// Its columns are counted from 1.
void add_sparse(RowUnion& rows, nb::iterable ones, nb::iterable dont_cares) {
    const auto rising_columns = [&](nb::iterable given) {
        std::vector<Element> columns;
        for (const nb::handle item : given) {
            const Element column = nb::cast<Element>(item) - 1;
            if (column >= rows.width() || (!columns.empty() && column <= columns.back())) {
                throw std::invalid_argument("the columns must rise, and fit the rows");
            }
            columns.push_back(column);
        }
        return columns;
    };
    rows.add_sparse(rising_columns(ones), rising_columns(dont_cares));
}

// Its rows must have no bonds.
void add_block(RowUnion& rows, const RowBlock& block) {
    if (block.width != rows.width()) throw std::invalid_argument("the rows have another width");
    for (PatternReader reader(block); reader.has_next();) rows.add(reader.next());
}

}  // namespace

void bind_diagram(nb::module_& module) {
    nb::register_exception_translator(translate_unsound_diagram);
    nb::class_<Diagram>(module, "Diagram")
        .def("count", [](const Diagram& diagram) { return to_python(diagram.count()); })
        .def("models_at", models_of_diagram)
        .def("rank_of", rank_of)
        .def("true_counts", true_counts)
        .def("log_shares", log_shares)
        .def("given", given)
        .def("pack", pack);
    module.def("unpack", unpack);
    module.def("combine", combine_parts);
    nb::class_<RowUnion>(module, "RowUnion")
        .def(nb::init<std::size_t, std::size_t>())
        .def("add_row", add_row)
        .def("add_patterns", add_patterns)
        .def("add_sparse", add_sparse)
        .def("add_block", add_block)
        .def("finish", &RowUnion::finish);
}

}  // namespace allsat2
