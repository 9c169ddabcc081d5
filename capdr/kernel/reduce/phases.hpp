// Start-up sequences, and clocks that take two steps for each cycle.
#pragma once

#include <array>

#include "circuit/aig.hpp"

namespace capdr {

// A guess from ternary simulation. It only guides choices.
struct Rhythm {
  uint32_t start_up = 0;
  // The literals of latches that are true in all even steps from then on, and in all odd ones.
  std::array<Lits, 2> steady;
};

Rhythm find_rhythm(const Aig& aig);

// Takes two steps at once. The inputs of the first precede those of the second, and the latches
// keep their order. There is one bad literal.
Aig fold(const Aig& aig);

}  // namespace capdr
