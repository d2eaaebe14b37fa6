// RowBlock: a block of rows as counts, lists, text and pickles. support/rows/row_block.hpp has the
// definitions.

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "bindings/python.hpp"
#include "support/rows/bonds.hpp"
#include "support/rows/row_block.hpp"
#include "support/rows/row_text.hpp"
#include "support/rows/wildcard_rows.hpp"

namespace allsat2 {
namespace {

nb::object count_models(const RowBlock& block) {
    if (block.bonds.size() > 0) return to_python(count_with_wildcards(block));
    // A row with k don't-cares has 2^k models.
    const auto [least, rows] = block.histogram();
    nb::object total = nb::int_(0);
    for (std::uint32_t offset = 0; offset < rows.size(); ++offset) {
        if (rows[offset] > 0) total = total + (nb::int_(rows[offset]) << nb::int_(offset));
    }
    return total << nb::int_(least);
}

nb::list list_patterns(const RowBlock& block) {
    nb::list patterns;
    PatternReader reader(block);
    while (reader.has_next()) patterns.append(nb::str(reader.next().data(), block.width));
    return patterns;
}

RowBlock block_of(const std::vector<std::string>& patterns) {
    RowBlock block;
    block.width = patterns.empty() ? 0 : patterns[0].size();
    block.change_counts.resize(patterns.size(), RowBlock::whole);
    for (const std::string& pattern : patterns) {
        const auto is_plain = [](char symbol) { return symbol >= '0' && symbol <= '2'; };
        if (pattern.size() != block.width || !std::ranges::all_of(pattern, is_plain)) {
            throw std::invalid_argument("the patterns are not of one length, or not of 0, 1 and 2");
        }
        block.whole_patterns += pattern;
        block.dont_cares.push_back(static_cast<std::uint32_t>(std::ranges::count(pattern, '2')));
    }
    return block;
}

// The text is written straight into a Python bytes object, which saves a copy.
nb::object json_lines(const RowBlock& block, Callback power_of_two) {
    const JsonLines lines(block, [&](std::uint32_t exponent) {
        return std::string(nb::str(power_of_two(exponent)).c_str());
    });
    nb::object text =
        nb::steal(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(lines.length())));
    if (!text) throw nb::python_error();
    char* const out = PyBytes_AsString(text.ptr());
    without_gil([&] { lines.write(out); });
    return text;
}

// A line of DIMACS literals for each row.
nb::bytes cube_lines(const RowBlock& block, nb::handle projection) {
    LiteralWriter writer(shown_in_rows(projection, block.width));
    without_gil([&] {
        PatternReader reader(block);
        while (reader.has_next()) writer.add_line(reader.next());
    });
    return to_bytes(writer.text());
}

nb::bytes wildcard_json(const RowBlock& block, nb::handle projection, Callback to_decimal) {
    const auto shown = shown_in_rows(projection, block.width);
    const auto long_decimal = [&](const Natural& count) {
        const WithGil gil;
        return std::string(nb::str(to_decimal(to_python(count))).c_str());
    };
    return to_bytes(without_gil([&] { return wildcard_json_lines(block, shown, long_decimal); }));
}

// For each row, its `implies` and its `equal` as lists of lists of literals.
nb::list list_bonds(const RowBlock& block, nb::handle projection) {
    const auto shown = shown_in_rows(projection, block.width);
    nb::list rows;
    for (std::size_t row = 0; row < block.bonds.size(); ++row) {
        nb::list implies, equal;
        for_each_bond(block.bonds[row], [&](std::int32_t kind, auto columns) {
            nb::list literals;
            for (const std::int32_t column : columns) literals.append(literal_of(column, shown));
            nb::list& bonds_of_its_kind = kind == BondKind::implies ? implies : equal;
            bonds_of_its_kind.append(literals);
        });
        rows.append(nb::make_tuple(implies, equal));
    }
    return rows;
}

template <class Items>
nb::bytes raw_bytes(const Items& items) {
    return nb::bytes(items.data(), items.size() * sizeof(items[0]));
}

template <class Items>
void read_raw(Items& items, nb::handle source) {
    const nb::bytes raw(source);
    items.resize(raw.size() / sizeof(items[0]));
    std::copy_n(raw.c_str(), items.size() * sizeof(items[0]),
                reinterpret_cast<char*>(items.data()));
}

// Blocks cross to other processes as bytes. Like any pickle, those are trusted.
nb::tuple save_block(const RowBlock& block) {
    std::vector<std::int32_t> bonds;  // for each row, a length and then its list
    for (std::size_t row = 0; row < block.bonds.size(); ++row) {
        bonds.push_back(static_cast<std::int32_t>(block.bonds[row].size()));
        bonds.insert(bonds.end(), block.bonds[row].begin(), block.bonds[row].end());
    }
    return nb::make_tuple(block.width, raw_bytes(block.whole_patterns), raw_bytes(block.changes),
                          raw_bytes(block.change_counts), raw_bytes(block.dont_cares),
                          raw_bytes(bonds));
}

void restore_block(RowBlock* place, nb::tuple state) {
    RowBlock& block = *new (place) RowBlock;
    std::vector<std::int32_t> bonds;
    block.width = nb::cast<std::size_t>(state[0]);
    read_raw(block.whole_patterns, state[1]);
    read_raw(block.changes, state[2]);
    read_raw(block.change_counts, state[3]);
    read_raw(block.dont_cares, state[4]);
    read_raw(bonds, state[5]);
    std::span<const std::int32_t> rest = bonds;
    while (!rest.empty()) {
        const std::int32_t length = rest.front();
        block.bonds.add_list(rest.subspan(1, length));
        rest = rest.subspan(1 + length);
    }
}

}  // namespace

void bind_blocks(nb::module_& module) {
    nb::class_<RowBlock>(module, "RowBlock")
        .def("__len__", &RowBlock::size)
        .def("stored_bytes", &RowBlock::stored_bytes)
        .def("count", count_models)
        .def("patterns", list_patterns)
        .def("json_lines", json_lines)
        .def("wildcard_json_lines", wildcard_json, "projection"_a.none(), "to_decimal"_a)
        .def("bonds", list_bonds, "projection"_a.none())
        .def("__getstate__", save_block)
        .def("__setstate__", restore_block)
        .def("cube_lines", cube_lines, "projection"_a.none());
    module.def("block_of", block_of);
}

}  // namespace allsat2
