// sat/ encodes a circuit as clauses and answers queries about it.
//
// A CDCL solver for the millions of small queries that PDR asks about one circuit.
//
// All frames share the circuit's clauses; each has a Context for the rest. As in GipSAT (Su et
// al., arXiv 2501.18612), a query propagates only inside a scope, the cones that it mentions, and
// its temporary clause hangs on one reused activation variable. Unlike there, a model need not
// assign the whole scope. The search goes through three stages:
//
//  1. Assumptions, then variables from this query's conflicts, by activity.
//  2. Justification: walk down from the assumed and required gates, and decide operands until the
//     values of those gates follow from inputs and latches alone.
//  3. Take the other latches from the frame's last model, and decide only within the lemmas that
//     this violates, without propagating into the circuit.
//
// Such a model extends to a full one because gates are total functions: evaluating them from the
// leaves reproduces every justified value. Refutations use only genuine clauses.
//
// A query that proves hard is swept for equal gates from time to time; see solver_sweep.cpp.
#pragma once

#include <functional>
#include <limits>

#include "sat/conflict_heap.hpp"
#include "sat/context.hpp"

namespace capdr {

struct SolverCounts {
  uint64_t queries = 0;
  uint64_t work = 0;  // Clauses looked at; deterministic, and roughly proportional to time.
};

class Solver {
 public:
  enum class Result { kSat, kUnsat, kUnknown };

  struct Query {
    LitSpan assumptions;
    LitSpan clause = {};  // Holds for this query only; ignored if empty.
    uint64_t conflict_limit = std::numeric_limits<uint64_t>::max();
  };

  explicit Solver(const Definitions& definitions);

  void add_clause(Context& context, LitSpan lits, Context::Kind kind = Context::Kind::kLemma,
                  uint32_t label = 0);
  void set_scope(Context& context, LitSpan roots);
  // Undoes the last query, after which its context may be copied or moved.
  void release();

  // Precondition: the query's variables are in the context's scope.
  Result solve(Context& context, const Query& query);

  // After kSat: the model, and the literals that justify the assumed and required gates.
  bool is_true(Lit lit) const { return values_[lit.code] == kIsTrue; }
  // Completes the model for inputs, latches and required gates.
  bool in_full_model(Lit lit) const {
    return is_assigned(lit) ? is_true(lit) : context_->in_example(lit);
  }
  LitSpan justification() const { return agenda_; }
  // After kUnsat: whether the refutation needs this assumption.
  bool in_core(Lit lit) const { return core_stamps_[lit.code] == counts.queries; }

  SolverCounts counts;
  // The callback gets the work in portions, between decisions, so that engines can take turns.
  void report_work_to(std::function<void(uint64_t)> charge) { charge_ = std::move(charge); }

 private:
  static constexpr ClauseRef kInContext = 1u << 31, kNoClause = ~0u;
  static constexpr uint32_t kNever = ~0u;

  struct Assignment {
    ClauseRef reason;
    uint32_t level;  // 0 while unassigned, so that every context finds its fixed values at 0.
  };
  struct Level {
    uint32_t trail_size, agenda_size, justified;
  };

  uint32_t level() const { return levels_.size(); }
  uint8_t value(Lit lit) const { return values_[lit.code]; }
  bool is_assigned(Lit lit) const { return !(value(lit) & 1); }
  Lit saved_phase(Var var) const { return Lit::of(var, context_->phases[var]); }
  LitSpan literals(ClauseRef ref) const {
    return ref & kInContext ? context_->clause(ref & ~kInContext) : definitions_.clause(ref);
  }
  void assign(Lit lit, ClauseRef reason) {
    values_[lit.code] = kIsTrue;
    values_[(~lit).code] = kIsFalse;
    assignments_[lit.var()] = {reason, level()};
    trail_[trail_size_++] = lit;
  }

  // solver.cpp
  void enter(Context& context);
  void retire_query(uint32_t reusable_levels);
  void begin_query(Context& context, const Query& query);
  void attach_query_clause();
  void open_level();
  void backtrack(uint32_t target);
  void fix(Lit lit);
  size_t learnt_limit(uint64_t query_conflicts) const;
  Result search(uint64_t conflict_limit);

  // solver_propagate.cpp
  ClauseRef propagate();
  template <bool kAtRoot>
  ClauseRef propagate_all();
  template <bool kAtRoot>
  ClauseRef propagate_definitions(Lit falsified);
  template <bool kAtRoot>
  ClauseRef propagate_context(Lit falsified);

  // solver_analyze.cpp
  void learn(ClauseRef conflict);
  void derive_first_uip(ClauseRef conflict);
  bool is_redundant(Var var, int depth);
  void extract_core(Lit failed);

  // solver_sweep.cpp
  void sweep(uint64_t budget);
  size_t merge_twins(uint64_t work_limit);
  template <typename Propose>
  bool refutes(int conflict_limit, Propose propose);
  void keep_assumptions(size_t count);

  // solver_decide.cpp
  Lit next_decision();
  Lit next_active();
  Lit justify();
  Lit satisfy(const Occurrence& demand);
  Lit next_root();
  Lit complete_lemmas();
  void need(Lit lit);

  std::function<void(uint64_t)> charge_;
  uint64_t charged_ = 0;

  const Definitions& definitions_;
  const Lit activation_;
  Context* context_ = nullptr;
  uint8_t* values_ = nullptr;

  Lits assumptions_;  // One for each of the first decision levels.
  Lits query_clause_;
  std::vector<Assignment> assignments_;
  Lits trail_;
  uint32_t trail_size_ = 0;
  uint32_t propagated_ = 0;
  std::vector<Level> levels_;

  ConflictHeap heap_;
  Lits agenda_;             // True literals that the model relies on.
  uint32_t justified_ = 0;  // How many of them are explained by others.
  std::vector<uint8_t> needed_;
  uint32_t next_root_ = 0;
  uint32_t next_leaf_ = 0;
  uint32_t in_example_ = 0;  // How much of the trail the context's example agrees with.
  uint32_t last_circuit_level_ = kNever;  // Levels above it belong to stage 3.

  enum Mark : uint8_t { kUnmarked, kSeen, kRedundant, kNeeded };
  std::vector<Mark> marks_;
  std::vector<Var> marked_;
  Lits learnt_;
  std::vector<uint64_t> core_stamps_;
};

}  // namespace capdr
