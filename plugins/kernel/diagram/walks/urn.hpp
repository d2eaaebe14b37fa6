// An *urn* numbers the models of some sizes, and gives each as many *ranks* as it weighs, up to a
// common factor. So drawing a rank uniformly draws a model exactly by its weight. No weight may be
// negative.

#pragma once

#include <memory>

#include "diagram/walks/weights.hpp"

namespace allsat2 {

class Urn {
  public:
    Urn(std::shared_ptr<const Gates>, std::optional<Range> sizes, const ColumnWeights&, WalkBudget);

    std::size_t width() const { return gates_->lifting().all_zero.size(); }
    const Natural& count() const { return count_; }

    // Appends the pattern of the model with this rank, which must be below count().
    void append_model(Natural rank, std::string& patterns, Heartbeat&) const;

    // The rank of a model, by the values of its elements; nothing if it has another size. Only for
    // an urn without weights.
    std::optional<Natural> rank_of(const std::vector<bool>& values, Heartbeat&) const;

  private:
    // One of the models of a gate that have this grade.
    struct Place {
        GateId gate;
        Grade grade;
        Natural rank;
    };

    Natural total(GateId, Grade) const;
    // The grades that the left part can have, if both parts together have this one.
    Range splits(const Gates::Term&, Grade) const;
    // The total of a term's parts, over these splits.
    Natural total_of_parts(const Gates::Term&, Grade, Range splits, Heartbeat&) const;
    // What a term's own 1s weigh, and the 0s that only the rest of its gate mentions.
    Natural own_weight(GateId, const Gates::Term&) const;
    const Gates::Term& choose_term(Place&, Heartbeat&) const;
    void split(const Gates::Term&, Place, std::vector<Place>& waiting, Heartbeat&) const;

    std::shared_ptr<const Gates> gates_;
    Weights weights_;
    std::optional<Grading> grading_;
    std::optional<Walk<SeriesArithmetic>> series_;
    Natural count_;
};

}  // namespace allsat2
