#include "ranking/scorer.hpp"

#include "tuning.hpp"

namespace capdr {

void Scorer::adapt() {
  const uint32_t lemmas = features_.state.totals().lemmas;
  if (lemmas < next_adaptation_) return;
  next_adaptation_ = lemmas + tuning::ranking::kLemmasPerAdaptation;
  const TraitVector traits = features_.traits();
  subcube_.adapt(traits);
  obligation_.adapt(traits);
  push_.adapt(traits);
  ctg_.adapt(traits);
  effort_.adapt(traits);
  decline_.adapt(traits);
}

// A score stands until the next lemma, so the queries of one generalisation share their order.
float Scorer::deletion_score(Lit lit) {
  if (lit.code >= cache_.size()) cache_.resize(lit.code + 1);
  Cached& cached = cache_[lit.code];
  if (const uint32_t lemmas = features_.state.totals().lemmas; cached.lemmas != lemmas) {
    cached = {subcube_.score(features_.deletion(lit, false)), lemmas};
  }
  return cached.score;
}

void Scorer::sort(Lits& lits) {
  adapt();
  keyed_.clear();
  for (Lit lit : lits) keyed_.emplace_back(deletion_score(lit), ~lit.code);
  std::ranges::sort(keyed_);
  for (size_t index = 0; index < lits.size(); ++index) lits[index].code = ~keyed_[index].second;
}

std::vector<int64_t> Scorer::order_subcubes(const Cube& cube, const std::optional<Cube>& parent) {
  adapt();
  std::vector<std::pair<float, int64_t>> scored;
  for (Lit lit : cube.lits()) {
    const float bonus = parent && parent->contains(lit) ? subcube_[kInParent] : 0;
    scored.emplace_back(-deletion_score(lit) - bonus, lit.code);
  }
  if (parent && parent->size() < cube.size()) {
    scored.emplace_back(-subcube_.score(features_.keeping_parent(cube, *parent)), -1);
  }
  std::ranges::sort(scored);
  std::vector<int64_t> proposals;
  for (const auto& [_, proposal] : scored) proposals.push_back(proposal);
  return proposals;
}

float Scorer::score_obligation(const Cube& cube, const ObligationFacts& facts) {
  adapt();
  return obligation_.score(features_.obligation(cube, facts));
}

std::vector<Cube> Scorer::order_pushes(std::vector<Cube> lemmas) {
  adapt();
  std::vector<std::pair<float, size_t>> scored;
  for (size_t index = 0; index < lemmas.size(); ++index) {
    scored.emplace_back(-push_.score(features_.push(lemmas[index], index, lemmas.size())), index);
  }
  std::ranges::sort(scored);
  std::vector<Cube> ordered;
  for (const auto& [_, index] : scored) ordered.push_back(std::move(lemmas[index]));
  return ordered;
}

float Scorer::score_ctg(const CtgFacts& facts) {
  adapt();
  return ctg_.score(features_.ctg(facts));
}

float Scorer::score_effort(const EffortFacts& facts) {
  adapt();
  return effort_.score(features_.effort(facts));
}

float Scorer::score_declining(const Cube& lemma, uint32_t idle_frames) {
  adapt();
  return decline_.score(features_.decline(lemma, idle_frames));
}

}  // namespace capdr
