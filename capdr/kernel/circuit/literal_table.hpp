// A value for each literal, stored only once it is edited: most literals are in no lemma.
#pragma once

#include "circuit/literal.hpp"

namespace capdr {

template <typename T>
class LiteralTable {
 public:
  void grow(uint32_t var_count) {
    if (2 * var_count > slots_.size()) slots_.resize(2 * var_count);
  }

  // References are valid until another literal is edited for the first time.
  const T& operator[](Lit lit) const { return values_[slots_[lit.code]]; }
  T* find(Lit lit) { return slots_[lit.code] ? &values_[slots_[lit.code]] : nullptr; }
  T& edit(Lit lit) {
    uint32_t& slot = slots_[lit.code];
    if (!slot) {
      slot = values_.size();
      values_.emplace_back();
    }
    return values_[slot];
  }
  std::span<T> edited() { return std::span(values_).subspan(1); }

 private:
  std::vector<uint32_t> slots_;
  std::vector<T> values_ = std::vector<T>(1);  // The first stands in for all that are not edited.
};

}  // namespace capdr
