// The weights of one choice point, which shift with the traits of the design and the run.
#pragma once

#include <numeric>

#include "ranking/features.hpp"

namespace capdr {

template <typename Vector>
class Weights {
 public:
  // The plain weights, and then what each trait adds to them.
  using Rows = std::array<Vector, 1 + kTraits.size()>;

  explicit Weights(const Rows& rows) : rows_(rows), current_(rows[0]) {}

  void adapt(const TraitVector& traits) {
    current_ = rows_[0];
    for (size_t trait = 0; trait < traits.size(); ++trait) {
      for (size_t index = 0; index < current_.size(); ++index) {
        current_[index] += traits[trait] * rows_[1 + trait][index];
      }
    }
  }

  float operator[](size_t index) const { return current_[index]; }
  float score(const Vector& features) const {
    return std::inner_product(current_.begin(), current_.end(), features.begin(), 0.0f);
  }

 private:
  Rows rows_;
  Vector current_;
};

}  // namespace capdr
