// Finds an order for the parts of a sequence; see execution.hpp.
#include <algorithm>
#include <map>

#include "recover/execution.hpp"

namespace capdr {

static bool sets_constant(const Statement& statement) {
  return statement.kind == Statement::Kind::kEquality && statement.sides.second == kTrue;
}

Lit Execution::sequence(const Statement& sequence) {
  std::vector<Waiting> waiting;
  std::vector<int> outside;
  for (const Statement* part : sequence.parts) {
    outside.push_back(sets_constant(*part) ? assigners_[part->lit.var()] : 0);
  }
  for (const Statement* part : sequence.parts) count_assigners(*part, 1);
  for (const Statement* part : sequence.parts) {
    Waiting& entry = waiting.emplace_back(part, waiting.size());
    // `y = 0` may be a test of what another part assigns.
    if (sets_constant(*part) && assigners_[part->lit.var()] > outside[entry.position] + 1) {
      entry.awaited = part->assigns;
    }
  }
  Lits conditions(waiting.size());
  while (!waiting.empty()) {
    if (advance(waiting, conditions) || break_deadlock(waiting)) continue;
    for (const Waiting& entry : waiting) count_assigners(*entry.statement, -1);
    return kNoLit;
  }
  // In its first shape, a condition is known again where another branch negates it.
  for (size_t index = 0; index < conditions.size(); ++index) {
    joined_[sequence.parts[index]->lit.code] = conditions[index];
  }
  for (Var gate : sequence.joints) {
    joined_[Lit::of(gate).code] =
        builder_.conjoin(joined_[aig_.left(gate).code], joined_[aig_.right(gate).code]);
  }
  return joined_[sequence.lit.code];
}

// Tries each part that may have become ready. Returns whether any has run.
bool Execution::advance(std::vector<Waiting>& waiting, Lits& conditions) {
  const auto runs = [&](Waiting& entry) {
    const auto bound = [this](Var input) { return is_bound(input); };
    spend(1 + entry.awaited.size());
    if (!entry.awaited.empty() && std::ranges::none_of(entry.awaited, bound)) return false;
    count_assigners(*entry.statement, -1);
    if ((conditions[entry.position] = execute(*entry.statement)) != kNoLit) return true;
    count_assigners(*entry.statement, 1);
    entry.awaited = awaited_;
    return false;
  };
  const size_t bindings = trails_.back().size();
  return std::erase_if(waiting, runs) || trails_.back().size() > bindings;
}

// Binds some awaited inputs, unless a statement outside this sequence may yet do so.
bool Execution::break_deadlock(const std::vector<Waiting>& waiting) {
  std::map<Var, Lit> constants;
  std::map<Var, int> awaited;  // With the number of parts that assign it.
  for (const auto& [part, position, inputs] : waiting) {
    spend(20 * inputs.size());
    if (sets_constant(*part)) constants.emplace(part->lit.var(), kTrue ^ part->lit.negated());
    if (sets_constant(*part)) continue;
    for (Var input : inputs) awaited[input] = 0;
  }
  const size_t bindings = trails_.back().size();
  const auto set_constant = [&](Var input) {
    if (constants.contains(input) && !is_bound(input)) bind(input, constants[input]);
  };
  for (const auto& [part, position, inputs] : waiting) {
    const auto has_constant = [&](Var input) { return constants.contains(input); };
    if (!awaited.empty() && (sets_constant(*part) || std::ranges::none_of(inputs, has_constant))) {
      continue;
    }
    std::ranges::for_each(inputs, set_constant);
    std::ranges::for_each(part->assigns, set_constant);
    if (part->kind == Statement::Kind::kBranch) break;
  }
  if (trails_.back().size() > bindings) return true;

  for (const Waiting& entry : waiting) {
    spend(4 * entry.statement->assigns.size());
    for (Var input : entry.statement->assigns) {
      if (const auto found = awaited.find(input); found != awaited.end()) ++found->second;
    }
  }
  awaited_.clear();
  for (auto [input, inside] : awaited) awaited_.push_back(input);
  const auto is_foreign = [&](Var input) { return assigners_[input] > awaited[input]; };
  if (std::ranges::any_of(awaited_, is_foreign)) return false;

  // The bits of a word are neighbours, and are freed together.
  Var input = std::ranges::min(awaited_, {}, [&](Var each) { return assigners_[each]; });
  for (const int fewest = assigners_[input]; awaited.contains(input) && assigners_[input] == fewest;
       ++input) {
    bind(input, Lit::of(input));
  }
  return true;
}

}  // namespace capdr
