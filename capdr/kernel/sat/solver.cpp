// A query's life: setting it up, the search loop, and taking it back.
#include "sat/solver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "tuning.hpp"

namespace capdr {

static constexpr uint64_t kWorkPerCharge = 1 << 20;

static uint64_t luby(uint64_t index) {
  for (;;) {
    const uint64_t half = std::bit_floor(index);
    if (index == 2 * half - 1) return half;
    index -= half - 1;
  }
}

Solver::Solver(const Definitions& definitions)
    : definitions_(definitions),
      activation_(Lit::of(definitions.var_count())),
      assignments_(definitions.var_count() + 1),
      trail_(assignments_.size()),
      heap_(assignments_.size()),
      needed_(assignments_.size()),
      marks_(assignments_.size()),
      core_stamps_(2 * assignments_.size()) {}

void Solver::open_level() {
  levels_.push_back({trail_size_, uint32_t(agenda_.size()), justified_});
}

void Solver::backtrack(uint32_t target) {
  if (target >= level()) return;
  const Level kept = levels_[target];
  uint8_t* const phases = context_->phases.data();
  for (uint32_t index = kept.trail_size; index < trail_size_; ++index) {
    const Lit lit = trail_[index];
    const Var var = lit.var();
    values_[2 * var] = values_[2 * var + 1] = kIsOpen;
    phases[var] = lit.negated();
    assignments_[var].level = 0;
    heap_.unassigned(var);
  }
  propagated_ = trail_size_ = kept.trail_size;
  for (; agenda_.size() > kept.agenda_size; agenda_.pop_back()) needed_[agenda_.back().var()] = 0;
  justified_ = kept.justified;
  next_root_ = next_leaf_ = 0;
  in_example_ = std::min(in_example_, trail_size_);
  if (target <= last_circuit_level_) last_circuit_level_ = kNever;
  levels_.resize(target);
}

// Fixed values live in the context alone, so they leave the trail once propagated.
void Solver::fix(Lit lit) {
  assign(lit, kNoClause);
  if (propagate() != kNoClause) context_->inconsistent = true;
  for (uint32_t index = 0; index < trail_size_; ++index) context_->set_example(trail_[index]);
  propagated_ = trail_size_ = 0;
}

void Solver::retire_query(uint32_t reusable_levels) {
  if (is_assigned(activation_)) {
    reusable_levels = std::min(reusable_levels + 1, assignments_[activation_.var()].level);
    reusable_levels -= reusable_levels > 0;
  }
  heap_.begin_query();
  backtrack(reusable_levels);
  values_[activation_.code] = values_[(~activation_).code] = kIsOpen;
  context_->drop_temporaries();
  for (Lit lit : agenda_) needed_[lit.var()] = 0;
  agenda_.clear();
  justified_ = next_root_ = next_leaf_ = 0;
  last_circuit_level_ = kNever;
}

void Solver::release() {
  if (context_) retire_query(0);
  context_ = nullptr;
}

void Solver::enter(Context& context) {
  release();
  context_ = &context;
  values_ = context.values.data();
}

void Solver::set_scope(Context& context, LitSpan roots) {
  enter(context);
  counts.work += context.set_scope(roots);
}

// Sorts, and drops duplicates. Returns false for a tautology.
static bool normalise(Lits& clause) {
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  return std::ranges::adjacent_find(clause, {}, &Lit::var) == clause.end();
}

void Solver::add_clause(Context& context, LitSpan lits, Context::Kind kind, uint32_t label) {
  enter(context);
  Lits& clause = learnt_;
  clause.assign(lits.begin(), lits.end());
  if (context.inconsistent || !normalise(clause)) return;
  if (kind == Context::Kind::kLemma) {
    // Even a satisfied lemma: its true gate may have been fixed without being justified.
    for (Lit lit : clause) context.require(lit.var());
  }
  if (std::ranges::any_of(clause, [this](Lit lit) { return is_true(lit); })) return;
  std::erase_if(clause, [this](Lit lit) { return value(lit) == kIsFalse; });
  if (clause.size() < 2) context.cite(label);
  if (clause.empty()) {
    context.inconsistent = true;
  } else if (clause.size() == 1) {
    fix(clause[0]);
  } else {
    context.attach(clause, kind, label);
  }
}

// The activation literal is assumed last, so the levels of earlier assumptions can outlive a query.
void Solver::attach_query_clause() {
  Lits& clause = learnt_ = query_clause_;
  if (!normalise(clause)) return;
  const auto lifetime = [this](Lit lit) {
    return value(lit) == kIsFalse ? assignments_[lit.var()].level : kNever;
  };
  std::iter_swap(clause.begin(), std::ranges::max_element(clause, {}, lifetime));
  clause.push_back(~activation_);
  if (clause.size() > 2) std::swap(clause[1], clause.back());
  context_->attach(clause, Context::Kind::kTemporary);
  assumptions_.push_back(activation_);
}

size_t Solver::learnt_limit(uint64_t query_conflicts) const {
  return tuning::sat::kFewestLearnts +
         definitions_.clause_count() / tuning::sat::kDefinitionsPerLearnt +
         size_t(tuning::sat::kLearntsPerRootOfConflicts * std::sqrt(query_conflicts));
}

void Solver::begin_query(Context& context, const Query& query) {
  ++counts.queries;
  const bool tidy = context.needs_tidying(learnt_limit(0));
  if (context_ == &context && !tidy) {
    const auto common = std::ranges::mismatch(assumptions_, query.assumptions).in1;
    retire_query(common - assumptions_.begin());
  } else {
    enter(context);
    if (tidy && !context.inconsistent) context.tidy(learnt_limit(0));
  }
  assumptions_.assign(query.assumptions.begin(), query.assumptions.end());
  query_clause_.assign(query.clause.begin(), query.clause.end());
  if (!query_clause_.empty()) attach_query_clause();
}

Solver::Result Solver::solve(Context& context, const Query& query) {
  begin_query(context, query);
  return search(query.conflict_limit);
}

Solver::Result Solver::search(uint64_t conflict_limit) {
  uint64_t conflicts = 0, restarts = 0, restart_at = tuning::sat::kRestartUnit;
  const uint64_t start = counts.work;
  uint64_t sweep_after = tuning::twins::kWorkPerClauseBeforeSweep * definitions_.clause_count();
  while (!context_->inconsistent) {
    if (const ClauseRef conflict = propagate(); conflict != kNoClause) {
      ++conflicts;
      learn(conflict);
      continue;
    }
    if (counts.work >= charged_ + kWorkPerCharge && charge_) {
      charged_ += kWorkPerCharge;
      charge_(kWorkPerCharge);
    }
    if (conflicts > conflict_limit) return Result::kUnknown;
    if (conflicts >= restart_at) {
      restart_at = conflicts + tuning::sat::kRestartUnit * luby(++restarts);
      const bool tidy = context_->needs_tidying(learnt_limit(conflicts));
      backtrack(tidy ? 0 : assumptions_.size());
      if (tidy) context_->tidy(learnt_limit(conflicts));
    }
    if (level() == assumptions_.size() && restarts && counts.work - start > sweep_after) {
      sweep(counts.work - start);
      sweep_after = tuning::twins::kGrowthBetweenSweeps * (counts.work - start);
      continue;
    }
    const Lit decision = level() < assumptions_.size() ? assumptions_[level()] : next_decision();
    if (decision == kNoLit) return Result::kSat;
    if (value(decision) == kIsFalse) {
      extract_core(decision);
      break;
    }
    open_level();
    if (!is_true(decision)) assign(decision, kNoClause);
  }
  return Result::kUnsat;
}

}  // namespace capdr
