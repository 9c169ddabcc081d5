#include "recover/relation.hpp"

#include <algorithm>
#include <unordered_set>

#include "circuit/multiplexer.hpp"
#include "tuning.hpp"

namespace capdr {

using Kind = Statement::Kind;

const Statement& Relation::read(Lit lit, uint32_t depth) {
  if (const auto known = statements_.find(lit.code); known != statements_.end()) {
    return known->second;
  }
  Statement statement = classify(lit, depth + 1);
  meter_.add(tuning::recover::kWorkPerStatement + statement.assigns.size());
  if (statement.assigns.empty()) statement = {Kind::kTest, lit};
  return statements_.emplace(lit.code, std::move(statement)).first->second;
}

Statement Relation::classify(Lit lit, uint32_t depth) {
  if (is_input(lit)) {
    return {.kind = Kind::kEquality, .lit = lit, .sides = {lit, kTrue}, .assigns = {lit.var()}};
  }
  if (!aig_.is_gate(lit.var()) || depth > tuning::recover::kDeepest) return {};
  const std::optional<Multiplexer> mux = as_multiplexer(aig_, lit.var());
  if (mux && mux->high == ~mux->low) {
    Statement equality{Kind::kEquality, lit, {mux->select, mux->high ^ lit.negated()}};
    for (Lit side : {equality.sides.first, equality.sides.second}) {
      if (is_input(side)) equality.assigns.push_back(side.var());
    }
    std::ranges::sort(equality.assigns);
    return equality;
  }
  if (lit.negated()) {
    return read_branch(lit, kNoLit, ~aig_.right(lit.var()), ~aig_.left(lit.var()), depth);
  }
  return mux ? read_branch(lit, mux->select, mux->high, mux->low, depth)
             : read_sequence(lit, depth);
}

Statement Relation::read_sequence(Lit lit, uint32_t depth) {
  Statement sequence{Kind::kSequence, lit};
  std::unordered_set<uint32_t> seen;
  for (Lits stack{lit}; !stack.empty();) {
    const Lit part = stack.back();
    stack.pop_back();
    meter_.add(tuning::recover::kWorkPerStatement);
    if (!seen.insert(part.code).second) continue;
    if (!part.negated() && aig_.is_gate(part.var()) && !as_multiplexer(aig_, part.var())) {
      sequence.joints.push_back(part.var());
      stack.insert(stack.end(), {aig_.left(part.var()), aig_.right(part.var())});
    } else {
      const std::vector<Var>& assigns = sequence.parts.emplace_back(&read(part, depth))->assigns;
      sequence.assigns.insert(sequence.assigns.end(), assigns.begin(), assigns.end());
    }
  }
  std::ranges::sort(sequence.joints);
  std::ranges::sort(sequence.assigns);
  const auto repeated = std::ranges::unique(sequence.assigns);
  sequence.assigns.erase(repeated.begin(), repeated.end());
  return sequence;
}

Statement Relation::read_branch(Lit lit, Lit guard, Lit first, Lit second, uint32_t depth) {
  Statement branch{.kind = Kind::kBranch, .lit = lit, .guard = guard};
  for (Lit part : {first, second}) {
    if (branch.parts.emplace_back(&read(part, depth))->assigns.empty()) return {};
  }
  std::ranges::set_intersection(branch.parts[0]->assigns, branch.parts[1]->assigns,
                                std::back_inserter(branch.assigns));
  if (guard == kNoLit && !branch.assigns.empty()) {
    branch.choice = choices.size();
    choices.push_back(first);
  }
  return branch;
}

}  // namespace capdr
