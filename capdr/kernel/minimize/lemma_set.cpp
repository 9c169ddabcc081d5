#include "minimize/lemma_set.hpp"

#include "tuning.hpp"

namespace capdr {

LemmaSet::LemmaSet(const TwoSteps& steps)
    : steps_(steps),
      solver_(steps.definitions()),
      context_(steps.definitions()),
      relied_on_(steps.definitions().var_count()) {
  for (Lit constraint : steps.constraints) {
    solver_.add_clause(context_, {&constraint, 1});
    context_.require_justified(constraint.var());
  }
  for (Lit constraint : steps.next_constraints) context_.require(constraint.var());
  focus(std::nullopt);
}

void LemmaSet::add_clause(const Cube& lemma, Lit guard) {
  Lits clause{~guard};
  for (Lit lit : lemma.lits()) clause.push_back(~steps_.now(lit));
  solver_.add_clause(context_, clause);
}

void LemmaSet::add(const Cube& lemma) { add_clause(lemma, kTrue); }

void LemmaSet::add_selectable(const Cube& lemma, uint32_t number) {
  add_clause(lemma, steps_.selector(number));
}

void LemmaSet::select(const std::vector<uint32_t>& numbers) { selected_ = numbers; }

void LemmaSet::restrict_to_reset() {
  for (Lit lit : steps_.reset) solver_.add_clause(context_, {&lit, 1});
}

void LemmaSet::focus(const std::optional<Cube>& within) {
  Lits roots;
  if (within) {
    for (Lit lit : within->lits()) roots.insert(roots.end(), {steps_.now(lit), steps_.next(lit)});
  } else {
    roots.push_back(steps_.bad);
  }
  solver_.set_scope(context_, roots);
  scope_ = within;
}

bool LemmaSet::solve(LitSpan targets, LitSpan clause) {
  Lits assumptions;
  for (uint32_t number : selected_) assumptions.push_back(steps_.selector(number));
  assumptions.insert(assumptions.end(), targets.begin(), targets.end());
  solver_.counts.work += tuning::lemmas::kWorkPerQuery + 8 * selected_.size();
  return solver_.solve(context_, {assumptions, clause}) == Solver::Result::kSat;
}

bool LemmaSet::has_bad_state() {
  if (scope_) focus(std::nullopt);
  return solve({&steps_.bad, 1});
}

bool LemmaSet::meets(const Cube& cube) {
  Lits targets;
  for (Lit lit : cube.lits()) targets.push_back(steps_.now(lit));
  const auto is_outside = [this](Lit lit) { return !context_.in_scope(lit.var()); };
  if (std::ranges::any_of(targets, is_outside)) focus(cube);
  stepped_ = false;
  return solve(targets);
}

bool LemmaSet::enters(const Cube& cube, const Cube& within) {
  if (scope_ != within) focus(within);
  Lits targets = steps_.next_constraints, clause{kFalse};
  for (Lit lit : cube.lits()) {
    targets.push_back(steps_.next(lit));
    clause.push_back(~steps_.now(lit));
  }
  stepped_ = true;
  return solve(targets, clause);
}

Cube LemmaSet::core(const Cube& cube) const {
  return cube.filter(
      [this](Lit lit) { return solver_.in_core(stepped_ ? steps_.next(lit) : steps_.now(lit)); });
}

std::vector<uint32_t> LemmaSet::used() const {
  std::vector<uint32_t> numbers;
  std::ranges::copy_if(selected_, std::back_inserter(numbers), [this](uint32_t number) {
    return solver_.in_core(steps_.selector(number));
  });
  return numbers;
}

Lits LemmaSet::reasons() const {
  Lits lits;
  for (Lit lit : solver_.justification()) {
    if (lit.var() && lit.var() < steps_.first_gate) lits.push_back(lit);
  }
  return lits;
}

Cube LemmaSet::state() const {
  Lits lits;
  for (Var latch = steps_.first_latch; latch < steps_.first_gate; ++latch) {
    lits.push_back(Lit::of(latch, !solver_.in_full_model(Lit::of(latch))));
  }
  return Cube(std::move(lits));
}

void LemmaSet::set_candidates(std::vector<Cube> lemmas) {
  solver_.release();
  for (Lit signal : steps_.lemma_signals) context_.require(signal.var());
  candidates_ = std::move(lemmas);
}

std::optional<Cube> LemmaSet::excluding_lemma() {
  const uint64_t query = solver_.counts.queries;
  for (Lit lit : solver_.justification()) relied_on_[lit.var()] = query;
  const auto holds = [this](Lit lit) { return solver_.in_full_model(steps_.now(lit)); };
  const auto is_loose = [&](Lit lit) { return relied_on_[steps_.now(lit).var()] != query; };
  const Cube* best = nullptr;
  ptrdiff_t fewest = std::numeric_limits<ptrdiff_t>::max();
  for (const Cube& lemma : candidates_) {
    solver_.counts.work += 4;
    if (!std::ranges::all_of(lemma.lits(), holds)) continue;
    if (const ptrdiff_t loose = std::ranges::count_if(lemma.lits(), is_loose); loose < fewest) {
      best = &lemma;
      if (!(fewest = loose)) break;
    }
  }
  return best ? std::optional(*best) : std::nullopt;
}

}  // namespace capdr
