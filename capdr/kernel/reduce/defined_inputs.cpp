#include "reduce/defined_inputs.hpp"

#include <algorithm>
#include <set>

namespace capdr {
namespace {

LitPair operands(const Aig& aig, Lit gate) {
  return std::minmax({aig.left(gate.var()), aig.right(gate.var())});
}

std::set<Lit> conjuncts(const Aig& aig) {
  std::set<Lit> seen, found;
  for (Lits stack = aig.constraints; !stack.empty();) {
    const Lit lit = stack.back();
    stack.pop_back();
    if (!seen.insert(lit).second) continue;
    if (aig.is_gate(lit.var()) && !lit.negated()) {
      stack.insert(stack.end(), {aig.left(lit.var()), aig.right(lit.var())});
    } else {
      found.insert(lit);
    }
  }
  return found;
}

// In each pair, the first literal is the lower.
std::vector<LitPair> stated_equalities(const Aig& aig) {
  std::vector<LitPair> equalities;
  std::set<LitPair> not_both;
  for (Lit lit : conjuncts(aig)) {
    if (!aig.is_gate(lit.var())) {
      equalities.emplace_back(kTrue, lit);
      continue;
    }
    const auto [low, high] = operands(aig, lit);
    not_both.emplace(low, high);
    if (not_both.contains({~low, ~high})) equalities.emplace_back(low, ~high);
    if (!aig.is_gate(low.var()) || !low.negated() || !high.negated()) continue;
    const auto [first, second] = operands(aig, low);
    if (operands(aig, high) == LitPair(~first, ~second)) equalities.emplace_back(first, second);
  }
  return equalities;
}

class Copier {
 public:
  explicit Copier(const Aig& aig)
      : aig_(aig),
        result_{aig.input_count, aig.nexts, aig.resets, {}, {}, {}, {}},
        builder_(result_),
        copies_(aig.var_count(), kNoLit) {}

  // An input that has been read can no longer be defined, which rules out cycles.
  bool define(Lit input, Lit value) {
    if (!input.var() || input.var() >= aig_.first_latch() || is_copied(input)) return false;
    value = copy(value);
    if (is_copied(input)) return false;
    copies_[input.var()] = value ^ input.negated();
    ties_.push_back(~builder_.conjoin(input, ~value));
    ties_.push_back(~builder_.conjoin(~input, value));
    return true;
  }

  Aig finish() {
    for (Var var = 0; var < aig_.var_count(); ++var) copy(Lit::of(var));
    result_.nexts = translate(copies_, aig_.nexts);
    result_.bads = translate(copies_, aig_.bads);
    result_.constraints = translate(copies_, aig_.constraints);
    result_.constraints.insert(result_.constraints.end(), ties_.begin(), ties_.end());
    return std::move(result_);
  }

 private:
  bool is_copied(Lit lit) const { return copies_[lit.var()] != kNoLit; }

  Lit copy(Lit root) {
    for (stack_.push_back(root); !stack_.empty();) {
      const Var var = stack_.back().var();
      if (is_copied(stack_.back())) {
        stack_.pop_back();
      } else if (!aig_.is_gate(var)) {
        copies_[var] = Lit::of(var);
      } else if (const Lit left = aig_.left(var), right = aig_.right(var);
                 is_copied(left) && is_copied(right)) {
        copies_[var] = builder_.conjoin(translate(copies_, left), translate(copies_, right));
      } else {
        stack_.insert(stack_.end(), {left, right});
      }
    }
    return translate(copies_, root);
  }

  const Aig& aig_;
  Aig result_;
  AigBuilder builder_;
  Lits copies_, ties_, stack_;
};

}  // namespace

Aig define_inputs(const Aig& aig) {
  std::vector<LitPair> equalities = stated_equalities(aig);
  std::ranges::stable_sort(equalities, {}, &LitPair::second);
  Copier copier(aig);
  for (const auto& [low, high] : equalities) {
    if (!copier.define(high, low)) copier.define(low, high);
  }
  return copier.finish();
}

}  // namespace capdr
