#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace capdr {

using Var = uint32_t;

// AIGER's coding: twice the variable, plus one if negated.
struct Lit {
  uint32_t code = 0;

  static constexpr Lit of(Var var, bool negated = false) { return {2 * var + negated}; }
  constexpr Var var() const { return code >> 1; }
  constexpr bool negated() const { return code & 1; }
  constexpr Lit operator~() const { return {code ^ 1}; }
  constexpr Lit operator^(bool flip) const { return {code ^ flip}; }
  constexpr auto operator<=>(const Lit&) const = default;
};

inline constexpr Lit kFalse{0};
inline constexpr Lit kTrue{1};
inline constexpr Lit kNoLit{~1u};

using Lits = std::vector<Lit>;
using LitSpan = std::span<const Lit>;
using LitPair = std::pair<Lit, Lit>;

// Looks a literal up in a table of what each variable stands for.
inline Lit translate(const Lits& table, Lit lit) { return table[lit.var()] ^ lit.negated(); }

inline Lits translate(const Lits& table, LitSpan lits) {
  Lits result;
  result.reserve(lits.size());
  for (Lit lit : lits) result.push_back(translate(table, lit));
  return result;
}

}  // namespace capdr
