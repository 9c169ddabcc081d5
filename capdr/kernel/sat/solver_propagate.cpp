#include <algorithm>
#include <utility>

#include "sat/solver.hpp"

namespace capdr {

// Fixed values hold for later scopes too, so at the root no variable counts as outside.
template <bool kAtRoot>
static uint8_t view(const uint8_t* values, Lit lit) {
  const uint8_t value = values[lit.code];
  return kAtRoot && value == kIsOutside ? uint8_t{kIsOpen} : value;
}

template <bool kAtRoot>
inline ClauseRef Solver::propagate_definitions(Lit falsified) {
  const uint8_t* const values = values_;
  const auto occurrences = definitions_.occurrences(falsified);
  counts.work += 4 + occurrences.size();
  for (const Occurrence& occurrence : occurrences) {
    const unsigned first = view<kAtRoot>(values, occurrence.first);
    unsigned sum = first + view<kAtRoot>(values, occurrence.second);
    if (sum > kIsOpen) continue;
    Lit open = first ? occurrence.first : occurrence.second;
    if (occurrence.clause & Occurrence::kLong) {
      sum = 0;
      for (Lit lit : definitions_.clause(occurrence.clause)) {
        const unsigned value = view<kAtRoot>(values, lit);
        sum += value;
        open = value ? lit : open;
      }
      if (sum > kIsOpen) continue;
    }
    if (!sum) return occurrence.clause;
    assign(open, occurrence.clause);
  }
  return kNoClause;
}

template <bool kAtRoot>
inline ClauseRef Solver::propagate_context(Lit falsified) {
  std::vector<Watch>* const list = context_->watches(falsified);
  if (!list) return kNoClause;
  const uint8_t* const values = values_;
  Watch *const begin = list->data(), *const end = begin + list->size();
  Watch *kept = begin, *next = begin;
  ClauseRef conflict = kNoClause;
  counts.work += list->size();
  while (next != end) {
    const Watch watch = *kept++ = *next++;
    if (view<kAtRoot>(values, watch.blocker) >= kIsTrue) continue;
    const std::span<Lit> clause = context_->clause(watch.clause);
    counts.work += 4;
    const Lit other{clause[0].code ^ clause[1].code ^ falsified.code};
    const uint8_t other_value = view<kAtRoot>(values, other);
    if (other_value >= kIsTrue) {
      kept[-1].blocker = other;
      continue;
    }
    Lit *spare = clause.data() + 2, *const last = clause.data() + clause.size();
    while (spare != last && values[spare->code] == kIsFalse) ++spare;
    if (spare != last) {
      clause[0] = other;
      clause[1] = std::exchange(*spare, falsified);
      context_->watch(clause[1], {other, watch.clause});
      --kept;
      continue;
    }
    if (kAtRoot) context_->touch_if_lemma(watch.clause);
    if (other_value == kIsOpen) {
      assign(other, watch.clause | kInContext);
    } else {
      conflict = watch.clause | kInContext;
      break;
    }
  }
  if (kept != next) context_->watches(falsified)->resize(std::copy(next, end, kept) - begin);
  return conflict;
}

template <bool kAtRoot>
ClauseRef Solver::propagate_all() {
  const bool into_circuit = level() <= last_circuit_level_;
  ClauseRef conflict = kNoClause;
  while (conflict == kNoClause && propagated_ < trail_size_) {
    const Lit falsified = ~trail_[propagated_++];
    if (into_circuit) conflict = propagate_definitions<kAtRoot>(falsified);
    if (conflict == kNoClause) conflict = propagate_context<kAtRoot>(falsified);
  }
  return conflict;
}

ClauseRef Solver::propagate() { return level() ? propagate_all<false>() : propagate_all<true>(); }

}  // namespace capdr
