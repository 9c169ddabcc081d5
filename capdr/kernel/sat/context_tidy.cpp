// Keeps a context's clause store small.
#include <algorithm>

#include "sat/context.hpp"
#include "tuning.hpp"

namespace capdr {

static bool subsumption_is_due(size_t lemmas, size_t lemmas_last_time) {
  return lemmas > lemmas_last_time + lemmas_last_time / 8 + tuning::sat::kMinNewLemmas;
}

bool Context::needs_tidying(size_t learnt_limit) const {
  return learnt_count_ + temporaries_.size() > learnt_limit ||
         garbage_ > arena_.size() / 2 + tuning::sat::kMinGarbageWords ||
         subsumption_is_due(lemma_count_, lemmas_after_subsumption_);
}

std::vector<ClauseRef> Context::clauses_of(Kind wanted) const {
  std::vector<ClauseRef> found;
  for (ClauseRef ref = kStampOffset; ref < arena_.size(); ref += kHeaderSize + arena_[ref].code) {
    if (kind(ref) == wanted) found.push_back(ref);
  }
  return found;
}

std::vector<Lits> Context::consequences() const {
  std::vector<Lits> clauses(inconsistent);
  for (uint32_t code = 2; code < 2 * definitions_->var_count(); ++code) {
    if (values[code] == kIsTrue) clauses.push_back({Lit{code}});
  }
  for (ClauseRef ref : clauses_of(Kind::kLearnt)) {
    const LitSpan lits = clause_at(&arena_[ref]);
    clauses.emplace_back(lits.begin(), lits.end());
  }
  return clauses;
}

std::vector<Lits> Context::remainders(Kind wanted, size_t longest) const {
  std::vector<Lits> found;
  Lits open;
  for (ClauseRef ref : clauses_of(wanted)) {
    open.clear();
    const auto disqualifies = [&](Lit lit) {
      if (values[lit.code] == kIsOpen) open.push_back(lit);
      return values[lit.code] >= kIsTrue || open.size() > longest;
    };
    if (std::ranges::none_of(clause_at(&arena_[ref]), disqualifies)) found.push_back(open);
  }
  return found;
}

// Shortest first, each survivor indexed under its least used literal.
void Context::delete_subsumed_lemmas() {
  struct Entry {
    uint64_t signature;
    ClauseRef clause;
  };
  std::vector<ClauseRef> lemmas = clauses_of(Kind::kLemma);
  std::ranges::stable_sort(lemmas, {}, [this](ClauseRef ref) { return arena_[ref].code; });
  std::vector<std::vector<Entry>> index(lemma_lit_count_);
  std::vector<ClauseRef> last_seen_in(lemma_lit_count_);
  for (ClauseRef ref : lemmas) {
    uint64_t signature = 0;
    for (Lit lit : clause(ref)) {
      signature |= uint64_t{1} << lit.code % 61;
      last_seen_in[lit.code] = ref;
    }
    const auto is_shared = [&](Lit lit) { return last_seen_in[lit.code] == ref; };
    const auto subsumes = [&](const Entry& entry) {
      return !(entry.signature & ~signature) &&
             std::ranges::all_of(clause(entry.clause), is_shared);
    };
    const auto leads_to_subsumer = [&](Lit lit) {
      return std::ranges::any_of(index[lit.code], subsumes);
    };
    if (std::ranges::any_of(clause(ref), leads_to_subsumer)) {
      mark_deleted(ref);
    } else {
      const auto load = [&](Lit lit) { return index[lit.code].size(); };
      index[std::ranges::min(clause(ref), {}, load).code].push_back({signature, ref});
    }
  }
}

// Binary clauses and those used last stay, and so does the query's own clause, the oldest
// temporary one.
void Context::delete_stale(Kind learnt, size_t keep) {
  std::vector<ClauseRef> refs = clauses_of(learnt);
  if (learnt == Kind::kTemporary && !refs.empty()) refs.erase(refs.begin());
  const auto age = [this](ClauseRef ref) {
    return arena_[ref].code == 2 ? 0 : clock_ - arena_[ref - kStampOffset].code;
  };
  std::ranges::stable_sort(refs, {}, age);
  for (size_t index = keep; index < refs.size(); ++index) mark_deleted(refs[index]);
}

void Context::tidy(size_t learnt_limit) {
  const bool subsume = subsumption_is_due(lemma_count_, lemmas_after_subsumption_);
  if (subsume) delete_subsumed_lemmas();
  if (learnt_count_ + temporaries_.size() > learnt_limit) {
    delete_stale(Kind::kLearnt, learnt_count_ / 2);
    delete_stale(Kind::kTemporary, temporaries_.size() / 2);
  }
  Lits old;
  old.swap(arena_);
  arena_.reserve(old.size() - garbage_);
  for (Lists& lists : lists_.edited()) {
    lists.watches.clear();
    lists.supported.clear();
  }
  unsupported_.clear();
  temporaries_.clear();
  learnt_count_ = lemma_count_ = garbage_ = 0;
  const uint32_t now = clock_;
  Lits open;
  for (ClauseRef ref = kStampOffset; ref < old.size(); ref += kHeaderSize + old[ref].code) {
    const Kind old_kind{old[ref - kKindOffset].code};
    if (old_kind == Kind::kDeleted) continue;
    open.clear();
    bool satisfied = false;
    for (Lit lit : clause_at(&old[ref])) {
      satisfied |= values[lit.code] == kIsTrue;
      if (values[lit.code] != kIsFalse) open.push_back(lit);
    }
    if (satisfied) continue;
    // A query's clause may be down to its activation literal before that is assumed.
    const LitSpan lits = open.size() < 2 ? clause_at(&old[ref]) : LitSpan(open);
    arena_[attach(lits, old_kind) - kStampOffset] = old[ref - kStampOffset];
  }
  clock_ = now;
  if (subsume) lemmas_after_subsumption_ = lemma_count_;
}

}  // namespace capdr
