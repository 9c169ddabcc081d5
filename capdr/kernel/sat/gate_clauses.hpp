// The editable form of a circuit's CNF: each gate with the clauses that define it.
#pragma once

#include <array>

#include "circuit/aig.hpp"

namespace capdr {

// Sorted, so the defined gate comes last. Longer clauses would slow propagation, which scans them.
struct ShortClause {
  static constexpr uint32_t kCapacity = 8;

  uint32_t size = 0;
  std::array<Lit, kCapacity> lits;

  const Lit* begin() const { return lits.data(); }
  const Lit* end() const { return lits.data() + size; }
  Lit own() const { return lits[size - 1]; }
};

using Definition = std::vector<ShortClause>;

// Indexed by variable; empty for inputs, latches and gates that are not encoded.
using GateClauses = std::vector<Definition>;

// Encodes the cones of the roots. A multiplexer or XOR made of three ANDs becomes one gate.
GateClauses encode_gates(const Aig& aig, LitSpan roots);

// Resolves gates into their readers where that adds no clause. Results remain definitions.
void eliminate_gates(GateClauses& gates, LitSpan frozen);

}  // namespace capdr
