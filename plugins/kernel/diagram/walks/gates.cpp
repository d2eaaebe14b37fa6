// Turns the nodes of a diagram into gates; gates.hpp has the definitions.

#include "diagram/walks/gates.hpp"

#include <cassert>
#include <new>

#include "support/hash.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

class Gates::Builder {
  public:
    Builder(const Diagram& diagram, Gates& result, std::size_t most_bytes, Heartbeat& heartbeat)
        : diagram_(diagram),
          result_(result),
          most_bytes_(most_bytes),
          heartbeat_(heartbeat),
          images_(diagram.root() + 1, none),
          free_gates_(diagram.elements(), none),
          recent_pairs_(std::min<std::size_t>(tuning::diagram::most_recent_pairs,
                                              std::bit_ceil(images_.size())),
                        none) {}

    void run() {
        const std::vector<bool> is_used = diagram_.nodes_in_use(heartbeat_);
        for (Diagram::NodeId node = 0; node < is_used.size(); ++node) {
            if (is_used[node]) images_[node] = image_of(node);
        }
        // The root must be a gate, and the last.
        if (images_.back() == none || images_.back() != result_.root()) {
            add({.left = images_.back()}, {});
        }
    }

  private:
    using Item = Diagram::Item;

    // `none` for a node that says nothing.
    GateId image_of(Diagram::NodeId node) {
        const Element choice = diagram_.choice_of(node);
        const Term zero = term_of(diagram_.term(node, false), none);
        if (choice != none) return add(zero, term_of(diagram_.term(node, true), choice));
        return zero.ones == 0 && zero.right == none ? zero.left : add(zero, {});
    }

    Term term_of(std::span<const Item> items, Element choice) {
        heartbeat_.tick(1 + items.size());
        parts_.clear();
        for (const Item item : items) {
            if (item.kind == Item::free) parts_.push_back(free_gate(item.id));
            if (item.kind == Item::factor && images_[item.id] != none) {
                parts_.push_back(images_[item.id]);
            }
        }
        // In a balanced tree, most products are of short numbers.
        while (parts_.size() > 2) {
            std::size_t kept = 0;
            for (std::size_t at = 0; at < parts_.size(); at += 2) {
                parts_[kept++] =
                    at + 1 < parts_.size() ? pair(parts_[at], parts_[at + 1]) : parts_[at];
            }
            parts_.resize(kept);
        }
        parts_.resize(2, none);

        std::vector<Element>& ones = result_.ones_;
        const auto first = static_cast<std::uint32_t>(ones.size());
        if (choice != none) ones.push_back(choice);
        for (const Item item : items) {
            if (item.kind == Item::one) ones.push_back(item.id);
        }
        return {first, static_cast<std::uint32_t>(ones.size() - first), parts_[0], parts_[1]};
    }

    GateId free_gate(Element element) {
        if (free_gates_[element] == none) {
            const auto first = static_cast<std::uint32_t>(result_.ones_.size());
            result_.ones_.push_back(element);
            free_gates_[element] = add({}, {first, 1});
        }
        return free_gates_[element];
    }

    // Many terms have the same free elements, and can share the gates for them.
    GateId pair(GateId left, GateId right) {
        // The top bits of the product are the well mixed ones.
        constexpr unsigned hash_bits = 16;
        static_assert(tuning::diagram::most_recent_pairs <= 1 << hash_bits);
        const Word both = (Word{left} << (word_bits / 2)) | right;
        const Word hash = (both * golden_multiplier) >> (word_bits - hash_bits);
        GateId& recent = recent_pairs_[hash & (recent_pairs_.size() - 1)];
        const bool is_same = recent != none && result_.gates_[recent][0].left == left &&
                             result_.gates_[recent][0].right == right;
        if (!is_same) recent = add({.left = left, .right = right}, {});
        return recent;
    }

    bool has_earlier_parts(const Term& term) const {
        if (term.left == none) return term.right == none;
        return term.left < result_.size() && (term.right == none || term.right < result_.size());
    }

    GateId add(Term zero, Term one) {
        assert(has_earlier_parts(zero) && has_earlier_parts(one));
        assert(one.ones > 0 || one.left == none);  // A 1-term has the element of its choice.
        auto& gates = result_.gates_;
        const std::size_t ones = result_.ones_.size();
        if (std::max(gates.size(), ones) >= none / 2 ||
            gates.size() * sizeof gates[0] + ones * sizeof(Element) > most_bytes_) {
            throw std::bad_alloc();
        }
        gates.push_back({zero, one});
        return result_.root();
    }

    const Diagram& diagram_;
    Gates& result_;
    const std::size_t most_bytes_;
    Heartbeat& heartbeat_;
    std::vector<GateId> images_;        // by node
    std::vector<GateId> free_gates_;    // by element
    std::vector<GateId> recent_pairs_;  // by hash
    std::vector<GateId> parts_;
};

Gates::Gates(const Diagram& diagram, std::size_t most_bytes, Heartbeat& heartbeat)
    : lifting_(diagram.lifting()) {
    if (diagram.root() != none) Builder(diagram, *this, most_bytes, heartbeat).run();
}

}  // namespace allsat2
