// RowFeed: the rows of a maker (see support/rows/row_maker.hpp) in blocks.

#pragma once

#include <memory>

#include "bindings/python.hpp"
#include "support/rows/row_maker.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

class RowFeed {
  public:
    // `open(heartbeat)` gives the maker, or nothing if there is no row. It may refer to `owner`.
    template <class Open>
    RowFeed(std::shared_ptr<const void> owner, Callback check, Open open)
        : owner_(std::move(owner)), heartbeat_(heartbeat_calling(std::move(check))) {
        maker_ = without_gil([&] { return open(heartbeat_); });
    }
    RowFeed(const RowFeed&) = delete;  // The maker refers to the heartbeat.

    // Nothing after the last row.
    std::optional<RowBlock> next_block() {
        return exclusive_([&] { return without_gil([&] { return fill_block(); }); });
    }

  private:
    std::optional<RowBlock> fill_block() {
        if (!maker_) return std::nullopt;
        RowBlock block;
        block.width = maker_->row.pattern().size();
        const std::size_t rows = RowBlock::handy_rows(block.width);
        const std::uint64_t ends_at = heartbeat_.work() + tuning::blocks::most_work;
        block.reserve(rows);
        while (maker_ && block.size() < rows &&
               (block.size() == 0 || heartbeat_.work() < ends_at)) {
            if (maker_->advance()) {
                maker_->row.append_to(block, false);
            } else {
                maker_.reset();
            }
        }
        return block.size() == 0 ? std::nullopt : std::optional(std::move(block));
    }

    const std::shared_ptr<const void> owner_;
    Heartbeat heartbeat_;
    std::unique_ptr<RowMaker> maker_;
    Exclusive exclusive_;
};

}  // namespace allsat2
