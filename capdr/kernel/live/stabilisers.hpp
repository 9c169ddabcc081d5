// live/ holds what justice properties need beside the safety engines.
//
// Finds signals that change only finitely often on any run (Claessen and Sörensson, FMCAD 2012).
#pragma once

#include <utility>

#include "circuit/aig.hpp"
#include "circuit/meter.hpp"

namespace capdr {

// Each literal is a function of the latches, and assumes a step on which those before it are quiet.
//  - If it is not marked, it never rises on such a step. It is quiet if it does not fall either.
//  - If it is marked, it keeps its value, and while it is true, some bad literal is false. It is
//    quiet if it is false.
// The constraints of both steps are assumed.
using Stabilisers = std::vector<std::pair<Lit, bool>>;

// The bad literals are those that every fair loop must raise.
Stabilisers find_stabilisers(const Aig& aig, uint64_t budget, Meter& meter);

}  // namespace capdr
