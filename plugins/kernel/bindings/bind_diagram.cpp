// Diagram: questions to a compiled formula. diagram/diagram.hpp has the definitions.

#include "bindings/python.hpp"
#include "diagram/diagram.hpp"
#include "rows/row_block.hpp"

namespace allsat2 {
namespace {

void require_pattern(const Diagram& diagram, std::string_view pattern, std::string_view symbols) {
    if (pattern.size() != diagram.width() || pattern.find_first_not_of(symbols) != pattern.npos) {
        throw std::invalid_argument("the pattern does not fit the diagram");
    }
}

// The models with these ranks, as rows without don't-cares.
RowBlock models_at(const Diagram& diagram, nb::iterable ranks, Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const Natural count = diagram.count();
    std::vector<Natural> numbers;
    for (const nb::handle rank : ranks) {
        numbers.push_back(from_python(rank));
        if (numbers.back() >= count) throw nb::index_error("there is no model with this number");
    }
    return without_gil([&] {
        RowBlock block;
        block.width = diagram.width();
        block.change_counts.resize(numbers.size(), RowBlock::whole);
        block.dont_cares.resize(numbers.size());
        for (Natural& rank : numbers) {
            diagram.append_model(std::move(rank), block.whole_patterns, heartbeat);
        }
        return block;
    });
}

nb::object rank_of(const Diagram& diagram, std::string_view pattern, Callback check) {
    require_pattern(diagram, pattern, "01");
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    const auto rank = diagram.rank_of(pattern, heartbeat);
    return rank ? to_python(*rank) : nb::none();
}

nb::list true_counts(const Diagram& diagram, Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    nb::list counts;
    for (Natural& count : diagram.true_counts(heartbeat)) {
        heartbeat.tick(count.words().size_bytes());
        counts.append(to_python(std::exchange(count, {})));
    }
    return counts;
}

nb::list log_shares(const Diagram& diagram, Callback check) {
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    nb::list shares;
    for (const auto [zero, one] : diagram.log_shares(heartbeat)) {
        shares.append(nb::make_tuple(zero, one));
    }
    return shares;
}

Diagram given(const Diagram& diagram, std::string_view pattern, Callback check) {
    require_pattern(diagram, pattern, "012");
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    return diagram.given(pattern, heartbeat);
}

}  // namespace

void bind_diagram(nb::module_& module) {
    nb::class_<Diagram>(module, "Diagram")
        .def("count", [](const Diagram& diagram) { return to_python(diagram.count()); })
        .def("models_at", models_at)
        .def("rank_of", rank_of)
        .def("true_counts", true_counts)
        .def("log_shares", log_shares)
        .def("given", given);
}

}  // namespace allsat2
