#include "tree/design/draft.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace tiernet::tree {
namespace {

constexpr double kLeastOverload = 0.5;  // In customers.
constexpr double kLeastExposure = 0.1;  // Of what a typical arc costs.
// Loads are divided by the largest, so powers up to this one stay within the range of a double.
constexpr double kHighestSummedPower = 24;
// Fronts are in single precision. `size_design` has the last word.
constexpr double kFrontTolerance = 1e-6;

bool nearly_equal(double one, double other, double tolerance = 1e-13) {
  return one == other || std::abs(one - other) <= tolerance * std::min(std::abs(one), std::abs(other));
}

// Counts a use more or less, and says whether that was the first or the last.
bool starts_or_ends(int& uses, int change) {
  return (uses += change) == (change > 0 ? 1 : 0);
}

bool looks_the_same_from_above(const Draft::Branch& one, const Draft::Branch& other) {
  return one.size == other.size && one.cover == other.cover && one.is_blocked == other.is_blocked &&
         one.serves == other.serves && nearly_equal(one.demand.sum, other.demand.sum) &&
         one.far == other.far &&
         std::ranges::equal(one.demand.terms, other.demand.terms,
                            [](double a, double b) { return nearly_equal(a, b); });
}

bool looks_the_same_from_above(const DropFront& one, const DropFront& other) {
  for (int lane = 0; lane < kLanes; ++lane) {
    if (one.drop[lane] != other.drop[lane] || one.extra[lane] != other.extra[lane]) return false;
  }
  return true;
}

}  // namespace

Draft::Draft(const LimitedInstance& limited)
    : limited_(limited),
      first_terminal_(limited.state_count() - static_cast<int>(limited.terminals().size())),
      follows_drop_(limited.problem().level_count(), 0),
      most_cut_load_(with_tolerance(limited.problem().goals().max_cut_load)),
      branches_(limited.state_count()),
      fronts_(limited.state_count()),
      family_(limited.state_count()),
      trench_uses_(limited.problem().edge_count(), 0),
      group_uses_(limited.layered().groups.size(), 0),
      is_exempt_(limited.state_count(), 0),
      is_stale_(limited.state_count(), 0),
      move_{Marks(limited.state_count()), {}, {}},
      since_checkpoint_{Marks(limited.state_count()), {}, {}} {
  find_rules();
  least_overload_ =
      kLeastOverload * limited.total_load() / static_cast<double>(limited.terminals().size() + 1);
  least_exposure_ = kLeastExposure * std::max(limited.cost_of_first_ways(), 1e-9) / limited.state_count();
  for (const int terminal : limited.terminals())
    largest_load_ = std::max(largest_load_, limited.load(terminal));
  for (int state = first_terminal_; state < limited.state_count(); ++state) {
    assert(limited.is_terminal(state));
    Demand& demand = own_demand_.emplace_back(Demand{limited.load(state), {}});
    for (std::size_t rule = 0; rule < rules_.size() && demand.sum > 0; ++rule) {
      const double power = rules_[rule].power();
      demand.terms[rule] =
          power <= kHighestSummedPower ? std::pow(demand.sum / largest_load_, power) : demand.sum;
    }
  }
  for (int level = 0; level < limited.problem().level_count(); ++level)
    drop_rates_.emplace_back(limited.links_of(level), limited.total_load());
  Demand all;
  for (const Demand& demand : own_demand_) all = joined(all, demand);
  ring_load_ = load(LimitedInstance::link_catalogue(0), all);
}

// Rules with one power share their terms.
void Draft::find_rules() {
  for (const Catalogue& catalogue : limited_.catalogues()) {
    feels_load_.push_back(static_cast<char>(catalogue.feels_load()));
    const LoadRule& rule = catalogue.rule();
    const auto index = std::ranges::find(rules_, rule.power(), &LoadRule::power) - rules_.begin();
    const bool needs_terms = !rule.is_plain_sum() && catalogue.feels_load() && index < kMostRules;
    if (needs_terms && index == std::ssize(rules_)) rules_.push_back(rule);
    rule_of_.push_back(needs_terms ? static_cast<int>(index) : -1);
  }
}

Draft::Demand Draft::joined(Demand one, const Demand& other) const {
  one.sum += other.sum;
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    double& term = one.terms[rule];
    term = rules_[rule].power() <= kHighestSummedPower
               ? term + other.terms[rule]
               : rules_[rule].merge({0, term}, {0, other.terms[rule]}).norm;
  }
  return one;
}

double Draft::load(int catalogue, const Demand& demand) const {
  if (rule_of_[catalogue] < 0) return demand.sum;
  const LoadRule& rule = limited_.catalogues()[catalogue].rule();
  const double term = demand.terms[rule_of_[catalogue]];
  if (rule.power() > kHighestSummedPower) return rule.load({demand.sum, term});
  // The rules of Kerber and Rusck need no more than square roots, which are much quicker.
  const double root = rule.power() == 4   ? std::sqrt(std::sqrt(term))
                      : rule.power() == 2 ? std::sqrt(term)
                                          : std::pow(term, 1 / rule.power());
  return rule.load({demand.sum, largest_load_ * root});
}

int Draft::conflicts_of(int arc) const {
  int conflicts = 0;
  for (const int group : limited_.layered().groups_of(arc))
    conflicts += static_cast<int>(group_uses_[group] > 0);
  return conflicts;
}

bool Draft::is_in_conflict(int arc) const {
  return is_exempt_[limited_.arc(arc).head] == 0 &&
         std::ranges::any_of(limited_.layered().groups_of(arc),
                             [&](int group) { return group_uses_[group] > 1; });
}

Layout Draft::layout() const {
  Layout layout;
  for (const Branch& branch : branches_) {
    if (branch.arc != kNoArc) layout.arcs.push_back(branch.arc);
    if (branch.spare != kNoArc && branch.spare > limited_.arc(branch.spare).reverse)
      layout.spares.push_back(branch.spare);
  }
  return layout;
}

double Draft::own_cost(int state) const {
  const LimitedArc& arc = limited_.arc(arc_into(state));
  const bool digs = arc.trench >= 0 && (arc.level == 0 || trench_uses_[arc.trench] == 1);
  return branches_[state].own.cost + (digs ? limited_.trench_cost(arc) : 0);
}

void Draft::list_branch(int top, std::vector<int>& states) const {
  states.assign(1, top);
  for (std::size_t next = 0; next < states.size(); ++next) {
    for (int child = first_child(states[next]); child != kNoState; child = next_sibling(child))
      states.push_back(child);
  }
}

bool Draft::lies_below(int state, int top) const {
  const int size = branches_[top].size;
  while (branches_[state].size < size) state = parent(state);
  return state == top;
}

void Draft::save(int state) {
  if (move_.has.add(state)) move_.entries.push_back({state, branches_[state], fronts_[state]});
}

void Draft::count_trench(int arc, int change) {
  const LimitedArc& part = limited_.arc(arc);
  if (part.trench >= 0 && starts_or_ends(trench_uses_[part.trench], change))
    score_.cost += change * limited_.trench_cost(part);
}

void Draft::count_groups(int arc, int change) {
  for (const int group : limited_.layered().groups_of(arc)) {
    if (starts_or_ends(group_uses_[group], change)) continue;
    score_.conflicts += change;
    score_.faults += change;
  }
}

void Draft::count_use(int arc, int change) {
  count_trench(arc, change);
  count_groups(arc, change);
  if (const LimitedArc& part = limited_.arc(arc); part.leaves_out()) {
    score_.lost_prizes += change * limited_.prize(part.head);
    score_.lost_load += change * limited_.load(part.head);
  }
}

void Draft::exempt(int state, bool is_idle) {
  if ((is_exempt_[state] != 0) == is_idle) return;
  is_exempt_[state] = static_cast<char>(is_idle);
  count_groups(arc_into(state), is_idle ? -1 : 1);
}

void Draft::relink(int state, int arc) {
  Relatives& own = family_[state];
  exempt(state, false);
  if (const int old = std::exchange(branches_[state].arc, arc); old != kNoArc) {
    (own.previous != kNoState ? family_[own.previous].next : family_[own.parent].first_child) = own.next;
    if (own.next != kNoState) family_[own.next].previous = own.previous;
    count_use(old, -1);
  }
  own.parent = own.next = own.previous = kNoState;
  if (arc == kNoArc) return;
  assert(limited_.arc(arc).head == state);
  own.parent = limited_.arc(arc).tail;
  own.next = std::exchange(family_[own.parent].first_child, state);
  if (own.next != kNoState) family_[own.next].previous = state;
  count_use(arc, 1);
}

void Draft::mark_stale(int state) {
  if (state > kRoot && std::exchange(is_stale_[state], 1) == 0) stale_.push(branches_[state].size, state);
}

void Draft::hang(int state, int arc) {
  save(state);
  mark_stale(parent(state));
  relink(state, arc);
  is_stale_[state] = 1;
  rehung_.push_back(state);
}

void Draft::prune(int state) {
  while (state > kRoot && state < first_terminal_ && first_child(state) == kNoState && !is_pinned(state) &&
         arc_into(state) != kNoArc) {
    const int above = parent(state);
    hang(state, kNoArc);
    state = above;
  }
}

std::vector<int> Draft::moved_states() const {
  std::vector<int> states;
  for (const Saved& saved : move_.entries) {
    if ((saved.branch.arc == kNoArc) != (arc_into(saved.state) == kNoArc)) states.push_back(saved.state);
  }
  return states;
}

void Draft::settle(int size) {
  for (const int state : rehung_) {
    refresh(state);
    mark_stale(parent(state));
  }
  rehung_.clear();
  while (!stale_.empty() && stale_.top().key <= size) {
    if (const int state = stale_.pop().item; is_stale_[state] != 0) refresh(state);
  }
}

void Draft::store(int state, const Branch& branch, const DropFront& front) {
  branches_[state] = branch;
  fronts_[state] = front;
  if (!group_uses_.empty()) exempt(state, branch.arc != kNoArc && !branch.serves);
}

void Draft::refresh(int state) {
  ++work_;
  is_stale_[state] = 0;
  save(state);
  DropFront front;
  const Branch fresh = recomputed(state, front);
  const Branch& branch = branches_[state];
  if (!looks_the_same_from_above(branch, fresh) || !looks_the_same_from_above(fronts_[state], front))
    mark_stale(parent(state));
  score_.add(branch.own, -1);
  score_.add(fresh.own, 1);
  store(state, fresh, front);
}

Draft::Branch Draft::recomputed(int state, DropFront& front) const {
  Branch branch{.arc = arc_into(state), .size = 1, .spare = branches_[state].spare, .demand = {}, .own = {}};
  if (state >= first_terminal_) {
    branch.serves = true;
    branch.demand = own_demand_[state - first_terminal_];
    if (limited_.is_customer(state)) branch.far = 0;
  }
  for (int child = first_child(state); child != kNoState; child = next_sibling(child)) {
    const Branch& below = branches_[child];
    branch.size += below.size;
    branch.cover ^= below.cover;
    branch.is_blocked = branch.is_blocked || below.is_blocked;
    branch.serves = branch.serves || below.serves;
    branch.demand = joined(branch.demand, below.demand);
    branch.far = std::max(branch.far, below.far);
    if (fronts_[child].drop[0] > 0) front.merge(fronts_[child]);
  }
  if (branch.arc == kNoArc) return branch;
  const LimitedArc& arc = limited_.arc(branch.arc);
  branch.own.cost = arc.leaves_out() ? 0 : arc.cost;
  if (most_cut_load_ != kNoLimit && arc.level == 0) charge_protection(branch);
  branch.own.facilities = static_cast<int>(arc.is_facility());
  if (arc.catalogue != 0 || arc.tail == kRoot) charge_limits(arc, branch, front);
  return branch;
}

void Draft::charge_limits(const LimitedArc& arc, Branch& branch, DropFront& front) const {
  Charge& own = branch.own;
  const Catalogue& catalogue = limited_.catalogue(arc);
  const double carried = feels_load_[arc.catalogue] != 0 ? load(arc.catalogue, branch.demand) : 0;
  own.cost +=
      arc.length * catalogue.cheapest(carried, branch.cover != 0 ? std::max(carried, ring_load_) : carried)
                       .cost_at(carried);
  if (carried > with_tolerance(catalogue.largest_capacity()))
    own.overload = carried - catalogue.largest_capacity() + least_overload_;

  const double reach = limited_.reach(arc.level);
  if (arc.is_link() && reach != kNoLimit) {
    branch.far += arc.length;
    if (branch.far > with_tolerance(reach)) own.overreach = std::min(arc.length, branch.far - reach);
  } else {
    branch.far = std::min(branch.far, 0.0);
  }

  if (follows_drop_[arc.level] != 0 && branch.far >= 0) {
    if (arc.is_link()) drop_rates_[arc.level].extend(front, arc.length, carried);
    if (!arc.is_link() || arc.tail == kRoot) {
      const double limit = limited_.links_of(arc.level).max_drop();
      own.cost += front.extra_within(limit * (1 + kFrontTolerance));
      if (front.least_drop() > limit * (1 + kFrontTolerance))
        own.overdrop = limit > 0 ? front.least_drop() / limit - 1 : 1;
      front = {};
    }
  }
  own.faults =
      static_cast<int>(own.overload > 0 || own.overreach > 0 || own.overdrop > 0 || own.exposure > 0);
}

void Draft::accept() {
  assert(rehung_.empty() && stale_.empty());
  for (const Saved& saved : move_.entries) {
    if (since_checkpoint_.has.add(saved.state)) since_checkpoint_.entries.push_back(saved);
  }
  if (score_.faults == 0) score_.overload = score_.overreach = score_.overdrop = score_.exposure = 0;
  move_.entries.clear();
  move_.has.clear();
  move_.score = score_;
}

void Draft::restore(Journal& journal) {
  for (const Saved& saved : journal.entries) {
    if (arc_into(saved.state) != saved.branch.arc) relink(saved.state, saved.branch.arc);
    if (branches_[saved.state].spare != saved.branch.spare) repin(saved.state, saved.branch.spare);
    store(saved.state, saved.branch, saved.front);
  }
  score_ = move_.score = journal.score;
  journal.entries.clear();
  journal.has.clear();
}

void Draft::reject() {
  for (const int state : rehung_) is_stale_[state] = 0;
  rehung_.clear();
  while (!stale_.empty()) is_stale_[stale_.pop().item] = 0;
  restore(move_);
}

void Draft::checkpoint() {
  assert(move_.entries.empty());
  since_checkpoint_.entries.clear();
  since_checkpoint_.has.clear();
  since_checkpoint_.score = score_;
}

void Draft::return_to_checkpoint() {
  assert(move_.entries.empty());
  restore(since_checkpoint_);
}

void Draft::start_from(const Layout& layout) {
  reject();
  for (const int state : limited_.graph().nodes()) {
    relink(state, kNoArc);
    repin(state, kNoArc);
  }
  for (const int arc : layout.arcs) {
    if (limited_.is_usable(arc)) relink(limited_.arc(arc).head, arc);
  }
  for (const int arc : layout.spares) {
    const LimitedArc& link = limited_.arc(arc);
    if (!may_be_spare(arc) || arc_into(link.head) == arc ||
        (link.tail != kRoot && arc_into(link.tail) == link.reverse))
      continue;
    repin(link.head, arc);
    if (link.tail != kRoot) repin(link.tail, link.reverse);
  }
  recompute_all();
}

// Also removes what does not hang from the root or leads to no terminal, and rids the score of its rounding.
void Draft::recompute_all() {
  std::vector<int> top_down;
  list_branch(kRoot, top_down);
  std::vector<int> kept(limited_.state_count(), kNoArc);
  for (const int state : top_down) kept[state] = arc_into(state);
  std::vector<int> spares(limited_.state_count(), kNoArc);
  for (const int state : top_down) {
    if (!is_pinned(state)) continue;
    const int other = limited_.arc(branches_[state].spare).tail;
    if (other == kRoot || kept[other] != kNoArc) spares[state] = branches_[state].spare;
  }
  for (const int state : limited_.graph().nodes()) {
    relink(state, kNoArc);
    repin(state, kNoArc);
  }
  std::ranges::fill(branches_, Branch());
  std::ranges::fill(fronts_, DropFront());
  score_ = {};
  for (auto state = top_down.rbegin(); *state != kRoot; ++state) {
    if (*state < first_terminal_ && first_child(*state) == kNoState && spares[*state] == kNoArc) continue;
    relink(*state, kept[*state]);
    repin(*state, spares[*state]);
    DropFront front;
    const Branch branch = recomputed(*state, front);
    store(*state, branch, front);
    score_.add(branch.own, 1);
  }
  branches_[kRoot].size = kAnySize;
  work_ += limited_.state_count();
  accept();
  checkpoint();
}

void Draft::follow_binding_drops() {
  std::vector<char> binds = follows_drop_;
  std::vector<std::pair<int, double>> stack{{kRoot, 0}};
  while (!stack.empty()) {
    const auto [state, above] = stack.back();
    stack.pop_back();
    for (int child = first_child(state); child != kNoState; child = next_sibling(child)) {
      const LimitedArc& arc = limited_.arc(arc_into(child));
      const Catalogue& catalogue = limited_.catalogue(arc);
      double drop = 0;
      if (arc.is_link() && catalogue.limits_drop() && binds[arc.level] == 0) {
        const double carried = load(arc.catalogue, branches_[child].demand);
        drop = above + arc.length * catalogue.cheapest(carried).drop *
                           drop_factor(carried, catalogue.drop_exponent());
        if (drop > catalogue.max_drop()) binds[arc.level] = 1;
      }
      stack.emplace_back(child, drop);
    }
  }
  if (std::exchange(follows_drop_, binds) != binds) recompute_all();
}

bool Draft::is_consistent() const {
  constexpr double kDrift = 1e-5;  // Fronts depend a little on the order of the children.
  Draft fresh = *this;
  fresh.recompute_all();
  const bool has_fronts = std::ranges::count(follows_drop_, 1) > 0;
  return fresh.layout().arcs == layout().arcs && fresh.layout().spares == layout().spares &&
         fresh.score_.faults == score_.faults &&
         (has_fronts || std::abs(fresh.score_.cost - score_.cost) <= kDrift * (1 + fresh.score_.cost));
}

}  // namespace tiernet::tree
