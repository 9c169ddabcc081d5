#include "bmc/run_solver.hpp"

#include <utility>

#include "circuit/random.hpp"
#include "tuning.hpp"

namespace capdr {

void RunSolver::catch_up() {
  std::vector<Lits> learnt;
  std::vector<uint8_t> phases;
  if (instance_) {
    instance_->solver.release();
    learnt = instance_->context.consequences();
    phases = std::move(instance_->context.phases);
    phases.pop_back();  // The activation variable's.
    instance_.reset();  // First, so that the two never take memory together.
  }
  instance_ = std::make_unique<Instance>(unroller_);
  instance_->solver.report_work_to(
      [this](uint64_t work) { charge_(tuning::unrolling::kSlowdown * work); });
  charge_(tuning::unrolling::kWorkPerIndexedWord * unroller_.clauses().size());
  Context& context = instance_->context;
  Random random(seed_ + phases.size());
  for (Var var = 0; var < unroller_.var_count(); ++var) {
    context.phases[var] = var < phases.size() ? phases[var] : !seed_ || random.next() & 1;
  }
  for (Lit lit : std::exchange(required_, {})) require(lit);
  for (const Lits& clause : learnt) {
    instance_->solver.add_clause(context, clause, Context::Kind::kLearnt);
  }
}

void RunSolver::require(Lit lit) {
  required_.push_back(lit);
  instance_->solver.add_clause(instance_->context, {&lit, 1});
}

void RunSolver::note_implied(Lit lit) {
  instance_->solver.add_clause(instance_->context, {&lit, 1}, Context::Kind::kImplied);
}

Solver::Result RunSolver::solve(LitSpan assumptions, uint64_t conflict_limit) {
  auto& [_, solver, context] = *instance_;
  solver.release();
  for (Lit lit : assumptions) context.admit(lit.var());
  return solver.solve(context, {assumptions, {}, conflict_limit});
}

std::vector<bool> RunSolver::model() const {
  std::vector<bool> values(unroller_.var_count());
  for (Lit lit : instance_->solver.justification()) values[lit.var()] = !lit.negated();
  values[0] = false;
  return values;
}

}  // namespace capdr
