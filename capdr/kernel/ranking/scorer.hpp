// ranking/ measures and scores PDR's proposals.
//
// The linear ranker. A proposal's score is the weighted sum of its features; the highest is first.
#pragma once

#include "ranking/weights.hpp"

namespace capdr {

class Scorer : public LiteralOrder {
 public:
  Scorer(const Features& features, const Weights<SubcubeVector>::Rows& subcube,
         const Weights<ObligationVector>::Rows& obligation, const Weights<PushVector>::Rows& push,
         const Weights<CtgVector>::Rows& ctg, const Weights<EffortVector>::Rows& effort,
         const Weights<DeclineVector>::Rows& decline)
      : features_(features),
        subcube_(subcube),
        obligation_(obligation),
        push_(push),
        ctg_(ctg),
        effort_(effort),
        decline_(decline) {}

  // The reverse of the order of deletion.
  void sort(Lits& lits) override;
  // Literals to delete, and -1 for keeping only the parent's.
  std::vector<int64_t> order_subcubes(const Cube& cube, const std::optional<Cube>& parent);
  float score_obligation(const Cube& cube, const ObligationFacts& facts);
  std::vector<Cube> order_pushes(std::vector<Cube> lemmas);
  float score_ctg(const CtgFacts& facts);
  float score_effort(const EffortFacts& facts);
  float score_declining(const Cube& lemma, uint32_t idle_frames);

 private:
  struct Cached {
    float score = 0;
    uint32_t lemmas = ~0u;
  };

  void adapt();
  float deletion_score(Lit lit);

  const Features& features_;
  Weights<SubcubeVector> subcube_;
  Weights<ObligationVector> obligation_;
  Weights<PushVector> push_;
  Weights<CtgVector> ctg_;
  Weights<EffortVector> effort_;
  Weights<DeclineVector> decline_;
  uint32_t next_adaptation_ = 0;  // In lemmas.
  std::vector<Cached> cache_;
  std::vector<std::pair<float, uint32_t>> keyed_;
};

}  // namespace capdr
