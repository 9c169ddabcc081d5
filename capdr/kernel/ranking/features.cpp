#include "ranking/features.hpp"

#include <bit>

#include "tuning.hpp"

namespace capdr {

// Exact at powers of two and linear between them. Unlike std::log2 it is the same on every
// machine, as a replay needs, and takes one instruction or two.
static float lg(double value) { return std::bit_cast<int64_t>(value) * 0x1p-52 - 1023; }

static float rate(Tally tally) { return 4 * (tally.successes + 1.0f) / (tally.trials + 2.0f) - 2; }

template <typename Measure>
static float mean(const Cube& cube, Measure measure) {
  float sum = 0;
  for (Lit lit : cube.lits()) sum += measure(lit);
  return sum / std::max<size_t>(1, cube.size());
}

template <int kTrials>
static float rate(Trend<kTrials> trend) {
  return 4 * trend.share - 2;
}

double Features::usual_length() const {
  return (state.totals().lemma_literals + 1.0) / (state.totals().lemmas + 1.0);
}

SubcubeVector Features::deletion(Lit lit, bool in_parent) const {
  const LiteralRecord &own = state.record(lit), &opposite = state.record(~lit);
  const RunRecord& all = state.totals();
  const Structure& shape = structure_[lit.var()];
  const double usual = usual_length();
  return {lg(4.5 - lg(state.activity(lit.var()))) / 2,
          lg(1.0 + own.lemmas) / 2,
          lg(1.0 + opposite.lemmas) / 2,
          2 * lg((own.lemma_literals / usual + 1) / (own.lemmas + 1.0)),
          lg(1.0 + all.highest_frame - own.highest_frame),
          rate(own.deletions),
          rate(own.cores),
          rate(own.pushes),
          lg(1 + shape.cone) / 2,
          lg(1 + shape.readers) / 2,
          lg(1 + shape.distance),
          4 * (float(lit.var()) - system_.aig.first_latch()) /
              (system_.state_vars.back() + 1 - system_.aig.first_latch()),
          float(system_.contradicts_reset(lit)),
          2 * lg(shape.gates_to_bad),
          lg(1 + shape.input_delay),
          lg(tuning::ranking::kRarest + (lit.negated() ? 1 - shape.ones : shape.ones)) / 2,
          lg(tuning::ranking::kRarest + shape.flips) / 2,
          float(in_parent),
          0,
          0,
          2.0f * !(own.lemmas || opposite.lemmas),
          lg(tuning::ranking::kRarest + state.lasting_activity(lit)) / 4,
          lg(0.25 + state.use_at_top(lit)) / 2,
          own.lemmas ? lg((1.0 + own.shortest) / (1 + usual)) : 0,
          own.lemmas ? lg((1.0 + own.earlier_lemmas) / (1.0 + all.lemmas)) / 3 : 0,
          rate(own.last_deletions),
          rate(own.rises),
          rate(Tally{own.cores.trials, own.cores.trials + opposite.cores.trials}),
          lg((1.0 + own.cores.trials) / (1.0 + all.obligations)) / 2,
          lg(1 + shape.levels),
          lg(1 + shape.steps_to_bad),
          float(system_.aig.is_gate(lit.var()))};
}

// The mean over the literals that go.
SubcubeVector Features::keeping_parent(const Cube& cube, const Cube& parent) const {
  SubcubeVector result{};
  const size_t deleted = cube.size() - parent.size();
  for (Lit lit : cube.lits()) {
    if (parent.contains(lit)) continue;
    const SubcubeVector one = deletion(lit, false);
    for (size_t index = 0; index < one.size(); ++index) result[index] += one[index] / deleted;
  }
  result[kKeepsParent] = 1;
  result[kSubcubeLength] = lg((1.0 + parent.size()) / std::max<size_t>(1, cube.size()));
  return result;
}

ObligationVector Features::obligation(const Cube& cube, const ObligationFacts& facts) const {
  const auto [frame, depth, attempts, requeues, age, awaited] = facts;
  return {
      float(frame),          lg(1.0 + depth),
      lg(1.0 + cube.size()), lg(1 + attempts),
      lg(1.0 + requeues),    lg(1.0 + age) / 4,
      float(awaited),        mean(cube, [this](Lit lit) { return rate(state.record(lit).cores); })};
}

PushVector Features::push(const Cube& lemma, size_t position, size_t lemma_count) const {
  const Tally history = state.pushes(lemma);
  return {lg(1.0 + lemma.size()),
          4.0f * position / lemma_count,
          lg(1.0 + history.trials - history.successes),
          lg(1.0 + history.successes),
          mean(lemma, [this](Lit lit) { return lg(1.0 + state.record(lit).lemmas) / 2; }),
          mean(lemma, [this](Lit lit) { return rate(state.record(lit).pushes); })};
}

DeclineVector Features::decline(const Cube& lemma, uint32_t idle_frames) const {
  const Tally history = state.pushes(lemma);
  return {1, lg(idle_frames), lg((1.0 + lemma.size()) / (1 + usual_length())),
          lg(1.0 + history.trials - history.successes), lg(1.0 + history.successes) / 2};
}

CtgVector Features::ctg(const CtgFacts& facts) const {
  const auto [deleted, length, agreeing, blocked, frames_below_top] = facts;
  const LiteralRecord &own = state.record(deleted), &all = state.totals();
  return {1,
          rate(own.deletions),
          lg((1.0 + own.lemmas) / (1.0 + all.lemmas)) / 2 + 1,
          2 * lg((1.0 + length) / (1 + usual_length())),
          4 * (1.0f + agreeing) / (1.0f + length) - 3,
          float(blocked),
          lg(1.0 + frames_below_top)};
}

EffortVector Features::effort(const EffortFacts& facts) const {
  const auto [frame, depth, attempts, length] = facts;
  const uint32_t top = std::max(frame, state.totals().top);
  return {1,
          lg(1 + attempts) / 2 - 0.5f,
          lg(1.0 + top - frame) - 1,
          lg(1.0 + depth) / 2 - 1,
          lg((1.0 + length) / (1 + usual_length())),
          float(state.totals().obligations % tuning::ranking::kProbePeriod == 0)};
}

// Each is 0 for a middling case and bounded, so that no design is far outside what training saw.
TraitVector Features::traits() const {
  const Aig& aig = system_.aig;
  const RunRecord& all = state.totals();
  const double latches = 1.0 + aig.first_gate() - aig.first_latch();
  TraitVector result{(lg(latches) - 7.5f) / 2,
                     (lg((1.0 + aig.var_count() - aig.first_gate()) / latches) - 3.5f) / 2,
                     aig.constraints.empty() ? -0.5f : 0.5f,
                     lg(usual_length()) - 1.75f,
                     (lg(1.0 + all.top) - 3.5f) / 2,
                     (lg((1.0 + all.obligations) / (1.0 + all.top)) - 4) / 3,
                     (lg(1.0 + all.obligations - all.obligations_before_top) - 5) / 3,
                     lg((1.0 + all.lemmas) / (1.0 + all.obligations)) - 0.5f,
                     2 * rate(all.deletions) + 2.5f,
                     rate(all.blocked_ctgs) + 0.5f,
                     rate(all.helpful_ctgs)};
  for (float& trait : result) trait = std::clamp(trait, -1.5f, 1.5f);
  return result;
}

}  // namespace capdr
