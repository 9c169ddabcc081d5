// The native solver on a growing unrolling.
//
// It justifies its goal instead of assigning every variable, and so looks only at the few paths
// through each step that matter. On unrollings with wide data paths that beats a general solver
// many times over.
#pragma once

#include <memory>

#include "bmc/unroller.hpp"
#include "circuit/meter.hpp"
#include "sat/solver.hpp"

namespace capdr {

class RunSolver {
 public:
  RunSolver(const Unroller& unroller, uint64_t seed, Charge charge)
      : unroller_(unroller), seed_(seed), charge_(std::move(charge)) {}

  // Takes in what has been encoded since. This takes time in proportion to the whole unrolling.
  void catch_up();
  // The literals below must have been taken in.
  void require(Lit lit);
  void note_implied(Lit lit);
  Solver::Result solve(LitSpan assumptions, uint64_t conflict_limit);
  // After kSat, by variable: the true inputs and latches that the assumptions rest on.
  std::vector<bool> model() const;
  // After kUnsat: whether the refutation needs this assumption.
  bool in_core(Lit lit) const { return instance_->solver.in_core(lit); }

 private:
  struct Instance {
    explicit Instance(const Unroller& unroller)
        : definitions(unroller.clauses(), unroller.var_count()),
          solver(definitions),
          context(definitions) {}

    Definitions definitions;
    Solver solver;
    Context context;
  };

  const Unroller& unroller_;
  const uint64_t seed_;
  const Charge charge_;
  std::unique_ptr<Instance> instance_;
  Lits required_;
};

}  // namespace capdr
