#include "explore/census.hpp"

#include "tuning.hpp"

namespace capdr {

void Census::catch_up(const RowSet& states) {
  const size_t words = (states.size() + 63) / 64;
  present_.resize(words);
  for (Row& column : columns_) column.resize(words);
  for (; size_ < states.size(); ++size_) {
    flip(present_, size_);
    for_each_one(states[size_], [this](size_t latch) { flip(columns_[latch], size_); });
    meter_.add(1 + columns_.size() / 16);
  }
}

std::optional<uint32_t> Census::find(LitSpan cube) const {
  for (size_t word = 0; word < present_.size(); ++word) {
    uint64_t inside = present_[word];
    size_t index = 0;
    for (; inside && index < cube.size(); ++index) inside &= having(cube[index], word);
    meter_.add(1 + index / 4);
    if (inside) return 64 * word + std::countr_zero(inside);
  }
  return {};
}

Cube Census::shorten(const Cube& cube) const {
  std::vector<std::pair<uint32_t, uint64_t>> inside;  // The words that are not yet zero.
  for (uint32_t word = 0; word < present_.size(); ++word) inside.emplace_back(word, present_[word]);
  Lits rest = cube.lits(), chosen;
  while (!inside.empty() && !rest.empty()) {
    const size_t stride = 1 + inside.size() / tuning::explore::kWordsPolled;
    const auto survivors = [&](Lit lit) {
      size_t count = 0;
      for (size_t index = 0; index < inside.size(); index += stride) {
        count += std::popcount(inside[index].second & having(lit, inside[index].first));
      }
      return count;
    };
    meter_.add((rest.size() * (inside.size() / stride) + inside.size()) / 2);
    chosen.push_back(std::ranges::min(rest, {}, survivors));
    std::erase(rest, chosen.back());
    for (auto& [word, bits] : inside) bits &= having(chosen.back(), word);
    std::erase_if(inside, [](const auto& entry) { return !entry.second; });
  }
  // Later choices may have made earlier ones needless.
  for (size_t index = chosen.size(); index--;) {
    Lits shorter = chosen;
    shorter.erase(shorter.begin() + index);
    if (!find(shorter)) chosen = std::move(shorter);
  }
  return Cube(std::move(chosen));
}

}  // namespace capdr
