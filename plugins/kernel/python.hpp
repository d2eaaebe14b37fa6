// What all bindings share: checked input from Python, and the way back to it.

#pragma once

#include <nanobind/nanobind.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "heartbeat.hpp"
#include "literal.hpp"

namespace allsat2 {

namespace nb = nanobind;
using namespace nb::literals;

void bind_rows(nb::module_&);
void bind_cubes(nb::module_&);
void bind_counting(nb::module_&);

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
inline std::vector<std::int32_t> read_columns(nb::handle projection, std::size_t width) {
    std::vector<std::int32_t> columns;
    if (projection.is_none()) {
        columns.resize(width);
        std::iota(columns.begin(), columns.end(), 1);
    } else {
        for (const nb::handle id : projection) columns.push_back(nb::cast<std::int32_t>(id));
    }
    return columns;
}

// Owns what an Input points to, and checks what the kernel relies on.
class CheckedInput {
  public:
    CheckedInput(std::int32_t num_vars, nb::handle literals, nb::handle projection)
        : literals_(literals), columns_(read_columns(projection, std::max(num_vars, 0))) {
        const auto in_range = [&](std::int32_t id) { return -num_vars <= id && id <= num_vars; };
        const auto ids = literals_.span();
        if (num_vars < 0 || ids.size() > std::numeric_limits<std::int32_t>::max() ||
            !std::ranges::all_of(ids, in_range) || (!ids.empty() && ids.back() != 0)) {
            throw std::invalid_argument("the literals do not fit the number of variables");
        }
        std::vector<std::uint8_t> shown(num_vars);
        for (const std::int32_t id : columns_) {
            if (id < 1 || id > num_vars || std::exchange(shown[id - 1], true)) {
                throw std::invalid_argument("a projection needs distinct variables of the formula");
            }
        }
        input = {static_cast<std::uint32_t>(num_vars), ids, columns_};
    }

    Input input;

  private:
    Integers literals_;
    std::vector<std::int32_t> columns_;
};

// Calling into Python runs signal handlers and lets other threads have a turn.
inline Heartbeat heartbeat_calling(nb::callable check) {
    return Heartbeat([check = std::move(check)] { check(); });
}

}  // namespace allsat2
