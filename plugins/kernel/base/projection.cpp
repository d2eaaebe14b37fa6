#include "base/projection.hpp"

namespace allsat2 {
namespace {

// For each literal, one that leads to the same visible literals, or no literal if it leads to none.
// This lets many searches skip the same hidden chain or dead end.
std::vector<Literal> find_shortcuts(const Base& base, Heartbeat& heartbeat) {
    std::vector<Literal> shortcuts(base.implications.size());
    const auto settle = [&](Literal literal) {
        Literal& shortcut = shortcuts[literal.code];
        if (base.visible(literal.variable())) {
            shortcut = literal;
            return;
        }
        for (const Literal head : base.implications[literal.code]) {
            heartbeat.tick();
            const Literal target = shortcuts[head.code];
            if (target == Literal{} || target == shortcut) continue;
            shortcut = shortcut == Literal{} ? target : literal;
        }
    };
    // Heads before tails: a 0 implies only higher 0s, and a 1 implies 0s and lower 1s.
    for (auto element = static_cast<Element>(base.size()); element-- > 0;) {
        settle(Literal::of(element, false));
    }
    for (Element element = 0; element < base.size(); ++element) settle(Literal::of(element, true));
    return shortcuts;
}

}  // namespace

Base without_hidden(Base base, Heartbeat& heartbeat) {
    std::vector<Element> images(base.size(), none);
    Element visible = 0;
    for (Element element = 0; element < base.size(); ++element) {
        if (base.visible(element)) images[element] = visible++;
    }
    if (visible == base.size()) return base;

    const std::vector<Literal> shortcuts = find_shortcuts(base, heartbeat);
    std::vector<Literal> reached_from(shortcuts.size());
    Base projected{{}, {}, std::move(base.forced_pattern)};
    for (Literal start{0}; start.code < shortcuts.size(); ++start.code) {
        if (!base.visible(start.variable())) continue;
        if (start.value()) {
            projected.columns.open_list();
            for (const Column column : base.columns[start.variable()])
                projected.columns.append(column);
        }
        projected.implications.open_list();
        for (std::vector<Literal> waiting{start}; !waiting.empty();) {
            const auto arcs = base.implications[waiting.back().code];
            waiting.pop_back();
            heartbeat.tick(1 + arcs.size());
            for (const Literal arc : arcs) {
                const Literal head = shortcuts[arc.code];
                if (head == Literal{} || std::exchange(reached_from[head.code], start) == start)
                    continue;
                if (base.visible(head.variable())) {
                    projected.implications.append(
                        Literal::of(images[head.variable()], head.value()));
                } else {
                    waiting.push_back(head);
                }
            }
        }
    }
    return projected;
}

}  // namespace allsat2
