#include "tree/design/shedding.hpp"

#include <algorithm>

namespace tiernet::tree {
namespace {

// A branch that has lost a part is ranked again before the search goes on to much better ones.
constexpr double kShareOfExcessPerRound = 0.3;
constexpr int kMostSheddingRounds = 60;

}  // namespace

Shedder::Shedder(Draft& draft)
    : draft_(draft),
      limited_(draft.limited()),
      accounts_(limited_.state_count()),
      has_account_(limited_.state_count()),
      has_changed_(limited_.state_count()) {}

bool Shedder::shed(const Penalties& penalties) {
  std::vector<int> states;
  for (const int arc : draft_.layout().arcs) states.push_back(limited_.arc(arc).head);
  return shed(states, penalties);
}

bool Shedder::shed(std::span<const int> states, const Penalties& penalties) {
  states_.assign(states.begin(), states.end());
  int rounds = 0;
  while (rounds < kMostSheddingRounds && shed_round(penalties)) ++rounds;
  return rounds > 0;
}

void Shedder::add_up(const Terms& terms) {
  std::erase_if(states_, [&](int state) {
    return draft_.arc_into(state) == kNoArc || limited_.arc(draft_.arc_into(state)).leaves_out();
  });
  std::ranges::sort(states_, {}, [&](int state) { return std::pair(draft_.branch(state).size, state); });
  draft_.add_work(2 * std::ssize(states_));
  has_account_.clear();
  for (const int state : states_) {
    Account account{draft_.own_cost(state)};
    if (limited_.is_terminal(state)) account.worth = limited_.worth(state, terms);
    for (int child = draft_.first_child(state); child != kNoState; child = draft_.next_sibling(child)) {
      const Account below = has_account_.has(child) ? accounts_[child] : Account{0, kNoLimit};
      account = {account.saving + below.saving, account.worth + below.worth};
    }
    accounts_[state] = account;
    has_account_.add(state);
  }
}

bool Shedder::shed_round(const Penalties& penalties) {
  add_up(penalties.aim.terms);
  const double excess = penalties.aim.overspend(draft_.score());
  ranked_.clear();
  for (const int state : states_) {
    // Savings beyond the excess are of little use.
    const auto [saving, worth] = accounts_[state];
    const double ratio = worth / (excess > 0 ? std::min(saving, std::max(excess, worth)) : saving);
    if (saving > 0 && draft_.branch(state).serves && ratio < (excess > 0 ? kNoLimit : 1))
      ranked_.emplace_back(ratio, state);
  }
  std::ranges::sort(ranked_);
  has_changed_.clear();
  bool has_shed = false;
  for (const auto& [ratio, top] : ranked_) {
    if (has_changed_.has(top) || draft_.arc_into(top) == kNoArc) continue;
    if (limited_.arc(draft_.arc_into(top)).leaves_out()) continue;
    const Score before = draft_.score();
    above_.clear();
    for (int state = draft_.parent(top); state > kRoot && !has_changed_.has(state);
         state = draft_.parent(state))
      above_.push_back(state);
    leave_out(top);
    draft_.settle();
    if (penalties.value(draft_.score()) >= penalties.value(before)) {
      draft_.reject();
      continue;
    }
    draft_.accept();
    has_shed = true;
    for (const int state : above_) has_changed_.add(state);
    if (excess > 0 && penalties.aim.overspend(draft_.score()) <= (1 - kShareOfExcessPerRound) * excess) break;
  }
  return has_shed;
}

void Shedder::leave_out(int top) {
  draft_.list_branch(top, below_);
  for (const int state : below_) draft_.remove_spare(state);
  for (const int state : below_) {
    if (!limited_.is_terminal(state)) continue;
    const int above = draft_.parent(state);
    draft_.hang(state, limited_.way_out(state));
    draft_.prune(above);
  }
}

}  // namespace tiernet::tree
