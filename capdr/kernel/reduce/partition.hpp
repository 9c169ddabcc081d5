// Classes of signals that no simulation has yet told apart.
#pragma once

#include <map>

#include "circuit/simulator.hpp"

namespace capdr {

class Partition {
 public:
  // Starts with the guess that all the candidates, which ascend, are false.
  Partition(uint32_t var_count, Lits candidates)
      : leaders_(identity(var_count)), followers_(std::move(candidates)) {
    for (Lit lit : followers_) follow(lit, kFalse);
  }

  // For each variable, the lowest literal that it may be equal to.
  const Lits& leaders() const { return leaders_; }
  // The candidates that are not the lowest of their class.
  const Lits& followers() const { return followers_; }
  Lit leader(Lit lit) const { return translate(leaders_, lit); }

  // Precondition: the literal is a follower.
  void isolate(Lit lit) { follow(lit, lit); }

  // Splits classes by the values in these lanes. Returns whether any was split.
  bool refine(const Simulator& simulator, uint64_t lanes) {
    std::map<std::pair<Lit, uint64_t>, Lit> new_leaders;
    for (Lit lit : followers_) {
      const uint64_t difference = (simulator[lit] ^ simulator[leader(lit)]) & lanes;
      if (!difference) continue;
      follow(lit, new_leaders.try_emplace({leader(lit), difference}, lit).first->second);
    }
    std::erase_if(followers_, [this](Lit lit) { return leader(lit) == lit; });
    return !new_leaders.empty();
  }

 private:
  void follow(Lit lit, Lit leader) { leaders_[lit.var()] = leader ^ lit.negated(); }

  Lits leaders_;
  Lits followers_;
};

}  // namespace capdr
