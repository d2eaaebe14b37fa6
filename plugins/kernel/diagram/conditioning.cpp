// Restricts a diagram to the models that match a pattern; diagram.hpp has the definitions.
//
// A required 0 is easy: terms that set the element to 1 are dropped. A required 1 cannot be checked
// in place, because terms do not list their 0s. So each node keeps those of its terms that meet the
// most required 1s, and in the end the root must meet them all.

#include <algorithm>
#include <cassert>

#include "diagram/diagram.hpp"

namespace allsat2 {

std::optional<std::vector<Diagram::Required>> Diagram::requirements(
    std::string_view pattern) const {
    assert(pattern.size() == width());
    std::vector<Required> required(lifting_.columns.size(), Required::nothing);
    std::vector<bool> has_element(width());
    for (Element element = 0; element < required.size(); ++element) {
        for (const Column column : lifting_.columns[element]) {
            has_element[column.index] = true;
            const char symbol = pattern[column.index];
            if (symbol == '2') continue;
            const Required value =
                symbol == lifting_.all_zero[column.index] ? Required::zero : Required::one;
            if (required[element] != Required::nothing && required[element] != value) {
                return std::nullopt;
            }
            required[element] = value;
        }
    }
    // The other columns are forced.
    for (std::size_t index = 0; index < width(); ++index) {
        if (has_element[index] || pattern[index] == '2') continue;
        if (pattern[index] != lifting_.all_zero[index]) return std::nullopt;
    }
    return required;
}

// Copies the nodes of one diagram into another, from the bottom up.
class Diagram::Conditioner {
  public:
    Conditioner(const Diagram& source, std::span<const Required> required, Diagram& result,
                Heartbeat& heartbeat)
        : source_(source),
          required_(required),
          result_(result),
          heartbeat_(heartbeat),
          images_(source.root_ + 1) {}

    void run() {
        assert(source_.root_ != none && result_.root_ == none);
        assert(required_.size() == source_.elements());
        for (NodeId node = 0; node <= source_.root_; ++node) images_[node] = restrict_node(node);
        const Image root = images_[source_.root_];
        if (root.ones_met == std::ranges::count(required_, Required::one)) {
            result_.set_root(root.node);
        }
    }

  private:
    // In place of a number of required 1s that are met: a required 0 is broken.
    static constexpr std::int32_t impossible = -1;

    // What a node has become.
    struct Image {
        NodeId node = none;
        std::int32_t ones_met = impossible;
    };

    Image restrict_node(NodeId node) {
        const Element element = source_.nodes_[node].element;
        const std::int32_t by_zero = restrict_term(source_.term(node, false), zero_items_);
        std::int32_t by_one = impossible;
        if (element != none && required_[element] != Required::zero) {
            by_one = restrict_term(source_.term(node, true), one_items_);
            if (by_one != impossible && required_[element] == Required::one) ++by_one;
        }

        if (by_one > by_zero) {
            one_items_.push_back({Item::one, element});
            return {result_.add_term(one_items_), by_one};
        }
        if (by_zero > by_one) return {result_.add_term(zero_items_), by_zero};
        if (by_zero == impossible) return {};
        return {result_.add_choice(element, zero_items_, one_items_), by_zero};
    }

    // Fills `kept` with what the items become, and returns how many required 1s they meet.
    std::int32_t restrict_term(std::span<const Item> items, std::vector<Item>& kept) {
        std::int32_t ones_met = 0;
        kept.clear();
        for (const Item item : items) {
            heartbeat_.tick();
            if (item.kind == Item::factor) {
                const Image image = images_[item.id];
                if (image.node == none) return impossible;
                ones_met += image.ones_met;
                kept.push_back({Item::factor, image.node});
                continue;
            }
            switch (required_[item.id]) {
                case Required::zero:
                    if (item.kind == Item::one) return impossible;
                    break;  // A free element becomes 0 by being left out.
                case Required::one:
                    ++ones_met;
                    kept.push_back({Item::one, item.id});
                    break;
                case Required::nothing:
                    kept.push_back(item);
                    break;
            }
        }
        return ones_met;
    }

    const Diagram& source_;
    const std::span<const Required> required_;
    Diagram& result_;
    Heartbeat& heartbeat_;
    std::vector<Image> images_;  // by node of the source
    std::vector<Item> zero_items_;
    std::vector<Item> one_items_;
};

// With all columns required, one model is left, in a diagram without choices.
bool Diagram::determine_others(std::vector<Required>& required, Heartbeat& heartbeat) const {
    Diagram model(lifting_);
    Conditioner(*this, required, model, heartbeat).run();
    if (model.root_ == none) return false;
    std::vector<NodeId> waiting{model.root_};
    while (!waiting.empty()) {
        const auto items = model.term(waiting.back(), false);
        waiting.pop_back();
        for (const Item item : items) {
            if (item.kind == Item::factor) waiting.push_back(item.id);
            if (item.kind == Item::one) required[item.id] = Required::one;
        }
    }
    return true;
}

std::optional<std::vector<bool>> Diagram::values_in(std::string_view pattern,
                                                    Heartbeat& heartbeat) const {
    auto required = requirements(pattern);
    if (root_ == none || !required) return std::nullopt;
    if (has_unseen_choice_ && !determine_others(*required, heartbeat)) return std::nullopt;
    std::vector<bool> values;
    for (const Required value : *required) values.push_back(value == Required::one);
    return values;
}

Diagram Diagram::given(std::string_view pattern, Heartbeat& heartbeat) const {
    Diagram result(lifting_);
    const auto required = requirements(pattern);
    if (root_ != none && required) Conditioner(*this, *required, result, heartbeat).run();
    return result;
}

}  // namespace allsat2
