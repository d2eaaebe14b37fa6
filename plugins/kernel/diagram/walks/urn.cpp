// From a rank to its model, and back; urn.hpp has the definitions.
//
// Ranks go by grade, then by term, then by the grade of the left part. What is left has a digit for
// each of the two parts.

#include "diagram/walks/urn.hpp"

#include <cassert>

namespace allsat2 {

Urn::Urn(std::shared_ptr<const Gates> gates, std::optional<Range> sizes,
         const ColumnWeights& by_column, WalkBudget budget)
    : gates_(std::move(gates)), weights_(gates_->lifting(), by_column, budget.heartbeat) {
    if (gates_->size() == 0) return;
    if (grading_.emplace(*gates_, sizes, budget).wanted().empty()) return;
    SeriesArithmetic arithmetic(*grading_, weights_.magnitudes, budget.heartbeat);
    series_.emplace(*gates_, arithmetic, Keep::all, budget);
    count_ = (*series_)[gates_->root()].sum(grading_->wanted());
}

// An absent part has one model, of grade 0.
Natural Urn::total(GateId gate, Grade grade) const {
    return gate == none ? Natural(grade == 0) : Natural((*series_)[gate].total(grade));
}

Range Urn::splits(const Gates::Term& term, Grade grade) const {
    if (term.right == none) return just(grade);
    return (*series_)[term.left].kept & (just(grade) - (*series_)[term.right].kept);
}

Natural Urn::total_of_parts(const Gates::Term& term, Grade grade, Range splits,
                            Heartbeat& heartbeat) const {
    Natural sum;
    for (Grade left = splits.least; left <= splits.most; ++left) {
        sum += total(term.left, left) *= total(term.right, grade - left);
        heartbeat.tick(sum.words().size() * sum.words().size());
    }
    return sum;
}

Natural Urn::own_weight(GateId gate, const Gates::Term& term) const {
    assert(!weights_.magnitudes.empty());
    const Scope empty;
    const auto scope_of = [&](GateId part) -> const Scope& {
        return part == none ? empty : (*series_)[part].scope;
    };
    Scope mentioned;
    mentioned.become_union(scope_of(term.left), scope_of(term.right));
    Product weight;
    for (const Element element : gates_->ones(term)) {
        mentioned.insert(element);
        weight.multiply_by(weights_.magnitudes[element][1]);
    }
    scope_of(gate).for_each_beyond(
        mentioned, [&](Element element) { weight.multiply_by(weights_.magnitudes[element][0]); });
    return weight.take();
}

// Leaves the grade and the rank that the term's parts have together.
const Gates::Term& Urn::choose_term(Place& place, Heartbeat& heartbeat) const {
    const auto terms = gates_->terms(place.gate);
    for (const Gates::Term& term : terms) {
        const Grade grade = place.grade - grading_->step(gates_->ones(term));
        if (&term != &terms.back() || !weights_.magnitudes.empty()) {
            const Natural parts = total_of_parts(term, grade, splits(term, grade), heartbeat);
            Natural ranks = parts;
            if (!weights_.magnitudes.empty()) ranks *= own_weight(place.gate, term);
            if (place.rank >= ranks) {
                place.rank -= ranks;
                continue;
            }
            place.rank = place.rank.divide_by(parts);
        }
        place.grade = grade;
        return term;
    }
    throw UnsoundDiagram();
}

void Urn::split(const Gates::Term& term, Place place, std::vector<Place>& waiting,
                Heartbeat& heartbeat) const {
    if (term.right == none) {
        if (term.left != none) waiting.push_back({term.left, place.grade, std::move(place.rank)});
        return;
    }
    const Range lefts = splits(term, place.grade);
    for (Grade left = lefts.least; left <= lefts.most; ++left) {
        if (left < lefts.most) {
            const Natural ranks = total_of_parts(term, place.grade, just(left), heartbeat);
            if (place.rank >= ranks) {
                place.rank -= ranks;
                continue;
            }
        }
        const Natural radix = total(term.left, left);
        if (radix.is_zero()) break;
        waiting.push_back({term.left, left, place.rank.divide_by(radix)});
        waiting.push_back({term.right, place.grade - left, std::move(place.rank)});
        return;
    }
    throw UnsoundDiagram();
}

void Urn::append_model(Natural rank, std::string& patterns, Heartbeat& heartbeat) const {
    assert(rank < count_);
    const Diagram::Lifting& lifting = gates_->lifting();
    patterns += lifting.all_zero;
    char* const pattern = patterns.data() + patterns.size() - width();
    Grade grade = grading_->wanted().least;
    for (;; ++grade) {
        const Natural ranks = total(gates_->root(), grade);
        if (rank < ranks) break;
        rank -= ranks;
    }
    std::vector<Place> waiting{{gates_->root(), grade, std::move(rank)}};
    while (!waiting.empty()) {
        Place place = std::move(waiting.back());
        waiting.pop_back();
        heartbeat.tick(place.rank.words().size() * place.rank.words().size());
        const Gates::Term& term = choose_term(place, heartbeat);
        for (const Element element : gates_->ones(term)) {
            for (const Column column : lifting.columns[element]) {
                pattern[column.index] = column.symbol(true);
            }
        }
        split(term, std::move(place), waiting, heartbeat);
    }
}

std::optional<Natural> Urn::rank_of(const std::vector<bool>& values, Heartbeat& heartbeat) const {
    if (count_.is_zero()) return std::nullopt;
    const auto value_at = [&](GateId gate) {
        return gates_->choice_of(gate) != none && values[gates_->choice_of(gate)];
    };
    // List the gates that the model leads to, each before its parts.
    std::vector<GateId> visited, waiting{gates_->root()};
    while (!waiting.empty()) {
        heartbeat.tick();
        const GateId gate = visited.emplace_back(waiting.back());
        waiting.pop_back();
        const Gates::Term& term = gates_->terms(gate)[value_at(gate)];
        if (term.left != none) waiting.push_back(term.left);
        if (term.right != none) waiting.push_back(term.right);
    }

    // Rank them in reverse, so that each finds its parts on top of this stack.
    std::vector<Place> done;
    const auto take = [&](GateId part) {
        Place place{none, 0, 0};
        if (part == none) return place;
        assert(done.back().gate == part);
        std::swap(place, done.back());
        done.pop_back();
        return place;
    };
    for (auto gate = visited.rbegin(); gate != visited.rend(); ++gate) {
        const auto terms = gates_->terms(*gate);
        const Gates::Term& term = terms[value_at(*gate)];
        const Place right = take(term.right), left = take(term.left);
        const Grade inner = left.grade + right.grade;
        Place place{*gate, inner + grading_->step(gates_->ones(term)), right.rank};
        place.rank *= total(term.left, left.grade);
        place.rank += left.rank;
        place.rank +=
            total_of_parts(term, inner, {splits(term, inner).least, left.grade - 1}, heartbeat);
        if (value_at(*gate)) {
            const Grade other = place.grade - grading_->step(gates_->ones(terms[0]));
            place.rank += total_of_parts(terms[0], other, splits(terms[0], other), heartbeat);
        }
        done.push_back(std::move(place));
    }
    assert(done.size() == 1);
    Place& root = done.back();
    if (!grading_->wanted().holds(root.grade)) return std::nullopt;
    return root.rank += (*series_)[root.gate].sum({grading_->wanted().least, root.grade - 1});
}

}  // namespace allsat2
