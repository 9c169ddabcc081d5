#pragma once

#include "cube.hpp"

namespace capdr {

// How often, and how lately, each state variable occurred in a lemma.
class Activity {
 public:
  explicit Activity(uint32_t var_count) : scores_(var_count) {}

  void bump(const Cube& lemma) {
    for (Lit lit : lemma.lits()) scores_[lit.var()] += increment_;
    if ((increment_ /= kDecay) < kRescaleAt) return;
    for (double& score : scores_) score /= kRescaleAt;
    increment_ /= kRescaleAt;
  }

  // Most active first; among equals, the higher variable, so deeper gates precede latches.
  void sort(Lits& lits) const {
    std::ranges::sort(lits, std::greater(),
                      [this](Lit lit) { return std::pair(scores_[lit.var()], lit); });
  }

 private:
  static constexpr double kDecay = 0.9, kRescaleAt = 1e100;

  std::vector<double> scores_;
  double increment_ = 1;
};

}  // namespace capdr
