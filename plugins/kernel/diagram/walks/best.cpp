// Lawler's method on gates, with the least costs of cheapest.hpp as exact bounds.
//
// A model is built by a *descent* from the root, which takes one *option* at each *step*: the
// root's grade, or a gate's term with the grade of its left part. The cheapest options give the
// cheapest model. Any other model is a *detour* from one found before: it takes the same options up
// to some step after that one's own detour, another there, and then the cheapest again.

#include "diagram/walks/best.hpp"

#include <cassert>
#include <set>

#include "diagram/walks/cheapest.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

template <class Cost>
class BestModels final : public RowMaker {
  public:
    BestModels(const Gates& gates, Grading grading, std::vector<Cost> costs, std::size_t models,
               WalkBudget budget)
        : RowMaker(gates.lifting().all_zero),
          gates_(gates),
          grading_(std::move(grading)),
          costs_(std::move(costs)),
          budget_(budget),
          arithmetic_(grading_, costs_, budget.heartbeat),
          cheapest_(gates, arithmetic_, Keep::all, budget),
          models_left_(models) {
        candidates_.emplace();
    }

    bool advance() override {
        if (models_left_ == 0 || candidates_.empty()) return false;
        --models_left_;
        const Candidate candidate = std::move(candidates_.extract(candidates_.begin()).value());
        found_.push_back(candidate.detour);
        const std::size_t bytes =
            found_.size() * sizeof(Detour) +
            candidates_.size() * (sizeof(Candidate) + tuning::diagram::bytes_of_a_link);
        if (bytes > budget_.most_bytes) throw std::bad_alloc();
        return descend(candidate.regret);
    }

  private:
    struct Detour {
        std::size_t from = 0;    // among the models found
        std::uint32_t step = 0;  // counted from 1; 0 for the first model, which takes no detour
        std::uint32_t option = 0;
    };
    struct Candidate {
        Cost regret{};  // how much more it costs than the first model
        Detour detour;

        bool operator<(const Candidate& other) const { return regret < other.regret; }
    };
    struct Option {
        Cost cost;
        const Gates::Term* term;
        Grade left, right;
    };

    // False if no model has a wanted grade.
    bool descend(const Cost& regret) {
        std::vector<Detour> ahead;  // the next is last
        for (Detour detour = found_.back(); detour.step > 0; detour = found_[detour.from]) {
            ahead.push_back(detour);
        }
        std::uint32_t step = 0;
        const auto choose = [&]() -> const Option& {
            ++step;
            assert(!options_.empty());
            if (!ahead.empty() && ahead.back().step == step) {
                const std::uint32_t option = ahead.back().option;
                ahead.pop_back();
                return options_[option];
            }
            const Option& best = *std::ranges::min_element(options_, std::less{}, &Option::cost);
            if (ahead.empty() && models_left_ > 0) propose_detours(step, best, regret);
            return best;
        };

        for (const Element element : ones_) row.write(gates_.lifting().columns[element], false);
        ones_.clear();
        list_grades_of_root();
        if (options_.empty()) return false;
        std::vector<std::pair<GateId, Grade>> waiting{{gates_.root(), choose().left}};
        while (!waiting.empty()) {
            list_options(waiting.back().first, waiting.back().second);
            waiting.pop_back();
            const Option& option = choose();
            for (const Element element : gates_.ones(*option.term)) {
                row.write(gates_.lifting().columns[element], true);
                ones_.push_back(element);
            }
            if (option.term->right != none) waiting.emplace_back(option.term->right, option.right);
            if (option.term->left != none) waiting.emplace_back(option.term->left, option.left);
        }
        assert(ahead.empty());
        return true;
    }

    void list_grades_of_root() {
        options_.clear();
        for (Grade grade = grading_.wanted().least; grade <= grading_.wanted().most; ++grade) {
            if (const Cost* cost = least_cost(gates_.root(), grade)) {
                options_.push_back({*cost, nullptr, grade, 0});
            }
        }
    }

    void list_options(GateId gate, Grade grade) {
        options_.clear();
        for (const Gates::Term& term : gates_.terms(gate)) {
            Cost own{};
            for (const Element element : gates_.ones(term)) own += costs_[element];
            const Grade rest = grade - grading_.step(gates_.ones(term));
            const Range lefts = term.right == none ? just(rest)
                                                   : cheapest_[term.left].kept &
                                                         (just(rest) - cheapest_[term.right].kept);
            budget_.heartbeat.tick(1 + term.ones + lefts.size());
            for (Grade left = lefts.least; left <= lefts.most; ++left) {
                const Cost* first = least_cost(term.left, left);
                const Cost* second = least_cost(term.right, rest - left);
                if (!first || !second) continue;
                options_.push_back({own, &term, left, rest - left});
                options_.back().cost += *first;
                options_.back().cost += *second;
            }
        }
    }

    // An absent part has one model, of grade 0.
    const Cost* least_cost(GateId gate, Grade grade) const {
        if (gate == none) return grade == 0 ? &nothing_ : nullptr;
        return cheapest_[gate].at(grade);
    }

    // Of candidates that cost the same, the earlier comes first. So asking for more models does not
    // change the first ones.
    void propose_detours(std::uint32_t step, const Option& best, const Cost& regret) {
        for (std::uint32_t option = 0; option < options_.size(); ++option) {
            if (&options_[option] == &best) continue;
            Candidate candidate{regret, {found_.size() - 1, step, option}};
            candidate.regret += options_[option].cost;
            candidate.regret -= best.cost;
            if (candidates_.size() >= models_left_) {
                if (!(candidate < *candidates_.rbegin())) continue;
                candidates_.erase(std::prev(candidates_.end()));
            }
            candidates_.insert(std::move(candidate));
        }
        assert(candidates_.size() <= models_left_);
    }

    const Gates& gates_;
    const Grading grading_;
    const std::vector<Cost> costs_;  // by element
    const Cost nothing_{};
    const WalkBudget budget_;
    CheapestArithmetic<Cost> arithmetic_;
    const Walk<CheapestArithmetic<Cost>> cheapest_;
    std::size_t models_left_;
    std::vector<Detour> found_;
    std::multiset<Candidate> candidates_;
    std::vector<Option> options_;  // of the current step
    std::vector<Element> ones_;    // of the current model
};

}  // namespace

std::unique_ptr<RowMaker> list_best(const Gates& gates, std::optional<Range> sizes,
                                    std::span<const Integer> by_column, std::size_t models,
                                    WalkBudget budget) {
    assert(by_column.size() == gates.lifting().all_zero.size());
    if (gates.size() == 0) return nullptr;
    Grading grading(gates, sizes, budget);
    if (grading.wanted().empty()) return nullptr;

    std::vector<Integer> costs(gates.elements());
    Natural bound;
    for (Element element = 0; element < costs.size(); ++element) {
        for (const Column column : gates.lifting().columns[element]) {
            const Integer& cost = by_column[column.index];
            if (column.switched) {
                costs[element] -= cost;
            } else {
                costs[element] += cost;
            }
        }
        bound += costs[element].magnitude;
    }
    // A regret and two costs must fit a word together.
    constexpr unsigned bits_for_sign_and_sums = 4;
    if (bound >= Natural(Word{1} << (word_bits - bits_for_sign_and_sums))) {
        return std::make_unique<BestModels<Integer>>(gates, std::move(grading), std::move(costs),
                                                     models, budget);
    }
    std::vector<std::int64_t> small;
    for (const Integer& cost : costs) {
        const auto magnitude = static_cast<std::int64_t>(cost.magnitude.words()[0]);
        small.push_back(cost.is_negative ? -magnitude : magnitude);
    }
    return std::make_unique<BestModels<std::int64_t>>(gates, std::move(grading), std::move(small),
                                                      models, budget);
}

}  // namespace allsat2
