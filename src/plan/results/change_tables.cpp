#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <tuple>

#include "edit/start_design.hpp"
#include "plan/results/tables.hpp"
#include "report/bill_of_materials.hpp"
#include "report/headline.hpp"

namespace tiernet::geo {
namespace {

class ChangeTables {
 public:
  ChangeTables(FinishedPlan& plan, const NamedTreeDesign& earlier)
      : plan_(plan),
        town_(plan.town->posed),
        problem_(town_.problem),
        ids_(problem_),
        start_(carry_over(problem_, earlier)),
        changes_(compare_designs(problem_, start_.design, plan.design)) {
    for (const NamedLink& link : earlier.links) old_names_[{link.from, link.to, link.level}] = link.name;
    for (const NamedStop& one : earlier.facilities)
      old_names_[{one.node, one.node, one.level.value_or("")}] = one.name;
  }

  void add() {
    mark_links();
    mark_facilities();
    mark_lost_parts();
    add_bill_difference();
    add_moved_customers();
  }

 private:
  const std::string& id(int node) const { return problem_.node(node).id; }
  const std::string& level_name(int level) const { return problem_.spec().levels[level]; }
  Point position(int node) const { return position_of(problem_.node(node)); }
  std::string old_name(const TreeFacility& facility) {
    const std::string& name = old_names_[{id(facility.node), id(facility.node), level_name(facility.level)}];
    return name.empty() ? id(facility.node) : name;
  }

  void mark(bool is_added, std::string part, std::string name, Line shape) {
    plan_.extras.changes.push_back({is_added, std::move(part), std::move(name), std::move(shape)});
  }

  void mark_links() {
    const std::vector<Line>& shapes = town_.map.edge_shapes;
    for (const int i : changes_.links.added) {
      const TreeLink& link = plan_.design.links[i];
      mark(true, level_name(link.level) + " link", plan_.extras.link_names[i], shapes[link.edge]);
    }
    for (const int i : changes_.links.removed) {
      const auto [edge, from, to, level] = start_.design.links[i];
      mark(false, level_name(level) + " link", old_names_[{id(from), id(to), level_name(level)}],
           shapes[edge]);
    }
    for (const int i : changes_.spare_links.added)
      mark(true, "spare link", plan_.extras.spare_names[i], shapes[plan_.design.spare_links[i].edge]);
    for (const int i : changes_.spare_links.removed)
      mark(false, "spare link", "", shapes[start_.design.spare_links[i].edge]);
  }

  void mark_facilities() {
    for (const int i : changes_.facilities.added) {
      const auto [node, level] = plan_.design.facilities[i];
      mark(true, town_.map.facility_name(level - 1), plan_.extras.facility_names[i], {position(node)});
    }
    for (const int i : changes_.facilities.removed) {
      const TreeFacility& facility = start_.design.facilities[i];
      mark(false, town_.map.facility_name(facility.level - 1), old_name(facility), {position(facility.node)});
    }
  }

  // A street node that the town has lost still has its place in its id.
  Line places_of(std::initializer_list<std::string> nodes) const {
    Line places;
    for (const std::string& name : nodes) {
      const std::optional<int> node = ids_.node(name);
      const std::optional<Point> at = node ? position(*node) : plan_.town->frame.place_named(name);
      if (!at) return {};
      places.push_back(*at);
    }
    return places;
  }

  void mark_lost_parts() {
    const std::lock_guard lock(plan_.town->frame_mutex);
    for (const NamedLink& link : start_.lost_links)
      mark(false, link.level + " link", old_names_[{link.from, link.to, link.level}],
           places_of({link.from, link.to}));
    for (const NamedLink& link : start_.lost_spare_links)
      mark(false, "spare link", "", places_of({link.from, link.to}));
    for (const NamedStop& facility : start_.lost_facilities)
      mark(false, "facility", facility.name, places_of({facility.node}));
    std::erase_if(plan_.extras.changes, [](const MapChange& change) { return change.shape.empty(); });
  }

  std::string changed_facilities(bool are_added, const char* label) const {
    std::vector<std::string> names;
    for (const MapChange& change : plan_.extras.changes) {
      if (change.is_added == are_added && change.shape.size() == 1)
        names.push_back(change.part + " " + change.name);
    }
    return names.empty() ? "" : fmt::format("{}: {}.", label, fmt::join(names, ", "));
  }

  void add_bill_difference() {
    std::map<std::tuple<std::string, std::string, std::string, std::string>, BillItem> rows;
    const auto enter = [&](const TreeDesign& design, int sign, const DesignExtras& extras) {
      double total = 0;
      for (const BillItem& item : bill_of_materials(problem_, design, town_.map, extras)) {
        if (item.item == kLostPrizeItem) continue;
        BillItem& row = rows[{item.item, item.level, item.kind, item.type}];
        row.count += sign * item.count;
        row.length += sign * item.length;
        row.cost += sign * item.cost;
        total += item.cost;
      }
      return total;
    };
    DesignExtras prices;
    prices.price_shares = plan_.extras.price_shares;
    const double now = enter(plan_.design, 1, prices), kept = enter(start_.design, -1, prices);
    const double before = start_.build_cost.value_or(kept), difference = now - before;
    const std::string& currency = town_.map.currency;
    constexpr double kNoise = 0.005;
    ResultTable table{
        "bill_difference",
        "Difference in the bill",
        std::abs(difference) < kNoise
            ? "The build cost is that of the start design."
            : fmt::format("The build cost is {} {} the start design's {}.",
                          with_unit(std::abs(difference), currency), difference > 0 ? "above" : "below",
                          with_unit(before, currency)),
        {{"item", "Item"}, {"count", "Count"}, {"length", "Length", "m"}, {"cost", "Cost", currency}}};
    table.text += changed_facilities(true, " Added") + changed_facilities(false, " Removed");
    for (const auto& [key, row] : rows) {
      if (row.count == 0 && std::abs(row.length) < kNoise && std::abs(row.cost) < kNoise) continue;
      auto [item, level, kind, type] = key;
      std::ranges::replace(kind, '_', ' ');
      for (const std::string& more : {level, kind, type}) item += more.empty() ? "" : ", " + more;
      table.rows.push_back({{item, number_cell(row.count), number_cell(row.length), number_cell(row.cost)}});
    }
    if (std::abs(before - kept) >= kNoise)
      table.rows.push_back(
          {{"parts no longer on offer, and new prices", {}, {}, number_cell(kept - before)}});
    plan_.extras.figures.push_back(
        {"build_cost_difference", "Difference from the start design", difference, currency});
    plan_.extras.tables.push_back(std::move(table));
  }

  void add_moved_customers() {
    if (changes_.customers_moved.empty()) return;
    ResultTable table{"moved_customers",
                      "Customers who change facility",
                      "",
                      {{"id", "Customer"}, {"before", "Before"}, {"after", "Now"}}};
    for (const auto& [node, before, after] : changes_.customers_moved) {
      table.rows.push_back(
          {{town_.user_ids[node], before ? old_name(start_.design.facilities[*before]) : "source",
            after ? plan_.extras.facility_names[*after] : "source"},
           {},
           {node}});
    }
    plan_.extras.tables.push_back(std::move(table));
  }

  FinishedPlan& plan_;
  const TownProblem& town_;
  const TreeProblem& problem_;
  TreeNames ids_;
  StartDesign start_;
  TreeChanges changes_;
  std::map<std::tuple<std::string, std::string, std::string>, std::string> old_names_;  // By ends and level.
};

}  // namespace

void add_changes(FinishedPlan& plan, const NamedTreeDesign& earlier) {
  ChangeTables(plan, earlier).add();
}

}  // namespace tiernet::geo
