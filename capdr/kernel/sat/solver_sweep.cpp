// SAT sweeping inside a hard query. Where lemmas say that two copies of a data path have equal
// operands, CDCL alone takes exponential time to find that their results are equal. Here it is led
// to refute each difference between twins in turn. All that it learns is ordinary, so a wrong guess
// costs only time.
#include <algorithm>
#include <array>

#include "sat/solver.hpp"
#include "sat/twins.hpp"
#include "tuning.hpp"

namespace capdr {

static std::vector<Var> neighbourhood(const Definitions& definitions, LitPair gates) {
  std::vector<Var> near{gates.first.var(), gates.second.var()};
  for (size_t index = 0; index < near.size() && near.size() < tuning::twins::kNeighbours; ++index) {
    for (const Occurrence& demand : definitions.demands(Lit::of(near[index]))) {
      for (Lit lit : definitions.clause(demand.clause)) {
        if (!std::ranges::count(near, lit.var())) near.push_back(lit.var());
      }
    }
  }
  return near;
}

// Whether a short search refutes the assumptions. It decides only what `propose` returns.
template <typename Propose>
bool Solver::refutes(int conflict_limit, Propose propose) {
  for (int conflicts = 0; conflicts <= conflict_limit && !context_->inconsistent;) {
    if (const ClauseRef conflict = propagate(); conflict != kNoClause) {
      ++conflicts;
      learn(conflict);
      continue;
    }
    const Lit decision = level() < assumptions_.size() ? assumptions_[level()] : propose();
    if (decision == kNoLit) return false;
    if (value(decision) == kIsFalse) return true;
    open_level();
    if (!is_true(decision)) assign(decision, kNoClause);
  }
  return context_->inconsistent;
}

void Solver::keep_assumptions(size_t count) {
  assumptions_.resize(count);
  backtrack(count);
}

// Returns how many twins are equal under the assumptions.
size_t Solver::merge_twins(uint64_t work_limit) {
  const size_t given = assumptions_.size();
  size_t merged = 0;
  counts.work += tuning::twins::kGuessingWorkPerClause * definitions_.clause_count();
  for (const auto& [gate, twin] : guess_twins(definitions_, *context_, counts.work)) {
    if (counts.work > work_limit) break;
    const std::vector<Var> near = neighbourhood(definitions_, {gate, twin});
    const auto nearest = [&] {
      const auto is_open = [this](Var var) { return value(Lit::of(var)) == kIsOpen; };
      const auto open = std::ranges::find_if(near, is_open);
      return open == near.end() ? kNoLit : saved_phase(*open);
    };
    merged += std::ranges::all_of(std::array{false, true}, [&](bool flip) {
      assumptions_.insert(assumptions_.end(), {gate ^ flip, ~twin ^ flip});
      const bool refuted = refutes(tuning::twins::kConflictsPerTwin, nearest);
      keep_assumptions(given);
      return refuted;
    });
  }
  return merged;
}

// Lemmas often state equalities under a common condition, so such conditions become cases.
void Solver::sweep(uint64_t budget) {
  const uint64_t work_limit = counts.work + budget;
  const size_t given = assumptions_.size();
  const auto is_refuted = [this] {
    return refutes(tuning::twins::kConflictsPerCase, [] { return kNoLit; });
  };
  const auto most_active = [this] { return next_active(); };
  while (counts.work < work_limit) {
    const bool refuted = is_refuted() || (merge_twins(work_limit) >= tuning::twins::kFewestMerges &&
                                          refutes(tuning::twins::kConflictsPerCase, most_active));
    backtrack(assumptions_.size());
    if (refuted || is_refuted()) {
      if (assumptions_.size() == given) break;
      keep_assumptions(assumptions_.size() - 1);
      continue;
    }
    const Lit condition = commonest_condition(*context_);
    if (condition == kNoLit || assumptions_.size() == given + tuning::twins::kMostConditions) break;
    assumptions_.push_back(condition);
  }
  keep_assumptions(given);
}

}  // namespace capdr
