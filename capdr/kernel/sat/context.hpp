// What one frame adds to the shared definitions: lemmas, learnt clauses, fixed values and a scope.
#pragma once

#include <utility>

#include "circuit/literal_table.hpp"
#include "sat/definitions.hpp"

namespace capdr {

// Ordered so that a clause can be skipped exactly if two of its values add up to 2 or more.
// A gate outside the scope is free to take its defined value, so its literals count as true.
enum Value : uint8_t { kIsFalse = 0, kIsOpen = 1, kIsTrue = 2, kIsOutside = 3 };

struct Watch {
  Lit blocker;
  ClauseRef clause;
};

class Context {
 public:
  enum class Kind : uint32_t {
    kLemma,      // Models must satisfy it.
    kImplied,    // Follows from the rest, and is kept.
    kLearnt,     // Follows from the rest, and may be dropped.
    kTemporary,  // Holds for one query.
    kDeleted,
  };

  // One more variable than the definitions have: it switches a query's temporary clause on.
  explicit Context(const Definitions& definitions);

  // A lemma may have a label other than 0, which goes to `cited` when the lemma is first touched.
  ClauseRef attach(LitSpan lits, Kind kind, uint32_t label = 0);
  void drop_temporaries();
  // The clause has taken part in an argument.
  void touch(ClauseRef ref) {
    if (kind(ref) == Kind::kLemma) {
      cite(std::exchange(arena_[ref - kStampOffset].code, 0));
    } else {
      arena_[ref - kStampOffset].code = clock_;
    }
  }
  void touch_if_lemma(ClauseRef ref) {
    if (kind(ref) == Kind::kLemma) touch(ref);
  }
  void cite(uint32_t label) {
    if (label) cited.push_back(label);
  }
  std::span<Lit> clause(ClauseRef ref) { return {&arena_[ref + 1], arena_[ref].code}; }
  // Null if nothing ever watched the literal. Valid until another literal gets its first watch.
  std::vector<Watch>* watches(Lit lit) {
    Lists* const lists = lists_.find(lit);
    return lists ? &lists->watches : nullptr;
  }
  void watch(Lit lit, Watch watch) { lists_.edit(lit).watches.push_back(watch); }

  // Drops satisfied, subsumed and stale clauses if enough have piled up.
  // Precondition: no decisions, and fixed values are fully propagated.
  bool needs_tidying(size_t learnt_limit) const;
  void tidy(size_t learnt_limit);

  // The fixed values and the learnt clauses. Precondition: no decisions.
  std::vector<Lits> consequences() const;

  // The open literals of each clause that has no true one, and at most that many open ones.
  std::vector<Lits> remainders(Kind wanted, size_t longest) const;

  // The variable's cone stays in the scope for good.
  void admit(Var var);
  // Every model must give the variable a value that its definition bears out.
  void require(Var var);
  // Also makes the variable part of every model's justification, even if it is no gate.
  void require_justified(Var var);
  // Queries may propagate in the cones of the roots and of the justified roots, and nowhere else.
  // Returns the work done.
  size_t set_scope(LitSpan roots);
  bool in_scope(Var var) const { return placement_[var] != kOutside; }

  // The example stands in for the variables that a model leaves unassigned.
  void set_example(Lit lit);
  LitSpan violated_lemma(uint64_t& work);  // Empty if the example satisfies them all.
  bool in_example(Lit lit) const { return example_[lit.var()] == lit.negated(); }

  std::vector<uint8_t> values;  // By literal.
  std::vector<uint8_t> phases;  // By variable: whether it was last false.
  std::vector<Var> justified_roots;
  std::vector<uint32_t> cited;
  bool inconsistent = false;

 private:
  enum Placement : uint8_t { kOutside, kScoped, kPermanent, kRequired };
  static constexpr ClauseRef kKindOffset = 1, kStampOffset = 2, kHeaderSize = 3;

  struct Lists {
    std::vector<Watch> watches;
    std::vector<ClauseRef> supported;
  };

  Kind kind(ClauseRef ref) const { return Kind{arena_[ref - kKindOffset].code}; }
  void mark_deleted(ClauseRef ref) { arena_[ref - kKindOffset].code = uint32_t(Kind::kDeleted); }
  std::vector<ClauseRef> clauses_of(Kind wanted) const;
  void delete_subsumed_lemmas();
  void delete_stale(Kind learnt, size_t keep);
  void enter(Var gate, Placement placement);

  const Definitions* definitions_;
  Lits arena_;
  LiteralTable<Lists> lists_;
  std::vector<ClauseRef> temporaries_;
  // Values for all variables, coded like phases. A lemma is either listed under one literal that
  // is true here, or unsupported. The next model is usually a few flips away from this one.
  std::vector<uint8_t> example_;
  std::vector<ClauseRef> unsupported_;
  uint32_t lemma_lit_count_ = 0;
  std::vector<Placement> placement_;
  std::vector<Var> scope_;
  uint32_t clock_ = 0;
  size_t learnt_count_ = 0;
  size_t garbage_ = 0;
  size_t lemma_count_ = 0;
  size_t lemmas_after_subsumption_ = 0;
};

}  // namespace capdr
