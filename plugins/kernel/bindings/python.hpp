// What all bindings share: checked input from Python, and numbers and lists for it.

#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <limits>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "bindings/gil.hpp"
#include "diagram/walks/weights.hpp"
#include "support/heartbeat.hpp"
#include "support/input.hpp"
#include "support/natural.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

namespace nb = nanobind;
using namespace nb::literals;

void bind_blocks(nb::module_&);
void bind_models(nb::module_&);
void bind_rows(nb::module_&);
void bind_cnf_rows(nb::module_&);
void bind_diagram(nb::module_&);
void bind_walks(nb::module_&);
void bind_extremes(nb::module_&);
void bind_sizes(nb::module_&);
void bind_two_cnf_count(nb::module_&);
void bind_cnf_count(nb::module_&);
void bind_structure(nb::module_&);
void bind_outline(nb::module_&);

// A view of a Python buffer of C ints, such as an array("i").
class Integers {
  public:
    explicit Integers(nb::handle source) {
        if (PyObject_GetBuffer(source.ptr(), &view_, PyBUF_FORMAT | PyBUF_C_CONTIGUOUS) != 0) {
            throw nb::python_error();
        }
        if (std::string_view(view_.format) != "i") {
            PyBuffer_Release(&view_);
            throw nb::type_error("expected a buffer of 32-bit integers");
        }
    }
    Integers(const Integers&) = delete;
    ~Integers() { PyBuffer_Release(&view_); }

    std::span<const std::int32_t> span() const {
        return {static_cast<const std::int32_t*>(view_.buf), view_.len / sizeof(std::int32_t)};
    }

  private:
    Py_buffer view_;
};

// The variables that a row's columns stand for: a projection, or 1..width for None.
inline std::vector<std::int32_t> read_shown(nb::handle projection, std::size_t width) {
    std::vector<std::int32_t> shown;
    if (projection.is_none()) {
        shown.resize(width);
        std::iota(shown.begin(), shown.end(), 1);
    } else {
        for (const nb::handle id : projection) shown.push_back(nb::cast<std::int32_t>(id));
    }
    return shown;
}

// The same, checked against rows that already exist.
inline std::vector<std::int32_t> shown_in_rows(nb::handle projection, std::size_t width) {
    auto shown = read_shown(projection, width);
    if (shown.size() != width || std::ranges::any_of(shown, [](auto id) { return id < 1; })) {
        throw std::invalid_argument("the projection does not fit the rows");
    }
    return shown;
}

// Owns what an Input points to, and checks what the kernel relies on.
class CheckedInput {
  public:
    CheckedInput(std::int32_t num_vars, nb::handle literals, nb::handle projection)
        : literals_(literals), shown_(read_shown(projection, std::max(num_vars, 0))) {
        const auto in_range = [&](std::int32_t id) { return -num_vars <= id && id <= num_vars; };
        const auto ids = literals_.span();
        if (num_vars < 0 || ids.size() > std::numeric_limits<std::int32_t>::max() ||
            !std::ranges::all_of(ids, in_range) || (!ids.empty() && ids.back() != 0)) {
            throw std::invalid_argument("the literals do not fit the number of variables");
        }
        std::vector<std::uint8_t> seen(num_vars);
        for (const std::int32_t id : shown_) {
            if (id < 1 || id > num_vars || seen[id - 1]) {
                throw std::invalid_argument("a projection needs distinct variables of the formula");
            }
            seen[id - 1] = true;
        }
        input = {static_cast<std::uint32_t>(num_vars), ids, shown_};
    }

    Input input;

  private:
    Integers literals_;
    std::vector<std::int32_t> shown_;
};

// A heartbeat that calls `check` with the GIL held, which also runs signal handlers.
template <class Check>
Heartbeat heartbeat_calling(Check check) {
    using Clock = std::chrono::steady_clock;
    return Heartbeat([check = std::move(check), due = Clock::time_point{}]() mutable {
        if (Clock::now() < due) return;
        const WithGil gil;
        check();
        due = Clock::now() +
              std::chrono::milliseconds(tuning::heartbeat::milliseconds_between_checks);
    });
}

// What `work` returns. With `most_steps` it is only a try, which gives nothing if it takes more
// steps or outgrows its room. `check` gets the steps so far.
template <class Check, class Work>
std::optional<std::invoke_result_t<Work, Heartbeat&>> within(
    std::optional<std::uint64_t> most_steps, Check check, Work work) {
    std::optional<Heartbeat> counting;
    Heartbeat outer = heartbeat_calling([&] { check(counting->work()); });
    counting.emplace([&] {
        if (most_steps && counting->work() > *most_steps) throw OverBudget();
        outer.tick(counting->work() - outer.work());
    });
    try {
        return without_gil([&] { return work(*counting); });
    } catch (const OverBudget&) {
        if (!most_steps) throw;
        return std::nullopt;
    }
}

// Guards an object with state against a second thread, and against use after an exception has
// left it in the middle of a step. It is only touched with the GIL held.
class Exclusive {
  public:
    template <class Work>
    auto operator()(Work work) {
        if (busy_) {
            throw std::runtime_error("this search is in use by another thread, or has failed");
        }
        busy_ = true;  // and stays so if `work` throws
        auto result = work();
        busy_ = false;
        return result;
    }

  private:
    bool busy_ = false;
};

inline nb::object to_python(const Natural& number) {
    static_assert(std::endian::native == std::endian::little, "numbers cross to Python as bytes");
    const auto words = number.words();
    if (words.size() == 1) return nb::int_(words[0]);
    return nb::int_(0).attr("from_bytes")(nb::bytes(words.data(), words.size_bytes()), "little");
}

inline Natural from_python(nb::handle number) {
    if (Word word = 0; nb::try_cast(number, word)) return word;
    std::vector<Word> words(nb::cast<std::size_t>(number.attr("bit_length")()) / word_bits + 1);
    const nb::bytes bytes(number.attr("to_bytes")(words.size() * sizeof(Word), "little"));
    std::memcpy(words.data(), bytes.data(), bytes.size());
    return Natural(words);
}

inline nb::object to_python(const Integer& number) {
    const nb::object magnitude = to_python(number.magnitude);
    return number.is_negative ? -magnitude : magnitude;
}

inline Integer integer_from_python(nb::handle number) {
    const bool is_negative = number < nb::int_(0);
    return {from_python(is_negative ? -number : nb::borrow(number)), is_negative};
}

// Two integers for each column, or none at all.
inline ColumnWeights read_weights(nb::sequence weights, std::size_t width) {
    if (nb::len(weights) == 0) return {};
    if (nb::len(weights) != 2 * width) {
        throw std::invalid_argument("each column needs weights");
    }
    ColumnWeights by_column(width);
    for (std::size_t at = 0; at < 2 * width; ++at) {
        const Integer& weight = by_column[at / 2][at % 2] = integer_from_python(weights[at]);
        if (weight.magnitude.is_zero()) throw std::invalid_argument("a weight is zero");
    }
    return by_column;
}

inline nb::bytes to_bytes(std::string_view text) { return nb::bytes(text.data(), text.size()); }

inline nb::bytes int_bytes(std::span<const std::int32_t> numbers) {
    return nb::bytes(numbers.data(), numbers.size_bytes());
}

template <class Numbers>
nb::list to_list(const Numbers& numbers) {
    nb::list list;
    for (const auto number : numbers) list.append(number);
    return list;
}

}  // namespace allsat2
