#include "explore/frontier.hpp"

#include "tuning.hpp"

namespace capdr {

bool Frontier::add(RowView state, RowView parent, uint32_t unmet_goals, bool covers) {
  const Novelty rank =
      std::min(novelty(state, parent, unmet_goals), covers ? kNewGate : kNothingNew);
  by_merit_[{rank, unmet_goals}].push_back(taken_.size());
  if (by_goals_.size() <= unmet_goals) by_goals_.resize(unmet_goals + 1);
  by_goals_[unmet_goals].push_back(taken_.size());
  taken_.push_back(false);
  ++waiting_;
  return rank != kNothingNew;
}

// Only what the step has changed can be new.
Frontier::Novelty Frontier::novelty(RowView state, RowView parent, uint32_t unmet_goals) {
  Novelty rank = kNothingNew;
  uint64_t work = 0, risen = 0;
  const auto see = [&](uint64_t literal, uint64_t latch, Novelty if_new) {
    const uint64_t key = literal << 40 ^ latch << 20 ^ unmet_goals;
    const uint64_t place = key * 0x9e3779b97f4a7c15 >> (64 - kSeenBits);
    ++work;
    if (bit(seen_, place)) return;
    flip(seen_, place);
    rank = std::min(rank, if_new);
  };
  for (size_t word = 0; word < state.size(); ++word) {
    for_each_one(state[word] ^ parent[word], 64 * word, [&](size_t latch) {
      see(2 * latch + bit(state, latch), latch, kNewLiteral);
      if (!bit(state, latch) || ++risen > tuning::explore::kMostLatchesPaired) return;
      for_each_one(state, [&](size_t other) {
        see(2 * std::max(latch, other) + 1, std::min(latch, other), kNewPair);
      });
    });
  }
  meter_.add(work);
  return rank;
}

uint32_t Frontier::take_best() {
  std::deque<uint32_t>& queue = by_merit_.begin()->second;
  const uint32_t state = queue.front();
  queue.pop_front();
  if (queue.empty()) by_merit_.erase(by_merit_.begin());
  return state;
}

uint32_t Frontier::take_any(Random& random) {
  do level_ = (level_ + 1) % by_goals_.size();
  while (by_goals_[level_].empty());
  std::vector<uint32_t>& states = by_goals_[level_];
  const uint32_t state = std::exchange(states[random.next() % states.size()], states.back());
  states.pop_back();
  return state;
}

std::optional<uint32_t> Frontier::take(Random& random) {
  if (!waiting_) return {};
  --waiting_;
  for (greedy_ = !greedy_;;) {
    const uint32_t state = greedy_ ? take_best() : take_any(random);
    if (taken_[state]) continue;
    taken_[state] = true;
    return state;
  }
}

}  // namespace capdr
