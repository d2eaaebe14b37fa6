#include "count/elimination_order.hpp"

#include <bit>
#include <queue>
#include <tuple>

namespace allsat2 {
namespace {

// A hash set of edges. Adjacency lists would make each step at a hub cost the hub's degree.
class EdgeSet {
  public:
    explicit EdgeSet(std::size_t edges) : slots_(std::bit_ceil(4 * edges + 16), empty) {}

    bool contains(Variable a, Variable b) const { return slots_[find(key_of(a, b))] != empty; }

    bool insert(Variable a, Variable b) {
        const std::uint64_t key = key_of(a, b);
        if (std::exchange(slots_[find(key)], key) != empty) return false;
        if (++size_ * 3 < slots_.size()) return true;
        for (const auto old : std::exchange(slots_, std::vector(2 * slots_.size(), empty))) {
            if (old != empty) slots_[find(old)] = old;
        }
        return true;
    }

  private:
    static constexpr std::uint64_t empty = 0;

    static std::uint64_t key_of(Variable a, Variable b) {
        return std::uint64_t{std::max(a, b)} << 32 | std::min(a, b);
    }
    std::size_t find(std::uint64_t key) const {
        std::size_t slot =
            key * 0x9E3779B97F4A7C15 >> std::countl_zero(std::uint64_t{slots_.size() - 1});
        while (slots_[slot] != empty && slots_[slot] != key)
            slot = (slot + 1) & (slots_.size() - 1);
        return slot;
    }

    std::vector<std::uint64_t> slots_;
    std::size_t size_ = 0;
};

class LeastFill {
  public:
    LeastFill(const Graph& graph, unsigned most_neighbours, std::uint32_t seed,
              Heartbeat& heartbeat)
        : most_neighbours_(most_neighbours),
          noise_(seed),
          heartbeat_(heartbeat),
          edges_(graph.total_items() / 2) {
        vertices_.reserve(graph.size());
        for (Variable vertex = 0; vertex < graph.size(); ++vertex) {
            const auto neighbours = graph[vertex];
            heartbeat.tick(neighbours.size());
            vertices_.push_back({{neighbours.begin(), neighbours.end()}, neighbours.size()});
            for (const Variable other : neighbours) {
                if (other < vertex) edges_.insert(vertex, other);
            }
        }
    }

    Order run() && {
        for (Variable vertex = 0; vertex < vertices_.size(); ++vertex) rate(vertex);
        Order order;
        while (!queue_.empty()) {
            const Rating rating = queue_.top();
            queue_.pop();
            Vertex& vertex = vertices_[rating.vertex];
            if (vertex.eliminated || rating.version != vertex.version) continue;
            eliminate(vertex);
            order.push_back(rating.vertex);
        }
        return order;
    }

  private:
    struct Vertex {
        std::vector<Variable> neighbours;  // may still hold eliminated ones
        std::size_t degree;
        std::uint32_t height = 0;
        std::uint32_t version = 0;
        bool eliminated = false;
    };

    struct Rating {
        std::uint32_t fill;
        std::uint32_t height;
        Variable vertex;
        std::uint32_t version;
        auto operator<=>(const Rating&) const = default;
    };

    const std::vector<Variable>& living_neighbours(Vertex& vertex) {
        std::erase_if(vertex.neighbours,
                      [&](Variable other) { return vertices_[other].eliminated; });
        return vertex.neighbours;
    }

    // Eliminating a vertex of degree 2 widens nothing, so those go by height alone. That keeps the
    // tree of a path shallow, and with it most of the counts short.
    void rate(Variable id) {
        Vertex& vertex = vertices_[id];
        ++vertex.version;
        if (vertex.degree > most_neighbours_) return;
        heartbeat_.tick(16 + vertex.degree * vertex.degree);
        std::uint32_t fill = 0;
        if (vertex.degree > 2) {
            const auto& neighbours = living_neighbours(vertex);
            for (std::size_t i = 0; i < neighbours.size(); ++i) {
                for (std::size_t j = 0; j < i; ++j)
                    fill += !edges_.contains(neighbours[i], neighbours[j]);
            }
        }
        noise_ = static_cast<std::uint32_t>(std::uint64_t{noise_} * 48271 % 0x7FFFFFFF);
        queue_.push({fill * (64 + noise_ % 32), vertex.height, id, vertex.version});
    }

    void eliminate(Vertex& vertex) {
        vertex.eliminated = true;
        living_neighbours(vertex);
        const std::vector<Variable> neighbours = std::move(vertex.neighbours);
        for (std::size_t i = 0; i < neighbours.size(); ++i) {
            Vertex& neighbour = vertices_[neighbours[i]];
            --neighbour.degree;
            neighbour.height = std::max(neighbour.height, vertex.height + 1);
            for (std::size_t j = 0; j < i; ++j) {
                if (!edges_.insert(neighbours[i], neighbours[j])) continue;
                link(neighbours[i], neighbours[j]);
                link(neighbours[j], neighbours[i]);
            }
        }
        for (const Variable neighbour : neighbours) rate(neighbour);
    }

    void link(Variable tail, Variable head) {
        vertices_[tail].neighbours.push_back(head);
        ++vertices_[tail].degree;
    }

    const unsigned most_neighbours_;
    std::uint32_t noise_;  // a Lehmer generator, which stays 0 if it starts so
    Heartbeat& heartbeat_;
    EdgeSet edges_;
    std::vector<Vertex> vertices_;
    std::priority_queue<Rating, std::vector<Rating>, std::greater<>> queue_;
};

Order breadth_first(const Graph& graph, Variable start, Heartbeat& heartbeat) {
    std::vector<bool> seen(graph.size());
    Order order{start};
    seen[start] = true;
    for (std::size_t next = 0; next < order.size(); ++next) {
        heartbeat.tick(graph[order[next]].size());
        for (const Variable neighbour : graph[order[next]]) {
            if (!seen[neighbour]) order.push_back(neighbour);
            seen[neighbour] = true;
        }
    }
    return order;
}

}  // namespace

Order least_fill_order(const Graph& graph, unsigned most_neighbours, std::uint32_t seed,
                       Heartbeat& heartbeat) {
    return LeastFill(graph, most_neighbours, seed, heartbeat).run();
}

Order sweep_order(const Graph& graph, Heartbeat& heartbeat) {
    // The last vertex of a search lies far out, and is a good start for the next.
    Order order{0};
    for (int round = 0; round < 3; ++round) order = breadth_first(graph, order.back(), heartbeat);
    std::ranges::reverse(order);
    return order;
}

}  // namespace allsat2
