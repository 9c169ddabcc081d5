// Looks for moves that the search does not know yet; see explorer.hpp.
#include "explore/explorer.hpp"
#include "tuning.hpp"

namespace capdr {

void Explorer::investigate() {
  const uint64_t before = meter_.spent();
  if (!promising_.empty()) {
    const uint32_t state = promising_.back();
    promising_.pop_back();
    if (const std::optional<Row> move = solver_.failing_move(states_[state])) {
      failure_ = {state, moves_.learn(states_[state], *move)};
    }
  }
  const bool is_novel = !novel_.empty();
  uint32_t state = random_.next() % states_.size();
  if (is_novel) {
    state = std::exchange(novel_[random_.next() % novel_.size()], novel_.back());
    novel_.pop_back();
  }
  probe(state);
  probing_work_ += (is_novel ? 1 : tuning::explore::kPriceOfPlainProbe) * (meter_.spent() - before);
}

void Explorer::probe(uint32_t number) {
  RowSet successors(states_[number].size());
  std::vector<uint32_t> known;
  moves_.offer(states_[number], true, known);
  std::vector<Step> steps;
  for (uint32_t move : known) steps.push_back({number, move});
  for (size_t start = 0; start < steps.size(); start += Stepper::kLanes) {
    take(std::span(steps).subspan(start, std::min(Stepper::kLanes, steps.size() - start)));
    for_each_one(stepper_.lanes(circuit_.legal), 0,
                 [&](size_t lane) { successors.insert(stepper_.successor(lane)); });
  }
  try_moves(number, guess_moves(), tuning::explore::kGuessesKeptPerProbe, successors);
  if (std::popcount(stepper_.lanes(circuit_.legal)) > tuning::explore::kLegalGuessesThatSuffice)
    return;
  std::vector<Row> solved;
  while (solved.size() < tuning::explore::kSolvedPerProbe) {
    const std::optional<Row> move = solver_.fresh_move(states_[number]);
    if (!move) break;
    solved.push_back(*move);
  }
  if (!solved.empty()) try_moves(number, solved, solved.size(), successors);
}

// The simplest come first: an input that is set without need may put junk into the state.
std::vector<Row> Explorer::guess_moves() {
  const uint32_t inputs = circuit_.aig.input_count;
  std::vector<Row> guesses(Stepper::kLanes, Row(words_for(inputs)));
  for (size_t lane = 1; lane < guesses.size() && inputs; ++lane) {
    Row& guess = guesses[lane];
    if (lane < 32) {  // One to three bits away from the empty move, or from a known one.
      if (lane % 2 && moves_.size()) {
        std::ranges::copy(moves_[random_.next() % moves_.size()], guess.begin());
      }
      for (size_t flips = 0; flips <= lane / 12; ++flips) flip(guess, random_.next() % inputs);
    } else {  // From a sixteenth to half of all bits.
      for (uint64_t& word : guess) {
        word = random_.next();
        for (size_t halving = lane / 8; halving < 7; ++halving) word &= random_.next();
      }
      guess.back() &= (uint64_t{1} << inputs % 64) - 1;
    }
  }
  meter_.add(Stepper::kLanes * (tuning::explore::kWorkPerStep + guesses[0].size()));
  return guesses;
}

// Learns those that lead to further successors.
void Explorer::try_moves(uint32_t state, const std::vector<Row>& moves, size_t most,
                         RowSet& successors) {
  stepper_.step(std::vector<RowView>(moves.size(), states_[state]),
                std::vector<RowView>(moves.begin(), moves.end()));
  const auto learn = [&](size_t lane) {
    return Step{state, moves_.learn(states_[state], moves[lane])};
  };
  for_each_one(stepper_.lanes(circuit_.fails), 0, [&](size_t lane) { failure_ = learn(lane); });
  for_each_one(stepper_.lanes(circuit_.legal), 0, [&](size_t lane) {
    if (!most || !successors.insert(stepper_.successor(lane)).second) return;
    --most;
    visit_successor(lane, learn(lane));
  });
}

}  // namespace capdr
