// What PDR has seen so far, as far as a ranker may know it.
#pragma once

#include <unordered_map>

#include "circuit/literal_table.hpp"
#include "pdr/activity.hpp"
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

// The share of successes in about that many last trials.
template <int kTrials>
struct Trend {
  float share = 0.5;

  void add(bool success) { share += (success - share) / kTrials; }
};

struct LiteralRecord {
  uint32_t lemmas = 0;
  uint32_t lemma_literals = 0;  // The sum of those lemmas' lengths.
  uint32_t shortest = 0;
  uint32_t earlier_lemmas = 0;  // How many lemmas there were before the first of these.
  uint32_t highest_frame = 0;
  Tally deletions, cores, pushes;
  Trend<4> last_deletions;
  Trend<8> rises;  // Whether a new lemma held up to the top frame.
};

struct RunRecord : LiteralRecord {
  uint32_t top = 0;
  uint32_t obligations = 0;  // Those that needed a lemma.
  uint32_t obligations_before_top = 0;
  Trend<64> blocked_ctgs;
  Trend<64> helpful_ctgs;  // Whether a deletion succeeded once a CTG was blocked for it.
};

// As an order, it is by activity: how often, and how lately, a variable occurred in a lemma.
class ProofState : public LiteralOrder {
 public:
  // Keeps the records, so state variables must keep their numbers from one system to the next.
  void follow(const System& system);

  void note_frame(uint32_t top);
  void note_lemma(const Cube& lemma, uint32_t frame);
  // The new lemma was asked for at one frame, and holds up to another.
  void note_rise(const Cube& lemma, uint32_t frame, uint32_t highest);
  void note_core(const Cube& cube, const Cube& core);
  void note_deletion(Lit lit, bool accepted);
  void note_ctg(bool blocked) { totals_.blocked_ctgs.add(blocked); }
  void note_deletion_after_ctg(bool accepted) { totals_.helpful_ctgs.add(accepted); }
  void note_push(const Cube& lemma, uint32_t target, bool accepted);

  void sort(Lits& lits) override;

  const LiteralRecord& record(Lit lit) const { return records_[lit]; }
  const RunRecord& totals() const { return totals_; }
  Tally pushes(const Cube& lemma) const;
  // 1 for a variable of the newest lemma alone; at most 10.
  double activity(Var var) const { return recent_[var]; }
  // The same for a literal and a longer memory; at most 100.
  double lasting_activity(Lit lit) const { return lasting_[lit.code]; }
  // About how many lemmas of the last frames have the literal.
  double use_at_top(Lit lit) const { return at_top_[lit.code]; }

 private:
  void note_arrival(const Cube& lemma, uint32_t frame);

  Activity recent_{0.9}, lasting_{0.99}, at_top_{0.5};
  LiteralTable<LiteralRecord> records_;
  RunRecord totals_;
  std::unordered_map<int64_t, Tally> pushes_;  // By the lemma's hash.
};

}  // namespace capdr
