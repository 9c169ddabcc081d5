// words/ turns operators on words into gates.
#pragma once

#include <string_view>
#include <unordered_map>

#include "circuit/aig.hpp"

namespace capdr {

// A word is its literals, the lowest bit first. Words are numbered in the order they are made.
class Blaster {
 public:
  // Gates are numbered after this many inputs and latches.
  explicit Blaster(uint32_t leaf_count);

  uint32_t given(Lits bits);
  // One of the operators that capdr/_reduce/words/rewriter.py leaves. `low` is a slice's first bit.
  uint32_t apply(std::string_view op, uint32_t width, const std::vector<uint32_t>& operands,
                 uint32_t low);

  const Lits& bits(uint32_t word);
  const Aig& gates() const { return aig_; }

 private:
  Lits unary(std::string_view op, const Lits& word, uint32_t width, uint32_t low);
  Lits binary(std::string_view op, const Lits& left, const Lits& right);

  Lit both(Lit left, Lit right) { return builder_.conjoin(left, right); }
  Lit either(Lit left, Lit right) { return ~both(~left, ~right); }
  Lit differ(Lit left, Lit right) { return both(~both(left, right), either(left, right)); }
  Lit select(Lit condition, Lit if_true, Lit if_false);
  Lits select(Lit condition, const Lits& if_true, const Lits& if_false);

  // Adds to the bits of `sum` from `first` on, and returns the carry out of the highest.
  Lit accumulate(Lits& sum, size_t first, LitSpan addend, Lit carry);
  Lit less(const Lits& left, const Lits& right);
  Lits shift(Lits word, const Lits& distance, bool up, Lit fill);
  Lits multiply(const Lits& left, const Lits& right);
  std::pair<Lits, Lits> divide(const Lits& dividend, const Lits& divisor);

  Aig aig_;
  AigBuilder builder_;
  // A concatenation is empty until its bits are asked for, or a chain of them would be quadratic.
  std::vector<Lits> words_;
  std::unordered_map<uint32_t, std::pair<uint32_t, uint32_t>> high_and_low_;
};

}  // namespace capdr
