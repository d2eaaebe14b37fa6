// Packs and unpacks diagrams. Only the root's count is stored. Most questions need no other, and
// for those that do the counts are worked out again, so they cannot be wrong.

#include "diagram/storage.hpp"

#include <cassert>
#include <new>
#include <stdexcept>

#include "support/digits.hpp"
#include "support/pages.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

static_assert(std::endian::native == std::endian::little, "numbers are stored as they lie");
// Compilers for such machines put an item's first field, its kind, into its lowest bits too.
constexpr unsigned kind_bits = 2;
constexpr unsigned digit_bits = 32;

// The kinds of items cannot be predicted, so the loops over all items select and do not branch.
Word mask_if_factor(Diagram::Item item) { return 0 - Word{item.kind == Diagram::Item::factor}; }

[[noreturn]] void refuse(const char* fault) { throw std::invalid_argument(fault); }

inline void require_sound(bool condition, const char* fault) {
    if (!condition) refuse(fault);
}

}  // namespace

class Diagram::Unpacker {
  public:
    Unpacker(std::string_view bytes, std::size_t width, Heartbeat& heartbeat)
        : rest_(bytes), heartbeat_(heartbeat), diagram_(next_lifting(width)) {
        for (Element element = 0; element < diagram_.elements(); ++element) {
            reach_.push_back(
                static_cast<std::uint32_t>(1 + diagram_.lifting_.columns[element].size()));
        }
    }

    Diagram unpack(std::size_t most_bytes) {
        const std::uint32_t nodes = next_length();
        if (nodes > std::size_t{1} << Item::id_bits) throw std::bad_alloc();
        reserve_large(reach_, diagram_.elements() + nodes);
        reserve_large(diagram_.nodes_, nodes);
        reserve_large(diagram_.items_, numbers_left());
        for (NodeId node = 0; node < nodes; ++node) {
            read_node();
            diagram_.root_ = node;
            if (diagram_.bytes() > most_bytes) throw std::bad_alloc();
        }
        diagram_.stored_ = std::make_shared<Stored>();
        diagram_.stored_->count = next_count();
        diagram_.stored_->most_bytes = most_bytes;
        require_sound(diagram_.count().is_zero() == (nodes == 0), "its count is wrong");
        require_sound(rest_.empty(), "there is more after the count");
        return std::move(diagram_);
    }

  private:
    std::uint32_t number_at(std::size_t index) const {
        std::uint32_t number;
        std::memcpy(&number, rest_.data() + index * sizeof number, sizeof number);
        return number;
    }
    std::size_t numbers_left() const { return rest_.size() / sizeof(std::uint32_t); }

    std::uint32_t next() {
        require_sound(numbers_left() > 0, "the diagram ends early");
        const std::uint32_t number = number_at(0);
        rest_.remove_prefix(sizeof number);
        return number;
    }

    // How many things follow. Each takes a number or more.
    std::uint32_t next_length() {
        const std::uint32_t length = next();
        require_sound(length <= numbers_left(), "the diagram ends early");
        heartbeat_.tick(1 + length);
        return length;
    }

    Lifting next_lifting(std::size_t width) {
        require_sound(next_length() == width, "the diagram has another number of variables");
        Lifting lifting;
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

    void read_node() {
        Node node{diagram_.items_.size(), next(), 0, 0, 0};
        std::uint64_t reach = read_term();
        node.zero_items = static_cast<std::uint32_t>(diagram_.items_.size() - node.first_item);
        if (node.element != none) {
            require_sound(node.element < diagram_.elements(), "a node has an unknown element");
            reach = std::max(reach, read_term() + reach_[node.element]);
            diagram_.has_unseen_choice_ |= diagram_.lifting_.columns[node.element].empty();
        }
        require_sound(reach <= diagram_.elements() + diagram_.width(),
                      "a model repeats an element");
        reach_.push_back(static_cast<std::uint32_t>(reach));
        diagram_.nodes_.push_back(node);
    }

    // Returns its reach. Loading spends its time here.
    std::uint64_t read_term() {
        const std::size_t length = next_length();
        const std::size_t elements = diagram_.elements(), nodes = diagram_.nodes_.size();
        std::uint64_t reach = 0;
        for (std::size_t index = 0; index < length; ++index) {
            const Item item = item_at(index);
            const Word if_factor = mask_if_factor(item);
            const std::size_t ids = (nodes & if_factor) | (elements & ~if_factor);
            require_sound((item.kind <= Item::factor) & (item.id < ids),
                          "an item names nothing before it");
            const std::size_t later =
                item_at(std::min(index + tuning::memory::items_ahead, numbers_left() - 1)).id;
            prefetch(&reach_[later < nodes ? elements + later : 0]);
            reach += reach_[item.id + (elements & if_factor)];
            diagram_.items_.push_back(item);
        }
        rest_.remove_prefix(length * sizeof(Item));
        return reach;
    }

    Item item_at(std::size_t index) const { return std::bit_cast<Item>(number_at(index)); }

    Natural next_count() {
        std::vector<Word> words;
        for (std::uint32_t index = 0, digits = next_length(); index < digits; ++index) {
            if (index % 2 == 0) words.push_back(0);
            words.back() |= Word{next()} << (index % 2 * digit_bits);
        }
        return Natural(words);
    }

    std::string_view rest_;
    Heartbeat& heartbeat_;
    Diagram diagram_;
    // By element and then by node, the most elements and columns that one model mentions. It bounds
    // counts and sizes.
    std::vector<std::uint32_t> reach_;
};

// `large_flag` if it is not below that.
Diagram::PackedCount Diagram::small_product(std::span<const Item> items) const {
    Word result = 1, too_large = 0;
    for (const Item& item : items) {
        const std::size_t ahead = std::min<std::size_t>(
            &item - items_.data() + tuning::memory::items_ahead, items_.size() - 1);
        prefetch(&nodes_[items_[ahead].id & mask_if_factor(items_[ahead])]);
        const Word if_factor = mask_if_factor(item);
        const Word of_an_element = item.kind == Item::free ? 2 : 1;
        const Word count =
            (nodes_[item.id & if_factor].count & if_factor) | (of_an_element & ~if_factor);
        const DoubleWord product = multiply(result, count);
        too_large |= product.high | ((product.low | count) & large_flag);
        result = product.low;
    }
    return too_large ? large_flag : result;
}

void Diagram::count_nodes(Heartbeat& heartbeat) {
    assert(is_unpacked());
    const std::lock_guard lock(stored_->mutex);
    if (stored_->are_nodes_counted) return;
    large_counts_.clear();  // An earlier call may have been stopped.
    large_words_ = 0;
    for (NodeId id = 0; id < nodes_.size(); ++id) {
        Node& node = nodes_[id];
        const auto zero = term(id, false), one = term(id, true);
        const PackedCount ones = node.element == none ? 0 : small_product(one);
        node.zero_count = small_product(zero);
        node.count = node.zero_count + ones;
        heartbeat.tick(1 + zero.size() + one.size());
        if (((node.zero_count | ones | node.count) & large_flag) == 0) continue;
        count_node(node, zero, one);
        heartbeat.tick(count_of(id).words().size());
        if (bytes() > stored_->most_bytes) throw std::bad_alloc();
    }
    require_sound(root_ == none || std::is_eq(count_of(root_) <=> stored_->count),
                  "its count is wrong");
    stored_->are_nodes_counted = true;
}

std::vector<std::uint32_t> pack_diagram(const Diagram& diagram, Heartbeat& heartbeat) {
    std::vector<std::uint32_t> numbers;
    const auto put = [&](Word number) { numbers.push_back(static_cast<std::uint32_t>(number)); };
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
            assert(item.kind != Diagram::Item::factor || is_used[item.id]);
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

    const Natural count = diagram.count();
    put(2 * count.words().size());
    for (const Word word : count.words()) {
        put(word);
        put(word >> digit_bits);
    }
    return numbers;
}

Diagram unpack_diagram(std::string_view bytes, std::size_t width, std::size_t most_bytes,
                       Heartbeat& heartbeat) {
    return Diagram::Unpacker(bytes, width, heartbeat).unpack(most_bytes);
}

}  // namespace allsat2
