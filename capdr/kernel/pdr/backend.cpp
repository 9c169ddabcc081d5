#include "pdr/backend.hpp"

#include <stdexcept>

namespace capdr {

Backend::Backend(const System& system, LiteralOrder& order, uint64_t seed)
    : system_(system),
      order_(order),
      definitions_(system.definitions()),
      decoded_(identity(system.aig.first_gate())),
      solver_(definitions_),
      random_(seed),
      blank_{Context(definitions_), {}},
      lifting_(blank_) {
  decoded_[0] = kNoLit;
  decoded_.resize(definitions_.var_count(), kNoLit);
  for (Var var : system.state_vars) decoded_[current(Lit::of(var)).var()] = Lit::of(var);
  for (Lit constraint : definitions_.encoded(system.aig.constraints)) {
    solver_.add_clause(blank_.context, {&constraint, 1});
    blank_.context.require_justified(constraint.var());
    lifting_.context.require(constraint.var());
  }
  // Seed 0 starts with every signal false. Other seeds must lead to other models from the start.
  for (Var var = 1; seed && var < definitions_.var_count(); ++var) {
    blank_.context.phases[var] = random_.next() & 1;
  }
  add_frame();
  const Cube initial = system.initial();
  for (Lit lit : initial.lits()) solver_.add_clause(frames_[0].context, {&lit, 1});
  focus(lifting_, std::nullopt);
  focus(blank_, std::nullopt);
  focus(frames_[0], std::nullopt);
}

void Backend::add_frame() {
  solver_.release();
  frames_.push_back(blank_);
  if (frames_.size() > 2) frames_.back().context.phases = frames_.rbegin()[1].context.phases;
}

// Two lemmas that share a label only look busier than they are.
static uint32_t label_of(const Cube& lemma) { return uint32_t(lemma.hash() >> 24) | 1; }

uint32_t Backend::idle_frames(const Cube& lemma, uint32_t frame) {
  for (uint32_t label : std::exchange(frames_.at(frame).context.cited, {})) {
    last_cited_[label] = std::max(last_cited_[label], frame);
  }
  return frame - std::min(frame, last_cited_[label_of(lemma)]);
}

void Backend::add_lemma(const Cube& cube, uint32_t first, uint32_t last) {
  clause_.clear();
  for (Lit lit : cube.lits()) clause_.push_back(~current(lit));
  const uint32_t label = label_of(cube);
  last_cited_.try_emplace(label, last - 1);  // A new lemma has not had its chance yet.
  for (uint32_t frame = first; frame <= last; ++frame) {
    solver_.add_clause(frames_.at(frame).context, clause_, Context::Kind::kLemma, label);
  }
}

// Without a cube, the scope is the bad literal's cone.
void Backend::focus(Frame& frame, const std::optional<Cube>& within) {
  Lits roots;
  if (within) {
    for (Lit lit : within->lits()) roots.insert(roots.end(), {current(lit), next(lit)});
  } else {
    roots.push_back(current(system_.bad));
  }
  solver_.set_scope(frame.context, roots);
  frame.scope = within;
}

bool Backend::reaches_bad(uint32_t index) {
  Frame& frame = frames_.at(index);
  if (frame.scope) focus(frame, std::nullopt);
  last_frame_ = &frame;
  targets_.assign(1, current(system_.bad));
  return solver_.solve(frame.context, {targets_}) == Solver::Result::kSat;
}

std::optional<Cube> Backend::inductive_core(uint32_t index, const Cube& cube, const Cube& within) {
  Frame& frame = frames_.at(index);
  if (frame.scope != within) focus(frame, within);
  last_frame_ = &frame;
  ordered_ = cube.lits();
  order_.sort(ordered_);
  targets_.clear();
  clause_.clear();
  for (Lit lit : ordered_) {
    targets_.push_back(next(lit));
    clause_.push_back(~current(lit));
  }
  if (!cube.size()) clause_.push_back(kFalse);
  if (solver_.solve(frame.context, {targets_, clause_}) == Solver::Result::kSat) return {};
  const auto in_core = [this](Lit lit) { return solver_.in_core(next(lit)); };
  return system_.exclude_initial(cube.filter(in_core), ordered_);
}

Cube Backend::agreeing(const Cube& cube) const {
  return cube.filter([this](Lit lit) { return solver_.is_true(current(lit)); });
}

// Keeps the state literals that the lifting query's core needs. Returns whether any went.
bool Backend::shrink(const Lits& inputs, Lits& state) {
  assumptions_ = inputs;
  for (Lit lit : state) assumptions_.push_back(current(lit));
  if (solver_.solve(lifting_.context, {assumptions_, clause_}) != Solver::Result::kUnsat) {
    throw std::logic_error("a predecessor does not lead to its successor");
  }
  return std::erase_if(state, [this](Lit lit) { return !solver_.in_core(current(lit)); });
}

std::pair<Lits, Lits> Backend::justifying_state_and_inputs() const {
  Lits state, inputs;
  for (Lit encoded : solver_.justification()) {
    if (decoded_[encoded.var()] == kNoLit) continue;
    const Lit lit = translate(decoded_, encoded);
    (system_.is_state(lit.var()) ? state : inputs).push_back(lit);
  }
  return {std::move(state), std::move(inputs)};
}

std::pair<Cube, Cube> Backend::whole_state() const {
  Lits state;
  for (Var var : system_.state_vars) {
    state.push_back(Lit::of(var, !solver_.in_full_model(current(Lit::of(var)))));
  }
  return {Cube(std::move(state)), Cube(justifying_state_and_inputs().second)};
}

std::pair<Cube, Cube> Backend::lift(bool thorough) {
  Lits state, inputs;
  std::tie(state, inputs) = justifying_state_and_inputs();
  clause_.assign(1, kFalse);
  for (Lit target : targets_) clause_.push_back(~target);
  for (Lit constraint : system_.aig.constraints) clause_.push_back(~current(constraint));
  if (lifting_.scope != last_frame_->scope) focus(lifting_, last_frame_->scope);
  // Signals that only a lemma made the model mention have no bearing on the step.
  std::erase_if(state, [this](Lit lit) { return !lifting_.context.in_scope(current(lit).var()); });

  order_.sort(state);
  if (!state.empty() && system_.aig.is_gate(system_.state_vars.back())) {
    const auto gates_first = [this](Lit lit) {
      return system_.aig.is_gate(lit.var()) ? lit.var() : 0;
    };
    std::ranges::stable_sort(state, std::greater(), gates_first);
  }
  shrink(inputs, state);
  if (thorough) {
    std::ranges::reverse(state);
    while (state.size() > 1 && shrink(inputs, state)) random_.shuffle(state);
  }
  // Copies have no spare capacity, which counts as obligations are kept by the thousand.
  return {Cube(state), Cube(inputs)};
}

}  // namespace capdr
