// Gates as a d-DNNF in the text of the model counter d4, which diagram/circuit.hpp describes.

#pragma once

#include "diagram/walks/walk.hpp"

namespace allsat2 {

// Column i is the variable i + 1.
std::string write_d4_text(const Gates&, WalkBudget);

}  // namespace allsat2
