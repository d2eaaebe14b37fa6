// From a finished attempt to the common diagram (see diagram/diagram.hpp).
//
// Its elements are the shown variables that have no level, and then the others in the order of
// their levels. So the former lengthen no node's count. Where an edge of a function skips some
// elements, those are free.

#include <unordered_map>

#include "obdd/builder.hpp"

namespace allsat2 {
namespace {

// Visits the edges that the root reaches, but for the two at the end, each after its children.
template <class Visit>
void for_each_edge(const Nodes& nodes, Edge root, Heartbeat& heartbeat, Visit visit) {
    std::vector<std::uint8_t> is_reached(2 * nodes.size());
    is_reached[root] = true;
    for (Edge edge = root; edge > always; --edge) {
        if (!is_reached[edge]) continue;
        heartbeat.tick();
        for (const bool value : {false, true}) is_reached[nodes.child(edge, value)] = true;
    }
    for (Edge edge = always + 1; edge <= root; ++edge) {
        if (!is_reached[edge]) continue;
        heartbeat.tick(tuning::diagram::work_of_a_gate);
        visit(edge);
    }
}

class Translator {
  public:
    using Item = Diagram::Item;

    Translator(const Nodes& nodes, std::vector<Element> elements, bool is_family, Diagram& diagram)
        : nodes_(nodes),
          elements_(std::move(elements)),
          is_family_(is_family),
          diagram_(diagram),
          images_(2 * nodes.size()) {}

    void add(Edge edge) {
        const Element element = element_of(edge);
        const Edge low = nodes_.child(edge, false), high = nodes_.child(edge, true);
        if (low == never) {
            write_term(one_, element + 1, high);
            one_.push_back({Item::one, element});
            images_[edge] = diagram_.add_term(one_);
        } else if (high == never) {
            images_[edge] = diagram_.add_term(write_term(zero_, element + 1, low));
        } else {
            write_term(zero_, element + 1, low);
            images_[edge] =
                diagram_.add_choice(element, zero_, write_term(one_, element + 1, high));
        }
    }

    void finish(Edge root) { diagram_.set_root(diagram_.add_term(write_term(zero_, 0, root))); }

  private:
    Element element_of(Edge edge) const {
        return edge == always ? static_cast<Element>(diagram_.elements())
                              : elements_[nodes_.level(edge)];
    }

    // That of the elements from `first` on.
    std::span<const Item> write_term(std::vector<Item>& term, Element first, Edge edge) {
        term.clear();
        if (!is_family_) append_free(term, first, element_of(edge));
        if (edge != always) term.push_back({Item::factor, images_[edge]});
        return term;
    }

    // A long stretch is a node of two parts. They meet at a round number, so that many share them.
    void append_free(std::vector<Item>& term, Element first, Element end) {
        if (end - first <= tuning::obdd::longest_plain_stretch) {
            for (Element free = first; free < end; ++free) term.push_back({Item::free, free});
            return;
        }
        const Word key = (Word{first} << (word_bits / 2)) | end;
        auto known = stretches_.find(key);
        if (known == stretches_.end()) {
            const Element middle = (end - 1) & ~(std::bit_floor(first ^ (end - 1)) - 1);
            std::vector<Item> parts;
            append_free(parts, first, middle);
            append_free(parts, middle, end);
            known = stretches_.emplace(key, diagram_.add_term(parts)).first;
        }
        term.push_back({Item::factor, known->second});
    }

    const Nodes& nodes_;
    const std::vector<Element> elements_;  // by level
    const bool is_family_;
    Diagram& diagram_;
    std::vector<Diagram::NodeId> images_;  // by edge
    std::unordered_map<Word, Diagram::NodeId> stretches_;
    std::vector<Item> zero_, one_;
};

}  // namespace

Diagram ObddBuilder::diagram(std::size_t most_bytes, Heartbeat& heartbeat) const {
    assert(winner_);
    Diagram::Lifting lifting{{}, std::string(structure_.width, goal_.is_switched ? '1' : '0')};
    const auto add_element = [&](std::uint32_t column) {
        heartbeat.tick();
        lifting.columns.add_list(std::array{Column{column, goal_.is_switched}});
        return static_cast<Element>(lifting.columns.size() - 1);
    };
    const auto column_at = [&](Level level) {
        return structure_.columns[winner_->variable_at(level)];
    };
    std::vector<std::uint8_t> is_free(structure_.width, !goal_.is_extreme);
    for (Level level = 0; level < winner_->levels(); ++level) {
        if (column_at(level) != none) is_free[column_at(level)] = false;
    }
    for (Variable variable = 0; variable < structure_.variables(); ++variable) {
        if (structure_.is_shown(variable) && !wanted_[variable]) {
            is_free[structure_.columns[variable]] = false;
        }
    }
    for (std::uint32_t column = 0; column < structure_.width; ++column) {
        if (is_free[column]) add_element(column);
    }
    std::vector<Element> elements(winner_->levels(), none);
    for (Level level = 0; level < winner_->levels(); ++level) {
        if (column_at(level) != none) elements[level] = add_element(column_at(level));
    }

    Diagram diagram(std::move(lifting));
    if (winner_->result() == never) return diagram;
    Translator translator(winner_->nodes(), std::move(elements), goal_.is_extreme, diagram);
    for_each_edge(winner_->nodes(), winner_->result(), heartbeat, [&](Edge edge) {
        translator.add(edge);
        if (diagram.bytes() > most_bytes) throw OverBudget();
    });
    translator.finish(winner_->result());
    return diagram;
}

double ObddBuilder::rows(Heartbeat& heartbeat) const {
    assert(winner_);
    const Nodes& nodes = winner_->nodes();
    std::vector<double> paths(2 * nodes.size());
    paths[always] = 1;
    for_each_edge(nodes, winner_->result(), heartbeat, [&](Edge edge) {
        paths[edge] = paths[nodes.child(edge, false)] + paths[nodes.child(edge, true)];
    });
    return paths[winner_->result()];
}

}  // namespace allsat2
