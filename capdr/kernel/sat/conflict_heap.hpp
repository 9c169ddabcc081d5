// VSIDS over the variables that took part in the current query's conflicts. Activities outlive a
// query, but a query that meets no conflict never pays for a decision queue.
#pragma once

#include "circuit/literal.hpp"
#include "tuning.hpp"

namespace capdr {

class ConflictHeap {
 public:
  explicit ConflictHeap(uint32_t var_count) : activities_(var_count), places_(var_count, kCold) {}

  float activity(Var var) const { return activities_[var]; }
  bool empty() const { return heap_.empty(); }

  void begin_query() {
    for (Var var : hot_) places_[var] = kCold;
    hot_.clear();
    heap_.clear();
  }

  void bump(Var var) {
    activities_[var] += increment_;
    if (places_[var] == kCold) {
      places_[var] = kTaken;
      hot_.push_back(var);
    } else if (places_[var] != kTaken) {
      sift_up(var, places_[var]);
    }
  }

  void decay() {
    if ((increment_ /= tuning::sat::kDecay) < kRescaleAt) return;
    // Flushing to zero keeps slow subnormal numbers out.
    for (float& activity : activities_) activity = activity < 1 ? 0 : activity / kRescaleAt;
    increment_ /= kRescaleAt;
  }

  void unassigned(Var var) {
    if (places_[var] != kTaken) return;
    heap_.push_back(var);
    sift_up(var, heap_.size() - 1);
  }

  Var pop() {
    const Var top = heap_.front(), last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) sift_down(last);
    places_[top] = kTaken;
    return top;
  }

 private:
  static constexpr uint32_t kCold = ~0u, kTaken = ~1u;
  static constexpr float kRescaleAt = 1e30f;

  void put(Var var, uint32_t place) {
    heap_[place] = var;
    places_[var] = place;
  }

  void sift_up(Var var, uint32_t place) {
    for (; place && activity(heap_[(place - 1) / 2]) < activity(var); place = (place - 1) / 2) {
      put(heap_[(place - 1) / 2], place);
    }
    put(var, place);
  }

  void sift_down(Var var) {
    uint32_t place = 0;
    for (uint32_t child = 1; child < heap_.size(); place = child, child = 2 * child + 1) {
      child += child + 1 < heap_.size() && activity(heap_[child]) < activity(heap_[child + 1]);
      if (activity(heap_[child]) <= activity(var)) break;
      put(heap_[child], place);
    }
    put(var, place);
  }

  std::vector<float> activities_;
  std::vector<uint32_t> places_;
  std::vector<Var> heap_;
  std::vector<Var> hot_;
  float increment_ = 1;
};

}  // namespace capdr
