#include "circuit/aig.hpp"

#include <algorithm>
#include <bit>

namespace capdr {

AigBuilder::AigBuilder(Aig& aig) : aig_(aig) { rehash(); }

Var& AigBuilder::slot(Lit left, Lit right) {
  const size_t mask = table_.size() - 1;
  size_t index = ((uint64_t{left.code} << 32 | right.code) * 0x9e3779b97f4a7c15) >> 32;
  for (;; ++index) {
    Var& gate = table_[index & mask];
    if (!gate || (aig_.left(gate) == left && aig_.right(gate) == right)) return gate;
  }
}

void AigBuilder::rehash() {
  table_.assign(std::bit_ceil(3 * aig_.lefts.size() + 1024), 0);
  for (Var gate = aig_.first_gate(); gate < aig_.var_count(); ++gate) {
    slot(aig_.left(gate), aig_.right(gate)) = gate;
  }
}

Lit AigBuilder::conjoin(Lit left, Lit right) {
  if (left < right) std::swap(left, right);
  if (right == kTrue || right == left) return left;
  if (right == kFalse || right == ~left) return kFalse;
  if (2 * aig_.lefts.size() > table_.size()) rehash();
  Var& gate = slot(left, right);
  if (!gate) {
    gate = aig_.var_count();
    aig_.lefts.push_back(left);
    aig_.rights.push_back(right);
  }
  return Lit::of(gate);
}

Lit AigBuilder::any_of(LitSpan lits) {
  Lit none = kTrue;
  for (Lit lit : lits) none = conjoin(none, ~lit);
  return ~none;
}

Lit AigBuilder::all_of(LitSpan lits) {
  Lit all = kTrue;
  for (Lit lit : lits) all = conjoin(all, lit);
  return all;
}

Lit AigBuilder::select(Lit condition, Lit high, Lit low) {
  if (high == low) return high;
  if (high == kTrue) return ~conjoin(~condition, ~low);
  if (low == kTrue) return ~conjoin(condition, ~high);
  const Lit if_high = conjoin(condition, high);
  return ~conjoin(~if_high, ~conjoin(~condition, low));
}

void AigBuilder::copy_gates(const Aig& other, Lits& copies) {
  copies.resize(other.var_count());
  for (Var gate = other.first_gate(); gate < other.var_count(); ++gate) {
    copies[gate] =
        conjoin(translate(copies, other.left(gate)), translate(copies, other.right(gate)));
  }
}

void AigBuilder::copy_cones(const Aig& other, LitSpan roots, Lits& copies) {
  const std::vector<bool> read = cones(other, roots);
  copies.resize(other.var_count());
  for (Var gate = other.first_gate(); gate < other.var_count(); ++gate) {
    if (!read[gate]) continue;
    copies[gate] =
        conjoin(translate(copies, other.left(gate)), translate(copies, other.right(gate)));
  }
}

std::vector<bool> cones(const Aig& aig, LitSpan roots) {
  std::vector<bool> read(aig.var_count());
  for (Lit root : roots) read[root.var()] = true;
  for (Var gate = aig.var_count(); gate-- > aig.first_gate();) {
    if (read[gate]) read[aig.left(gate).var()] = read[aig.right(gate).var()] = true;
  }
  return read;
}

std::vector<bool> input_readers(const Aig& aig) {
  std::vector<bool> reads(aig.var_count());
  for (Var var = 1; var < aig.var_count(); ++var) {
    reads[var] = aig.is_gate(var) ? reads[aig.left(var).var()] || reads[aig.right(var).var()]
                                  : !aig.is_latch(var);
  }
  return reads;
}

Aig drop_unread_gates(const Aig& aig) {
  Aig kept{aig.input_count, aig.nexts, aig.resets, {}, {}, aig.bads, aig.constraints};
  Lits* const sections[] = {&kept.nexts, &kept.bads, &kept.constraints};
  Lits roots, copies = identity(aig.first_gate());
  for (const Lits* section : sections) roots.insert(roots.end(), section->begin(), section->end());
  AigBuilder(kept).copy_cones(aig, roots, copies);
  for (Lits* section : sections) *section = translate(copies, *section);
  return kept;
}

Lits identity(uint32_t var_count) {
  Lits lits(var_count);
  for (Var var = 0; var < var_count; ++var) lits[var] = Lit::of(var);
  return lits;
}

Reduced substitute(const Aig& aig, const Lits& replacements) {
  Reduced result{{aig.input_count, aig.nexts, aig.resets, {}, {}, {}, {}},
                 identity(aig.first_gate())};
  AigBuilder builder(result.aig);
  Lits copies = identity(aig.var_count());
  for (Var var = 1; var < aig.var_count(); ++var) {
    if (replacements[var].var() != var) {
      copies[var] = translate(copies, replacements[var]);
    } else if (aig.is_gate(var)) {
      copies[var] =
          builder.conjoin(translate(copies, aig.left(var)), translate(copies, aig.right(var)));
      result.origins.resize(result.aig.var_count(), Lit::of(var));
    }
  }
  result.aig.nexts = translate(copies, aig.nexts);
  result.aig.bads = translate(copies, aig.bads);
  result.aig.constraints = translate(copies, aig.constraints);
  return result;
}

static std::vector<bool> cone_of_influence(const Aig& aig) {
  std::vector<bool> inside(aig.var_count());
  Lits stack = aig.bads;
  stack.insert(stack.end(), aig.constraints.begin(), aig.constraints.end());
  stack.push_back(kFalse);
  while (!stack.empty()) {
    const Var var = stack.back().var();
    stack.pop_back();
    if (inside[var]) continue;
    inside[var] = true;
    if (aig.is_latch(var)) stack.push_back(aig.next(var));
    if (aig.is_gate(var)) stack.insert(stack.end(), {aig.left(var), aig.right(var)});
  }
  return inside;
}

// In time and memory that do not grow with the number of inputs.
static Reduced drop_unread_inputs(Aig aig) {
  Lits* const sections[] = {&aig.nexts,  &aig.resets, &aig.lefts,
                            &aig.rights, &aig.bads,   &aig.constraints};
  Lits origins{kFalse};
  for (const Lits* section : sections) {
    for (Lit lit : *section) {
      if (lit.var() < aig.first_latch()) origins.push_back(Lit::of(lit.var()));
    }
  }
  std::ranges::sort(origins);
  origins.erase(std::unique(origins.begin(), origins.end()), origins.end());
  const uint32_t dropped = aig.first_latch() - origins.size();
  for (Lits* section : sections) {
    for (Lit& lit : *section) {
      const Var var = lit.var() >= aig.first_latch()
                          ? lit.var() - dropped
                          : std::ranges::lower_bound(origins, Lit::of(lit.var())) - origins.begin();
      lit = Lit::of(var, lit.negated());
    }
  }
  for (Var var = aig.first_latch(); var < aig.var_count(); ++var) origins.push_back(Lit::of(var));
  aig.input_count -= dropped;
  return {std::move(aig), std::move(origins)};
}

Reduced reduce(Aig original) {
  const auto [aig, origins] = drop_unread_inputs(std::move(original));
  Reduced result = reduce(aig, identity(aig.var_count()));
  result.origins = translate(origins, result.origins);
  return result;
}

Reduced reduce(const Aig& original, const Lits& replacements) {
  const auto [aig, origins] = substitute(original, replacements);
  const std::vector<bool> inside = cone_of_influence(aig);
  Reduced result;
  Aig& kept = result.aig;
  Lits copies(aig.var_count());
  for (Var var = 0; var < aig.var_count(); ++var) {
    if (!inside[var]) continue;
    copies[var] = Lit::of(result.origins.size());
    result.origins.push_back(origins[var]);
    if (aig.is_gate(var)) {
      kept.lefts.push_back(translate(copies, aig.left(var)));
      kept.rights.push_back(translate(copies, aig.right(var)));
    } else if (aig.is_latch(var)) {
      kept.nexts.push_back(aig.next(var));
      kept.resets.push_back(translate(copies, aig.reset(var)));
    } else if (var) {
      ++kept.input_count;
    }
  }
  kept.nexts = translate(copies, kept.nexts);
  kept.bads = translate(copies, aig.bads);
  kept.constraints = translate(copies, aig.constraints);
  std::erase(kept.constraints, kTrue);
  return result;
}

}  // namespace capdr
