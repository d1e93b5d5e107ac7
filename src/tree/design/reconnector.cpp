#include "tree/design/reconnector.hpp"

#include <algorithm>
#include <cassert>

namespace tiernet::tree {
namespace {

constexpr double kLastResort = 1e300;

}  // namespace

Reconnector::Reconnector(Draft& draft, const Penalties& penalties, Random& random)
    : draft_(draft),
      limited_(draft.limited()),
      penalties_(penalties),
      random_(random),
      unit_cost_(limited_.catalogues().size(), 0),
      overload_cost_(limited_.catalogues().size(), 0),
      labels_(limited_.state_count()),
      labelled_(limited_.state_count()),
      upstream_(limited_.state_count()),
      has_upstream_(limited_.state_count()) {}

bool Reconnector::reconnect(int top, const Reconnection& how) {
  assert(draft_.arc_into(top) == kNoArc && draft_.branch(top).size <= how.horizon);
  begin(top, how);
  weighs_upstream_ = true;
  add_entries();
  search();
  if (best_arc_ != kNoArc) build_best_way();
  return best_arc_ != kNoArc;
}

bool Reconnector::reroute(int top, int arc, int patience) {
  const int tail = limited_.arc(arc).tail;
  top_ = top;
  if (draft_.is_spare(arc) || (draft_.is_taken(tail) && draft_.lies_below(tail, top))) return false;
  best_arc_ = arc;
  if (!draft_.is_taken(tail)) {
    begin(top, {.patience = patience});
    weighs_upstream_ = false;
    follow(arc, {});
    search();
    if (best_arc_ == kNoArc) return false;
  }
  labels_[limited_.arc(arc).head] = {};
  build_best_way();
  return true;
}

void Reconnector::begin(int top, const Reconnection& how) {
  top_ = top;
  how_ = how;
  labelled_.clear();
  has_upstream_.clear();
  heap_.clear();
  best_cost_ = kNotAllowed;
  best_arc_ = kNoArc;
  for (std::size_t index = 1; index < unit_cost_.size(); ++index) {
    const Catalogue& catalogue = limited_.catalogues()[index];
    const double load = draft_.load(static_cast<int>(index), draft_.branch(top).demand);
    unit_cost_[index] = catalogue.cheapest(load).cost_at(load);
    overload_cost_[index] = penalties_.overload * std::max(0.0, load - catalogue.largest_capacity());
  }
}

// What turning links round costs is left to the draft to find out. How far the customers then are is a guess.
void Reconnector::add_entries() {
  const double far = draft_.branch(top_).far;
  std::vector<int>& entries = scratch_;
  entries.assign(1, top_);
  labels_[top_] = {};
  for (std::size_t next = 0; next < entries.size() && std::ssize(entries) < how_.entries; ++next) {
    for (int child = draft_.first_child(entries[next]); child != kNoState;
         child = draft_.next_sibling(child)) {
      const LimitedArc& arc = limited_.arc(draft_.arc_into(child));
      if (arc.reverse == kNoArc) continue;
      labels_[child] = {.far = labels_[entries[next]].far + arc.length};
      entries.push_back(child);
    }
  }
  for (const int entry : entries) {
    Label& label = labels_[entry];
    const double depth = label.far;
    label.far = entry == top_ ? far : depth + std::max(0.0, (far - depth) / 2);
    labelled_.add(entry);
    heap_.push(0, entry);
  }
}

double Reconnector::cost_of(int arc) const {
  const LimitedArc& part = limited_.arc(arc);
  double cost = part.cost + part.length * unit_cost_[part.catalogue];
  if (part.leaves_out())
    return how_.prize_factor == kNoLimit
               ? kLastResort
               : how_.prize_factor * limited_.worth(part.head, penalties_.aim.terms);
  if (part.is_facility()) cost = (cost + std::numeric_limits<double>::min()) * how_.facility_factor;
  if (part.trench >= 0 && !draft_.is_dug(part.trench)) cost += limited_.trench_cost(part);
  return cost + overload_cost_[part.catalogue] + penalties_.conflict * draft_.conflicts_of(arc);
}

double Reconnector::added_cost(int state) const {
  const Draft::Branch& branch = draft_.branch(state);
  const LimitedArc& arc = limited_.arc(branch.arc);
  const Catalogue& catalogue = limited_.catalogue(arc);
  if (catalogue.sizes().front().capacity == kNoLimit && catalogue.sizes().front().load_cost == 0) return 0;
  const auto cost_at = [&](const Draft::Demand& demand) {
    const double load = draft_.load(arc.catalogue, demand);
    return arc.length * catalogue.cheapest(load).cost_at(load) +
           penalties_.overload * std::max(0.0, load - catalogue.largest_capacity());
  };
  return cost_at(draft_.joined(branch.demand, draft_.branch(top_).demand)) - cost_at(branch.demand);
}

// The cost is infinite within a branch that has been cut off.
Reconnector::Upstream Reconnector::upstream(int state) {
  std::vector<int>& climbed = scratch_;
  climbed.clear();
  Upstream above;
  for (; state != kRoot && draft_.branch(state).size <= how_.horizon; state = draft_.parent(state)) {
    if (has_upstream_.has(state) || draft_.arc_into(state) == kNoArc) {
      above = has_upstream_.has(state) ? upstream_[state] : Upstream{kNotAllowed, 0};
      break;
    }
    climbed.push_back(state);
  }
  draft_.add_work(std::ssize(climbed) / 2);
  for (auto below = climbed.rbegin(); below != climbed.rend(); ++below) {
    const LimitedArc& arc = limited_.arc(draft_.arc_into(*below));
    if (above.cost != kNotAllowed)
      above = {above.cost + added_cost(*below), arc.is_link() ? above.length + arc.length : 0};
    upstream_[*below] = above;
    has_upstream_.add(*below);
  }
  return above;
}

void Reconnector::follow(int arc, const Label& from) {
  if (draft_.is_spare(arc)) return;
  const LimitedArc& part = limited_.arc(arc);
  const double reach = limited_.reach(part.level);
  const auto overreach_cost = [&](double far) {
    return far > reach ? penalties_.overreach * (far - reach) : 0;
  };
  Label label{from.cost + cost_of(arc), part.is_link() ? from.far + part.length : std::min(from.far, 0.0),
              arc};
  if (part.is_link()) label.cost += overreach_cost(label.far) - overreach_cost(from.far);
  // A cost that is no number would pass every test below, and lead the labels round in a circle.
  if (!(label.cost < best_cost_)) return;
  if (!draft_.is_taken(part.tail)) {
    if (!labelled_.add(part.tail) && labels_[part.tail].cost <= label.cost) return;
    labels_[part.tail] = label;
    heap_.push(label.cost, part.tail);
    return;
  }
  if (weighs_upstream_) {
    const Upstream above = upstream(part.tail);
    label.cost += above.cost;
    if (!part.is_facility())
      label.cost += overreach_cost(label.far + above.length) - overreach_cost(label.far);
    if (how_.noise > 0) label.cost *= 1 + how_.noise * random_.uniform();
  } else if (draft_.lies_below(part.tail, top_)) {
    return;
  }
  if (label.cost < best_cost_) {
    best_cost_ = label.cost;
    best_arc_ = arc;
  }
}

void Reconnector::search() {
  for (int patience = how_.patience; patience > 0 && !heap_.empty() && heap_.top().key < best_cost_;) {
    const auto [cost, state] = heap_.pop();
    const Label label = labels_[state];
    if (cost > label.cost) continue;
    if (label.onward != kNoArc) --patience;
    draft_.add_work(1);
    for (const int arc : limited_.ways_into(state)) {
      const LimitedArc& part = limited_.arc(arc);
      // The ways come cheapest first, which spares most of them in a dense graph.
      if (part.is_link() &&
          cost + part.cost + part.length * limited_.catalogue(part).sizes().front().cost >= best_cost_)
        break;
      follow(arc, label);
    }
  }
}

void Reconnector::build_best_way() {
  std::vector<int>& arcs = scratch_;  // From the top down, as they will be.
  arcs.assign(1, best_arc_);
  int state = limited_.arc(best_arc_).head;
  for (; !draft_.is_taken(state) && !limited_.is_terminal(state); state = limited_.arc(arcs.back()).head)
    arcs.push_back(labels_[state].onward);
  for (; state != top_; state = draft_.parent(state))
    arcs.push_back(limited_.arc(draft_.arc_into(state)).reverse);
  const int old_parent = draft_.parent(top_);
  for (auto arc = arcs.rbegin(); arc != arcs.rend(); ++arc) draft_.hang(limited_.arc(*arc).head, *arc);
  draft_.prune(top_);
  draft_.prune(old_parent);
}

}  // namespace tiernet::tree
