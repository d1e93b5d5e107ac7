#include <fmt/format.h>

#include <algorithm>

#include "plan/results/tables.hpp"
#include "report/headline.hpp"
#include "report/open_points.hpp"

namespace tiernet::geo {
namespace {

// Links of the highest level that follow each other along one street, and whose cuts all lose load.
struct Stretch {
  int first = 0;
  std::vector<int> edges{};
  double length = 0;
};

class ProtectionTables {
 public:
  explicit ProtectionTables(FinishedPlan& plan)
      : town_(plan.town->posed), ledger_(plan.ledger), design_(plan.design), extras_(plan.extras) {}

  void add(const TreeDesign& plain_tree) {
    ResultTable rings = ring_table();
    rings.text += comparison_with(plain_tree);
    extras_.tables.push_back(std::move(rings));
    add_stretches();
  }

 private:
  CutRisk risk_of(int link) const { return town_.cut_risks[design_.links[link].edge]; }
  const std::string& street_of(int link) const { return town_.map.street_names[design_.links[link].edge]; }

  ResultTable ring_table() const {
    ResultTable table{
        "rings",
        "Rings",
        "After a cut, a ring is closed at its open point. Every link in it holds the whole ring's "
        "load; the drop and the reach are kept in normal use only.",
        {{"ring", "Ring"},
         {"length", "Length", "m"},
         {"customers", "Customers"},
         {"load", "Design load", town_.map.load_unit},
         {"open_points", "Open points"}}};
    const std::vector<bool> is_open = open_points(town_.problem, design_);
    for (const Ledger::RingEntry& ring : ledger_.rings()) {
      int points = 0;
      std::vector<int> edges;
      edges.reserve(ring.links.size() + ring.spare_links.size());
      for (const int i : ring.links) edges.push_back(design_.links[i].edge);
      for (const int i : ring.spare_links) {
        edges.push_back(design_.spare_links[i].edge);
        if (is_open[i]) ++points;
      }
      table.rows.push_back({{ring_name(static_cast<int>(table.rows.size())), number_cell(ring.length),
                             number_cell(ring.customers), number_cell(ring.load), number_cell(points)},
                            std::move(edges)});
    }
    if (table.rows.empty()) table.text = "This design keeps the limit without a ring.";
    return table;
  }

  // The plan without its spare links is a plain tree too, and is the better one if the search for that was
  // short.
  std::string comparison_with(const TreeDesign& plain_tree) {
    if (!plain_tree.objective || !town_.unprotected) return "";
    TreeDesign opened = design_;
    opened.spare_links.clear();
    const Ledger found(*town_.unprotected, plain_tree), own(*town_.unprotected, opened);
    const auto objective = [](const Ledger& ledger) { return ledger.build_cost() + ledger.lost_prizes(); };
    const Ledger& plain = objective(own) < objective(found) ? own : found;
    const std::string& currency = town_.map.currency;
    const double extra = ledger_.build_cost() - plain.build_cost();
    extras_.figures.push_back(
        {"plain_tree_cost", "Build cost without protection", plain.build_cost(), currency});
    extras_.figures.push_back({"protection_cost", "Added by protection", extra, currency});
    std::string text = fmt::format(" The best plain tree that a short search found costs {}",
                                   with_unit(plain.build_cost(), currency));
    if (town_.prizes == Prizes::revenue || town_.prizes == Prizes::weights)
      return text + fmt::format(" and serves {}.", with_unit(plain.served_load(), town_.map.load_unit));
    text += fmt::format(", so protection adds {}", with_unit(extra, currency));
    if (!plain_tree.bound) return text + ".";
    return text + fmt::format(", and over any plain tree on these routes at most {}.",
                              with_unit(ledger_.build_cost() - *plain_tree.bound, currency));
  }

  std::vector<Stretch> stretches() const {
    std::vector<Stretch> all;
    std::vector<int> stretch_of(design_.links.size(), -1);
    for (const int i : ledger_.outward_order()) {
      // Every drop is reliable, so only one that matters is listed.
      const double least = risk_of(i) == CutRisk::drop ? town_.problem.goals().max_cut_load : 0;
      if (ledger_.cut_load(i) <= least) continue;
      const int before = ledger_.links()[i].feed.link.value_or(i);
      const bool continues =
          stretch_of[before] >= 0 && risk_of(before) == risk_of(i) && street_of(before) == street_of(i);
      stretch_of[i] = continues ? stretch_of[before] : static_cast<int>(all.size());
      Stretch& stretch = continues ? all[stretch_of[i]] : all.emplace_back(Stretch{i});
      stretch.edges.push_back(design_.links[i].edge);
      stretch.length += ledger_.links()[i].length;
    }
    std::ranges::stable_sort(all, std::greater(),
                             [&](const Stretch& one) { return ledger_.cut_load(one.first); });
    return all;
  }

  void add_stretches() {
    const std::string& unit = town_.map.load_unit;
    ResultTable spurs{"spurs",
                      "Spurs",
                      fmt::format("A cut of one of these may lose up to {}, as a plain sum of loads.",
                                  with_unit(town_.problem.goals().max_cut_load, unit)),
                      {{"street", "Street"},
                       {"first_link", "From link"},
                       {"length", "Length", "m"},
                       {"cut_load", "A cut loses", unit}}};
    ResultTable reliable{"reliable_streets", "Streets that count as never cut",
                         "Nothing can protect these, so the limit does not hold on them.", spurs.columns};
    reliable.columns.push_back({"reason", "Why"});
    double worst_spur = 0, worst_reliable = 0;
    for (Stretch& stretch : stretches()) {
      const int link = stretch.first;
      const bool is_spur = risk_of(link) == CutRisk::may_be_cut;
      double& worst = is_spur ? worst_spur : worst_reliable;
      worst = std::max(worst, ledger_.cut_load(link));
      std::vector<ResultTable::Cell> cells{street_of(link), extras_.link_names[link],
                                           number_cell(stretch.length), number_cell(ledger_.cut_load(link))};
      if (!is_spur) cells.emplace_back(reliability_reason(risk_of(link)));
      (is_spur ? spurs : reliable).rows.push_back({std::move(cells), std::move(stretch.edges)});
    }
    extras_.figures.push_back({"worst_cut_load", "Most lost to a cut", worst_spur, unit});
    extras_.figures.push_back({"worst_reliable_load", "Most behind a reliable street", worst_reliable, unit});
    for (ResultTable* table : {&reliable, &spurs}) {
      if (!table->rows.empty()) extras_.tables.push_back(std::move(*table));
    }
  }

  const TownProblem& town_;
  const Ledger& ledger_;
  const TreeDesign& design_;
  DesignExtras& extras_;
};

}  // namespace

void add_protection(FinishedPlan& plan, const TreeDesign& plain_tree) {
  if (plan.problem().is_protected()) ProtectionTables(plan).add(plain_tree);
}

}  // namespace tiernet::geo
