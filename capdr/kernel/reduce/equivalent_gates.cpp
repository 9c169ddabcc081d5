#include "reduce/equivalences.hpp"
#include "reduce/partition.hpp"
#include "tuning.hpp"

namespace capdr {

static Partition simulate_randomly(const Aig& aig, const std::vector<bool>& wanted,
                                   Simulator& simulator, Random& random) {
  simulator.evaluate();
  Lits candidates;
  for (Var var = 1; var < aig.var_count(); ++var) {
    if (wanted[var]) candidates.push_back(Lit::of(var, simulator[Lit::of(var)]));
  }
  Partition partition(aig.var_count(), std::move(candidates));
  for (int round = 0; round < tuning::gates::kRandomRounds; ++round) {
    simulator.randomise(1, aig.first_gate(), random);
    simulator.evaluate();
    partition.refine(simulator, kAllLanes);
  }
  return partition;
}

// Compares the wanted variables. Those of pairs that were too hard go to `undecided`.
static Lits sweep(const Aig& aig, const std::vector<bool>& wanted, uint64_t budget, Meter& meter,
                  Lits& undecided) {
  Random random(0);
  Simulator simulator(aig);
  Partition partition = simulate_randomly(aig, wanted, simulator, random);
  const Lits followers = partition.followers();
  Lits roots = followers;
  for (Lit lit : followers) roots.push_back(partition.leader(lit));
  const Definitions definitions(aig, roots, Definitions::Effort::kPlain);
  Solver solver(definitions);
  solver.report_work_to(meter.inlet());
  Context context(definitions);

  Lits replacements = identity(aig.var_count());
  Lits refuted;  // Their models wait in the simulator's lanes, to be evaluated together.
  const auto settle = [&](Lit lit) {
    if (partition.leader(lit) == lit) return;
    const Lit ours = definitions.encoded(lit), theirs = definitions.encoded(partition.leader(lit));
    const Solver::Result result =
        distinguish(solver, context, ours, theirs, tuning::gates::kConflictLimit);
    if (result == Solver::Result::kUnsat) {
      replacements[lit.var()] = partition.leaders()[lit.var()];
      solver.add_clause(context, Lits{ours, ~theirs}, Context::Kind::kImplied);
      solver.add_clause(context, Lits{~ours, theirs}, Context::Kind::kImplied);
    } else if (result == Solver::Result::kSat) {
      const uint64_t lanes = ((uint64_t{1} << tuning::gates::kLanesPerModel) - 1)
                             << tuning::gates::kLanesPerModel * refuted.size();
      for (Lit value : solver.justification()) {
        if (value.var() && !aig.is_gate(value.var())) simulator.make_true(value, lanes);
      }
      refuted.push_back(lit);
    } else {
      undecided.insert(undecided.end(), {lit, partition.leader(lit)});
    }
  };

  Lits agenda(followers.rbegin(), followers.rend());
  while (!agenda.empty() && solver.counts.work + simulator.work < budget) {
    const Lit lit = agenda.back();
    agenda.pop_back();
    settle(lit);
    if (refuted.size() < 64 / tuning::gates::kLanesPerModel &&
        !(agenda.empty() && !refuted.empty()))
      continue;
    simulator.evaluate();
    simulator.work += 2 * partition.followers().size();
    meter.add(aig.var_count() / kGatesPerWork + partition.followers().size());
    partition.refine(simulator, kAllLanes);
    simulator.randomise(1, aig.first_gate(), random);
    agenda.insert(agenda.end(), refuted.rbegin(), refuted.rend());
    refuted.clear();
  }
  return replacements;
}

Lits equivalent_gates(const Aig& aig, uint64_t budget, Meter& meter) {
  Lits undecided;
  return sweep(aig, std::vector<bool>(aig.var_count(), true), budget, meter, undecided);
}

Lits equivalent_bads(const Aig& aig, uint64_t budget, Meter& meter) {
  std::vector<bool> wanted(aig.var_count());
  for (Lit bad : aig.bads) wanted[bad.var()] = true;
  Lits undecided;
  Lits replacements = sweep(aig, wanted, budget, meter, undecided);
  if (undecided.empty()) return replacements;
  const Lits inner = sweep(aig, cones(aig, undecided), budget, meter, undecided);
  for (Var var = 0; var < aig.var_count(); ++var) {
    replacements[var] = std::min(replacements[var], inner[var]);
  }
  return replacements;
}

}  // namespace capdr
