// A depth-first search through gates that meets no dead end.
//
// A *task* is a gate with a range of grades (see grading.hpp). It is *open* if all the gate's
// models fit, and only then can a free element be a don't-care. A task is done by one of its terms,
// and two parts share the range like this. For some grades of the left part the right one is open,
// and those are taken together. Each other grade is taken alone.

#include "diagram/walks/gate_rows.hpp"

#include <cassert>

#include "diagram/walks/cheapest.hpp"

namespace allsat2 {
namespace {

class GateRows final : public RowMaker {
  public:
    GateRows(const Gates& gates, Grading grading, WalkBudget budget)
        : RowMaker(gates.lifting().all_zero),
          gates_(gates),
          grading_(std::move(grading)),
          heartbeat_(budget.heartbeat) {
        if (!is_open(gates.root(), grading_.wanted())) {
            const std::vector<std::int8_t> no_costs(gates.elements());
            Reachable arithmetic(grading_, no_costs, heartbeat_);
            reachable_.emplace(gates, arithmetic, Keep::all, budget);
        }
        // Like any branch, the root is tried when the search backs up to it.
        tasks_.push_back({gates.root(), grading_.wanted(), none});
        branches_.push_back(first_branch(0));
    }

    bool advance() override {
        for (; !branches_.empty(); branches_.pop_back()) {
            if (!take(branches_.back())) continue;
            while (next_task_ != none) {
                if (write_if_dont_care(tasks_[next_task_])) continue;
                branches_.push_back(first_branch(next_task_));
                [[maybe_unused]] const bool has_way = take(branches_.back());
                assert(has_way);
            }
            return true;
        }
        return false;
    }

  private:
    // Which grades a gate has is which have a least cost.
    using Reachable = CheapestArithmetic<std::int8_t>;

    struct Task {
        GateId gate;
        Range grades;
        std::uint32_t next;  // Tasks form lists, which share their ends.
    };

    // The next way to try for a task, and what to go back to for that.
    struct Branch {
        std::uint32_t task;
        std::uint32_t term;
        Grade least_left;
        std::uint32_t tasks, written;
        PartialRow::Mark mark;
    };

    static constexpr Grade any_grade = std::numeric_limits<Grade>::min();

    Branch first_branch(std::uint32_t task) const {
        return {task,
                0,
                any_grade,
                static_cast<std::uint32_t>(tasks_.size()),
                static_cast<std::uint32_t>(written_.size()),
                row.mark()};
    }

    bool is_open(GateId gate, Range grades) const { return grades.holds(grading_.extent(gate)); }

    bool has_model(GateId gate, Range grades) const {
        if (gate == none) return grades.holds(0);
        if (is_open(gate, grades)) return true;
        const Reachable::Value& value = (*reachable_)[gate];
        grades = grades & value.kept;
        for (Grade grade = grades.least; grade <= grades.most; ++grade) {
            if (value.at(grade)) return true;
        }
        return false;
    }

    bool write_if_dont_care(const Task& task) {
        if (!gates_.is_free(task.gate) || !is_open(task.gate, task.grades)) return false;
        const Element element = gates_.choice_of(task.gate);
        if (gates_.lifting().columns[element].size() != 1) return false;
        row.write_dont_care(gates_.lifting().columns[element]);
        written_.push_back(element);
        next_task_ = task.next;
        return true;
    }

    // Takes the branch's way or a later one, and moves it past that. False if there is none left.
    bool take(Branch& branch) {
        const Task task = tasks_[branch.task];
        const auto terms = gates_.terms(task.gate);
        for (; branch.term < terms.size(); ++branch.term, branch.least_left = any_grade) {
            const Gates::Term& term = terms[branch.term];
            const Range grades = task.grades - just(grading_.step(gates_.ones(term)));
            heartbeat_.tick(1 + term.ones);
            if (term.right == none) {
                if (!has_model(term.left, grades)) continue;
                enter(branch, term, grades, {});
                ++branch.term;
                return true;
            }
            const Range right = grading_.extent(term.right);
            const Range lefts = grading_.extent(term.left) & (grades - right);
            const Range leaving_open{grades.least - right.least, grades.most - right.most};
            for (Grade least = std::max(lefts.least, branch.least_left); least <= lefts.most;) {
                heartbeat_.tick();
                const Range left{least, leaving_open.holds(least) ? leaving_open.most : least};
                least = left.most + 1;
                if (has_model(term.left, left) && has_model(term.right, grades - left)) {
                    enter(branch, term, left, grades - left);
                    branch.least_left = least;
                    return true;
                }
            }
        }
        return false;
    }

    void enter(const Branch& branch, const Gates::Term& term, Range left, Range right) {
        assert(branch.task < branch.tasks && branch.tasks <= tasks_.size());
        assert(branch.written <= written_.size());
        const Lists<Column>& columns = gates_.lifting().columns;
        for (; written_.size() > branch.written; written_.pop_back()) {
            row.write(columns[written_.back()], false);
        }
        row.return_to(branch.mark);
        tasks_.resize(branch.tasks);

        for (const Element element : gates_.ones(term)) {
            row.write(columns[element], true);
            written_.push_back(element);
        }
        next_task_ = tasks_[branch.task].next;
        for (const auto& [part, grades] : {std::pair(term.right, right), {term.left, left}}) {
            if (part == none) continue;
            // Clipping keeps the ends of ranges from growing along the way.
            tasks_.push_back({part, grades & grading_.extent(part), next_task_});
            next_task_ = static_cast<std::uint32_t>(tasks_.size() - 1);
        }
    }

    const Gates& gates_;
    const Grading grading_;
    Heartbeat& heartbeat_;
    std::optional<Walk<Reachable>> reachable_;  // needless if all tasks are open
    std::vector<Task> tasks_;
    std::uint32_t next_task_ = none;
    std::vector<Branch> branches_;
    std::vector<Element> written_;  // those that are not 0 in the row
};

}  // namespace

std::unique_ptr<RowMaker> list_rows(const Gates& gates, std::optional<Range> sizes,
                                    WalkBudget budget) {
    if (gates.size() == 0) return nullptr;
    Grading grading(gates, sizes, budget);
    if (grading.wanted().empty()) return nullptr;
    return std::make_unique<GateRows>(gates, std::move(grading), budget);
}

}  // namespace allsat2
