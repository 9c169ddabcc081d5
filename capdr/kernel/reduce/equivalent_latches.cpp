#include "reduce/equivalences.hpp"
#include "reduce/partition.hpp"
#include "tuning.hpp"

namespace capdr {
namespace {

Lits latches_false_at_reset(const Aig& aig) {
  Lits lits;
  for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
    if (aig.reset(latch) <= kTrue) lits.push_back(Lit::of(latch, aig.reset(latch) == kTrue));
  }
  return lits;
}

class LatchProver {
 public:
  LatchProver(const Aig& aig, uint64_t budget, Meter& meter)
      : aig_(aig),
        budget_(budget),
        meter_(meter),
        partition_(aig.var_count(), latches_false_at_reset(aig)),
        simulator_(aig) {}

  Lits run() {
    simulator_.randomise(1, aig_.first_gate(), random_);
    simulator_.reset();
    simulate(tuning::latches::kQuietStepsFromReset);
    // Past the budget only structural equalities count; past twice that, nothing does.
    while (spent() < 2 * budget_) {
      if (is_inductive()) return partition_.leaders();
    }
    return identity(aig_.var_count());
  }

 private:
  uint64_t spent() const { return work_ + simulator_.work; }

  // Any state that respects the partition will do as a start: it respects the final, coarsest
  // inductive one too, and so do its successors.
  void simulate(int quiet_steps) {
    uint64_t lanes = kAllLanes;
    for (int quiet = 0; quiet < quiet_steps; ++quiet) {
      simulator_.evaluate();
      meter_.add(aig_.var_count() / kGatesPerWork);
      if (!(lanes &= simulator_.lanes_meeting_constraints())) return;
      simulator_.advance();
      if (partition_.refine(simulator_, lanes) && spent() < budget_) quiet = -1;
      simulator_.randomise(1, aig_.first_latch(), random_);
    }
  }

  void refute(const Solver& solver, const Lits& leaders) {
    simulator_.randomise(1, aig_.first_gate(), random_);
    for (Lit lit : solver.justification()) {
      if (lit.var() && !aig_.is_gate(lit.var())) simulator_.make_true(lit);
    }
    for (Var latch = aig_.first_latch(); latch < aig_.first_gate(); ++latch) {
      simulator_.set(latch, simulator_[leaders[latch]]);
    }
    simulate(tuning::latches::kQuietStepsFromModel);
  }

  // Refines the partition wherever a step from it can break it.
  bool is_inductive() {
    const Lits leaders = partition_.leaders(), followers = partition_.followers();
    const Aig merged = substitute(aig_, leaders).aig;
    const auto next = [&](Lit lit) {
      return lit.var() ? merged.next(lit.var()) ^ lit.negated() : lit;
    };
    Lits roots = merged.constraints;
    for (Lit lit : followers) {
      const Lit ours = next(lit), theirs = next(partition_.leader(lit));
      if (ours != theirs) roots.insert(roots.end(), {ours, theirs});
    }
    const Definitions definitions(merged, roots, Definitions::Effort::kPlain);
    const uint64_t encoding =
        tuning::latches::kEncodingWorkPerVar * (aig_.var_count() / 4 + definitions.var_count());
    work_ += encoding;
    meter_.add(encoding);
    Solver solver(definitions);
    solver.report_work_to(meter_.inlet());
    Context context(definitions);
    for (Lit lit : definitions.encoded(merged.constraints)) solver.add_clause(context, {&lit, 1});

    bool inductive = true;
    for (Lit lit : followers) {
      const Lit leader = translate(leaders, lit);
      if (partition_.leader(lit) != leader || next(lit) == next(leader)) continue;
      auto result = Solver::Result::kUnknown;
      if (spent() + solver.counts.work < budget_) {
        result = distinguish(solver, context, definitions.encoded(next(lit)),
                             definitions.encoded(next(leader)), tuning::latches::kConflictLimit);
      }
      if (result == Solver::Result::kSat) refute(solver, leaders);
      if (result == Solver::Result::kUnknown) partition_.isolate(lit);
      inductive &= result == Solver::Result::kUnsat;
    }
    work_ += solver.counts.work;
    return inductive;
  }

  const Aig& aig_;
  const uint64_t budget_;
  Meter& meter_;
  Partition partition_;
  Simulator simulator_;
  Random random_{0};
  uint64_t work_ = 0;
};

}  // namespace

Lits equivalent_latches(const Aig& aig, uint64_t budget, Meter& meter) {
  return LatchProver(aig, budget, meter).run();
}

}  // namespace capdr
