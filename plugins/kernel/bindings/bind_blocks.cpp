#include "bindings/python.hpp"
#include "rows/bonds.hpp"
#include "rows/model_cursor.hpp"
#include "rows/row_block.hpp"
#include "rows/row_text.hpp"
#include "rows/wildcard_rows.hpp"

namespace allsat2 {
namespace {

// Batches of about this size stay in the processor's cache.
constexpr std::size_t batch_bytes = 1 << 17;
constexpr std::size_t most_literals_in_batch = 1 << 13;

nb::object count_models(const RowBlock& block) {
    if (block.bonds.size() > 0) return to_python(count_with_wildcards(block));
    const auto [least, rows] = block.histogram();
    nb::object total = nb::int_(0);
    for (std::uint32_t offset = 0; offset < rows.size(); ++offset) {
        if (rows[offset] > 0) total = total + (nb::int_(rows[offset]) << nb::int_(offset));
    }
    return total << nb::int_(least);
}

nb::list list_patterns(const RowBlock& block) {
    nb::list patterns;
    for (PatternReader reader(block); reader.has_next();)
        patterns.append(nb::str(reader.next().data(), block.width));
    return patterns;
}

nb::object json_lines(const RowBlock& block, nb::callable power_of_two) {
    nb::object text;
    write_json_lines(
        block,
        [&](std::uint32_t exponent) {
            return std::string(nb::str(power_of_two(exponent)).c_str());
        },
        [&](std::size_t length) {
            text = nb::steal(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(length)));
            if (!text) throw nb::python_error();
            return PyBytes_AsString(text.ptr());
        });
    return text;
}

std::vector<std::int32_t> columns_of(const RowBlock& block, nb::handle projection) {
    auto columns = read_columns(projection, block.width);
    if (columns.size() != block.width ||
        std::ranges::any_of(columns, [](auto id) { return id < 1; })) {
        throw std::invalid_argument("the projection does not fit the rows");
    }
    return columns;
}

nb::bytes to_bytes(std::string_view text) { return nb::bytes(text.data(), text.size()); }

nb::bytes cube_lines(const RowBlock& block, nb::handle projection) {
    LiteralWriter writer(columns_of(block, projection));
    for (PatternReader reader(block); reader.has_next();) writer.add_line(reader.next());
    return to_bytes(writer.text());
}

class ModelLines {
  public:
    ModelLines(const RowBlock& block, nb::handle projection)
        : cursor_(block), writer_(columns_of(block, projection)) {}

    nb::bytes next_batch() {
        writer_.clear();
        while (writer_.text().size() < batch_bytes && cursor_.advance()) {
            writer_.add_line(cursor_.model());
        }
        return to_bytes(writer_.text());
    }

  private:
    ModelCursor cursor_;
    LiteralWriter writer_;
};

class ModelLists {
  public:
    ModelLists(const RowBlock& block, nb::handle projection) : cursor_(block) {
        literals_.reserve(2 * block.width);
        for (const std::int32_t id : columns_of(block, projection)) {
            literals_.push_back(nb::int_(-id));
            literals_.push_back(nb::int_(id));
        }
    }

    nb::list next_batch() {
        nb::list batch;
        for (std::size_t work = 0; work < most_literals_in_batch && cursor_.advance();
             work += 32 + cursor_.model().size()) {
            batch.append(as_list(cursor_.model()));
        }
        return batch;
    }

  private:
    nb::object as_list(std::string_view model) const {
        nb::object list = nb::steal(PyList_New(static_cast<Py_ssize_t>(model.size())));
        if (!list) throw nb::python_error();
        for (std::size_t column = 0; column < model.size(); ++column) {
            const nb::handle literal = literals_[2 * column + (model[column] == '1')];
            PyList_SET_ITEM(list.ptr(), column, literal.inc_ref().ptr());
        }
        return list;
    }

    ModelCursor cursor_;
    std::vector<nb::object> literals_;  // shared by all the lists
};

class ModelBits {
  public:
    explicit ModelBits(const RowBlock& block) : cursor_(block), width_(block.width) {}

    nb::tuple next_batch() {
        if (!cursor_.advance()) return nb::make_tuple(0, nb::bytes(""));
        const std::size_t width = width_;
        const std::size_t room = 1 + batch_bytes / 2 / (width + 1);
        const nb::bytes bits(nullptr, room * width);
        char* out = PyBytes_AS_STRING(bits.ptr());
        std::size_t models = 0;
        do {
            const char* symbols = cursor_.model().data();
            out = std::transform(symbols, symbols + width, out,
                                 [](char symbol) { return symbol & 1; });
        } while (++models < room && cursor_.advance());
        return nb::make_tuple(models,
                              models == room ? bits : nb::bytes(bits.c_str(), models * width));
    }

  private:
    ModelCursor cursor_;
    const std::size_t width_;
};

nb::bytes wildcard_json(const RowBlock& block, nb::handle projection, nb::callable to_decimal) {
    return to_bytes(
        wildcard_json_lines(block, columns_of(block, projection), [&](const Natural& count) {
            return std::string(nb::str(to_decimal(to_python(count))).c_str());
        }));
}

// For each row, its `implies` and its `equal` as lists of lists of literals.
nb::list list_bonds(const RowBlock& block, nb::handle projection) {
    const auto variables = columns_of(block, projection);
    nb::list rows;
    for (std::size_t row = 0; row < block.bonds.size(); ++row) {
        nb::list implies, equal;
        for_each_bond(block.bonds[row], [&](std::int32_t kind, auto columns) {
            nb::list literals;
            for (const std::int32_t column : columns)
                literals.append(literal_of(column, variables));
            (kind == BondKind::implies ? implies : equal).append(literals);
        });
        rows.append(nb::make_tuple(implies, equal));
    }
    return rows;
}

RowBlock join_blocks(nb::iterable blocks) {
    RowBlock joined;
    for (const nb::handle item : blocks) {
        const RowBlock& block = nb::cast<const RowBlock&>(item);
        if (joined.size() > 0 && block.width != joined.width)
            throw std::invalid_argument("the blocks differ in width");
        joined.width = block.width;
        joined.append(block);
    }
    return joined;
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
    std::vector<std::int32_t> bonds;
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
    for (std::size_t at = 0; at < bonds.size(); at += 1 + bonds[at])
        block.bonds.add_list(std::span(bonds).subspan(at + 1, bonds[at]));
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
        .def_static("join", join_blocks)
        .def("__getstate__", save_block)
        .def("__setstate__", restore_block)
        .def("cube_lines", cube_lines, "projection"_a.none());

    nb::class_<ModelLines>(module, "ModelLines")
        .def(nb::init<const RowBlock&, nb::handle>(), "block"_a, "projection"_a.none(),
             nb::keep_alive<1, 2>())
        .def("next_batch", &ModelLines::next_batch);

    nb::class_<ModelLists>(module, "ModelLists")
        .def(nb::init<const RowBlock&, nb::handle>(), "block"_a, "projection"_a.none(),
             nb::keep_alive<1, 2>())
        .def("next_batch", &ModelLists::next_batch);

    nb::class_<ModelBits>(module, "ModelBits")
        .def(nb::init<const RowBlock&>(), nb::keep_alive<1, 2>())
        .def("next_batch", &ModelBits::next_batch);
}

}  // namespace allsat2
