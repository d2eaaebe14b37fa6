// RowSource (see row_source.hpp), and TwoCnfSource, behind which is two_cnf/rows/row_search.hpp.

#include <nanobind/stl/optional.h>

#include <cassert>

#include "bindings/row_source.hpp"
#include "support/cpu.hpp"
#include "support/tuning.hpp"
#include "two_cnf/rows/row_search.hpp"

namespace allsat2 {
namespace {

class TwoCnfSource final : public RowSource {
  public:
    TwoCnfSource(std::int32_t num_vars, nb::handle literals, nb::handle projection, Callback check,
                 bool wildcards, unsigned bitset_limit, bool portable, nb::object spend)
        : RowSource(std::move(check), std::move(spend), wildcards) {
        const CheckedInput checked(num_vars, literals, projection);
        const RowSearch::Settings settings{bitset_limit, wildcards,
                                           !portable && cpu_is_accelerated()};
        block_ends_at_ = work_in_block_;
        start(checked.input, [&] {
            auto base = reduce_to_base(checked.input, heartbeat_);
            if (!base) return;
            row_.emplace(base->forced_pattern);
            search_ = std::make_unique<RowSearch>(std::move(*base), *row_, settings, heartbeat_);
        });
    }
};

}  // namespace

RowSource::RowSource(Callback check, nb::object spend, bool wildcards)
    : is_metered_(!spend.is_none()),
      work_in_block_(is_metered_ ? tuning::blocks::most_metered_work : tuning::blocks::most_work),
      heartbeat_(is_metered_ ? metering(check, spend) : heartbeat_calling(check)),
      wildcards_(wildcards) {}

// It calls at every poll and not by the clock, so that it is always stopped at the same place.
Heartbeat RowSource::metering(Callback check, nb::object spend) {
    return Heartbeat([this, check, spend, reported = std::uint64_t{0}]() mutable {
        const WithGil gil;
        check();
        const std::uint64_t work = heartbeat_.work();
        call_python(spend, work - std::exchange(reported, work));
    });
}

nb::object RowSource::pattern() {
    if (!run([&] { return is_on_row(); })) return nb::none();
    return nb::str(row_->pattern().data(), row_->pattern().size());
}

bool RowSource::seek(std::optional<std::string_view> pattern) {
    return run([&] {
        if (!search_) return false;
        if (!pattern) {
            search_->rewind();
            return advance();
        }
        if (place_ != Place::on_row || row_->pattern() != pattern) {
            place_ = search_->seek(*pattern) ? Place::on_row : Place::at_end;
        }
        return place_ == Place::on_row;
    });
}

std::size_t RowSource::skip(unsigned most_unwritten, std::size_t times) {
    return run([&] {
        std::size_t done = 0;
        while (done < times && is_on_row()) {
            search_->drop_splits(most_unwritten);
            if (!advance()) break;
            heartbeat_.tick(tuning::blocks::work_of_a_row);
            ++done;
        }
        return done;
    });
}

std::optional<RowBlock> RowSource::next_block(std::optional<std::string_view> stop,
                                              std::size_t scale) {
    return run([&]() -> std::optional<RowBlock> {
        if (!is_before(stop)) return std::nullopt;
        RowBlock block = fill_block(stop, std::max<std::size_t>(scale, 1));
        heartbeat_.tick(tuning::blocks::work_of_a_row * block.size());
        return block;
    });
}

// The search moves on only when another row is wanted, since that may take long.
bool RowSource::is_on_row() {
    if (place_ == Place::on_given_row) advance();
    return place_ == Place::on_row;
}

// Rows are alike, so the column that told the last one apart nearly always does again.
bool RowSource::differs_from(std::string_view other) {
    const std::string_view own = row_->pattern();
    if (own.size() != other.size()) return true;
    if (last_difference_ < own.size() && own[last_difference_] != other[last_difference_]) {
        return true;
    }
    last_difference_ = std::ranges::mismatch(own, other).in1 - own.begin();
    return last_difference_ < own.size();
}

RowBlock RowSource::fill_block(std::optional<std::string_view> stop, std::size_t scale) {
    RowBlock block;
    block.width = row_->pattern().size();
    const std::size_t rows = RowBlock::handy_rows(block.width, scale);
    block.reserve(rows);
    do {
        assert(place_ == Place::on_row && row_->adds_up());
        row_->append_to(block, wildcards_);
        place_ = Place::on_given_row;
    } while (block.size() < rows && heartbeat_.work() < block_ends_at_ && is_before(stop));
    block_ends_at_ = heartbeat_.work() + work_in_block_;
    return block;
}

void bind_rows(nb::module_& module) {
    nb::class_<RowSource>(module, "RowSource")
        .def_prop_ro("size", &RowSource::unwritten_at_root)
        .def_prop_ro("pattern", &RowSource::pattern)
        .def("seek", &RowSource::seek, "pattern"_a.none())
        .def("skip", &RowSource::skip)
        .def("next_block", &RowSource::next_block, "stop"_a = nb::none(), "scale"_a = 1);
    nb::class_<TwoCnfSource, RowSource>(module, "TwoCnfSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, Callback, bool, unsigned, bool,
                      nb::object>(),
             "num_vars"_a, "literals"_a, "projection"_a.none(), "check"_a, "wildcards"_a = false,
             "bitset_limit"_a = BitsetSearch::capacity, "portable"_a = false,
             "spend"_a = nb::none());
}

}  // namespace allsat2
