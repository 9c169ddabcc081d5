// The three stages of deciding; see solver.hpp.
#include <algorithm>

#include "sat/solver.hpp"

namespace capdr {

Lit Solver::next_active() {
  while (!heap_.empty()) {
    const Lit lit = saved_phase(heap_.pop());
    if (value(lit) == kIsOpen) return lit;
  }
  return kNoLit;
}

Lit Solver::next_decision() {
  if (last_circuit_level_ == kNever) {
    if (const Lit lit = next_active(); lit != kNoLit) return lit;
    if (const Lit lit = justify(); lit != kNoLit) return lit;
    last_circuit_level_ = level();
  }
  return complete_lemmas();
}

inline void Solver::need(Lit lit) {
  if (needed_[lit.var()]) return;
  needed_[lit.var()] = true;
  agenda_.push_back(lit);
}

// Puts the roots on the agenda, and returns one that has no value yet.
Lit Solver::next_root() {
  for (; next_root_ < assumptions_.size(); ++next_root_) {
    if (assumptions_[next_root_] != activation_) need(assumptions_[next_root_]);
  }
  const std::vector<Var>& roots = context_->justified_roots;
  for (;; ++next_root_) {
    const size_t index = next_root_ - assumptions_.size();
    if (index == roots.size() + query_clause_.size()) return kNoLit;
    const Var var = index < roots.size() ? roots[index] : query_clause_[index - roots.size()].var();
    if (index >= roots.size() && !definitions_.is_gate(var)) continue;
    const Lit lit = saved_phase(var);
    if (!is_assigned(lit)) return lit;
    need(lit ^ !is_true(lit));
  }
}

// Relies on a true operand, at best one that is needed anyway; failing that, proposes one.
inline Lit Solver::satisfy(const Occurrence& demand) {
  const Lit pair[] = {demand.first, demand.second};
  LitSpan operands = pair;
  if (demand.clause & Occurrence::kLong) {
    operands = definitions_.clause(demand.clause);
    operands = operands.first(operands.size() - 1);
  }
  Lit support = kNoLit;
  for (Lit lit : operands) {
    if (!is_true(lit)) continue;
    if (needed_[lit.var()]) return kNoLit;
    if (support == kNoLit || lit < support) support = lit;
  }
  if (support != kNoLit) {
    need(support);
    return kNoLit;
  }
  // Following the last model avoids conflicts, since that model was consistent.
  const auto appeal = [this](Lit lit) {
    return std::pair(lit == saved_phase(lit.var()), heap_.activity(lit.var()));
  };
  Lit best = kNoLit;
  for (Lit lit : operands) {
    if (value(lit) == kIsOpen && (best == kNoLit || appeal(lit) > appeal(best))) best = lit;
  }
  return best;
}

Lit Solver::justify() {
  const Lit open_root = next_root();
  for (; justified_ < agenda_.size(); ++justified_) {
    const auto demands = definitions_.demands(agenda_[justified_]);
    counts.work += 2 + 2 * demands.size();
    for (const Occurrence& demand : demands) {
      if (const Lit decision = satisfy(demand); decision != kNoLit) return decision;
    }
  }
  return open_root;
}

Lit Solver::complete_lemmas() {
  // The query's clause is not among the lemmas that the example satisfies.
  for (; next_leaf_ < query_clause_.size(); ++next_leaf_) {
    const Lit lit = saved_phase(query_clause_[next_leaf_].var());
    if (!is_assigned(lit)) return lit;
  }
  for (; in_example_ < trail_size_; ++in_example_) context_->set_example(trail_[in_example_]);
  const LitSpan violated = context_->violated_lemma(counts.work);
  const auto open = std::ranges::find_if(violated, [this](Lit lit) { return !is_assigned(lit); });
  return open == violated.end() ? kNoLit : *open;
}

}  // namespace capdr
