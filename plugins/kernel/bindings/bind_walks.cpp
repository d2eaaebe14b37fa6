// Gates and Urn: sizes, weights, costs and rows of a diagram. diagram/walks/gates.hpp has the
// definitions.
//
// In all of them `sizes` is None, or the least and the most size. `weights` has two integers for
// each column, or none at all.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>

#include "bindings/ranked.hpp"
#include "bindings/row_feed.hpp"
#include "diagram/walks/best.hpp"
#include "diagram/walks/d4_text.hpp"
#include "diagram/walks/gate_rows.hpp"
#include "diagram/walks/totals.hpp"
#include "diagram/walks/urn.hpp"

namespace allsat2 {
namespace {

using Sizes = std::optional<std::pair<std::uint32_t, std::uint32_t>>;

nb::list integers_to_python(std::vector<Integer> numbers, Heartbeat& heartbeat) {
    nb::list list;
    for (Integer& number : numbers) {
        heartbeat.tick(number.magnitude.words().size_bytes());
        list.append(to_python(std::exchange(number, {})));
    }
    return list;
}

class BoundGates {
  public:
    // Each walk may take `most_bytes` too.
    BoundGates(const Diagram& diagram, std::size_t most_bytes, Callback check)
        : most_bytes_(most_bytes), width_(diagram.width()) {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        gates_ =
            without_gil([&] { return std::make_shared<Gates>(diagram, most_bytes, heartbeat); });
    }

    nb::tuple totals(Sizes sizes, nb::sequence weights, Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        const ColumnWeights by_column = read_weights(weights, width_);
        Totals found = without_gil([&] {
            return find_totals(*gates_, range_of(sizes), by_column, {most_bytes_, heartbeat});
        });
        return nb::make_tuple(found.first_size,
                              integers_to_python(std::move(found.by_size), heartbeat));
    }

    nb::list true_totals(Sizes sizes, nb::sequence weights, Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        const ColumnWeights by_column = read_weights(weights, width_);
        auto found = without_gil([&] {
            return find_true_totals(*gates_, range_of(sizes), by_column, {most_bytes_, heartbeat});
        });
        return integers_to_python(std::move(found), heartbeat);
    }

    Urn urn(Sizes sizes, nb::sequence weights, Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        const ColumnWeights by_column = read_weights(weights, width_);
        return without_gil(
            [&] { return Urn(gates_, range_of(sizes), by_column, {most_bytes_, heartbeat}); });
    }

    RowFeed* rows(Sizes sizes, Callback check) const {
        return new RowFeed(gates_, std::move(check), [&](Heartbeat& heartbeat) {
            return list_rows(*gates_, range_of(sizes), {most_bytes_, heartbeat});
        });
    }

    RowFeed* best(Sizes sizes, nb::sequence costs, std::size_t models, Callback check) const {
        std::vector<Integer> by_column;
        for (const nb::handle cost : costs) by_column.push_back(integer_from_python(cost));
        if (by_column.size() != width_) throw std::invalid_argument("each column needs a cost");
        return new RowFeed(gates_, std::move(check), [&](Heartbeat& heartbeat) {
            return list_best(*gates_, range_of(sizes), by_column, models, {most_bytes_, heartbeat});
        });
    }

    nb::bytes d4_text(Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        return to_bytes(
            without_gil([&] { return write_d4_text(*gates_, {most_bytes_, heartbeat}); }));
    }

  private:
    std::optional<Range> range_of(Sizes sizes) const {
        if (!sizes) return std::nullopt;
        return Range{static_cast<Grade>(std::min<std::size_t>(sizes->first, width_ + 1)),
                     static_cast<Grade>(std::min<std::size_t>(sizes->second, width_))};
    }

    const std::size_t most_bytes_;
    const std::size_t width_;
    std::shared_ptr<const Gates> gates_;
};

// The urn must be of this diagram, and the pattern one of its models.
nb::object rank_in_urn(const Urn& urn, const Diagram& diagram, std::string_view pattern,
                       Callback check) {
    require_pattern(diagram.width(), pattern, "01");
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const auto values = diagram.values_in(pattern, heartbeat);
    const auto rank = values ? urn.rank_of(*values, heartbeat) : std::nullopt;
    return rank ? to_python(*rank) : nb::none();
}

}  // namespace

void bind_walks(nb::module_& module) {
    nb::class_<RowFeed>(module, "RowFeed").def("next_block", &RowFeed::next_block);
    nb::class_<Urn>(module, "Urn")
        .def("count", [](const Urn& urn) { return to_python(urn.count()); })
        .def("models_at", models_at<Urn>)
        .def("rank_of", rank_in_urn);
    nb::class_<BoundGates>(module, "Gates")
        .def(nb::init<const Diagram&, std::size_t, Callback>())
        .def("totals", &BoundGates::totals, "sizes"_a.none(), "weights"_a, "check"_a)
        .def("true_totals", &BoundGates::true_totals, "sizes"_a.none(), "weights"_a, "check"_a)
        .def("urn", &BoundGates::urn, "sizes"_a.none(), "weights"_a, "check"_a)
        .def("rows", &BoundGates::rows, "sizes"_a.none(), "check"_a)
        .def("best", &BoundGates::best, "sizes"_a.none(), "costs"_a, "models"_a, "check"_a)
        .def("d4_text", &BoundGates::d4_text);
}

}  // namespace allsat2
