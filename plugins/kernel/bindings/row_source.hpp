// RowSource: a place in the rows of a search (see support/rows/search.hpp), which gives them out in
// blocks.

#pragma once

#include <memory>
#include <optional>

#include "bindings/python.hpp"
#include "support/rows/partial_row.hpp"
#include "support/rows/search.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

class RowSource {
  public:
    RowSource(const RowSource&) = delete;  // The search refers to the row and the heartbeat.
    virtual ~RowSource() = default;

    unsigned unwritten_at_root() const { return search_ ? search_->unwritten_at_root() : 0; }
    // The next row that would be given out, or None.
    nb::object pattern();

    // To the row with this pattern, or to the first. Returns whether there is one.
    bool seek(std::optional<std::string_view> pattern);

    // Leaves so many subtrees; see Search::drop_splits. Returns how many of those skips ended on a
    // row.
    std::size_t skip(unsigned most_unwritten, std::size_t times);

    // The next rows, up to the one with the pattern `stop`; nothing if there are none. The block
    // may be `scale` times as large as usual.
    std::optional<RowBlock> next_block(std::optional<std::string_view> stop, std::size_t scale);

  protected:
    // Unless `spend` is None, the source is *metered*: it calls that with its steps as it goes.
    RowSource(Callback check, nb::object spend, bool wildcards);

    // `open` must set the row and the search, unless the formula has no model.
    template <class Open>
    void start(const Input& input, Open open) {
        const auto go_to_first_row = [&] {
            open();
            return search_ && advance();
        };
        if (input.literals.size() < tuning::heartbeat::least_literals_without_gil) {
            go_to_first_row();
        } else {
            without_gil(go_to_first_row);
        }
    }

    const bool is_metered_;
    const std::uint64_t work_in_block_;
    Heartbeat heartbeat_;
    std::optional<PartialRow> row_;
    std::unique_ptr<Search> search_;
    // In the heartbeat's work. As it stands, the first row comes alone, and waits for no other.
    std::uint64_t block_ends_at_ = 0;

  private:
    enum class Place { on_row, on_given_row, at_end };

    bool advance() {
        place_ = search_->advance() ? Place::on_row : Place::at_end;
        return place_ == Place::on_row;
    }
    Heartbeat metering(Callback check, nb::object spend);
    bool is_on_row();
    // Whether there is a row, and it is not the one to stop at.
    bool is_before(std::optional<std::string_view> stop) {
        return is_on_row() && (!stop || differs_from(*stop));
    }
    bool differs_from(std::string_view other);
    RowBlock fill_block(std::optional<std::string_view> stop, std::size_t scale);

    template <class Work>
    std::invoke_result_t<Work> run(Work work) {
        return exclusive_([&] { return without_gil(work); });
    }

    const bool wildcards_;
    Exclusive exclusive_;
    Place place_ = Place::at_end;
    std::size_t last_difference_ = 0;  // a column; see differs_from
};

}  // namespace allsat2
