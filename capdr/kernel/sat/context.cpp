#include "sat/context.hpp"

#include <algorithm>

namespace capdr {

Context::Context(const Definitions& definitions)
    : values(2 * definitions.var_count() + 2, kIsOpen),
      phases(definitions.var_count() + 1, true),
      definitions_(&definitions),
      example_(phases),
      placement_(phases.size(), kPermanent) {
  lists_.grow(phases.size());
  values[kFalse.code] = kIsFalse;
  values[kTrue.code] = kIsTrue;
  for (Var var = 0; var < definitions.var_count(); ++var) {
    if (!definitions.is_gate(var)) continue;
    values[2 * var] = values[2 * var + 1] = kIsOutside;
    placement_[var] = kOutside;
  }
}

ClauseRef Context::attach(LitSpan lits, Kind kind, uint32_t label) {
  ++clock_;
  const Lit stamp{kind == Kind::kLemma ? label : clock_};
  arena_.insert(arena_.end(), {stamp, Lit{uint32_t(kind)}, Lit{uint32_t(lits.size())}});
  const ClauseRef ref = arena_.size() - 1;
  arena_.insert(arena_.end(), lits.begin(), lits.end());
  watch(lits[0], {lits[1], ref});
  watch(lits[1], {lits[0], ref});
  if (kind == Kind::kTemporary) temporaries_.push_back(ref);
  learnt_count_ += kind == Kind::kLearnt;
  if (kind == Kind::kLemma) {
    ++lemma_count_;
    unsupported_.push_back(ref);
  }
  return ref;
}

void Context::set_example(Lit lit) {
  if (in_example(lit)) return;
  example_[lit.var()] = lit.negated();
  Lists* const lost = lists_.find(~lit);
  if (!lost) return;
  unsupported_.insert(unsupported_.end(), lost->supported.begin(), lost->supported.end());
  lost->supported.clear();
}

LitSpan Context::violated_lemma(uint64_t& work) {
  for (; !unsupported_.empty(); unsupported_.pop_back()) {
    const LitSpan lemma = clause(unsupported_.back());
    work += 4;
    const auto support = std::ranges::find_if(lemma, [this](Lit lit) { return in_example(lit); });
    if (support == lemma.end()) return lemma;
    lists_.edit(*support).supported.push_back(unsupported_.back());
  }
  return {};
}

void Context::drop_temporaries() {
  for (; !temporaries_.empty(); temporaries_.pop_back()) {
    const ClauseRef ref = temporaries_.back();
    for (Lit lit : clause(ref).first(2)) {
      std::vector<Watch>& list = *watches(lit);
      *std::ranges::find(list.rbegin(), list.rend(), ref, &Watch::clause) = list.back();
      list.pop_back();
    }
    const size_t words = kHeaderSize + clause(ref).size(), start = ref - kStampOffset;
    if (start + words == arena_.size()) {
      arena_.resize(start);
    } else {
      mark_deleted(ref);
      garbage_ += words;
    }
  }
}

void Context::enter(Var gate, Placement placement) {
  placement_[gate] = placement;
  if (values[2 * gate] == kIsOutside) values[2 * gate] = values[2 * gate + 1] = kIsOpen;
}

void Context::admit(Var var) {
  std::vector<Var> stack{var};
  while (!stack.empty()) {
    const Var gate = stack.back();
    stack.pop_back();
    if (placement_[gate] >= kPermanent) continue;
    enter(gate, kPermanent);
    for (Var operand : definitions_->operand_gates(gate)) stack.push_back(operand);
  }
}

void Context::require(Var var) {
  if (placement_[var] == kRequired) return;
  admit(var);
  placement_[var] = kRequired;
  lemma_lit_count_ = std::max(lemma_lit_count_, 2 * var + 2);
  if (definitions_->is_gate(var)) justified_roots.push_back(var);
}

void Context::require_justified(Var var) {
  require(var);
  if (!definitions_->is_gate(var)) justified_roots.push_back(var);
}

size_t Context::set_scope(LitSpan roots) {
  for (Var gate : scope_) {
    if (placement_[gate] != kScoped) continue;
    placement_[gate] = kOutside;
    if (values[2 * gate] == kIsOpen) values[2 * gate] = values[2 * gate + 1] = kIsOutside;
  }
  scope_.clear();
  const auto visit = [this](Var var) {
    if (in_scope(var)) return;
    enter(var, kScoped);
    scope_.push_back(var);
  };
  for (Lit root : roots) visit(root.var());
  for (size_t index = 0; index < scope_.size(); ++index) {
    for (Var operand : definitions_->operand_gates(scope_[index])) visit(operand);
  }
  return 4 * scope_.size();
}

}  // namespace capdr
