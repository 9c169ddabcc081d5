// Conflict analysis and cores.
#include <algorithm>

#include "sat/solver.hpp"
#include "tuning.hpp"

namespace capdr {

// Postcondition: learnt_ starts with the asserting literal, and its other variables are kSeen.
void Solver::derive_first_uip(ClauseRef conflict) {
  learnt_.assign(1, kNoLit);
  uint32_t unresolved = 0, index = trail_size_;
  for (ClauseRef reason = conflict;; reason = assignments_[trail_[index].var()].reason) {
    if (reason & kInContext) context_->touch(reason & ~kInContext);
    const LitSpan clause = literals(reason);
    counts.work += 4 * clause.size();
    for (Lit lit : clause) {
      const Var var = lit.var();
      if (marks_[var] || !assignments_[var].level) continue;
      marks_[var] = kSeen;
      marked_.push_back(var);
      heap_.bump(var);
      if (assignments_[var].level == level()) {
        ++unresolved;
      } else {
        learnt_.push_back(lit);
      }
    }
    while (!marks_[trail_[--index].var()]) continue;
    if (!--unresolved) break;
  }
  learnt_[0] = ~trail_[index];
}

// Whether the other literals of the learnt clause imply this variable's value.
bool Solver::is_redundant(Var var, int depth) {
  const ClauseRef reason = assignments_[var].reason;
  if (reason == kNoClause || depth > tuning::sat::kMaxMinimiseDepth) return false;
  counts.work += 4;
  for (Lit lit : literals(reason)) {
    const Var cause = lit.var();
    if (cause == var || !assignments_[cause].level) continue;
    if (!marks_[cause]) {
      marks_[cause] = is_redundant(cause, depth + 1) ? kRedundant : kNeeded;
      marked_.push_back(cause);
    }
    if (marks_[cause] == kNeeded) return false;
  }
  if (reason & kInContext) context_->touch_if_lemma(reason & ~kInContext);
  return true;
}

void Solver::learn(ClauseRef conflict) {
  derive_first_uip(conflict);
  const auto redundant = [this](Lit lit) { return is_redundant(lit.var(), 0); };
  learnt_.erase(std::remove_if(learnt_.begin() + 1, learnt_.end(), redundant), learnt_.end());
  for (Var var : marked_) marks_[var] = kUnmarked;
  marked_.clear();
  heap_.decay();

  if (learnt_.size() == 1) {
    backtrack(0);
    fix(learnt_[0]);
    return;
  }
  const auto level_of = [this](Lit lit) { return assignments_[lit.var()].level; };
  std::swap(learnt_[1],
            *std::ranges::max_element(learnt_.begin() + 1, learnt_.end(), {}, level_of));
  backtrack(level_of(learnt_[1]));
  const bool temporary = std::ranges::count(learnt_, ~activation_);
  const auto kind = temporary ? Context::Kind::kTemporary : Context::Kind::kLearnt;
  assign(learnt_[0], context_->attach(learnt_, kind) | kInContext);
}

void Solver::extract_core(Lit failed) {
  core_stamps_[failed.code] = counts.queries;
  const auto visit = [this](Var var) {
    if (marks_[var] || !assignments_[var].level) return;
    marks_[var] = kSeen;
    marked_.push_back(var);
  };
  visit(failed.var());
  for (size_t index = 0; index < marked_.size(); ++index) {
    const Var var = marked_[index];
    if (const ClauseRef reason = assignments_[var].reason; reason != kNoClause) {
      if (reason & kInContext) context_->touch_if_lemma(reason & ~kInContext);
      for (Lit lit : literals(reason)) visit(lit.var());
    } else {
      core_stamps_[Lit::of(var, !is_true(Lit::of(var))).code] = counts.queries;
    }
  }
  counts.work += 4 * marked_.size();
  for (Var var : marked_) marks_[var] = kUnmarked;
  marked_.clear();
}

}  // namespace capdr
