#include "recover/execution.hpp"

#include <algorithm>
#include <map>

#include "tuning.hpp"

namespace capdr {

using Kind = Statement::Kind;

Execution::Execution(const Aig& aig, Aig& result, uint64_t budget, Meter& meter)
    : aig_(aig),
      builder_(result),
      limit_(meter.spent() + budget),
      meter_(meter),
      values_(aig.var_count(), kNoLit),
      levels_(aig.var_count()),
      assigners_(aig.first_latch()),
      joined_(2 * aig.var_count()) {
  values_[0] = kFalse;
  for (uint32_t index = 0; index < aig.latch_count(); ++index) {
    values_[aig.first_latch() + index] = Lit::of(result.first_latch() + index);
  }
}

void Execution::spend(uint64_t work) {
  meter_.add(work);
  if (meter_.spent() > limit_) throw OverBudget();
}

void Execution::bind(Var var, Lit value, uint32_t level) {
  values_[var] = value;
  levels_[var] = level;
  trails_[level].push_back(var);
}

void Execution::count_assigners(const Statement& statement, int change) {
  for (Var input : statement.assigns) assigners_[input] += change;
  spend(1 + statement.assigns.size() / 4);
}

Lit Execution::evaluate(Lit root, bool may_free) {
  if (is_bound(root.var())) return translate(values_, root);
  for (std::vector<Var> stack{root.var()}; !stack.empty(); spend(tuning::recover::kWorkPerGate)) {
    const Var var = stack.back();
    if (aig_.is_gate(var)) {
      const Lit left = aig_.left(var), right = aig_.right(var);
      if (!is_bound(left.var()) || !is_bound(right.var())) {
        stack.push_back(is_bound(right.var()) ? left.var() : right.var());
        continue;
      }
      bind(var, builder_.conjoin(translate(values_, left), translate(values_, right)),
           std::max(levels_[left.var()], levels_[right.var()]));
    } else if (may_free && !assigners_[var]) {
      bind(var, Lit::of(var));
    } else {
      awaited_ = {var};
      return kNoLit;
    }
    stack.pop_back();
  }
  return translate(values_, root);
}

Lit Execution::execute(const Statement& statement) {
  const bool is_test = statement.kind == Kind::kTest;
  if (const Lit value = evaluate(statement.lit, is_test); is_test || value != kNoLit) return value;
  if (statement.kind == Kind::kEquality) return equate(statement);
  return statement.kind == Kind::kBranch ? branch(statement) : sequence(statement);
}

Lit Execution::equate(const Statement& equality) {
  const auto is_open = [this](Lit lit) { return !aig_.is_gate(lit.var()) && !is_bound(lit.var()); };
  auto [target, source] = equality.sides;
  if (!is_open(target)) std::swap(target, source);
  if (is_open(source)) {
    awaited_ = equality.assigns;
    return kNoLit;
  }
  const Lit value = evaluate(source, true);
  if (value == kNoLit) return kNoLit;
  if (!is_open(target)) return evaluate(equality.lit, true);
  bind(target.var(), value ^ target.negated());
  return kTrue;
}

Lit Execution::try_part(const Statement& part, Bindings& bindings) {
  trails_.emplace_back();
  const Lit condition = execute(part);
  for (Var var : trails_.back()) {
    if (!aig_.is_gate(var)) bindings.emplace_back(var, values_[var]);
    values_[var] = kNoLit;
  }
  trails_.pop_back();
  return condition;
}

Lit Execution::branch(const Statement& branch) {
  const Lit guard = branch.guard == kNoLit ? kTrue : evaluate(branch.guard, true);
  if (guard == kNoLit) return kNoLit;
  Lit conditions[2];
  Bindings bindings[2];
  for (int side : {0, 1}) {
    conditions[side] = try_part(*branch.parts[side], bindings[side]);
    if (conditions[side] == kNoLit) return kNoLit;
    if (branch.guard != kNoLit) conditions[side] = builder_.conjoin(conditions[side], guard ^ side);
  }
  std::map<Var, LitPair> merged;
  for (auto [input, value] : bindings[0]) merged[input] = {value, kNoLit};
  for (auto [input, value] : bindings[1]) {
    merged.try_emplace(input, kNoLit, kNoLit).first->second.second = value;
  }
  spend(5 * tuning::recover::kWorkPerGate * merged.size());

  // What only one part binds was a test of an input that another statement is going to assign.
  awaited_.clear();
  for (auto [input, pair] : merged) {
    if (assigners_[input] && std::max(pair.first, pair.second) == kNoLit) awaited_.push_back(input);
  }
  if (!awaited_.empty()) return kNoLit;

  Lit first = guard;
  if (branch.guard == kNoLit) {
    const Lit both = builder_.conjoin(conditions[0], conditions[1]);
    const Lit declined = builder_.conjoin(both, ~Lit::of(aig_.first_latch() + branch.choice));
    first = builder_.conjoin(conditions[0], ~declined);
  }
  for (auto [input, pair] : merged) {
    const auto or_free = [input](Lit lit) { return lit == kNoLit ? Lit::of(input) : lit; };
    bind(input, builder_.select(first, or_free(pair.first), or_free(pair.second)));
  }
  return builder_.any_of(conditions);
}

}  // namespace capdr
