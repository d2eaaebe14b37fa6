// Finds conflicts by following implications; conflict_graph.hpp has the definitions.

#include "two_cnf/extremes/conflict_graph.hpp"

#include <cassert>
#include <new>

#include "support/tuning.hpp"

namespace allsat2 {
namespace {

class ConflictFinder {
  public:
    ConflictFinder(const Input& input, bool maximal, Heartbeat& heartbeat)
        : input_(input),
          maximal_(maximal),
          heartbeat_(heartbeat),
          implications_(read_implications(input, heartbeat)),
          forced_(input.num_vars),
          columns_(input.num_vars, none),
          follows_high_(implications_.size()),
          last_reached_from_(implications_.size(), none) {
        [[maybe_unused]] const bool consistent =
            assign_units(input, implications_, forced_, heartbeat);
        assert(consistent);
        std::vector<Literal> reached;
        for (std::uint32_t column = 0; column < input.shown.size(); ++column) {
            columns_[high(column).variable()] = column;
            if (!forced_.decided(high(column).variable())) reached.push_back(high(column));
        }
        for (const Literal literal : reached) follows_high_[literal.code] = true;
        follow(reached,
               [&](Literal literal) { return !std::exchange(follows_high_[literal.code], 1); });
    }

    // The columns that must be low if this one is high. They include it if it cannot be high.
    void find_lows(std::uint32_t column, std::vector<std::uint32_t>& lows) {
        lows.clear();
        if (forced_.holds(~high(column))) lows.push_back(column);
        if (forced_.decided(high(column).variable())) return;
        reached_.assign(1, high(column));
        follow(reached_, [&](Literal literal) {
            // A literal leads to a low one just if its negation follows from a high one.
            return follows_high_[(~literal).code] &&
                   std::exchange(last_reached_from_[literal.code], column) != column;
        });
        for (const Literal literal : reached_) {
            const std::uint32_t other = columns_[literal.variable()];
            if (other != none && literal.value() != maximal_) lows.push_back(other);
        }
    }

  private:
    Literal high(std::uint32_t column) const {
        return Literal::of(input_.shown[column] - 1, maximal_);
    }

    // Adds the undecided literals that follow from those reached, as far as they are `wanted`.
    template <class Wanted>
    void follow(std::vector<Literal>& reached, Wanted wanted) {
        for (std::size_t next = 0; next < reached.size(); ++next) {
            const auto consequences = implications_[reached[next].code];
            heartbeat_.tick(1 + consequences.size());
            for (const Literal literal : consequences) {
                if (!forced_.decided(literal.variable()) && wanted(literal)) {
                    reached.push_back(literal);
                }
            }
        }
    }

    const Input& input_;
    const bool maximal_;
    Heartbeat& heartbeat_;
    const Implications implications_;
    Assignment forced_;
    std::vector<std::uint32_t> columns_;            // by variable
    std::vector<std::uint8_t> follows_high_;        // by literal
    std::vector<std::uint32_t> last_reached_from_;  // by literal
    std::vector<Literal> reached_;
};

}  // namespace

std::optional<ConflictGraph> find_conflicts(const Input& input, bool maximal,
                                            std::size_t most_bytes, Heartbeat& heartbeat) {
    if (!reduce_to_base(input, heartbeat)) return std::nullopt;
    const auto width = static_cast<std::uint32_t>(input.shown.size());
    ConflictFinder finder(input, maximal, heartbeat);
    Lists<std::uint32_t> lows_of;  // by column
    std::vector<bool> is_possible;
    std::vector<std::uint32_t> lows;
    for (std::uint32_t column = 0; column < width; ++column) {
        finder.find_lows(column, lows);
        is_possible.push_back(std::ranges::find(lows, column) == lows.end());
        if (!is_possible.back()) lows.clear();
        lows_of.add_list(lows);
        if (lows_of.total_items() >
            std::min<std::size_t>(none / 2, most_bytes / tuning::extremes::bytes_of_a_conflict)) {
            throw std::bad_alloc();
        }
    }

    ConflictGraph graph;
    std::vector<std::uint32_t> vertices(width, none);
    for (std::uint32_t index = 0; index < width; ++index) {
        const Column column{index, !maximal};
        const bool is_vertex =
            std::ranges::any_of(lows_of[index], [&](auto other) { return is_possible[other]; });
        graph.pattern.push_back(column.symbol(is_possible[index] && !is_vertex));
        if (!is_vertex) continue;
        vertices[index] = graph.vertices();
        graph.columns.push_back(column);
    }
    for (const Column column : graph.columns) {
        heartbeat.tick(lows_of[column.index].size());
        graph.neighbours.open_list();
        for (const std::uint32_t other : lows_of[column.index]) {
            if (!is_possible[other]) continue;
            assert(vertices[other] != none);  // A conflict goes both ways.
            graph.neighbours.append(vertices[other]);
        }
    }
    return graph;
}

std::vector<std::int32_t> as_clauses(const ConflictGraph& graph,
                                     std::span<const std::int32_t> shown) {
    std::vector<std::int32_t> literals;
    const auto high = [&](std::uint32_t vertex) {
        const Column column = graph.columns[vertex];
        return column.switched ? -shown[column.index] : shown[column.index];
    };
    std::string fixed = graph.pattern;
    for (std::uint32_t vertex = 0; vertex < graph.vertices(); ++vertex) {
        fixed[graph.columns[vertex].index] = '2';
        for (const std::uint32_t other : graph.neighbours[vertex]) {
            if (vertex < other) literals.insert(literals.end(), {-high(vertex), -high(other), 0});
        }
        literals.push_back(high(vertex));
        for (const std::uint32_t other : graph.neighbours[vertex]) literals.push_back(high(other));
        literals.push_back(0);
    }
    for (std::size_t index = 0; index < fixed.size(); ++index) {
        if (fixed[index] == '2') continue;
        literals.insert(literals.end(), {fixed[index] == '1' ? shown[index] : -shown[index], 0});
    }
    return literals;
}

}  // namespace allsat2
