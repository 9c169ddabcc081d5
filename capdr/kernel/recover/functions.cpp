#include "recover/functions.hpp"

#include <algorithm>

#include "recover/execution.hpp"
#include "reduce/ternary.hpp"
#include "tuning.hpp"

namespace capdr {
namespace {

bool verdict_reads_inputs(const Aig& aig) {
  const std::vector<bool> reads = input_readers(aig);
  const auto does = [&](Lit lit) { return bool(reads[lit.var()]); };
  return std::ranges::any_of(aig.bads, does) || std::ranges::any_of(aig.constraints, does);
}

// Empty unless the flag's fall is one. Latches with a constant next value tell the first step
// apart.
Lits dead_end(const Aig& aig, Lit flag) {
  TernaryState state;
  for (Lit next : aig.nexts) state.push_back(next > kTrue ? kEither : kZero << next.code);
  state[flag.var() - aig.first_latch()] = flag.negated() ? kOne : kZero;
  const TernaryState values = ternary_values(aig, state);
  const auto is_false = [&](Lit lit) { return ternary_value(values, lit) == kZero; };
  const bool is_dead =
      std::ranges::any_of(aig.constraints, is_false) ||
      (is_false(aig.next(flag.var()) ^ flag.negated()) && std::ranges::all_of(aig.bads, is_false));
  return is_dead ? known_literals(aig, state) : Lits();
}

// Without a flag, the statement is the conjunction of the constraints.
std::optional<Functions> solve(const Aig& aig, const Relation& relation, const Statement& statement,
                               Lit flag, uint64_t budget, Meter& meter) try {
  Functions result{{}, {}, relation.choices, {}};
  Aig& solved = result.aig;
  solved.input_count = aig.input_count + relation.choices.size();
  solved.nexts.resize(aig.latch_count());
  Execution execution(aig, solved, budget, meter);
  const Lit condition = execution.run(statement);
  for (Var input = 1; input < aig.first_latch(); ++input) {
    result.inputs.push_back(execution.value(Lit::of(input)));
  }
  for (Var latch = aig.first_latch(); latch < aig.first_gate(); ++latch) {
    solved.resets.push_back(execution.value(aig.reset(latch)));
    solved.nexts[latch - aig.first_latch()] =
        latch == flag.var() ? condition ^ flag.negated() : execution.value(aig.next(latch));
  }
  for (Lit bad : aig.bads) solved.bads.push_back(execution.value(bad));
  if (flag == kNoLit) {
    solved.constraints = {condition};
  } else {
    for (Lit lit : aig.constraints) solved.constraints.push_back(execution.value(lit));
  }
  return result;
} catch (Execution::OverBudget) {
  return {};
}

}  // namespace

std::optional<Functions> recover_functions(const Aig& original, uint64_t budget, Meter& meter) {
  std::vector<bool> is_next(original.first_latch());
  for (Lit next : original.nexts) {
    if (next.var() && next.var() < original.first_latch()) is_next[next.var()] = true;
  }
  const auto is_much = [&](size_t count) {
    return count && count * tuning::recover::kMostLatchesPerProposed >= original.latch_count();
  };
  if (!is_much(std::ranges::count(is_next, true))) return {};
  const auto defines_much = [&](const std::optional<Functions>& found) {
    size_t count = 0;
    for (Var input = 1; found && input < original.first_latch(); ++input) {
      count += is_next[input] && found->inputs[input - 1] != Lit::of(input);
    }
    return is_much(count);
  };
  const auto assigns_state = [&](const Statement& statement) {
    return std::ranges::any_of(statement.assigns, [&](Var input) { return bool(is_next[input]); });
  };

  Aig aig = original;
  const Lit constraint = AigBuilder(aig).all_of(aig.constraints);
  Relation relation(aig, meter);
  if (const Statement& statement = relation.read(constraint); assigns_state(statement)) {
    std::optional<Functions> result = solve(aig, relation, statement, kNoLit, budget, meter);
    if (defines_much(result)) return result;
  }
  if (verdict_reads_inputs(aig)) return {};
  const uint64_t limit = meter.spent() + budget;
  int tried = 0;
  for (Var latch = aig.first_latch(); latch < aig.first_gate() && meter.spent() < limit; ++latch) {
    if (!aig.is_gate(aig.next(latch).var())) continue;
    for (Lit flag : {Lit::of(latch), ~Lit::of(latch)}) {
      const Statement& statement = relation.read(aig.next(latch) ^ flag.negated());
      if (!assigns_state(statement)) continue;
      if (++tried > tuning::recover::kMostFlagsTried) return {};
      Lits dead = dead_end(aig, flag);
      if (dead.empty()) continue;
      std::optional<Functions> result = solve(aig, relation, statement, flag, budget, meter);
      if (!defines_much(result)) return {};
      result->dead_end = std::move(dead);
      return result;
    }
  }
  return {};
}

}  // namespace capdr
