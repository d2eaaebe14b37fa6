// RowSource: lists the rows of a 2-CNF in blocks. rows/row_search.hpp is the search behind it.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "bindings/python.hpp"
#include "rows/row_block.hpp"
#include "rows/row_search.hpp"
#include "support/cpu.hpp"

namespace allsat2 {
namespace {

// The text of a block of about this size stays in the processor's cache.
constexpr std::size_t block_bytes = 1 << 18;
constexpr std::size_t bytes_beside_pattern = 32;  // in a row's text, roughly
constexpr std::size_t most_rows_in_block = 4096;
// Giving up the GIL and taking it back costs more than the search on so small an input.
constexpr std::size_t least_literals_without_gil = 1 << 9;
// For the heartbeat, since the search on a single word does not report its work.
constexpr std::size_t work_of_a_row = 64;

// A place in the rows of a 2-CNF: on a row that has not been given out yet, or at the end.
class RowSource {
  public:
    RowSource(std::int32_t num_vars, nb::handle literals, nb::handle projection, nb::callable check,
              bool wildcards, unsigned bitset_limit, bool portable)
        : heartbeat_(heartbeat_calling(std::move(check))), wildcards_(wildcards) {
        const CheckedInput checked(num_vars, literals, projection);
        const auto start = [&] {
            auto base = reduce_to_base(checked.input, heartbeat_);
            const RowSearch::Settings settings{bitset_limit, wildcards,
                                               !portable && cpu_is_accelerated()};
            if (!base) return false;
            search_.emplace(std::move(*base), settings, heartbeat_);
            return search_->advance();
        };
        on_row_ = checked.input.literals.size() < least_literals_without_gil ? start()
                                                                             : without_gil(start);
    }

    bool exhausted() {
        return exclusive_([&] { return !on_row_; });
    }
    unsigned size() const { return search_ ? search_->root_size() : 0; }

    nb::object pattern() {
        return exclusive_([&]() -> nb::object {
            if (!on_row_) return nb::none();
            return nb::str(search_->row().pattern().data(), search_->row().pattern().size());
        });
    }

    // To the row with this pattern, or to the first. Returns whether there is one.
    bool seek(std::optional<std::string_view> pattern) {
        return run([&] {
            if (!search_) return false;
            if (pattern) {
                on_row_ = search_->seek(*pattern);
            } else {
                search_->rewind();
                on_row_ = search_->advance();
            }
            return on_row_;
        });
    }

    // Calls RowSearch::skip so many times. Returns how many of the skips ended on a row.
    std::size_t skip(unsigned size, std::size_t times) {
        return run([&] {
            std::size_t done = 0;
            while (done < times && on_row_) {
                on_row_ = search_->skip(size);
                if (!on_row_) break;
                heartbeat_.tick(work_of_a_row);
                ++done;
            }
            return done;
        });
    }

    // The next rows, up to the one with the pattern `stop`: one block, and more until they take
    // `bytes`. Empty if there are none.
    std::vector<RowBlock> next_blocks(std::optional<std::string_view> stop, std::size_t bytes) {
        return run([&] {
            std::vector<RowBlock> blocks;
            std::size_t taken = 0;
            while (taken <= bytes && is_before(stop)) {
                blocks.push_back(fill_block(stop));
                taken += 1 + blocks.back().stored_bytes();
                heartbeat_.tick(work_of_a_row * blocks.back().size());
            }
            return blocks;
        });
    }

  private:
    // Whether there is a row, and it is not the one to stop at.
    bool is_before(std::optional<std::string_view> stop) {
        return on_row_ && search_->row().pattern() != stop;
    }

    RowBlock fill_block(std::optional<std::string_view> stop) {
        RowBlock block;
        PartialRow& row = search_->row();
        block.width = row.pattern().size();
        const std::size_t rows = std::clamp<std::size_t>(
            block_bytes / (block.width + bytes_beside_pattern), 1, most_rows_in_block);
        while (block.size() < rows && is_before(stop)) {
            row.append_to(block, wildcards_);
            on_row_ = search_->advance();
        }
        return block;
    }

    template <class Work>
    std::invoke_result_t<Work> run(Work work) {
        return exclusive_([&] { return without_gil(work); });
    }

    Heartbeat heartbeat_;
    const bool wildcards_;
    Exclusive exclusive_;
    std::optional<RowSearch> search_;  // empty if the formula has no model
    bool on_row_ = false;
};

}  // namespace

void bind_rows(nb::module_& module) {
    nb::class_<RowSource>(module, "RowSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, nb::callable, bool, unsigned, bool>(),
             "num_vars"_a, "literals"_a, "projection"_a.none(), "check"_a, "wildcards"_a = false,
             "bitset_limit"_a = BitsetSearch::capacity, "portable"_a = false)
        .def_prop_ro("exhausted", &RowSource::exhausted)
        .def_prop_ro("size", &RowSource::size)
        .def_prop_ro("pattern", &RowSource::pattern)
        .def("seek", &RowSource::seek, "pattern"_a.none())
        .def("skip", &RowSource::skip)
        .def("next_blocks", &RowSource::next_blocks, "stop"_a = nb::none(), "bytes"_a = 0);
}

}  // namespace allsat2
