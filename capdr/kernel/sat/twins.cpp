#include "sat/twins.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "circuit/random.hpp"
#include "tuning.hpp"

namespace capdr {

static Lit find(Lits& leaders, Lit lit) {
  while (leaders[lit.var()].var() != lit.var()) {
    Lit& parent = leaders[lit.var()];
    parent = translate(leaders, parent);
    lit = parent ^ lit.negated();
  }
  return lit;
}

// For each variable, a literal of no higher one that two clauses now make equal to it.
static Lits stated_equalities(const Context& context, uint32_t var_count) {
  std::vector<LitPair> pairs;
  for (const auto kind : {Context::Kind::kLemma, Context::Kind::kLearnt}) {
    for (const Lits& open : context.remainders(kind, 2)) {
      if (open.size() == 2) pairs.push_back(std::minmax(open[0], open[1]));
    }
  }
  std::ranges::sort(pairs);
  Lits leaders = identity(var_count);
  for (const auto& [first, second] : pairs) {
    if (first.negated() || !std::ranges::binary_search(pairs, LitPair(~first, ~second))) continue;
    const auto [low, high] = std::minmax({find(leaders, first), find(leaders, ~second)});
    if (low.var() != high.var()) leaders[high.var()] = low ^ high.negated();
  }
  return leaders;
}

std::vector<LitPair> guess_twins(const Definitions& definitions, const Context& context,
                                 uint64_t seed) {
  const Lits leaders = stated_equalities(context, definitions.var_count());
  std::vector<uint64_t> lanes(leaders.size()), keys(leaders.size());
  const auto lanes_of = [&](Lit lit) { return lanes[lit.var()] ^ -uint64_t{lit.negated()}; };
  std::unordered_map<uint64_t, Lit> first_with_key;
  std::vector<LitPair> twins;
  Random random(seed);
  for (Var var = 1; var < leaders.size(); ++var) {
    const Lit own = Lit::of(var);
    if (const uint8_t value = context.values[own.code]; value != kIsOpen) {
      lanes[var] = -uint64_t{value == kIsTrue};
      continue;
    }
    if (leaders[var] != own) {
      lanes[var] = lanes_of(leaders[var]);
      keys[var] = keys[leaders[var].var()];
      continue;
    }
    const auto demands = definitions.demands(~own);
    uint64_t shape = 0;
    lanes[var] = demands.empty() ? random.next() : 0;
    for (const Occurrence& demand : demands) {
      const LitSpan clause = definitions.clause(demand.clause);
      uint64_t forcing = ~uint64_t{0};
      for (Lit operand : clause.first(clause.size() - 1)) {
        forcing &= ~lanes_of(operand);
        shape += Random(keys[operand.var()]).next();
      }
      lanes[var] |= forcing;
    }
    // Gates that are nearly always false all look alike, so their operands tell them apart.
    const int ones = std::popcount(lanes[var]);
    const bool rare = std::min(ones, 64 - ones) < tuning::twins::kFewestTellingLanes;
    const Lit normal = own ^ (rare ? ones > 32 : lanes[var] & 1);
    keys[var] = rare ? shape : lanes_of(normal);
    const auto [earlier, is_new] = first_with_key.try_emplace(keys[var], normal);
    if (!is_new) twins.emplace_back(normal, earlier->second);
  }
  return twins;
}

Lit commonest_condition(const Context& context) {
  std::vector<uint32_t> shortened(context.values.size());
  for (const Lits& open : context.remainders(Context::Kind::kLemma, tuning::twins::kShortLemma)) {
    for (Lit lit : open) shortened[(~lit).code] += open.size() > 2;
  }
  const auto most = std::ranges::max_element(shortened);
  return *most < tuning::twins::kFewestShortened ? kNoLit : Lit{uint32_t(most - shortened.begin())};
}

}  // namespace capdr
