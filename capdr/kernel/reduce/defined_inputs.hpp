#pragma once

#include "circuit/aig.hpp"

namespace capdr {

// Where the constraints say that an input equals other logic, its readers read that logic instead.
// The inputs, the latches and the runs stay the same.
Aig define_inputs(const Aig& aig);

}  // namespace capdr
