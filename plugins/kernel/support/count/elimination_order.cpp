// Heuristics for elimination orders; elimination_order.hpp has the definitions.

#include "support/count/elimination_order.hpp"

#include <bit>
#include <cassert>
#include <queue>

#include "support/hash.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// A hash set of edges. Adjacency lists would make each step at a hub cost the hub's degree.
class EdgeSet {
  public:
    explicit EdgeSet(std::size_t edges)
        : slots_(std::bit_ceil(tuning::orders::least_edge_slots +
                               tuning::orders::initial_slots_per_edge * edges),
                 empty) {}

    bool contains(Vertex a, Vertex b) const { return slots_[find(key_of(a, b))] != empty; }

    // Returns whether the edge is new.
    bool insert(Vertex a, Vertex b) {
        const std::uint64_t key = key_of(a, b);
        std::uint64_t& slot = slots_[find(key)];
        if (slot != empty) return false;
        slot = key;
        ++size_;
        if (size_ * tuning::orders::least_slots_per_edge >= slots_.size()) grow();
        return true;
    }

  private:
    static constexpr std::uint64_t empty = 0;  // no edge's key, as there are no loops

    void grow() {
        const auto old_slots = std::exchange(slots_, std::vector(2 * slots_.size(), empty));
        for (const std::uint64_t key : old_slots) {
            if (key != empty) slots_[find(key)] = key;
        }
    }

    static std::uint64_t key_of(Vertex a, Vertex b) {
        assert(a != b);
        return (std::uint64_t{std::max(a, b)} << 32) | std::min(a, b);
    }

    // The slot that has this key, or else the empty one where it would go.
    std::size_t find(std::uint64_t key) const {
        std::size_t slot =
            (key * golden_multiplier) >> std::countl_zero(std::uint64_t{slots_.size() - 1});
        while (slots_[slot] != empty && slots_[slot] != key) {
            slot = (slot + 1) & (slots_.size() - 1);
        }
        return slot;
    }

    std::vector<std::uint64_t> slots_;
    std::size_t size_ = 0;
};

// Keeps the vertices in a queue by their fill. When one is rated anew, its old rating stays in the
// queue, and is known to be stale by its version.
class LeastFill {
  public:
    LeastFill(const ConstraintGraph& graph, unsigned most_neighbours, std::uint32_t seed,
              Heartbeat& heartbeat)
        : most_neighbours_(most_neighbours),
          noise_(seed),
          heartbeat_(heartbeat),
          edges_(graph.total_items() / 2) {
        vertices_.reserve(graph.size());
        for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
            const auto neighbours = graph[vertex];
            heartbeat.tick(neighbours.size());
            vertices_.push_back({{neighbours.begin(), neighbours.end()}, neighbours.size()});
            for (const Vertex other : neighbours) {
                if (other < vertex) edges_.insert(vertex, other);
            }
        }
    }

    EliminationOrder run() && {
        for (Vertex vertex = 0; vertex < vertices_.size(); ++vertex) rate(vertex);
        EliminationOrder order;
        while (!queue_.empty()) {
            const Rating rating = queue_.top();
            queue_.pop();
            VertexState& vertex = vertices_[rating.vertex];
            if (vertex.eliminated || rating.version != vertex.version) continue;
            eliminate(vertex);
            order.push_back(rating.vertex);
        }
        return order;
    }

  private:
    struct VertexState {
        std::vector<Vertex> neighbours;  // may still hold eliminated ones
        std::size_t degree;
        std::uint32_t height = 0;  // of the tree of eliminated vertices below it
        std::uint32_t version = 0;
        bool eliminated = false;
    };

    // The least is eliminated first.
    struct Rating {
        std::uint32_t blurred_fill;
        std::uint32_t height;
        Vertex vertex;
        std::uint32_t version;
        auto operator<=>(const Rating&) const = default;
    };

    void drop_eliminated_neighbours(VertexState& vertex) {
        std::erase_if(vertex.neighbours, [&](Vertex other) { return vertices_[other].eliminated; });
    }

    // Eliminating a vertex of degree 2 widens nothing, so those go by height alone. That keeps the
    // tree of a path shallow, and with it most of the counts short.
    void rate(Vertex id) {
        using namespace tuning::orders;
        VertexState& vertex = vertices_[id];
        ++vertex.version;
        if (vertex.degree > most_neighbours_) return;
        heartbeat_.tick(work_of_queueing + vertex.degree * vertex.degree);
        std::uint32_t fill = 0;
        if (vertex.degree > 2) {
            drop_eliminated_neighbours(vertex);
            const auto& neighbours = vertex.neighbours;
            assert(neighbours.size() == vertex.degree);
            for (std::size_t i = 0; i < neighbours.size(); ++i) {
                for (std::size_t j = 0; j < i; ++j) {
                    fill += !edges_.contains(neighbours[i], neighbours[j]);
                }
            }
        }
        queue_.push(
            {fill * (fill_scale + next_noise() % noise_range), vertex.height, id, vertex.version});
    }

    // The generator std::minstd_rand, except that a seed of 0 gives only 0s.
    std::uint32_t next_noise() {
        constexpr std::uint64_t multiplier = 48271;
        constexpr std::uint64_t modulus = 0x7FFFFFFF;
        noise_ = static_cast<std::uint32_t>(noise_ * multiplier % modulus);
        return noise_;
    }

    void eliminate(VertexState& vertex) {
        assert(!vertex.eliminated && vertex.degree <= most_neighbours_);
        vertex.eliminated = true;
        drop_eliminated_neighbours(vertex);
        const std::vector<Vertex> neighbours = std::move(vertex.neighbours);
        for (std::size_t i = 0; i < neighbours.size(); ++i) {
            VertexState& neighbour = vertices_[neighbours[i]];
            --neighbour.degree;
            neighbour.height = std::max(neighbour.height, vertex.height + 1);
            for (std::size_t j = 0; j < i; ++j) {
                if (!edges_.insert(neighbours[i], neighbours[j])) continue;
                link(neighbours[i], neighbours[j]);
                link(neighbours[j], neighbours[i]);
            }
        }
        for (const Vertex neighbour : neighbours) rate(neighbour);
    }

    void link(Vertex tail, Vertex head) {
        vertices_[tail].neighbours.push_back(head);
        ++vertices_[tail].degree;
    }

    const unsigned most_neighbours_;
    std::uint32_t noise_;
    Heartbeat& heartbeat_;
    EdgeSet edges_;
    std::vector<VertexState> vertices_;
    std::priority_queue<Rating, std::vector<Rating>, std::greater<>> queue_;
};

EliminationOrder breadth_first(const ConstraintGraph& graph, Vertex start, Heartbeat& heartbeat) {
    std::vector<bool> seen(graph.size());
    EliminationOrder order{start};
    seen[start] = true;
    for (std::size_t next = 0; next < order.size(); ++next) {
        heartbeat.tick(graph[order[next]].size());
        for (const Vertex neighbour : graph[order[next]]) {
            if (!seen[neighbour]) order.push_back(neighbour);
            seen[neighbour] = true;
        }
    }
    assert(order.size() == graph.size());  // The graph is connected.
    return order;
}

}  // namespace

std::vector<std::uint32_t> places_in(std::span<const Vertex> order, std::size_t vertices) {
    std::vector<std::uint32_t> places(vertices, static_cast<std::uint32_t>(order.size()));
    for (std::uint32_t place = 0; place < order.size(); ++place) places[order[place]] = place;
    return places;
}

bool is_complete(const EliminationOrder& order, const ConstraintGraph& graph) {
    return order.size() == graph.size() &&
           std::ranges::count(places_in(order, graph.size()), order.size()) == 0;
}

EliminationOrder least_fill_order(const ConstraintGraph& graph, unsigned most_neighbours,
                                  std::uint32_t seed, Heartbeat& heartbeat) {
    return LeastFill(graph, most_neighbours, seed, heartbeat).run();
}

void complete_order(EliminationOrder& order, const ConstraintGraph& graph) {
    std::vector<bool> placed(graph.size());
    for (const Vertex vertex : order) placed[vertex] = true;
    const std::size_t before = order.size();
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
        if (!placed[vertex]) order.push_back(vertex);
    }
    std::ranges::stable_sort(std::span(order).subspan(before), {},
                             [&](Vertex vertex) { return graph[vertex].size(); });
    assert(is_complete(order, graph));
}

EliminationOrder sweep_order(const ConstraintGraph& graph, Heartbeat& heartbeat) {
    // The last vertex of a search lies far out, and is a good start for the next.
    EliminationOrder order{0};
    for (int search = 0; search < tuning::orders::searches_for_an_end; ++search) {
        order = breadth_first(graph, order.back(), heartbeat);
    }
    std::ranges::reverse(order);
    return order;
}

// Of the vertices that become ready together, the one with most lower neighbours goes first. So in
// a grid each climb keeps close to the one before.
EliminationOrder climbing_order(const ConstraintGraph& graph, Heartbeat& heartbeat) {
    std::vector<std::size_t> lower_neighbours(graph.size());
    std::vector<Vertex> ready;
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
        assert(std::ranges::is_sorted(graph[vertex]));
        lower_neighbours[vertex] =
            std::ranges::lower_bound(graph[vertex], vertex) - graph[vertex].begin();
        if (lower_neighbours[vertex] == 0) ready.push_back(vertex);
    }
    std::vector<std::size_t> waiting_for = lower_neighbours;
    EliminationOrder order;
    while (!ready.empty()) {
        const Vertex vertex = ready.back();
        ready.pop_back();
        order.push_back(vertex);
        heartbeat.tick(graph[vertex].size());
        const std::size_t ready_before = ready.size();
        for (const Vertex other : graph[vertex]) {
            if (other < vertex || --waiting_for[other] > 0) continue;
            ready.push_back(other);
            if (ready.size() == ready_before + 1) continue;
            Vertex& rival = ready[ready.size() - 2];
            if (lower_neighbours[rival] > lower_neighbours[other]) std::swap(rival, ready.back());
        }
    }
    assert(is_complete(order, graph));
    return order;
}

// Each vertex gets a position, at first its distance from the goal. Moving each again and again to
// the mean of itself and its neighbours straightens the front, and draws clusters together.
EliminationOrder smooth_sweep_order(const ConstraintGraph& graph, Vertex goal,
                                    Heartbeat& heartbeat) {
    constexpr std::uint64_t length_of_an_edge = 1 << 16;
    EliminationOrder order = breadth_first(graph, goal, heartbeat);
    std::vector<std::uint64_t> positions(graph.size());
    positions[goal] = length_of_an_edge;
    for (const Vertex vertex : order) {
        for (const Vertex other : graph[vertex]) {
            if (positions[other] == 0) positions[other] = positions[vertex] + length_of_an_edge;
        }
    }
    std::vector<std::uint64_t> means(graph.size());
    for (int round = 0; round < tuning::orders::smoothing_rounds; ++round) {
        heartbeat.tick(graph.size() + graph.total_items() / tuning::orders::arcs_in_a_step);
        for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
            std::uint64_t sum = positions[vertex];
            for (const Vertex other : graph[vertex]) sum += positions[other];
            means[vertex] = sum / (1 + graph[vertex].size());
        }
        positions.swap(means);
    }
    std::ranges::stable_sort(order, std::greater(),
                             [&](Vertex vertex) { return positions[vertex]; });
    return order;
}

}  // namespace allsat2
