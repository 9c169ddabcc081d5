#include "live/stabilisers.hpp"

#include <algorithm>

#include "circuit/simulator.hpp"
#include "sat/solver.hpp"
#include "tuning.hpp"

namespace capdr {
namespace {

struct Candidate {
  Lit now, next;
  bool stable = false;
};

// Two steps in one graph. The later one has inputs of its own, and they come first.
struct TwoCopies {
  explicit TwoCopies(const Aig& circuit) : added(circuit.input_count) {
    aig.input_count = 2 * added;
    aig.nexts = aig.resets = Lits(circuit.latch_count());
    AigBuilder builder(aig);
    Lits now(circuit.var_count()), next = identity(circuit.var_count());
    const auto copy_gates = [&](Lits& copies) {
      for (Var gate = circuit.first_gate(); gate < circuit.var_count(); ++gate) {
        copies[gate] = builder.conjoin(translate(copies, circuit.left(gate)),
                                       translate(copies, circuit.right(gate)));
      }
    };
    for (Var var = 1; var < circuit.first_gate(); ++var) now[var] = Lit::of(var + added);
    copy_gates(now);
    std::ranges::copy(translate(now, circuit.nexts), next.begin() + circuit.first_latch());
    copy_gates(next);
    aig.bads = translate(now, circuit.bads);
    for (Lit lit : circuit.constraints) {
      aig.constraints.insert(aig.constraints.end(), {translate(now, lit), translate(next, lit)});
    }
    std::vector<bool> of_latches(circuit.var_count());
    for (Var var = circuit.first_latch(); var < circuit.var_count(); ++var) {
      of_latches[var] = circuit.is_latch(var) || (of_latches[circuit.left(var).var()] &&
                                                  of_latches[circuit.right(var).var()]);
      if (!of_latches[var]) continue;
      candidates.push_back({now[var], next[var]});
      signals.push_back(Lit::of(var));
    }
  }

  Lits roots() const {
    Lits lits = aig.constraints;
    lits.insert(lits.end(), aig.bads.begin(), aig.bads.end());
    for (const Candidate& each : candidates) lits.insert(lits.end(), {each.now, each.next});
    return lits;
  }

  const uint32_t added;
  Aig aig;
  std::vector<Candidate> candidates;
  Lits signals;  // What each candidate is in the circuit.
};

class Finder {
 public:
  Finder(const Aig& circuit, uint64_t budget, Meter& meter)
      : budget_(budget),
        meter_(meter),
        steps_(circuit),
        definitions_(steps_.aig, steps_.roots(), Definitions::Effort::kPlain),
        solver_(definitions_),
        context_(definitions_),
        simulator_(steps_.aig) {
    solver_.report_work_to(meter.inlet());
  }

  Stabilisers run() {
    simulator_.randomise(1, steps_.aig.first_gate(), random_);
    for (Lit lit : steps_.aig.constraints) assume({lit});
    simulate();
    for (size_t before = -1; before != found_.size() && can_recur();) {
      before = found_.size();
      for (size_t index = 0; index < steps_.candidates.size() && has_budget(); ++index) {
        examine(steps_.candidates[index], steps_.signals[index]);
      }
      // Each bit of a counter settles only after the one above it, whichever way they are numbered.
      std::ranges::reverse(steps_.candidates);
      std::ranges::reverse(steps_.signals);
    }
    return found_;
  }

 private:
  bool has_budget() const {
    return solver_.counts.work + simulator_.work / kGatesPerWork < budget_;
  }

  bool can_recur() {
    return std::ranges::all_of(steps_.aig.bads, [this](Lit bad) { return possible(bad, bad); });
  }

  void examine(Candidate& candidate, Lit signal) {
    const Lit now = candidate.now, next = candidate.next;
    if (!candidate.stable) {
      const bool rises = possible(~now, next), falls = possible(now, ~next);
      if (rises && falls) return;
      candidate.stable = true;
      if (rises || falls) {
        found_.emplace_back(signal ^ rises, false);
        assume({~now ^ rises, next ^ rises});
      }
    }
    for (bool negated : {false, true}) {
      const Lit lit = now ^ negated;
      const auto silenced = [&](Lit bad) { return !possible(lit, bad); };
      if (std::ranges::any_of(steps_.aig.bads, silenced) && possible(lit, lit)) {
        found_.emplace_back(signal ^ negated, true);
        assume({~lit});
        assume({~next ^ negated});
      }
    }
  }

  void assume(Lits clause) {
    solver_.add_clause(context_, definitions_.encoded(clause));
    lanes_ &= lanes_meeting(assumed_.emplace_back(std::move(clause)));
  }

  uint64_t lanes_meeting(const Lits& clause) const {
    uint64_t lanes = 0;
    for (Lit lit : clause) lanes |= simulator_[lit];
    return lanes;
  }

  void simulate() {
    simulator_.evaluate();
    meter_.add(steps_.aig.var_count() / kGatesPerWork);
    lanes_ = kAllLanes;
    for (const Lits& clause : assumed_) lanes_ &= lanes_meeting(clause);
  }

  // Unless the two are shown to exclude each other on a quiet step.
  bool possible(Lit first, Lit second) {
    if (first == ~second) return false;
    if (lanes_ & simulator_[first] & simulator_[second]) return true;
    const Lit assumptions[] = {definitions_.encoded(first), definitions_.encoded(second)};
    solver_.set_scope(context_, assumptions);
    const Solver::Result result =
        solver_.solve(context_, {assumptions, {}, tuning::stabilisers::kConflictLimit});
    if (result == Solver::Result::kSat) keep_model();
    return result != Solver::Result::kUnsat;
  }

  // A model answers many later questions. It waits in a lane until a few can be simulated at once.
  void keep_model() {
    const uint64_t lane = uint64_t{1} << models_++ % 64;
    lanes_ &= ~lane;
    for (Lit lit : solver_.justification()) {
      if (lit.var() && !steps_.aig.is_gate(lit.var())) simulator_.make_true(lit, lane);
    }
    if (models_ % tuning::stabilisers::kModelsPerSimulation == 0 &&
        simulator_.work < solver_.counts.work)
      simulate();
  }

  const uint64_t budget_;
  Meter& meter_;
  TwoCopies steps_;
  const Definitions definitions_;
  Solver solver_;
  Context context_;
  Simulator simulator_;
  Random random_{0};
  std::vector<Lits> assumed_;
  uint64_t lanes_ = 0;  // Those that hold a quiet step.
  uint32_t models_ = 0;
  Stabilisers found_;
};

}  // namespace

Stabilisers find_stabilisers(const Aig& aig, uint64_t budget, Meter& meter) {
  return Finder(aig, budget, meter).run();
}

}  // namespace capdr
