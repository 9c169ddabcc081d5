// ranking/ measures and scores PDR's proposals.
//
// The linear ranker. A proposal's score is the weighted sum of its features; the highest is first.
#pragma once

#include "ranking/features.hpp"

namespace capdr {

class Scorer : public LiteralOrder {
 public:
  Scorer(const Features& features, const SubcubeVector& subcube, const ObligationVector& obligation,
         const PushVector& push, const CtgVector& ctg)
      : features_(features), subcube_(subcube), obligation_(obligation), push_(push), ctg_(ctg) {}

  // The reverse of the order of deletion.
  void sort(Lits& lits) override;
  // Literals to delete, and -1 for keeping only the parent's.
  std::vector<int64_t> order_subcubes(const Cube& cube, const std::optional<Cube>& parent);
  float score_obligation(const Cube& cube, const ObligationFacts& facts) const;
  std::vector<Cube> order_pushes(std::vector<Cube> lemmas) const;
  float score_ctg(const CtgFacts& facts) const;

 private:
  struct Cached {
    float score = 0;
    uint32_t lemmas = ~0u;
  };

  float deletion_score(Lit lit);

  const Features& features_;
  const SubcubeVector subcube_;
  const ObligationVector obligation_;
  const PushVector push_;
  const CtgVector ctg_;
  std::vector<Cached> cache_;
  std::vector<std::pair<float, uint32_t>> keyed_;
};

}  // namespace capdr
