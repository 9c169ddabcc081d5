#include "bmc/unroller.hpp"

#include <cstdlib>

namespace capdr {

static LitSpan operands(LitSpan clause) { return clause.first(clause.size() - 1); }

Unroller::Unroller(const System& system, bool from_reset)
    : aig_(system.aig),
      definitions_(system.aig, system.roots(), Definitions::Effort::kEliminate),
      from_reset_(from_reset) {}

// Fills in the step's constants.
void Unroller::add_step() {
  const uint32_t step = steps_.size();
  std::vector<int>& signals = steps_.emplace_back(definitions_.var_count());
  signals[0] = -kTrueVariable;
  for (Var latch = aig_.first_latch(); latch < aig_.first_gate(); ++latch) {
    if (step) {
      signals[latch] = known(step - 1, next(latch));
    } else if (from_reset_ && aig_.reset(latch) <= kTrue) {
      signals[latch] = known(0, aig_.reset(latch));
    }
  }
  const auto is_false = [&](Lit lit) { return known(step, lit) == -kTrueVariable; };
  for (Var gate = aig_.first_gate(); gate < signals.size(); ++gate) {
    for (bool negated : {false, true}) {
      for (const Occurrence& demand : definitions_.demands(Lit::of(gate, negated))) {
        if (std::ranges::all_of(operands(definitions_.clause(demand.clause)), is_false)) {
          signals[gate] = negated ? kTrueVariable : -kTrueVariable;
        }
      }
    }
  }
}

std::vector<LitSpan> Unroller::open_clauses(Signal gate) const {
  const auto is_true = [&](Lit lit) { return known(gate.step, lit) == kTrueVariable; };
  std::vector<LitSpan> clauses;
  for (bool negated : {false, true}) {
    for (const Occurrence& demand : definitions_.demands(Lit::of(gate.var, negated))) {
      const LitSpan clause = definitions_.clause(demand.clause);
      if (std::ranges::none_of(operands(clause), is_true)) clauses.push_back(clause);
    }
  }
  return clauses;
}

int Unroller::encode_gate(Signal gate, const std::vector<LitSpan>& clauses) {
  const int fresh = variable_count_ + 1;
  const size_t first = clauses_.size();
  for (LitSpan clause : clauses) {
    std::vector<int>& lits = clauses_.emplace_back(1, clause.back().negated() ? -fresh : fresh);
    for (Lit lit : operands(clause)) {
      if (known(gate.step, lit) != -kTrueVariable) lits.push_back(known(gate.step, lit));
    }
  }
  // What constants leave of a gate is often a copy of one operand.
  if (clauses.size() == 2 && clauses_[first].size() == 2) {
    const int own = clauses_[first][0], operand = clauses_[first][1];
    if (clauses_.back() == std::vector{-own, -operand}) {
      clauses_.resize(first);
      return own > 0 ? -operand : operand;
    }
  }
  return ++variable_count_;
}

// Returns 0 after noting what has to be encoded first.
int Unroller::encode(Signal signal, std::vector<Signal>& missing) {
  const auto [step, var] = signal;
  if (aig_.is_latch(var) && step) {
    if (!known(step - 1, next(var))) missing.push_back({step - 1, next(var).var()});
    return known(step - 1, next(var));
  }
  if (!aig_.is_gate(var)) return ++variable_count_;
  const std::vector<LitSpan> clauses = open_clauses(signal);
  const size_t before = missing.size();
  for (LitSpan clause : clauses) {
    for (Lit lit : operands(clause)) {
      if (!known(step, lit)) missing.push_back({step, lit.var()});
    }
  }
  return missing.size() > before ? 0 : encode_gate(signal, clauses);
}

int Unroller::literal(uint32_t step, Lit lit) {
  while (steps_.size() <= step) add_step();
  const Lit root = definitions_.encoded(lit);
  std::vector<Signal> stack{{step, root.var()}};
  while (!stack.empty()) {
    const Signal signal = stack.back();
    int& encoded = steps_[signal.step][signal.var];
    if (encoded || (encoded = encode(signal, stack))) stack.pop_back();
  }
  return known(step, root);
}

std::optional<std::vector<int>> Unroller::take_clause() {
  if (clauses_.empty()) return {};
  std::vector<int> clause = std::move(clauses_.front());
  clauses_.pop_front();
  return clause;
}

Lits Unroller::decode(uint32_t step, const std::vector<int>& model) const {
  Lits lits;
  for (Var var = 1; var < aig_.first_gate(); ++var) {
    const int encoded = steps_.at(step)[var];
    const size_t position = std::abs(encoded) - 1;
    if (position < model.size()) lits.push_back(Lit::of(var, model[position] != encoded));
  }
  return lits;
}

}  // namespace capdr
