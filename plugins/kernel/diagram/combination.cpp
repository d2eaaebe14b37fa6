// Copies each part into one diagram, with its elements and nodes after those of the parts before.

#include "diagram/combination.hpp"

#include <cassert>

#include "diagram/diagram_recorder.hpp"

namespace allsat2 {
namespace {

Diagram::NodeId copy_part(const Diagram& part, Element first_element, Diagram& whole,
                          Heartbeat& heartbeat) {
    std::vector<Diagram::NodeId> images;
    std::vector<Diagram::Item> terms[2];
    for (Diagram::NodeId node = 0; node <= part.root(); ++node) {
        for (const bool value : {false, true}) {
            terms[value].clear();
            for (const Diagram::Item item : part.term(node, value)) {
                const bool is_factor = item.kind == Diagram::Item::factor;
                terms[value].push_back(
                    {item.kind, is_factor ? images[item.id] : first_element + item.id});
            }
            heartbeat.tick(1 + terms[value].size());
        }
        const Element choice = part.choice_of(node);
        images.push_back(
            whole.add_choice(choice == none ? none : first_element + choice, terms[0], terms[1]));
    }
    return images.back();
}

}  // namespace

Diagram combine(std::span<const PlacedDiagram> parts, std::string pattern, std::size_t most_bytes,
                Heartbeat& heartbeat) {
    Diagram::Lifting lifting{{}, std::move(pattern)};
    for (const auto& [part, columns] : parts) {
        assert(columns.size() == part->width());
        for (std::size_t index = 0; index < columns.size(); ++index) {
            lifting.all_zero[columns[index]] = part->lifting().all_zero[index];
        }
        for (Element element = 0; element < part->elements(); ++element) {
            lifting.columns.open_list();
            for (const Column column : part->lifting().columns[element]) {
                lifting.columns.append({columns[column.index], column.switched});
            }
        }
    }
    Diagram whole(std::move(lifting));
    DiagramRecorder recorder(whole, most_bytes);
    auto term = recorder.open();
    Element first_element = 0;
    for (const PlacedDiagram& part : parts) {
        if (part.diagram->root() == none) return whole;
        recorder.add_factor(term, copy_part(*part.diagram, first_element, whole, heartbeat));
        first_element += static_cast<Element>(part.diagram->elements());
    }
    assert(first_element == whole.elements());
    whole.set_root(static_cast<Diagram::NodeId>(recorder.close(term)));
    return whole;
}

}  // namespace allsat2
