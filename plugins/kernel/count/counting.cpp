#include "count/counting.hpp"

#include <atomic>
#include <numeric>
#include <thread>

#include "base/doomed_filter.hpp"
#include "base/projection.hpp"
#include "count/bitset_counter.hpp"
#include "count/count_recorder.hpp"
#include "count/tree_counter.hpp"

namespace allsat2 {
namespace {

// Wider trees are of no use where the bitsets can serve instead.
constexpr unsigned most_useful_width = 32;
constexpr unsigned most_width_as_last_resort = 200;
constexpr unsigned favourites_lead = 6;

Diagram::Lifting lifting_of(const Base& base) {
    Diagram::Lifting lifting{base.columns, base.forced_pattern};
    for (Element element = 0; element < base.size(); ++element) {
        for (const Column column : base.columns[element]) {
            lifting.all_zero[column.index] = column.switched ? '1' : '0';
        }
    }
    return lifting;
}

}  // namespace

// Multiplies the counts of a base's components, each found by the method that suits it.
template <class Algebra>
class Counting::Components {
  public:
    using Value = typename Algebra::Value;

    Components(Counting& counting, const Base& base, Algebra& algebra, Effort& effort)
        : base_(base),
          algebra_(algebra),
          method_(counting.settings_.method),
          cache_(counting.cache_),
          effort_(effort),
          assignment_(base.size()),
          places_(base.size(), none),
          bitsets_(base, algebra, cache_, effort_, counting.settings_.accelerated) {}

    Value count() {
        remove_doomed_filter(base_, assignment_, effort_.heartbeat());
        auto term = algebra_.open();
        for (Element element = 0; element < base_.size(); ++element) {
            if (assignment_.decided(element) || places_[element] != none) continue;
            gather_component(element);
            if (members_.size() == 1 && !has_loop(element)) {
                algebra_.add_free(term, element);
            } else {
                algebra_.add_factor(term, count_component());
            }
        }
        return algebra_.close(term);
    }

  private:
    template <class Visit>
    void for_each_neighbour(Element element, Visit visit) {
        for (const bool value : {false, true}) {
            for (const Literal head : base_.implications[Literal::of(element, value).code]) {
                effort_.heartbeat().tick();
                if (!assignment_.decided(head.variable())) visit(head.variable());
            }
        }
    }

    bool has_loop(Element element) const {
        const auto arcs = base_.implications[Literal::of(element, true).code];
        return std::ranges::find(arcs, Literal::of(element, false)) != arcs.end();
    }

    void gather_component(Element start) {
        members_ = {start};
        places_[start] = 0;
        arcs_ = 0;
        for (std::size_t next = 0; next < members_.size(); ++next) {
            for_each_neighbour(members_[next], [&](Element neighbour) {
                ++arcs_;
                if (std::exchange(places_[neighbour], 0) == none) members_.push_back(neighbour);
            });
        }
        std::ranges::sort(members_);
        for (std::uint32_t place = 0; place < members_.size(); ++place)
            places_[members_[place]] = place;
    }

    // Judged by the mean height, since one long chain does not make a poset deep.
    std::size_t poset_height() const {
        std::vector<std::uint32_t> heights(members_.size(), 1);
        for (std::uint32_t place = 0; place < members_.size(); ++place) {
            for (const Literal head : base_.implications[Literal::of(members_[place], true).code]) {
                if (!head.value() || assignment_.decided(head.variable())) continue;
                heights[place] = std::max(heights[place], heights[places_[head.variable()]] + 1);
            }
        }
        return 2 * std::reduce(heights.begin(), heights.end(), std::size_t{0}) / heights.size() - 1;
    }

    std::optional<Decomposition> decompose_component(bool insist) {
        Graph graph(members_.size(), effort_.heartbeat(), [&](auto add) {
            for (const Element member : members_) {
                for_each_neighbour(member, [&](Element neighbour) {
                    if (neighbour != member) add(places_[member], places_[neighbour]);
                });
            }
        });
        graph.sort_and_remove_repeats(effort_.heartbeat());
        const unsigned width = insist ? most_width_as_last_resort : most_useful_width;
        return decompose(graph, members_, poset_height(), width, insist, effort_.heartbeat());
    }

    Value count_component() {
        const std::size_t size = members_.size();
        const auto by_bitsets = [&] { return bitsets_.count(members_, assignment_); };
        const bool needs_tree = method_ == Method::tree || size > BitsetCounter<Algebra>::capacity;
        const bool may_be_thin = size > word_bits && arcs_ < size * most_useful_width;
        if (!needs_tree && (method_ == Method::bitsets || !may_be_thin)) return by_bitsets();

        const auto tree = decompose_component(needs_tree);
        if (!tree) return by_bitsets();
        const auto by_tree = [&] {
            return TreeCounter(base_, *tree, assignment_, algebra_, cache_, effort_).count();
        };
        if (needs_tree) return by_tree();

        // Neither method is always the better, so they take turns, and resume from the cache.
        const std::uint64_t first_turn = std::max<std::uint64_t>(1 << 19, size * size);
        for (std::uint64_t steps = first_turn;; steps += steps / 2) {
            auto value = tree->promising ? attempt(by_tree, steps) : attempt(by_bitsets, steps);
            const std::uint64_t few = steps / favourites_lead;
            if (!value) value = tree->promising ? attempt(by_bitsets, few) : attempt(by_tree, few);
            if (value) return *value;
        }
    }

    template <class Method>
    std::optional<Value> attempt(Method method, std::uint64_t steps) {
        const std::size_t open_terms = algebra_.open_mark();
        const std::size_t trail_mark = assignment_.mark();
        std::optional<Value> value;
        effort_.allow(steps);
        try {
            value = method();
        } catch (const Effort::Exhausted&) {
            algebra_.abandon(open_terms);
            assignment_.undo(trail_mark);
        }
        effort_.allow(Effort::unlimited);
        return value;
    }

    const Base& base_;
    Algebra& algebra_;
    const Counting::Method method_;
    Cache& cache_;
    Effort& effort_;
    Assignment assignment_;
    std::vector<Element> members_;       // of the component at hand
    std::size_t arcs_ = 0;               // among them
    std::vector<std::uint32_t> places_;  // by element: its place in its component, once gathered
    BitsetCounter<Algebra> bitsets_;
};

Natural Counting::count(const Input& input) {
    auto base = reduce_to_base(input, effort_.heartbeat());
    if (!base) return 0;
    const Base shown = without_hidden(std::move(*base), effort_.heartbeat());
    return count_in_threads(shown);
}

// The calling thread gives the answer. The others only fill the cache ahead of it, so whatever
// stops one of them, even lack of memory, does no harm.
Natural Counting::count_in_threads(const Base& base) {
    struct Helpers {
        std::atomic<bool> dismissed = false;
        std::vector<std::thread> threads;
        ~Helpers() {
            dismissed = true;
            for (std::thread& thread : threads) thread.join();
        }
    } helpers;
    struct Dismissed {};

    const auto help = [&](unsigned thread) {
        try {
            Heartbeat heartbeat([&] {
                if (helpers.dismissed) throw Dismissed{};
            });
            Effort effort(heartbeat, thread);
            Tally tally;
            Components(*this, base, tally, effort).count();
        } catch (...) {
        }
    };
    for (unsigned thread = 1; thread < settings_.threads; ++thread)
        helpers.threads.emplace_back(help, thread);
    Tally tally;
    return Components(*this, base, tally, effort_).count();
}

Diagram Counting::compile(const Input& input, std::size_t most_bytes) {
    auto base = reduce_to_base(input, effort_.heartbeat());
    if (!base) return Diagram({{}, std::string(input.shown.size(), '0')});
    const Base shown = without_hidden(std::move(*base), effort_.heartbeat());
    Diagram diagram(lifting_of(shown));
    DiagramBuilder builder(diagram, most_bytes);
    diagram.set_root(
        static_cast<Diagram::NodeId>(Components(*this, shown, builder, effort_).count()));
    return diagram;
}

}  // namespace allsat2
