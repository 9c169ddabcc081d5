// A circuit's CNF, packed for reading and shared by all frames. Every clause belongs to the gate
// that it helps to define. Inputs and latches keep their numbers; surviving gates are renumbered.
#pragma once

#include "circuit/aig.hpp"

namespace capdr {

// One list per key, all in one block of memory.
template <typename T>
class PackedLists {
 public:
  PackedLists() = default;
  // `enumerate` passes each key and item to its argument. It runs twice, which spares a copy.
  template <typename Enumerate>
  PackedLists(size_t key_count, Enumerate enumerate) : starts_(key_count + 2) {
    enumerate([this](uint32_t key, const T&) { ++starts_[key + 2]; });
    for (size_t key = 2; key < starts_.size(); ++key) starts_[key] += starts_[key - 1];
    items_.resize(starts_.back());
    enumerate([this](uint32_t key, const T& item) { items_[starts_[key + 1]++] = item; });
  }

  std::span<const T> operator[](uint32_t key) const {
    return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<T> items_;
};

// Where a clause's size is stored in its arena; the literals follow.
using ClauseRef = uint32_t;

inline LitSpan clause_at(const Lit* size) { return {size + 1, size->code}; }

// A clause as seen from one of its literals. Clauses of up to three literals are complete here,
// padded with kFalse, so propagating them reads no other memory and moves no watch.
struct Occurrence {
  static constexpr ClauseRef kLong = 1u << 30;

  Lit first, second;
  ClauseRef clause;  // With kLong set if there are more literals.
};

class Definitions {
 public:
  enum class Effort { kPlain, kEliminate };

  Definitions(const Aig& aig, LitSpan roots, Effort effort);
  // From clauses as the arena holds them. Every variable counts as a gate; some have no clause.
  Definitions(Lits arena, uint32_t var_count);

  // As words, for another process.
  Lits pack() const;
  static Definitions unpack(const Aig& aig, LitSpan words);

  uint32_t var_count() const { return var_count_; }
  uint32_t clause_count() const { return clause_count_; }
  bool is_gate(Var var) const { return var >= first_gate_; }

  // The encoded form of an input, a latch or a root.
  Lit encoded(Lit lit) const { return translate(encoded_, lit); }
  Lits encoded(LitSpan lits) const { return translate(encoded_, lits); }

  // The defined gate comes last.
  LitSpan clause(ClauseRef ref) const { return clause_at(&arena_[ref & ~Occurrence::kLong]); }
  std::span<const Occurrence> occurrences(Lit lit) const { return occurrences_[lit.code]; }
  // The gate's own clauses that its operands must satisfy while this literal of it is true.
  std::span<const Occurrence> demands(Lit lit) const { return demands_[lit.code]; }
  std::span<const Var> operand_gates(Var gate) const { return operand_gates_[gate]; }

 private:
  Definitions() = default;
  void index();

  Var first_gate_ = 0;
  uint32_t var_count_ = 0;
  uint32_t clause_count_ = 0;
  Lits encoded_;
  Lits arena_;
  PackedLists<Occurrence> occurrences_;
  PackedLists<Occurrence> demands_;
  PackedLists<Var> operand_gates_;
};

}  // namespace capdr
