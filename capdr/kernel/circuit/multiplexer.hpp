#pragma once

#include <optional>

#include "circuit/aig.hpp"

namespace capdr {

struct Multiplexer {
  Lit select, high, low;
};

// ¬(s ∧ a) ∧ ¬(¬s ∧ b) is s ? ¬a : ¬b. An XOR is the case a = ¬b.
inline std::optional<Multiplexer> as_multiplexer(const Aig& aig, Var gate) {
  const Lit left = aig.left(gate), right = aig.right(gate);
  if (!left.negated() || !right.negated()) return {};
  if (!aig.is_gate(left.var()) || !aig.is_gate(right.var())) return {};
  const Lit first[] = {aig.left(left.var()), aig.right(left.var())};
  const Lit second[] = {aig.left(right.var()), aig.right(right.var())};
  for (int i : {0, 1}) {
    for (int j : {0, 1}) {
      if (first[i] == ~second[j]) return Multiplexer{first[i], ~first[1 - i], ~second[1 - j]};
    }
  }
  return {};
}

}  // namespace capdr
