// Finds a circuit's transition relation, and replaces the inputs that it assigns by functions.
//
// The relation is either the constraints, or the next value of a flag that records whether all
// steps so far were legal.
#pragma once

#include <optional>

#include "circuit/aig.hpp"
#include "circuit/meter.hpp"

namespace capdr {

struct Functions {
  Aig aig;       // The same latches and inputs, and after those inputs one for each choice.
  Lits inputs;   // What each input of the old circuit is in the new one.
  Lits choices;  // What each choice is in the old circuit.
  // With a flag: the literals of latches that hold for good after an illegal step, and rule out
  // every failure. Only such steps are missing from the new circuit.
  Lits dead_end;
};

std::optional<Functions> recover_functions(const Aig& aig, uint64_t budget, Meter& meter);

}  // namespace capdr
