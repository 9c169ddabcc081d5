// What the circuit's shape says about each variable, in time linear in its size.
#pragma once

#include "system.hpp"

namespace capdr {

struct Structure {
  float cone = 0;      // About how many inputs and latches its next value reads.
  float readers = 0;   // About how many next values read it.
  float distance = 0;  // The fewest steps in which it can affect the bad literal or a constraint.
};

std::vector<Structure> measure_structure(const System& system);

}  // namespace capdr
