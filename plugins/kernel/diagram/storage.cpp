// Packs and unpacks diagrams. Counts are not stored but worked out again, so they cannot be wrong.

#include "diagram/storage.hpp"

#include <new>
#include <stdexcept>

namespace allsat2 {
namespace {

static_assert(std::endian::native == std::endian::little, "numbers are stored as they lie");
constexpr unsigned kind_bits = 2;

void require_sound(bool condition, const char* fault) {
    if (!condition) throw std::invalid_argument(fault);
}

class Unpacker {
  public:
    Unpacker(std::string_view bytes, Heartbeat& heartbeat) : rest_(bytes), heartbeat_(heartbeat) {}

    Diagram unpack(std::size_t width, std::size_t most_bytes) {
        Diagram diagram(next_lifting(width));
        const std::uint32_t nodes = next_length();
        reach_.reserve(nodes);
        diagram.reserve(nodes, rest_.size() / sizeof(std::uint32_t));
        std::vector<Item> zero, one;
        while (reach_.size() < nodes) {
            const Element element = next();
            std::uint64_t reach = next_term(diagram, zero);
            one.clear();
            if (element != none) {
                reach = std::max(reach, next_term(diagram, one) + reach_of(diagram, element));
            }
            require_sound(reach <= diagram.elements() + width, "a model repeats an element");
            reach_.push_back(static_cast<std::uint32_t>(reach));
            diagram.set_root(diagram.add_choice(element, zero, one));
            if (diagram.bytes() > most_bytes) throw std::bad_alloc();
        }
        require_sound(rest_.empty(), "there is more after the last node");
        return diagram;
    }

  private:
    using Item = Diagram::Item;

    std::uint32_t next() {
        std::uint32_t number;
        require_sound(rest_.size() >= sizeof number, "the diagram ends early");
        std::memcpy(&number, rest_.data(), sizeof number);
        rest_.remove_prefix(sizeof number);
        return number;
    }

    // How many things follow. Each takes a number or more.
    std::uint32_t next_length() {
        const std::uint32_t length = next();
        require_sound(length <= rest_.size() / sizeof length, "the diagram ends early");
        heartbeat_.tick(1 + length);
        return length;
    }

    Diagram::Lifting next_lifting(std::size_t width) {
        require_sound(next_length() == width, "the diagram has another number of variables");
        Diagram::Lifting lifting;
        while (lifting.all_zero.size() < width) {
            const std::uint32_t value = next();
            require_sound(value <= 1, "a variable's value is neither 0 nor 1");
            lifting.all_zero.push_back(value ? '1' : '0');
        }
        std::vector<bool> is_taken(width);
        for (std::uint32_t elements = next_length(); elements > 0; --elements) {
            lifting.columns.open_list();
            for (std::uint32_t columns = next_length(); columns > 0; --columns) {
                const std::uint32_t index = next();
                require_sound(index < width && !is_taken[index], "an element has a wrong variable");
                is_taken[index] = true;
                lifting.columns.append({index, lifting.all_zero[index] == '1'});
            }
        }
        return lifting;
    }

    // Returns the term's reach.
    std::uint64_t next_term(const Diagram& diagram, std::vector<Item>& items) {
        std::uint64_t reach = 0;
        items.clear();
        for (std::uint32_t length = next_length(); length > 0; --length) {
            const std::uint32_t code = next();
            const Item item{code % (1 << kind_bits), code >> kind_bits};
            require_sound(item.kind <= Item::factor, "an item is of no known kind");
            if (item.kind == Item::factor) {
                require_sound(item.id < reach_.size(), "a node uses a later one");
                reach += reach_[item.id];
            } else {
                reach += reach_of(diagram, item.id);
            }
            items.push_back(item);
        }
        return reach;
    }

    static std::size_t reach_of(const Diagram& diagram, Element element) {
        require_sound(element < diagram.elements(), "a node has an unknown element");
        return 1 + diagram.lifting().columns[element].size();
    }

    std::string_view rest_;
    Heartbeat& heartbeat_;
    // By node, the most elements and columns that one model mentions. It bounds counts and sizes.
    std::vector<std::uint32_t> reach_;
};

}  // namespace

std::vector<std::uint32_t> pack_diagram(const Diagram& diagram, Heartbeat& heartbeat) {
    std::vector<std::uint32_t> numbers;
    const auto put = [&](std::size_t number) {
        numbers.push_back(static_cast<std::uint32_t>(number));
    };
    const Diagram::Lifting& lifting = diagram.lifting();
    put(diagram.width());
    for (const char symbol : lifting.all_zero) put(symbol == '1');
    put(diagram.elements());
    for (Element element = 0; element < diagram.elements(); ++element) {
        put(lifting.columns[element].size());
        for (const Column column : lifting.columns[element]) put(column.index);
    }

    const std::vector<bool> is_used = diagram.nodes_in_use(heartbeat);
    put(std::ranges::count(is_used, true));
    std::vector<std::uint32_t> new_ids(is_used.size());
    const auto put_term = [&](std::span<const Diagram::Item> items) {
        heartbeat.tick(1 + items.size());
        put(items.size());
        for (const Diagram::Item item : items) {
            const std::size_t id = item.kind == Diagram::Item::factor ? new_ids[item.id] : item.id;
            put(id << kind_bits | item.kind);
        }
    };
    for (Diagram::NodeId node = 0, next_id = 0; node < is_used.size(); ++node) {
        if (!is_used[node]) continue;
        new_ids[node] = next_id++;
        put(diagram.choice_of(node));
        put_term(diagram.term(node, false));
        if (diagram.choice_of(node) != none) put_term(diagram.term(node, true));
    }
    return numbers;
}

Diagram unpack_diagram(std::string_view bytes, std::size_t width, std::size_t most_bytes,
                       Heartbeat& heartbeat) {
    return Unpacker(bytes, heartbeat).unpack(width, most_bytes);
}

}  // namespace allsat2
