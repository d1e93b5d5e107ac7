#include "report/report_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "report/bill_of_materials.hpp"
#include "report/headline.hpp"
#include "report/open_points.hpp"
#include "tree/topology.hpp"

namespace tiernet {
namespace {

using Json = nlohmann::json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

// Whole numbers with y downwards keep the file small, and suit a canvas whatever the problem's units are.
class Grid {
 public:
  explicit Grid(const TreeProblem& problem) : low_(position_of(problem.node(0))), high_(low_) {
    for (const TreeNode& node : problem.spec().nodes) {
      const auto [x, y] = position_of(node);
      low_ = {std::min(low_.x, x), std::min(low_.y, y)};
      high_ = {std::max(high_.x, x), std::max(high_.y, y)};
    }
    const double size = std::max(high_.x - low_.x, high_.y - low_.y);
    constexpr double kStepsAcross = 2e5;
    step_ = size > 0 ? size / kStepsAcross : 1;
  }

  double step() const { return step_; }

  Json line(const MapLine& points) const {
    Json flat = Json::array();
    for (const auto& [x, y] : points) {
      flat.push_back(std::llround((x - low_.x) / step_));
      flat.push_back(std::llround((high_.y - y) / step_));
    }
    return flat;
  }
  Json point(const std::optional<MapPoint>& at) const { return at ? line({*at}) : Json(); }
  Json lines(const std::vector<MapLine>& all) const {
    Json list = Json::array();
    for (const MapLine& points : all) list.push_back(line(points));
    return list;
  }

 private:
  MapPoint low_, high_;
  double step_ = 1;
};

// Long lists are rows without keys; data.js names their columns.
class ReportData {
 public:
  ReportData(const TreeProblem& problem, const TreeDesign& design, const MapExtras& extras,
             const DesignExtras& facts)
      : problem_(problem),
        design_(design),
        extras_(extras),
        facts_(facts),
        grid_(problem),
        ledger_(problem, design) {}

  Json gather(const std::vector<Progress>& history) const {
    Json data;
    data["name"] = problem_.spec().name;
    data["status"] = to_string(design_.status);
    data["seconds"] = design_.seconds;
    data["reasons"] = design_.reasons;
    data["units"] = {
        {"cost", extras_.currency}, {"length", extras_.length_unit}, {"load", extras_.load_unit}};
    data["reading"] = {{"name", facts_.reading_name}, {"unit", facts_.reading_unit}};
    data["gridStep"] = grid_.step();
    data["notes"] = facts_.notes;
    add_figures(data);
    add_history(history, data["history"] = Json::array());
    add_tables(data["tables"] = Json::array());
    add_changes(data["changes"] = Json::array());
    add_spares(data["spares"] = Json::array());
    add_levels(data["levels"]);
    add_bill(data["bill"] = Json::array());
    add_links(data["links"] = Json::array());
    add_facilities(data["facilities"] = Json::array());
    add_customers(data["customers"] = Json::array());
    add_sources(data["sources"]);
    add_background(data);
    return data;
  }

 private:
  Json shape(int edge) const {
    if (!extras_.edge_shapes.empty()) return grid_.line(extras_.edge_shapes[edge]);
    const TreeEdge& ends = problem_.edge(edge);
    return grid_.line({position_of(problem_.node(ends.from)), position_of(problem_.node(ends.to))});
  }
  Json place(int node) const { return grid_.point(position_of(problem_.node(node))); }

  void add_figures(Json& data) const {
    const Headline headline(problem_, design_, ledger_, extras_, facts_);
    data["verdict"] = headline.verdict;
    data["headline"] = data["results"] = Json::array();
    for (const auto& [key, label, value, unit] : headline.figures)
      data["headline"].push_back({label, value, unit});
    for (const auto& [key, label, value, unit] : facts_.figures)
      data["results"].push_back({label, value, unit});
  }

  // A gap between weighted objectives would mean nothing to a reader.
  void add_history(const std::vector<Progress>& history, Json& rows) const {
    if (facts_.prizes == Prizes::weights && ledger_.lost_prizes() > 0) return;
    for (const auto& [seconds, objective, bound] : history)
      rows.push_back({seconds, or_null(relative_gap(objective, bound))});
    rows.push_back({design_.seconds, or_null(relative_gap(design_.objective, design_.bound))});
  }

  Json table_row(const ResultTable::Row& row) const {
    Json cells = Json::array(), shapes = Json::array();
    for (const ResultTable::Cell& cell : row.cells) {
      Json& value = cells.emplace_back();
      if (const auto* text = std::get_if<std::string>(&cell)) value = *text;
      if (const auto* number = std::get_if<double>(&cell)) value = *number;
    }
    for (const int edge : row.edges) shapes.push_back(shape(edge));
    for (const int node : row.nodes) shapes.push_back(place(node));
    return Json::array({cells, shapes});
  }

  void add_tables(Json& tables) const {
    for (const ResultTable& table : facts_.tables) {
      Json columns = Json::array(), rows = Json::array();
      for (const auto& [key, label, unit] : table.columns) columns.push_back({key, label, unit});
      for (const ResultTable::Row& row : table.rows) rows.push_back(table_row(row));
      tables.push_back({{"key", table.key},
                        {"title", table.title},
                        {"text", table.text},
                        {"columns", columns},
                        {"rows", rows}});
    }
  }

  void add_changes(Json& rows) const {
    for (const auto& [is_added, part, name, points] : facts_.changes) {
      if (!points.empty()) rows.push_back({grid_.line(points), is_added ? "added" : "removed", part, name});
    }
  }

  // An infinite limit is written as null.
  void add_levels(Json& rows) const {
    for (int level = 0; level < problem_.level_count(); ++level) {
      Json row = {{"name", problem_.spec().levels[level]},
                  {"reach", problem_.reach(level)},
                  {"maxDrop", problem_.max_drop(level)},
                  {"types", Json::array()}};
      for (const LinkType& type : problem_.link_types(level))
        row["types"].push_back({type.name, type.capacity});
      if (level > 0) row["facility"] = extras_.facility_name(level - 1);
      rows.push_back(std::move(row));
    }
  }

  void add_bill(Json& rows) const {
    for (const BillItem& row : bill_of_materials(problem_, design_, extras_, facts_)) {
      if (row.item == kLoadWeightItem) continue;
      rows.push_back({row.item, row.level, row.kind, row.count, row.length, row.cost, row.type});
    }
  }

  // Short numbers keep the page small.
  static double brief(double value) { return std::round(value * 1e6) / 1e6; }
  static Json use_of(const std::vector<double>& exact, int part, double load, double capacity) {
    if (!exact.empty()) return brief(exact[part]);
    return capacity > 0 && capacity != kNoLimit ? Json(brief(load / capacity)) : Json();
  }
  std::string id_of(int edge) const {
    return problem_.edge(edge).id.empty() ? std::to_string(edge) : problem_.edge(edge).id;
  }

  // What links and facilities have in common.
  template <class Entry>
  static void add_part(Json& row, const Entry& entry, Json use, std::optional<int> year) {
    row.insert(row.end(), {brief(entry.load), brief(entry.cost), entry.customers, std::move(use),
                           or_null(year), entry.feed.link.value_or(-1), entry.feed.facility.value_or(-1)});
  }

  void add_links(Json& rows) const {
    for (int i = 0; const auto& entry : ledger_.links()) {
      const auto [edge, from, to, level] = design_.links[i];
      const std::string name = entry_of(facts_.link_names, i);
      Json row = {shape(edge), level, name.empty() ? id_of(edge) : "", name};
      add_part(row, entry, use_of(facts_.link_use, i, entry.load, entry.capacity),
               entry_of(facts_.years.links, i));
      const bool is_protected = problem_.is_protected() && level == 0;
      row.insert(row.end(),
                 {entry.type.value_or(-1), entry_of(extras_.edge_kinds, edge),
                  entry_of(extras_.street_names, edge), entry.length, entry.trench_cost, brief(entry.drop),
                  or_null(ledger_.ring_of(i)), is_protected ? Json(brief(ledger_.cut_load(i))) : Json(),
                  static_cast<int>(is_protected && problem_.is_reliable(edge))});
      rows.push_back(std::move(row));
      ++i;
    }
  }

  void add_spares(Json& rows) const {
    const std::vector<bool> is_open = open_points(problem_, design_);
    for (int i = 0; const auto& entry : ledger_.spare_links()) {
      const int edge = design_.spare_links[i].edge;
      rows.push_back({shape(edge), id_of(edge), entry_of(facts_.spare_names, i), entry.type.value_or(-1),
                      entry_of(extras_.street_names, edge), entry.length, brief(entry.cost),
                      entry.trench_cost, or_null(entry.ring), or_null(entry_of(facts_.years.spare_links, i)),
                      is_open[i]});
      ++i;
    }
  }

  void add_facilities(Json& rows) const {
    for (int i = 0; const auto& entry : ledger_.facilities()) {
      const auto [node, level] = design_.facilities[i];
      Json row = {place(node), level, problem_.node(node).id, entry_of(facts_.facility_names, i)};
      add_part(row, entry, use_of(facts_.facility_use, i, entry.load, entry.capacity),
               entry_of(facts_.years.facilities, i));
      row.insert(row.end(),
                 {entry.type ? problem_.facility_types(level - 1)[*entry.type].name : "", entry.capacity});
      rows.push_back(std::move(row));
      ++i;
    }
  }

  void add_customers(Json& rows) const {
    for (int i = 0; const auto& entry : ledger_.customers()) {
      const TreeNode& node = problem_.node(entry.node);
      Json row = {place(entry.node),
                  or_null(entry.level),
                  node.id,
                  node.load,
                  or_null(entry_of(facts_.years.customers, i)),
                  entry.feed.link.value_or(-1),
                  entry.feed.facility.value_or(-1),
                  brief(entry.distance),
                  brief(entry.drop),
                  or_null(entry_of(facts_.readings, i))};
      if (!entry.level)
        row.insert(row.end(), {left_out_reason(facts_.prizes, problem_.goals().budget != kNoLimit),
                               or_null(entry_of(facts_.joining_costs, i)),
                               facts_.prizes == Prizes::weights ? 0 : entry.lost_prize});
      rows.push_back(std::move(row));
      ++i;
    }
  }

  void add_sources(Json& rows) const {
    for (const int node : tree::sources_of(problem_)) rows.push_back({place(node), problem_.node(node).id});
  }

  void add_background(Json& data) const {
    Json& streets = data["streets"] = grid_.lines(extras_.streets);
    if (extras_.streets.empty()) {
      for (int edge = 0; edge < problem_.edge_count(); ++edge) streets.push_back(shape(edge));
    }
    data["buildings"] = grid_.lines(extras_.buildings);
    data["noGo"] = grid_.lines(extras_.no_go_areas);
    data["barriers"] = grid_.lines(extras_.barriers);
    Json& left_out = data["leftOut"] = Json::array();
    for (const auto& [layer, id, reason, at] : extras_.left_out)
      left_out.push_back({grid_.point(at), id, fmt::format("Not taken for a {}, because {}", layer, reason)});
    Json& repairs = data["repairs"] = Json::array();
    for (const auto& [kind, at] : extras_.repairs) repairs.push_back({grid_.point(at), kind});
    Json& unserved = data["unserved"] = Json::array();
    for (const UnservedCustomer& one : extras_.unserved)
      unserved.push_back({grid_.point(one.at), one.id, one.reason});
  }

  const TreeProblem& problem_;
  const TreeDesign& design_;
  const MapExtras& extras_;
  const DesignExtras& facts_;
  Grid grid_;
  Ledger ledger_;
};

}  // namespace

std::string report_data(const TreeProblem& problem, const TreeDesign& design,
                        const std::vector<Progress>& history, const MapExtras& extras,
                        const DesignExtras& facts) {
  return ReportData(problem, design, extras, facts)
      .gather(history)
      .dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace tiernet
