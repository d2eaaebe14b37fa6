// Hands a component without long clauses to the counter of 2-CNF (two_cnf/count/base_counter.hpp).

#pragma once

#include <variant>

#include "cnf/count/count_settings.hpp"
#include "cnf/count/weight_recorder.hpp"
#include "cnf/formula/two_cnf_part.hpp"
#include "diagram/walks/totals.hpp"
#include "two_cnf/count/base_counter.hpp"
#include "two_cnf/count/count_run.hpp"
#include "two_cnf/formula/projection.hpp"

namespace allsat2 {

// The part has no model.
struct NoModels {};

// A diagram's elements are the formula's variables, so a base whose elements are switched or stand
// for several does not fit into it. Then the search must go on, and this pivot is in the way.
struct Obstacle {
    Variable pivot;
};

// `originals` has the diagram's element for each variable.
template <class Recorder>
std::variant<typename Recorder::Value, NoModels, Obstacle> count_two_cnf(
    const TwoCnfPart& part, std::span<const Variable> originals, const Recorder& recorder,
    const CnfCountSettings& settings, Heartbeat& heartbeat) {
    if (Recorder::needs_elements && part.positive_variable() != none) {
        return Obstacle{part.positive_variable()};
    }
    auto whole = reduce_to_base(part.input(), heartbeat, true);
    if (!whole) return NoModels{};
    const Base base = without_hidden(std::move(*whole), heartbeat);
    std::vector<Element> elements;
    for (Element element = 0; Recorder::needs_elements && element < base.elements(); ++element) {
        const Column column = base.columns[element].front();
        if (base.tied(element) || column.switched) return Obstacle{part.shown()[column.index]};
        elements.push_back(originals[part.shown()[column.index]]);
    }
    // Keys mean something only within one base, so each has a cache of its own.
    Cache cache(settings.cache_bytes, false, heartbeat);
    Effort effort(heartbeat, 0);
    Recorder own = recorder.for_elements(elements);
    const CountSettings how{settings.cache_bytes, 1, CountMethod::automatic, settings.accelerated};
    return BaseCounter(base, how, own, cache, effort).count();
}

// That counter tells a recorder no 0s. So the part gets a diagram of its own, for one walk.
inline std::variant<WeightRecorder::Value, NoModels, Obstacle> count_two_cnf(
    const TwoCnfPart& part, std::span<const Variable>, const WeightRecorder& recorder,
    const CnfCountSettings& settings, Heartbeat& heartbeat) {
    const std::size_t room = settings.most_diagram_bytes;
    const CountSettings how{settings.cache_bytes, 1, CountMethod::automatic, settings.accelerated};
    const Diagram diagram = CountRun(how, heartbeat).compile(part.input(), room);
    if (diagram.count().is_zero()) return NoModels{};
    const Totals totals =
        find_totals(Gates(diagram, room, heartbeat), std::nullopt,
                    recorder.for_elements(part.shown()).by_element(), {room, heartbeat});
    const Integer weight = totals.by_size.empty() ? Integer{} : totals.by_size.front();
    return WeightRecorder::Value{weight, capped(diagram.count())};
}

}  // namespace allsat2
