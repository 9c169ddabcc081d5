// Simulation in which every input has either value.
#pragma once

#include "circuit/aig.hpp"
#include "circuit/meter.hpp"

namespace capdr {

// For each latch, a bit for each value that it may have.
enum Ternary : uint8_t { kZero = 1, kOne = 2, kEither = 3 };
using TernaryState = std::vector<uint8_t>;

TernaryState ternary_reset(const Aig& aig);
// Of all variables, in a step from that state.
TernaryState ternary_values(const Aig& aig, const TernaryState& state);
inline uint8_t ternary_value(const TernaryState& values, Lit lit) {
  const uint8_t plain = values[lit.var()];
  return lit.negated() ? (plain & kZero) << 1 | plain >> 1 : plain;
}
TernaryState ternary_successor(const Aig& aig, const TernaryState& state);
// Lets the state have the other's values too. Returns whether it grew.
bool widen(TernaryState& state, const TernaryState& other);
// The literals of latches that are true in it.
Lits known_literals(const Aig& aig, const TernaryState& state);

// Replacements for the latches that never change, or for none if that takes too much work to tell.
Lits constant_latches(const Aig& aig, uint64_t budget, Meter& meter);

}  // namespace capdr
