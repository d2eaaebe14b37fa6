// Splits components on occurrence lists; list_splitter.hpp says when.
//
// Variables, and clauses of over two literals, are the *nodes* of one graph; the clauses come last.
// A key lists a component's nodes. Between calls all nodes are *outside*.

#include "cnf/split/list_splitter.hpp"

#include <cassert>

#include "support/tuning.hpp"

namespace allsat2 {
namespace {

using Node = std::uint32_t;

// Writes rising nodes as their differences, seven bits to a byte, with the high bit set where
// another byte follows. No difference is 0, so zeros can fill the last word.
WordSpan write_key(std::span<const Node> nodes, std::vector<Word>& room) {
    assert(std::ranges::adjacent_find(nodes, std::greater_equal{}) == nodes.end());
    constexpr std::size_t most_bytes_for_a_node = 5;
    room.assign(nodes.size() * most_bytes_for_a_node / sizeof(Word) + 1, 0);
    auto* const first = reinterpret_cast<unsigned char*>(room.data());
    unsigned char* out = first;
    Node previous = none;
    for (const Node node : nodes) {
        Node difference = node - std::exchange(previous, node);
        for (; difference >= 0x80; difference >>= 7) *out++ = 0x80 | (difference & 0x7F);
        *out++ = static_cast<unsigned char>(difference);
    }
    return std::span(room).first((out - first + sizeof(Word) - 1) / sizeof(Word));
}

void read_key(WordSpan key, std::vector<Node>& nodes) {
    nodes.clear();
    const auto* next = reinterpret_cast<const unsigned char*>(key.data());
    const auto* const end = next + key.size_bytes();
    Node node = none;
    while (next != end && *next != 0) {
        unsigned shift = 0;
        for (; *next >= 0x80; shift += 7) node += (*next++ & 0x7Fu) << shift;
        node += Node{*next++} << shift;
        nodes.push_back(node);
    }
}

class ListSplitter final : public Splitter {
  public:
    ListSplitter(const Cnf& cnf, Heartbeat& heartbeat)
        : cnf_(cnf),
          variables_(static_cast<Node>(cnf.variables())),
          has_hidden_(std::ranges::count(cnf.shown, false) > 0) {
        for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
            assert(cnf.clauses[clause].size() >= 2);
            if (cnf.clauses[clause].size() > 2) long_clauses_.add_list(cnf.clauses[clause]);
        }
        states_.resize(variables_ + long_clauses_.size(), outside);
        labels_.resize(states_.size());
        implied_ = implications_of(cnf, heartbeat);
        clauses_with_ = Lists<Node>(2 * variables_, heartbeat, [&](auto add) {
            for (Node clause = variables_; clause < states_.size(); ++clause) {
                for (const Literal literal : literals_of(clause)) add(literal.code, clause);
            }
        });
        neighbours_ = Lists<Node>(states_.size(), heartbeat, [&](auto add) {
            for (Literal literal{0}; literal.code < 2 * variables_; ++literal.code) {
                const Variable variable = literal.variable();
                for (const Literal head : implied_[literal.code]) add(variable, head.variable());
                for (const Node clause : clauses_with_[literal.code]) {
                    add(variable, clause);
                    add(clause, variable);
                }
            }
        });
    }

    void split_root(Outcome& outcome) override {
        nodes_.resize(states_.size());
        std::iota(nodes_.begin(), nodes_.end(), 0);
        set_states(open);
        outcome.literals.clear();
        take_apart(outcome);
    }

    Variable choose_pivot(WordSpan key, PivotRule rule) override {
        enter(key);
        Variable pivot = none;
        if (rule == PivotRule::in_order) {
            const auto first =
                std::ranges::find_if(nodes_, [&](Node node) { return is_shown(node); });
            if (first != nodes_.end()) pivot = *first;
        } else if (rule == PivotRule::in_long_clause) {
            if (const Node clause = long_clause(); clause != none) {
                pivot = busiest(neighbours_[clause], true);
            }
        }
        if (pivot == none) pivot = busiest(entered_variables(), true);
        if (pivot == none) pivot = busiest(entered_variables(), false);
        set_states(outside);
        assert(pivot != none);
        return pivot;
    }

    bool has_long_clause(WordSpan key) override {
        enter(key);
        const bool found = long_clause() != none;
        set_states(outside);
        return found;
    }

    bool has_hidden() const override { return has_hidden_; }

    bool split(WordSpan key, Literal literal, Outcome& outcome) override {
        enter(key);
        if (!propagate(literal)) {
            set_states(outside);
            return false;
        }
        outcome.literals.clear();
        for (const Literal follower : trail_) {
            if (cnf_.shown[follower.variable()]) outcome.literals.push_back(follower);
        }
        take_apart(outcome);
        return true;
    }

    void collect(WordSpan key, TwoCnfPart& part) override {
        enter(key);
        for (const Variable variable : entered_variables()) part.add_variable(variable);
        for (const Variable variable : entered_variables()) {
            for (const Literal tail : {Literal::of(variable, false), Literal::of(variable, true)}) {
                items_ += implied_[tail.code].size();
                for (const Literal head : implied_[tail.code]) {
                    if (head > tail && is_open(head)) part.add_clause(~tail, head);
                }
            }
        }
        for (const Node clause : entered_clauses()) {
            const auto [first, second] = two_open_literals(clause);
            assert(second != no_literal);
            part.add_clause(first, second);
        }
        set_states(outside);
    }

    Steps steps() const override { return tuning::split::steps_for_an_item * items_; }

  private:
    // An open variable is undecided, and an open clause is live.
    enum State : std::uint8_t { is_false, is_true, open, outside };

    LiteralSpan literals_of(Node clause) const { return long_clauses_[clause - variables_]; }
    bool is_shown(Node node) const { return node < variables_ && cnf_.shown[node]; }
    bool is_open(Literal literal) const { return states_[literal.variable()] == open; }
    bool is_falsified(Literal literal) const {
        return states_[literal.variable()] == (literal.value() ? is_false : is_true);
    }

    void enter(WordSpan key) {
        read_key(key, nodes_);
        assert(std::ranges::all_of(nodes_, [&](Node node) { return states_[node] == outside; }));
        set_states(open);
        items_ += tuning::split::items_for_a_call + nodes_.size();
    }
    void set_states(State state) {
        for (const Node node : nodes_) states_[node] = state;
    }
    std::span<const Node> entered_clauses() const {
        return {std::ranges::lower_bound(nodes_, variables_), nodes_.end()};
    }

    std::span<const Node> entered_variables() const {
        return std::span(nodes_).first(nodes_.size() - entered_clauses().size());
    }

    // The first with over two open literals, or none.
    Node long_clause() const {
        const auto is_open_node = [&](Node node) { return states_[node] == open; };
        for (const Node clause : entered_clauses()) {
            if (std::ranges::count_if(neighbours_[clause], is_open_node) > 2) return clause;
        }
        return none;
    }

    // The first of the open candidates that have the most open neighbours, or none.
    Variable busiest(std::span<const Variable> candidates, bool shown) {
        const auto is_open_node = [&](Node node) { return states_[node] == open; };
        Variable best = none;
        std::ptrdiff_t most = 0;
        for (const Variable variable : candidates) {
            if (!is_open_node(variable) || is_shown(variable) != shown) continue;
            if (std::ssize(neighbours_[variable]) <= most) continue;
            items_ += neighbours_[variable].size();
            const auto degree = std::ranges::count_if(neighbours_[variable], is_open_node);
            if (degree > most) best = variable;
            most = std::max(most, degree);
        }
        return best;
    }

    // As many as it has, and then no literal.
    std::array<Literal, 2> two_open_literals(Node clause) {
        std::array<Literal, 2> found{no_literal, no_literal};
        std::size_t size = 0;
        for (const Literal literal : literals_of(clause)) {
            ++items_;
            if (is_open(literal)) found[size++] = literal;
            if (size == found.size()) break;
        }
        return found;
    }

    // The clauses that it satisfies leave at once, so that an open clause has no true literal.
    void make_true(Literal literal) {
        assert(is_open(literal));
        states_[literal.variable()] = literal.value() ? is_true : is_false;
        trail_.push_back(literal);
        items_ += 1 + clauses_with_[literal.code].size();
        for (const Node clause : clauses_with_[literal.code]) states_[clause] = outside;
    }

    // An implied literal that is outside holds already, or it would have decided the other.
    bool propagate(Literal pivot) {
        trail_.clear();
        make_true(pivot);
        for (std::size_t next = 0; next < trail_.size(); ++next) {
            const Literal literal = trail_[next];
            items_ += implied_[literal.code].size() + clauses_with_[(~literal).code].size();
            for (const Literal head : implied_[literal.code]) {
                if (is_falsified(head)) return false;
                if (is_open(head)) make_true(head);
            }
            for (const Node clause : clauses_with_[(~literal).code]) {
                if (states_[clause] != open) continue;
                const auto [first, second] = two_open_literals(clause);
                if (first == no_literal) return false;
                if (second == no_literal) make_true(first);
            }
        }
        return true;
    }

    bool is_in_live_clause(Literal literal) {
        const auto implied = implied_[(~literal).code];
        const auto clauses = clauses_with_[literal.code];
        items_ += 1 + (implied.size() + clauses.size()) / 2;
        return std::ranges::any_of(implied, [&](Literal other) { return is_open(other); }) ||
               std::ranges::any_of(clauses, [&](Node clause) { return states_[clause] == open; });
    }

    // A hidden literal whose opposite is in no live clause may as well be true. Without that, the
    // helpers of an encoding would stay, and make components differ that mean the same.
    void assign_pure_literals() {
        queue_.clear();
        const auto enqueue = [&](Node node) {
            if (states_[node] == open && !cnf_.shown[node]) queue_.push_back(node);
        };
        std::ranges::for_each(entered_variables(), enqueue);
        while (!queue_.empty()) {
            const Literal zero = Literal::of(queue_.back(), false);
            queue_.pop_back();
            if (!is_open(zero)) continue;
            const Literal pure = is_in_live_clause(zero) ? zero : ~zero;
            if (pure == zero && is_in_live_clause(~zero)) continue;
            for (const Literal other : implied_[(~pure).code]) enqueue(other.variable());
            for (const Node clause : clauses_with_[pure.code]) {
                if (states_[clause] == open) std::ranges::for_each(neighbours_[clause], enqueue);
            }
            make_true(pure);
        }
    }

    // Gives the open nodes that `start` is linked to a label, and returns how many they are.
    std::uint32_t label_from(Node start, std::uint32_t label, std::size_t open_nodes) {
        queue_.assign(1, start);
        states_[start] = outside;
        // Dense formulas have all their nodes reached long before all are explored.
        for (std::size_t next = 0; next < queue_.size() && queue_.size() < open_nodes; ++next) {
            items_ += 2 + neighbours_[queue_[next]].size();
            for (const Node other : neighbours_[queue_[next]]) {
                if (states_[other] != open) continue;
                states_[other] = outside;
                queue_.push_back(other);
            }
        }
        for (const Node node : queue_) labels_[node] = label;
        return static_cast<std::uint32_t>(queue_.size());
    }

    // Leaves all nodes outside.
    void take_apart(Outcome& outcome) {
        if (has_hidden_) assign_pure_literals();
        std::erase_if(nodes_, [&](Node node) {
            if (states_[node] != open) states_[node] = outside;
            return states_[node] == outside;
        });
        // Sorting by counting keeps the nodes of each component in rising order.
        ends_.clear();
        std::uint32_t labelled = 0;
        for (const Node node : nodes_) {
            if (states_[node] != open) continue;
            const auto label = static_cast<std::uint32_t>(ends_.size());
            ends_.push_back(labelled);
            labelled += label_from(node, label, nodes_.size() - labelled);
        }
        assert(labelled == nodes_.size());
        sorted_.resize(nodes_.size());
        for (const Node node : nodes_) sorted_[ends_[labels_[node]]++] = node;
        items_ += 2 * nodes_.size();

        outcome.dont_cares.clear();
        outcome.components.clear();
        outcome.keys.clear();
        std::uint32_t start = 0;
        for (const std::uint32_t end : ends_) {
            add_component(std::span(sorted_).subspan(start, end - start), outcome);
            start = end;
        }
    }

    void add_component(std::span<const Node> nodes, Outcome& outcome) {
        const auto shown = static_cast<std::uint32_t>(
            std::ranges::count_if(nodes, [&](Node node) { return is_shown(node); }));
        if (nodes.size() == 1) {
            assert(nodes.front() < variables_);  // A live clause has variables.
            if (shown > 0) outcome.dont_cares.push_back(nodes.front());
            return;
        }
        const WordSpan key = write_key(nodes, key_);
        outcome.components.push_back({static_cast<std::uint32_t>(outcome.keys.size()),
                                      static_cast<std::uint32_t>(key.size()), shown});
        outcome.keys.insert(outcome.keys.end(), key.begin(), key.end());
    }

    const Cnf& cnf_;
    const Node variables_;
    const bool has_hidden_;
    Lists<Literal> long_clauses_;
    Implications implied_;
    Lists<Node> clauses_with_;  // by literal code
    Lists<Node> neighbours_;    // by node
    std::vector<State> states_;
    Steps items_ = 0;  // of lists, that it has gone through

    // Room for one call.
    std::vector<Node> nodes_;
    std::vector<Literal> trail_;
    std::vector<Node> queue_;
    std::vector<std::uint32_t> labels_;  // by node
    std::vector<std::uint32_t> ends_;    // by label, in sorted_
    std::vector<Node> sorted_;
    std::vector<Word> key_;
};

}  // namespace

std::unique_ptr<Splitter> make_list_splitter(const Cnf& cnf, Heartbeat& heartbeat) {
    return std::make_unique<ListSplitter>(cnf, heartbeat);
}

}  // namespace allsat2
