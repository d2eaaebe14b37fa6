// ModelLines, ModelLists and ModelBits: the single models of a block of rows, in three forms. One
// row can have more models than fit in memory, so they come in batches. An empty batch is the end.

#include "bindings/python.hpp"
#include "support/rows/model_cursor.hpp"
#include "support/rows/row_text.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// Text, with a line of DIMACS literals for each model.
class ModelLines {
  public:
    ModelLines(const RowBlock& block, nb::handle projection)
        : cursor_(block), writer_(shown_in_rows(projection, block.width)) {}

    nb::bytes next_batch() {
        return exclusive_([&] {
            without_gil([&] {
                writer_.clear();
                while (writer_.text().size() < tuning::blocks::bytes_in_batch_of_lines &&
                       cursor_.advance()) {
                    writer_.add_line(cursor_.model());
                }
            });
            return to_bytes(writer_.text());
        });
    }

  private:
    ModelCursor cursor_;
    LiteralWriter writer_;
    Exclusive exclusive_;
};

// A Python list of literals for each model.
class ModelLists {
  public:
    ModelLists(const RowBlock& block, nb::handle projection) : cursor_(block) {
        literals_.reserve(2 * block.width);
        for (const std::int32_t id : shown_in_rows(projection, block.width)) {
            literals_.push_back(nb::int_(-id));
            literals_.push_back(nb::int_(id));
        }
    }

    nb::list next_batch() {
        nb::list batch;
        std::size_t size = 0;
        while (size < tuning::blocks::literals_in_batch_of_lists && cursor_.advance()) {
            batch.append(as_list(cursor_.model()));
            size += tuning::blocks::literals_for_a_list + cursor_.model().size();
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
    std::vector<nb::object> literals_;  // -id and id for each column, shared by all the lists
};

// A byte for each column, 0 or 1. A batch is the number of its models, and their bytes.
class ModelBits {
  public:
    explicit ModelBits(const RowBlock& block) : cursor_(block), width_(block.width) {}

    nb::tuple next_batch() {
        if (!cursor_.advance()) return nb::make_tuple(0, nb::bytes(""));
        const std::size_t width = width_;
        const std::size_t room = 1 + tuning::blocks::bytes_in_batch_of_bits / (width + 1);
        const nb::bytes bits(nullptr, room * width);
        char* out = PyBytes_AS_STRING(bits.ptr());
        std::size_t models = 0;
        do {
            const char* symbols = cursor_.model().data();
            out = std::transform(symbols, symbols + width, out,
                                 [](char symbol) { return symbol - '0'; });
            ++models;
        } while (models < room && cursor_.advance());
        return nb::make_tuple(models,
                              models == room ? bits : nb::bytes(bits.c_str(), models * width));
    }

  private:
    ModelCursor cursor_;
    const std::size_t width_;
};

}  // namespace

void bind_models(nb::module_& module) {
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
