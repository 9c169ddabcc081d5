// Orders the states that wait to be expanded.
//
// Two rules take turns. The greedy one is best-first width search (Lipovetzky and Geffner, AAAI
// 2017): a state is novel if it is the first, among those that miss as many goals, with some
// literal or some pair of set latches. As in fuzzing, so is one whose step made a gate true for the
// first time. Novel states go first, and then those that miss the fewest goals. That rule is lost
// once the best states are all dead ends, so the other takes a random state for each number of
// missed goals in turn.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "circuit/meter.hpp"
#include "circuit/random.hpp"
#include "explore/rows.hpp"

namespace capdr {

class Frontier {
 public:
  explicit Frontier(Meter& meter) : meter_(meter) {}

  // States are numbered in the order in which they come. Returns whether this one is novel.
  bool add(RowView state, RowView parent, uint32_t unmet_goals, bool covers);
  std::optional<uint32_t> take(Random& random);
  uint32_t size() const { return waiting_; }

 private:
  enum Novelty { kNewGate, kNewLiteral, kNewPair, kNothingNew };
  static constexpr int kSeenBits = 24;

  Novelty novelty(RowView state, RowView parent, uint32_t unmet_goals);
  uint32_t take_best();
  uint32_t take_any(Random& random);

  Meter& meter_;
  std::vector<bool> taken_;  // Such states stay in the other rule's queue.
  uint32_t waiting_ = 0, level_ = 0;
  bool greedy_ = false;
  Row seen_ = Row(words_for(1 << kSeenBits));  // By hash.
  std::map<std::pair<Novelty, uint32_t>, std::deque<uint32_t>> by_merit_;
  std::vector<std::vector<uint32_t>> by_goals_;
};

}  // namespace capdr
