// What PDR has seen so far, as far as a ranker may know it.
#pragma once

#include <unordered_map>

#include "circuit/literal_table.hpp"
#include "pdr/system.hpp"

namespace capdr {

// The order in which the solver assumes state literals, which decides cores and lifted cubes.
class LiteralOrder {
 public:
  virtual ~LiteralOrder() = default;
  // The literal most worth keeping comes first.
  virtual void sort(Lits& lits) = 0;
};

struct Tally {
  uint32_t successes = 0, trials = 0;

  void add(bool success) {
    successes += success;
    ++trials;
  }
};

struct LiteralRecord {
  uint32_t lemmas = 0;
  uint32_t lemma_literals = 0;  // The sum of those lemmas' lengths.
  uint32_t highest_frame = 0;
  Tally deletions, cores, pushes;
};

// As an order, it is by activity: how often, and how lately, a variable occurred in a lemma.
class ProofState : public LiteralOrder {
 public:
  // Keeps the records, so state variables must keep their numbers from one system to the next.
  void follow(const System& system);

  void note_lemma(const Cube& lemma, uint32_t frame);
  void note_core(const Cube& cube, const Cube& core);
  void note_deletion(Lit lit, bool accepted) { records_.edit(lit).deletions.add(accepted); }
  void note_push(const Cube& lemma, bool accepted);

  void sort(Lits& lits) override;

  const LiteralRecord& record(Lit lit) const { return records_[lit]; }
  const LiteralRecord& totals() const { return totals_; }
  Tally pushes(const Cube& lemma) const;
  // 1 for a variable of the newest lemma alone; at most 10.
  double activity(Var var) const { return scores_[var] / increment_ / kDecay; }

 private:
  static constexpr double kDecay = 0.9, kRescaleAt = 1e100;

  std::vector<double> scores_;
  double increment_ = 1;
  LiteralTable<LiteralRecord> records_;
  LiteralRecord totals_;
  std::unordered_map<int64_t, Tally> pushes_;  // By the lemma's hash.
};

}  // namespace capdr
