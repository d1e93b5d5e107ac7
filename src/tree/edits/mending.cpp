#include "tree/edits/mending.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "tiernet/ledger.hpp"
#include "tree/edits/open_points.hpp"
#include "tree/resources.hpp"

namespace tiernet::tree {
namespace {

std::optional<double> cost_if_valid(const TreeProblem& problem, const TreeDesign& design) {
  const CheckResult checked = check(problem, design);
  return checked.violations.empty() ? std::optional(checked.objective) : std::nullopt;
}

// As spare links.
void add_kept_edges(const TreeProblem& problem, const Pins& pins, TreeDesign& design) {
  std::set<int> missing;
  for (const TreeLink& link : pins.edits.keep_links) {
    if (link.level == 0) missing.insert(link.edge);
  }
  for (const SpareLink& spare : pins.staying.spare_links) missing.insert(spare.edge);
  for (const TreeLink& link : design.links) {
    if (link.level == 0) missing.erase(link.edge);
  }
  for (const SpareLink& spare : design.spare_links) missing.erase(spare.edge);
  for (const int edge : missing)
    design.spare_links.push_back({edge, problem.edge(edge).from, problem.edge(edge).to});
}

// The solver has not seen the rings that those close, nor the whole load of far areas.
void drop_types_too_small(const TreeProblem& problem, TreeDesign& design) {
  const Ledger ledger(problem, design);
  const auto drop_if_small = [&](std::optional<int>& type, double capacity, double load,
                                 std::optional<int> ring) {
    if ((ring ? ledger.rings()[*ring].load : load) > with_tolerance(capacity)) type.reset();
  };
  for (int i = 0; i < std::ssize(design.links); ++i)
    drop_if_small(design.link_sizes[i].type, ledger.links()[i].capacity, ledger.links()[i].load,
                  ledger.ring_of(i));
  for (int i = 0; const Ledger::SpareEntry& spare : ledger.spare_links())
    drop_if_small(design.spare_links[i++].type, spare.capacity, 0, spare.ring);
  for (int i = 0; const Ledger::FacilityEntry& facility : ledger.facilities())
    drop_if_small(design.facility_sizes[i++].type, facility.capacity, facility.load, {});
}

void add_standing_facilities(const TreeProblem& problem, const Pins& pins, TreeDesign& design) {
  const auto charged_cost = [&](const TreeDesign& tried) {
    return cost_if_valid(problem, tried).value_or(kNotAllowed) +
           pins.change_cost * count_changes(pins, tried).charged;
  };
  double cost = charged_cost(design);
  for (const TreeFacility& facility : pins.standing) {
    const auto is_it = [&](int node, int level) { return node == facility.node && level == facility.level; };
    if (problem.facility_cost(facility.node, facility.level - 1) > pins.change_cost ||
        std::ranges::any_of(design.facilities,
                            [&](const TreeFacility& built) { return is_it(built.node, built.level); }))
      continue;
    TreeDesign with = design;
    const auto rival =
        std::ranges::find_if(with.links, [&](const TreeLink& link) { return is_it(link.to, link.level); });
    if (rival != with.links.end()) {
      const auto is_kept = [&](const TreeLink& link) { return is_it(link.to, link.level); };
      if (std::ranges::any_of(pins.edits.keep_links, is_kept)) continue;
      with.link_sizes.erase(with.link_sizes.begin() + (rival - with.links.begin()));
      with.links.erase(rival);
    }
    with.facilities.push_back(facility);
    with.facility_sizes.emplace_back();
    if (const double then = charged_cost(with); then < cost) {
      design = std::move(with);
      cost = then;
    }
  }
}

// Gives each part that stays its earlier type where that holds the load. Where the drop is then too large,
// the links on the way take the solver's types, unless those drop more.
class TypeKeeper {
 public:
  TypeKeeper(const TreeProblem& problem, const TreeDesign& staying, const TreeDesign& design)
      : problem_(problem), staying_(staying), design_(design), solved_(problem, design) {
    for (std::size_t i = 0; i < staying.links.size(); ++i)
      earlier_[{staying.links[i].edge, staying.links[i].level}] = staying.link_sizes[i].type;
    for (const SpareLink& spare : staying.spare_links) earlier_[{spare.edge, 0}] = spare.type;
  }

  TreeDesign run() && {
    for (int i = 0; i < std::ssize(design_.links); ++i)
      restore(design_.links[i].edge, design_.links[i].level, solved_.links()[i].load, solved_.ring_of(i),
              design_.link_sizes[i].type);
    for (int i = 0; i < std::ssize(design_.spare_links); ++i)
      restore(design_.spare_links[i].edge, 0, 0, solved_.spare_links()[i].ring, design_.spare_links[i].type);
    restore_facilities();
    if (!problem_.sizes().max_drop.empty()) mend_drops();
    return std::move(design_);
  }

 private:
  void restore(int edge, int level, double load, std::optional<int> ring, std::optional<int>& type) const {
    const auto earlier = earlier_.find({edge, level});
    if (earlier == earlier_.end() || !earlier->second) return;
    if ((ring ? solved_.rings()[*ring].load : load) <=
        with_tolerance(problem_.link_types(level)[*earlier->second].capacity))
      type = earlier->second;
  }

  void restore_facilities() {
    std::map<std::pair<int, int>, std::optional<int>> earlier;
    for (int i = 0; const auto& [node, level] : staying_.facilities)
      earlier[{node, level}] = staying_.facility_sizes[i++].type;
    for (int i = 0; i < std::ssize(design_.facilities); ++i) {
      const auto [node, level] = design_.facilities[i];
      const std::optional<int> type = earlier[{node, level}];
      if (type &&
          solved_.facilities()[i].load <= with_tolerance(problem_.facility_types(level - 1)[*type].capacity))
        design_.facility_sizes[i].type = type;
    }
  }

  void mend_drops() {
    const Ledger restored(problem_, design_);
    const std::vector<int>& outwards = restored.outward_order();
    std::vector<double> dropped(design_.links.size());
    for (const int i : outwards) {
      const Ledger::LinkEntry& link = restored.links()[i];
      dropped[i] = link.drop + (link.feed.link ? dropped[*link.feed.link] : 0);
    }
    std::vector<bool> is_on_bad_way(design_.links.size());
    for (auto i = outwards.rbegin(); i != outwards.rend(); ++i) {
      const Ledger::LinkEntry& link = restored.links()[*i];
      const bool is_bad =
          link.customers > 0 && dropped[*i] > with_tolerance(problem_.max_drop(design_.links[*i].level));
      if (!is_bad && !is_on_bad_way[*i]) continue;
      if (link.feed.link) is_on_bad_way[*link.feed.link] = true;
      if (solved_.links()[*i].drop < link.drop) design_.link_sizes[*i].type = solved_.links()[*i].type;
    }
  }

  const TreeProblem& problem_;
  const TreeDesign& staying_;
  TreeDesign design_;
  Ledger solved_;
  std::map<std::pair<int, int>, std::optional<int>> earlier_;  // By edge and level.
};

void state_sizes(const TreeProblem& problem, TreeDesign& design) {
  const Ledger ledger(problem, design);
  const auto state = [](const auto& entries, std::vector<PartSize>& sizes) {
    for (int i = 0; const auto& entry : entries)
      sizes[i++] = {entry.type, entry.type ? std::optional(entry.load) : std::nullopt};
    if (std::ranges::none_of(sizes, [](const PartSize& size) { return size.type.has_value(); }))
      sizes.clear();
  };
  state(ledger.links(), design.link_sizes);
  state(ledger.facilities(), design.facility_sizes);
  for (int i = 0; const auto& entry : ledger.spare_links()) design.spare_links[i++].type = entry.type;
}

}  // namespace

std::optional<TreeDesign> mended(const TreeProblem& problem, const Pins& pins, TreeDesign design) {
  if (problem.is_protected()) add_kept_edges(problem, pins, design);
  if (problem.is_protected() || !pins.is_free.empty()) drop_types_too_small(problem, design);
  if (problem.is_protected()) {
    std::optional<TreeDesign> reopened =
        problem.spec().trunk_path ? std::nullopt : with_kept_open_points(problem, pins, design);
    if (reopened && cost_if_valid(problem, *reopened)) design = std::move(*reopened);
  }
  if (!pins.standing.empty()) add_standing_facilities(problem, pins, design);
  std::optional<double> cost;
  if (!pins.staying.links.empty() || !pins.staying.facilities.empty() || !pins.staying.spare_links.empty()) {
    TreeDesign with_earlier_types = TypeKeeper(problem, pins.staying, design).run();
    // Only a budget can rule them out, and smaller types are then better than no design.
    cost = cost_if_valid(problem, with_earlier_types);
    if (cost) design = std::move(with_earlier_types);
  }
  if (!cost) cost = cost_if_valid(problem, design);
  if (!cost) return std::nullopt;
  design.objective = cost;
  design.status = Status::feasible;
  state_sizes(problem, design);
  return design;
}

}  // namespace tiernet::tree
