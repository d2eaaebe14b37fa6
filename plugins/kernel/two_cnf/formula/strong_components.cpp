// Tarjan's algorithm, on an explicit stack since a path can be as long as the input.
//
// A depth-first search gives each literal the time at which it was entered, and tracks the earliest
// unfinished literal that it can reach. A literal that reaches none before itself is the root of a
// component, which holds all unfinished literals that were entered since.

#include "two_cnf/formula/strong_components.hpp"

#include <algorithm>
#include <cassert>

#include "support/tuning.hpp"

namespace allsat2 {
namespace {

class Tarjan {
  public:
    Tarjan(const Implications& implications, const Assignment& assignment, Heartbeat& heartbeat)
        : implications_(implications), heartbeat_(heartbeat), lowest_(implications.size()) {
        result_.number.assign(implications.size(), none);
        result_.order.reserve(implications.size() - 2 * assignment.mark());
        // Decided variables are no part of the graph.
        for (const Literal literal : assignment.since(0)) {
            lowest_[literal.code] = lowest_[(~literal).code] = finished;
        }
    }

    StrongComponents run(bool zeros_first) && {
        for (std::uint32_t code = 0; zeros_first && code < lowest_.size(); code += 2) {
            if (lowest_[code] == unvisited) explore({code});
        }
        for (std::uint32_t code = 0; code < lowest_.size(); ++code) {
            if (code + tuning::memory::roots_ahead < lowest_.size()) {
                prefetch_heads({code + tuning::memory::roots_ahead});
            }
            if (lowest_[code] == unvisited) explore({code});
        }
        assert(numbers_fall_along_arcs());
        return std::move(result_);
    }

  private:
    // The two values of lowest_ that are no times.
    static constexpr std::uint32_t unvisited = 0;
    static constexpr std::uint32_t finished = none;

    struct PathEntry {
        Literal literal;
        std::uint32_t time;
        std::uint32_t next_arc;
    };

    bool numbers_fall_along_arcs() const {
        for (const Literal tail : result_.order) {
            for (const Literal head : implications_[tail.code]) {
                const std::uint32_t number = result_.number[head.code];
                if (number != none && number > result_.number[tail.code]) return false;
            }
        }
        return true;
    }

    void prefetch_heads(Literal tail) const {
        for (const Literal head : implications_[tail.code]) {
            prefetch(&lowest_[head.code]);
            prefetch(&result_.number[head.code]);
            implications_.prefetch_key(head.code);
        }
    }

    void enter(Literal literal) {
        assert(lowest_[literal.code] == unvisited);
        prefetch_heads(literal);
        lowest_[literal.code] = ++clock_;
        path_.push_back({literal, clock_, 0});
        unfinished_.push_back(literal);
    }

    void explore(Literal root) {
        enter(root);
        while (!path_.empty()) {
            heartbeat_.tick();
            PathEntry& entry = path_.back();
            std::uint32_t& lowest = lowest_[entry.literal.code];
            const auto arcs = implications_[entry.literal.code];
            if (entry.next_arc == arcs.size()) {
                if (lowest == entry.time) close_component(entry.literal);
                path_.pop_back();
            } else if (const Literal head = arcs[entry.next_arc]; lowest_[head.code] == unvisited) {
                enter(head);  // The arc is looked at again on return.
            } else {
                lowest = std::min(lowest, lowest_[head.code]);
                ++entry.next_arc;
            }
        }
        assert(unfinished_.empty());
    }

    void close_component(Literal root) {
        Literal member;
        do {
            member = unfinished_.back();
            unfinished_.pop_back();
            assert(result_.number[member.code] == none);
            lowest_[member.code] = finished;
            result_.number[member.code] = components_;
            result_.order.push_back(member);
        } while (member != root);
        ++components_;
    }

    const Implications& implications_;
    Heartbeat& heartbeat_;
    std::vector<std::uint32_t> lowest_;  // the earliest unfinished time that a literal reaches
    std::vector<PathEntry> path_;
    std::vector<Literal> unfinished_;
    std::uint32_t clock_ = 0;
    std::uint32_t components_ = 0;
    StrongComponents result_;
};

}  // namespace

StrongComponents find_strong_components(const Implications& implications,
                                        const Assignment& assignment, Heartbeat& heartbeat,
                                        bool zeros_first) {
    return Tarjan(implications, assignment, heartbeat).run(zeros_first);
}

}  // namespace allsat2
