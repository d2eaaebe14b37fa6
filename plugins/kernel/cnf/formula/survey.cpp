// Grows the regions, and answers questions by them; survey.hpp has the definitions.

#include "cnf/formula/survey.hpp"

#include <cassert>

#include "support/tuning.hpp"

namespace allsat2 {

std::vector<Literal> Survey::Region::fixed_literals() const {
    std::vector<Literal> literals;
    for (Variable variable = 0; variable < is_fixed.size(); ++variable) {
        if (is_fixed[variable]) literals.push_back(model.literal_of(variable));
    }
    return literals;
}

void Survey::focus_on(const Cnf& cnf) {
    solver_.focus_on(cnf);
    originals_.reset();
    shown_ = cnf.shown;
    switch_ = Literal::of(static_cast<Variable>(cnf.variables()), true);
    found_ = Model(cnf.variables());
    regions_.clear();
    is_complete_ = false;
    models_ = conflicts_ = asked_ = spent_ = spent_on_easy_ = 0;
}

void Survey::move_on_to(const Cnf& cnf, std::span<const Variable> originals) {
    assert(!originals_ && originals.size() == cnf.variables());
    if (asked_ == 0) return focus_on(cnf);
    originals_.emplace(originals.begin(), originals.end());
}

std::vector<Literal> Survey::translated(LiteralSpan literals) const {
    std::vector<Literal> result(literals.begin(), literals.end());
    if (!originals_) return result;
    for (Literal& own : result) own = Literal::of((*originals_)[own.variable()], own.value());
    return result;
}

Oracle::Reply Survey::ask(LiteralSpan assumptions, Steps most, Model& model) {
    using namespace tuning::survey;
    const std::vector<Literal> wanted = translated(assumptions);
    Reply all = look_up(wanted, most);
    Steps on_the_question = 0, conflicts = 0;
    while (all.verdict == Verdict::unknown && !is_complete_ && all.steps < most) {
        const Steps left = most - all.steps;
        // A solver that is often interrupted forgets much, so its slices grow.
        const Steps least_slice = overhead() + spent_ / slices_in_a_doubling;
        if (const Steps due = steps_due(); due > least_slice) {
            all.steps += go_on(std::min(due, std::max(left, least_slice)));
            all.add(look_up(wanted, most - std::min(most, all.steps)));
            continue;
        }
        // The first model is the survey's too, so there is nothing to take turns with.
        const Steps turn = overhead() + steps_of_a_first_turn + on_the_question;
        const Reply reply = ask_solver(wanted, wanted.empty() ? most : std::min(turn, left));
        all.add(reply);
        on_the_question += reply.steps;
        conflicts += reply.conflicts;
        conflicts_ += reply.conflicts;
        if (conflicts >= hard_conflicts_ || asked_ > 0) asked_ += reply.steps;
    }
    if (all.verdict != Verdict::satisfiable) return all;
    for (Variable variable = 0; variable < model.size(); ++variable) {
        const Variable original = originals_ ? (*originals_)[variable] : variable;
        model.set(Literal::of(variable, found_.literal_of(original).value()));
    }
    return all;
}

bool Survey::rules_out(Literal literal) const {
    assert(!originals_);
    return is_complete_ &&
           std::ranges::all_of(regions_, [&](const Region& one) { return one.rules_out(literal); });
}

// Where its models come easily, or without end, the search is the better way.
Steps Survey::steps_due() const {
    using namespace tuning::survey;
    const Steps earned = asked_ * lead / (1 + models_ / models_of_half_lead);
    return earned - std::min(earned, spent_ + price_of_easy_steps * spent_on_easy_);
}

// Looks for one model outside of the regions. One that comes at once costs the question nothing.
Steps Survey::go_on(Steps most) {
    const Reply reply = solver_.ask(std::array{switch_}, most, found_);
    spent_ += reply.steps;
    conflicts_ += reply.conflicts;
    is_complete_ = reply.verdict == Verdict::unsatisfiable;
    if (reply.verdict != Verdict::satisfiable) return reply.steps;
    add(found_);
    if (reply.conflicts >= hard_conflicts_) return reply.steps;
    spent_on_easy_ += reply.steps;
    return 0;
}

void Survey::add(const Model& model) {
    using namespace tuning::survey;
    ++models_;
    Region* nearest = nullptr;
    std::size_t least_distance = none;
    for (Region& region : regions_) {
        heartbeat_.tick(model.size() / variables_compared_in_a_step);
        std::size_t distance = 0;
        for (Variable variable = 0; variable < model.size(); ++variable) {
            distance += region.rules_out(model.literal_of(variable));
        }
        if (distance < least_distance) nearest = &region;
        least_distance = std::min(least_distance, distance);
    }
    const std::size_t width = std::ranges::count(shown_, true);
    const bool is_far = least_distance * near_as_part_of_all > width;
    const bool has_room = regions_.size() < std::min(most_regions, most_cells / (1 + model.size()));
    const bool is_paid = regions_.size() * hard_conflicts_ <= conflicts_;
    if (!nearest || (is_far && has_room && is_paid)) {
        nearest = &regions_.emplace_back(Region{model, shown_});
    }
    for (Variable variable = 0; variable < model.size(); ++variable) {
        if (nearest->rules_out(model.literal_of(variable))) nearest->is_fixed[variable] = false;
    }
    std::vector<Literal> blocking{~switch_};
    for (const Literal literal : nearest->fixed_literals()) blocking.push_back(~literal);
    solver_.learn(blocking);
}

// It calls the solver only once the survey is complete.
Oracle::Reply Survey::look_up(LiteralSpan assumptions, Steps most) {
    std::vector<const Region*> met;
    for (const Region& region : regions_) {
        heartbeat_.tick();
        if (std::ranges::any_of(assumptions, [&](Literal one) { return region.rules_out(one); })) {
            continue;
        }
        if (std::ranges::all_of(assumptions,
                                [&](Literal one) { return region.model.holds(one); })) {
            found_ = region.model;
            return {Verdict::satisfiable};
        }
        met.push_back(&region);
    }
    if (!is_complete_) return {};
    Reply all{Verdict::unsatisfiable};
    if (!met.empty()) {
        // Most are easy by now, and then one call does for all regions.
        const Steps turn = overhead() + tuning::survey::steps_of_a_first_turn;
        all = ask_solver({assumptions.begin(), assumptions.end()}, std::min(turn, most));
    }
    if (all.verdict != Verdict::unknown) return all;
    for (const Region* region : met) {
        all.add(ask_within(*region, assumptions, most));
        if (all.verdict != Verdict::unsatisfiable) break;
    }
    return all;
}

Oracle::Reply Survey::ask_within(const Region& region, LiteralSpan assumptions, Steps most) {
    std::vector<Literal> all = region.fixed_literals();
    std::ranges::copy_if(assumptions, std::back_inserter(all),
                         [&](Literal literal) { return !region.is_fixed[literal.variable()]; });
    return ask_solver(std::move(all), most);
}

Oracle::Reply Survey::ask_solver(std::vector<Literal> assumptions, Steps most) {
    if (!regions_.empty()) assumptions.push_back(~switch_);
    return solver_.ask(assumptions, most, found_);
}

}  // namespace allsat2
