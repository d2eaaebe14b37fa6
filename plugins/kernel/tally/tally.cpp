// Multiplies the values of a formula's pieces, each from whichever strategy finishes it first.

#include "tally/tally.hpp"

#include "count/count_recorder.hpp"
#include "diagram/diagram_recorder.hpp"
#include "tally/race.hpp"

namespace allsat2 {
namespace {

// Adds the factors of all pieces to a term.
template <class Recorder>
void count_pieces(const Countable& formula, Recorder& recorder, typename Recorder::Term& term,
                  const TallySettings& settings, Heartbeat& heartbeat) {
    const Pieces pieces(formula.cnf(), heartbeat);
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        const Piece piece = pieces[index];
        if (!piece.cnf.shown.front()) continue;  // All its variables are hidden.
        recorder.add_factor(term, Race(piece, recorder, settings, heartbeat).run());
    }
}

}  // namespace

Natural tally_count(const Countable& formula, const TallySettings& settings, Heartbeat& heartbeat) {
    CountRecorder recorder;
    Product product;
    product.multiply_by_power_of_two(formula.free());
    count_pieces(formula, recorder, product, settings, heartbeat);
    return product.take();
}

Diagram tally_diagram(const Countable& formula, const TallySettings& settings,
                      std::size_t most_bytes, Heartbeat& heartbeat) {
    Diagram diagram = formula.new_diagram();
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
