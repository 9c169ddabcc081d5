// Executes a relation symbolically, so that each input that it assigns becomes a function.
//
// `(c ∧ y = a) ∨ (¬c ∧ y = b)` gives `y := c ? a : b` under the condition true. An equality binds
// an input that has no value yet, and is a test otherwise. Where both parts of a branch can hold, a
// new input chooses. Any order of a sequence's parts is sound, but a poor one leaves an input free
// and tests it later. The gates do not record the program's order, so a part that reads an unbound
// input waits for another to bind it, and only if all wait is an input declared free.
//
// Wherever the relation holds, let each free input keep its value and each choice be whether its
// first part holds. Then every function gives its input's value, and the condition is true.
// Conversely, the condition implies that the relation holds for the functions' values.
#pragma once

#include "recover/relation.hpp"

namespace capdr {

class Execution {
 public:
  struct OverBudget {};

  // Builds into a graph that has the same latches, and after the same inputs one for each choice.
  Execution(const Aig& aig, Aig& result, uint64_t budget, Meter& meter);

  // Returns the condition.
  Lit run(const Statement& relation) { return execute(relation); }
  // Afterwards: what any literal has become.
  Lit value(Lit lit) { return evaluate(lit, true); }

 private:
  using Bindings = std::vector<std::pair<Var, Lit>>;
  struct Waiting {
    const Statement* statement;
    size_t position;
    std::vector<Var> awaited;
  };

  void spend(uint64_t work);
  bool is_bound(Var var) const { return values_[var] != kNoLit; }
  void bind(Var var, Lit value, uint32_t level);
  void bind(Var var, Lit value) { bind(var, value, trails_.size() - 1); }
  void count_assigners(const Statement& statement, int change);

  // These return kNoLit if they must wait, and `awaited_` then says for which inputs.
  Lit evaluate(Lit root, bool may_free);
  Lit execute(const Statement& statement);
  Lit equate(const Statement& equality);
  Lit branch(const Statement& branch);
  Lit try_part(const Statement& part, Bindings& bindings);
  Lit sequence(const Statement& sequence);

  bool advance(std::vector<Waiting>& waiting, Lits& conditions);
  bool break_deadlock(const std::vector<Waiting>& waiting);

  const Aig& aig_;
  AigBuilder builder_;
  const uint64_t limit_;
  Meter& meter_;
  Lits values_;  // Of inputs, and of the gates that have been evaluated with them.
  // A level is the depth in branches. A value is forgotten with the deepest binding that it reads.
  std::vector<uint32_t> levels_;
  std::vector<std::vector<Var>> trails_{1};
  std::vector<int> assigners_;  // By input: how many statements that have yet to run assign it.
  std::vector<Var> awaited_;
  Lits joined_;  // By literal, while a sequence's condition is built.
};

}  // namespace capdr
