// Counts that fade. Rather than shrink them all, each fading makes later bumps larger.
#pragma once

#include <algorithm>
#include <vector>

namespace capdr {

class Activity {
 public:
  explicit Activity(double decay) : decay_(decay) {}

  void grow(size_t size) { scores_.resize(std::max(size, scores_.size())); }
  void bump(size_t index) { scores_[index] += increment_; }
  void fade() {
    if ((increment_ /= decay_) < kRescaleAt) return;
    for (double& score : scores_) score /= kRescaleAt;
    increment_ /= kRescaleAt;
  }

  // Comparable only until the next fading.
  double score(size_t index) const { return scores_[index]; }
  // A bump just before the last fading counts 1.
  double operator[](size_t index) const { return scores_[index] / increment_ / decay_; }

 private:
  static constexpr double kRescaleAt = 1e100;

  const double decay_;
  std::vector<double> scores_;
  double increment_ = 1;
};

}  // namespace capdr
