#include "ranking/scorer.hpp"

#include <numeric>

namespace capdr {

template <size_t kSize>
static float dot(const std::array<float, kSize>& weights, const std::array<float, kSize>& values) {
  return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0f);
}

// A score stands until the next lemma, so the queries of one generalisation share their order.
float Scorer::deletion_score(Lit lit) {
  if (lit.code >= cache_.size()) cache_.resize(lit.code + 1);
  Cached& cached = cache_[lit.code];
  if (const uint32_t lemmas = features_.state.totals().lemmas; cached.lemmas != lemmas) {
    cached = {dot(subcube_, features_.deletion(lit, false)), lemmas};
  }
  return cached.score;
}

void Scorer::sort(Lits& lits) {
  keyed_.clear();
  for (Lit lit : lits) keyed_.emplace_back(deletion_score(lit), ~lit.code);
  std::ranges::sort(keyed_);
  for (size_t index = 0; index < lits.size(); ++index) lits[index].code = ~keyed_[index].second;
}

std::vector<int64_t> Scorer::order_subcubes(const Cube& cube, const std::optional<Cube>& parent) {
  std::vector<std::pair<float, int64_t>> scored;
  for (Lit lit : cube.lits()) {
    const float bonus = parent && parent->contains(lit) ? subcube_[kInParent] : 0;
    scored.emplace_back(-deletion_score(lit) - bonus, lit.code);
  }
  if (parent && parent->size() < cube.size()) {
    scored.emplace_back(-dot(subcube_, features_.keeping_parent(cube, *parent)), -1);
  }
  std::ranges::sort(scored);
  std::vector<int64_t> proposals;
  for (const auto& [_, proposal] : scored) proposals.push_back(proposal);
  return proposals;
}

float Scorer::score_obligation(const Cube& cube, const ObligationFacts& facts) const {
  return dot(obligation_, features_.obligation(cube, facts));
}

std::vector<Cube> Scorer::order_pushes(std::vector<Cube> lemmas) const {
  std::vector<std::pair<float, size_t>> scored;
  for (size_t index = 0; index < lemmas.size(); ++index) {
    scored.emplace_back(-dot(push_, features_.push(lemmas[index], index, lemmas.size())), index);
  }
  std::ranges::sort(scored);
  std::vector<Cube> ordered;
  for (const auto& [_, index] : scored) ordered.push_back(std::move(lemmas[index]));
  return ordered;
}

float Scorer::score_ctg(const CtgFacts& facts) const { return dot(ctg_, features_.ctg(facts)); }

}  // namespace capdr
