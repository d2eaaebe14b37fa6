// Multiplies the values of a formula's pieces, each from whichever strategy finishes it first.

#include "cnf/count/count_run.hpp"

#include "cnf/count/race.hpp"
#include "diagram/diagram_recorder.hpp"
#include "support/count/count_recorder.hpp"

namespace allsat2 {
namespace {

// Adds the factors of all pieces to a term.
template <class Recorder>
void count_pieces(const Countable& formula, Recorder& recorder, typename Recorder::Term& term,
                  const CnfCountSettings& settings, Heartbeat& heartbeat) {
    const Pieces pieces(formula.cnf(), heartbeat);
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        const Piece piece = pieces[index];
        if (settings.progress) {
            settings.progress->begin_piece(static_cast<double>(piece.cnf.variables()) /
                                           static_cast<double>(formula.cnf().variables()));
        }
        if (!piece.cnf.shown.front()) continue;  // All its variables are hidden.
        recorder.add_factor(term, Race(piece, recorder, settings, heartbeat).run());
    }
}

}  // namespace

Natural count_cnf(const Countable& formula, const CnfCountSettings& settings,
                  Heartbeat& heartbeat) {
    CountRecorder recorder;
    Product product;
    product.multiply_by_power_of_two(formula.free());
    count_pieces(formula, recorder, product, settings, heartbeat);
    return product.take();
}

Integer weigh_cnf(const Countable& formula, const ColumnWeights& by_column,
                  const CnfCountSettings& settings, Heartbeat& heartbeat) {
    const Weights weights(formula.lifting(), by_column, heartbeat);
    ColumnWeights by_element;
    for (Element element = 0; element < weights.magnitudes.size(); ++element) {
        const auto& [zero, one] = weights.magnitudes[element];
        by_element.push_back({Integer{zero}, Integer{one, weights.turns_sign[element]}});
    }
    // A piece asks for those of its hidden variables too, and never uses them.
    by_element.resize(std::max(by_element.size(), formula.cnf().variables()));
    WeightRecorder recorder(std::move(by_element));
    WeightRecorder::Term term{weights.common};
    for (Element element = formula.counted(); element < weights.magnitudes.size(); ++element) {
        heartbeat.tick(term.weight.magnitude.words().size());
        recorder.add_free(term, element);
    }
    count_pieces(formula, recorder, term, settings, heartbeat);
    return term.weight;
}

Diagram compile_cnf(const Countable& formula, const CnfCountSettings& settings,
                    std::size_t most_bytes, Heartbeat& heartbeat) {
    Diagram diagram(formula.lifting());
    DiagramRecorder recorder(diagram, most_bytes);
    auto term = recorder.open();
    for (Element element = formula.counted(); element < diagram.elements(); ++element) {
        recorder.add_free(term, element);
    }
    count_pieces(formula, recorder, term, settings, heartbeat);
    diagram.set_root(static_cast<Diagram::NodeId>(recorder.close(term)));
    return diagram;
}

}  // namespace allsat2
