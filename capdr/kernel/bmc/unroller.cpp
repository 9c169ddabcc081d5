#include "bmc/unroller.hpp"

#include <bit>

#include "tuning.hpp"

namespace capdr {

static LitSpan operands(LitSpan clause) { return clause.first(clause.size() - 1); }

Unroller::Unroller(const System& system, bool from_reset)
    : aig_(system.aig), step_(system.definitions()), from_reset_(from_reset) {}

// The gate's clauses that no constant satisfies.
template <typename Visit>
void Unroller::for_each_open_clause(Signal gate, Visit visit) const {
  const auto is_true = [&](Lit lit) { return known(gate.step, lit) == kTrue; };
  for (bool negated : {false, true}) {
    for (const Occurrence& demand : step_.demands(Lit::of(gate.var, negated))) {
      const LitSpan clause = step_.clause(demand.clause);
      if (std::ranges::none_of(operands(clause), is_true)) visit(clause);
    }
  }
}

// Fills in the step's constants.
void Unroller::add_step() {
  const uint32_t step = steps_.size();
  Lits& signals = steps_.emplace_back(step_.var_count(), kNoLit);
  work += tuning::unrolling::kWorkPerTableEntry * signals.size();
  signals[0] = kFalse;
  for (Var latch = aig_.first_latch(); latch < aig_.first_gate(); ++latch) {
    if (step) {
      signals[latch] = known(step - 1, next(latch));
    } else if (from_reset_ && aig_.reset(latch) <= kTrue) {
      signals[latch] = aig_.reset(latch);
    }
  }
  const auto is_false = [&](Lit lit) { return known(step, lit) == kFalse; };
  for (Var gate = aig_.first_gate(); gate < signals.size(); ++gate) {
    for (bool negated : {false, true}) {
      for (const Occurrence& demand : step_.demands(Lit::of(gate, negated))) {
        if (is_false(demand.first) &&
            std::ranges::all_of(operands(step_.clause(demand.clause)), is_false)) {
          signals[gate] = kFalse ^ negated;
        }
      }
    }
  }
}

Lit Unroller::fresh() {
  starts_.push_back(clauses_.size());
  return Lit::of(var_count() - 1);
}

LitSpan Unroller::definition(Var gate) const {
  return LitSpan(clauses_).subspan(starts_[gate], starts_[gate + 1] - starts_[gate]);
}

// Visits each word's index with the bits that count: of the defined gate, only its sign.
template <typename Visit>
static void for_each_word(LitSpan definition, Visit visit) {
  for (size_t index = 0, own = 0; index < definition.size(); ++index) {
    if (!index || index == own + 1) own = index + definition[index].code;
    visit(index, index == own ? 1u : ~0u);
  }
}

Var& Unroller::slot(LitSpan words) {
  uint64_t hash = 0;
  for_each_word(words, [&](size_t index, uint32_t mask) {
    hash = (std::rotl(hash, 9) ^ (words[index].code & mask)) * 0x9e3779b97f4a7c15;
  });
  for (size_t place = hash >> 32;; ++place) {
    Var& gate = table_[place & (table_.size() - 1)];
    if (!gate) return gate;
    const LitSpan other = definition(gate);
    if (other.size() != words.size()) continue;
    uint32_t difference = 0;
    for_each_word(words, [&](size_t index, uint32_t mask) {
      difference |= (words[index].code ^ other[index].code) & mask;
    });
    if (!difference) return gate;
  }
}

// Makes a gate of the clauses from `start` on, unless there is an equal one.
Lit Unroller::share(size_t start) {
  if (2 * var_count() >= table_.size()) {
    table_.assign(std::bit_ceil(3 * size_t{var_count()}), 0);
    for (Var gate = 1; gate < var_count(); ++gate) {
      if (!definition(gate).empty()) slot(definition(gate)) = gate;
    }
  }
  Var& gate = slot(LitSpan(clauses_).subspan(start));
  if (gate) {
    clauses_.resize(start);
  } else {
    gate = fresh().var();
  }
  return Lit::of(gate);
}

Lit Unroller::encode_gate(Signal gate) {
  work += tuning::unrolling::kWorkPerGate;
  const size_t start = clauses_.size();
  Lit constant = kNoLit;
  for_each_open_clause(gate, [&](LitSpan clause) {
    const size_t head = clauses_.size();
    clauses_.emplace_back();
    for (Lit operand : operands(clause)) {
      const Lit lit = known(gate.step, operand);
      const auto before = LitSpan(clauses_).subspan(head + 1);
      if (std::ranges::count(before, ~lit)) return clauses_.resize(head);
      if (lit != kFalse && !std::ranges::count(before, lit)) clauses_.push_back(lit);
    }
    std::sort(clauses_.begin() + head + 1, clauses_.end());
    clauses_.push_back(Lit::of(var_count(), clause.back().negated()));
    clauses_[head].code = clauses_.size() - head - 1;
    if (clauses_[head].code == 1) constant = kTrue ^ clause.back().negated();
  });
  // What constants leave of a gate is often a copy of one operand, which two clauses say.
  const Lit* const words = clauses_.data() + start;
  Lit same = constant;
  if (clauses_.size() == start + 6 && words[0].code == 2 && words[1] == ~words[4] &&
      words[2] == ~words[5]) {
    same = words[1] ^ !words[2].negated();
  }
  if (same == kNoLit) return share(start);
  clauses_.resize(start);
  return same;
}

// Returns kNoLit after noting what has to be encoded first.
Lit Unroller::encode(Signal signal, std::vector<Signal>& missing) {
  const auto [step, var] = signal;
  if (aig_.is_latch(var) && step) {
    if (known(step - 1, next(var)) == kNoLit) missing.push_back({step - 1, next(var).var()});
    return known(step - 1, next(var));
  }
  if (!aig_.is_gate(var)) return fresh();
  const size_t before = missing.size();
  for_each_open_clause(signal, [&](LitSpan clause) {
    for (Lit lit : operands(clause)) {
      if (known(signal.step, lit) == kNoLit) missing.push_back({signal.step, lit.var()});
    }
  });
  return missing.size() > before ? kNoLit : encode_gate(signal);
}

Lit Unroller::literal(uint32_t step, Lit lit) {
  while (steps_.size() <= step) add_step();
  const Lit root = step_.encoded(lit);
  std::vector<Signal> stack{{step, root.var()}};
  while (!stack.empty()) {
    const Signal signal = stack.back();
    Lit& encoded = steps_[signal.step][signal.var];
    if (encoded != kNoLit || (encoded = encode(signal, stack)) != kNoLit) stack.pop_back();
  }
  return known(step, root);
}

Lit Unroller::any_of(Lits lits) {
  Lit any = kFalse;
  for (Lit lit : lits) {
    if (any == kTrue || lit == kFalse || lit == any) continue;
    if (any == kFalse || lit == kTrue || lit == ~any) {
      any = any == kFalse ? lit : kTrue;
      continue;
    }
    const Lit gate = Lit::of(var_count());
    clauses_.insert(clauses_.end(), {{2}, ~any, gate, {2}, ~lit, gate, {3}, any, lit, ~gate});
    any = fresh();
  }
  return any;
}

std::vector<Lits> Unroller::decode(uint32_t steps, const std::vector<bool>& model) const {
  std::vector<Lits> run(steps);
  for (uint32_t step = 0; step < steps; ++step) {
    for (Var var = 1; var < (step ? aig_.first_latch() : aig_.first_gate()); ++var) {
      const Lit lit = steps_.at(step)[var];
      if (lit.var() < model.size() && model[lit.var()] != lit.negated()) {
        run[step].push_back(Lit::of(var));
      }
    }
  }
  return run;
}

}  // namespace capdr
