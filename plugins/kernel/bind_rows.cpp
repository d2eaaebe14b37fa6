#include "cpu.hpp"
#include "python.hpp"
#include "row_block.hpp"
#include "search.hpp"

namespace allsat2 {
namespace {

// Blocks and batches of about this size stay in the processor's cache.
constexpr std::size_t batch_bytes = 1 << 17;
constexpr std::size_t most_rows_in_block = 4096;
constexpr std::size_t most_literals_in_batch = 1 << 13;

class RowSource {
  public:
    RowSource(std::int32_t num_vars, nb::handle literals, nb::handle projection, nb::callable check,
              unsigned bitset_limit, bool portable)
        : heartbeat_(heartbeat_calling(std::move(check))) {
        auto base = reduce_to_base(CheckedInput(num_vars, literals, projection).input, heartbeat_);
        if (!base) return;
        const Search::Settings settings{bitset_limit, !portable && cpu_is_accelerated()};
        search_.emplace(std::move(*base), settings, heartbeat_);
    }

    bool exhausted() const { return !search_; }

    RowBlock next_block() {
        RowBlock block;
        if (exhausted()) return block;
        const PartialRow& row = search_->row();
        block.width = row.pattern.size();
        const std::size_t rows =
            std::clamp<std::size_t>(batch_bytes / (block.width + 1), 1, most_rows_in_block);
        block.patterns.reserve(rows * block.width);
        block.dont_cares.reserve(rows);
        while (block.size() < rows) {
            if (!search_->advance()) {
                search_.reset();
                break;
            }
            block.patterns += row.pattern;
            block.dont_cares.push_back(row.dont_cares);
        }
        return block;
    }

  private:
    Heartbeat heartbeat_;
    std::optional<Search> search_;
};

nb::object count_models(const RowBlock& block) {
    const auto [least, rows] = block.histogram();
    nb::object total = nb::int_(0);
    for (std::uint32_t offset = 0; offset < rows.size(); ++offset) {
        if (rows[offset] > 0) total = total + (nb::int_(rows[offset]) << nb::int_(offset));
    }
    return total << nb::int_(least);
}

nb::list list_patterns(const RowBlock& block) {
    nb::list patterns;
    for (std::size_t row = 0; row < block.size(); ++row) {
        patterns.append(nb::str(block.pattern(row).data(), block.width));
    }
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
    for (std::size_t row = 0; row < block.size(); ++row) writer.add_line(block.pattern(row));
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
            const nb::handle literal = literals_[2 * column + (model[column] - '0')];
            PyList_SET_ITEM(list.ptr(), column, literal.inc_ref().ptr());
        }
        return list;
    }

    ModelCursor cursor_;
    std::vector<nb::object> literals_;  // shared by all the lists
};

class ModelBits {
  public:
    explicit ModelBits(const RowBlock& block) : cursor_(block) {}

    nb::tuple next_batch() {
        std::string bits;
        std::size_t models = 0;
        for (; bits.size() + models < batch_bytes && cursor_.advance(); ++models)
            bits += cursor_.model();
        for (char& bit : bits) bit &= 1;
        return nb::make_tuple(models, to_bytes(bits));
    }

  private:
    ModelCursor cursor_;
};

}  // namespace

void bind_rows(nb::module_& module) {
    nb::class_<RowBlock>(module, "RowBlock")
        .def("__len__", &RowBlock::size)
        .def("count", count_models)
        .def("patterns", list_patterns)
        .def("json_lines", json_lines)
        .def("cube_lines", cube_lines, "projection"_a.none());

    nb::class_<RowSource>(module, "RowSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, nb::callable, unsigned, bool>(),
             "num_vars"_a, "literals"_a, "projection"_a.none(), "check"_a,
             "bitset_limit"_a = BitsetSearch::capacity, "portable"_a = false)
        .def_prop_ro("exhausted", &RowSource::exhausted)
        .def("next_block", &RowSource::next_block);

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
