// Gathers the data that the page in assets/ draws. The page itself is never built from users' text.
#include "report/html_report.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <string_view>

#include "report/bill_of_materials.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

using Json = nlohmann::json;

constexpr std::string_view kPage =
#include "report.html.inc"
    ;
constexpr std::string_view kStyle =
#include "report.css.inc"
    ;
constexpr std::string_view kMapScript =
#include "map.js.inc"
    ;
constexpr std::string_view kPageScript =
#include "report.js.inc"
    ;

Json or_null(const std::optional<double>& value) {
  return value ? Json(*value) : Json();
}

MapPoint position(const TreeNode& node) {
  return {node.x.value_or(0), node.y.value_or(0)};
}

// Whole numbers with y downwards keep the file small, and suit a canvas whatever the problem's units are.
class Grid {
 public:
  explicit Grid(const TreeProblem& problem) : low_(position(problem.node(0))), high_(low_) {
    for (const TreeNode& node : problem.spec().nodes) {
      const auto [x, y] = position(node);
      low_ = {std::min(low_.x, x), std::min(low_.y, y)};
      high_ = {std::max(high_.x, x), std::max(high_.y, y)};
    }
    const double size = std::max(high_.x - low_.x, high_.y - low_.y);
    step_ = size > 0 ? size / 2e5 : 1;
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

// Long lists are rows without keys; report.js names their columns.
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
    data["objective"] = or_null(design_.objective);
    data["bound"] = or_null(design_.bound);
    data["gap"] = or_null(relative_gap(design_.objective, design_.bound));
    data["seconds"] = design_.seconds;
    data["reasons"] = design_.reasons;
    data["units"] = {
        {"cost", extras_.currency}, {"length", extras_.length_unit}, {"load", extras_.load_unit}};
    data["reading"] = {{"name", facts_.reading_name}, {"unit", facts_.reading_unit}};
    data["results"] = Json::array();
    for (const Figure& figure : facts_.figures)
      data["results"].push_back({figure.label, figure.value, figure.unit});
    data["gridStep"] = grid_.step();
    data["history"] = Json::array();
    for (const auto& [seconds, objective, bound] : history) {
      data["history"].push_back({seconds, or_null(relative_gap(objective, bound))});
    }
    data["history"].push_back({design_.seconds, data["gap"]});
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
    return grid_.line({position(problem_.node(ends.from)), position(problem_.node(ends.to))});
  }
  Json place(int node) const { return grid_.point(position(problem_.node(node))); }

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
      rows.push_back({row.item, row.level, row.kind, row.count, row.length, row.cost, row.type});
    }
  }

  // Short numbers keep the page small.
  static double brief(double value) { return std::round(value * 1e6) / 1e6; }
  static std::string name_of(const std::vector<std::string>& names, int part) {
    return names.empty() ? "" : names[part];
  }

  void add_links(Json& rows) const {
    for (int i = 0; const auto& entry : ledger_.links()) {
      const TreeLink& link = design_.links[i];
      const TreeEdge& edge = problem_.edge(link.edge);
      rows.push_back({shape(link.edge), link.level, edge.id.empty() ? std::to_string(link.edge) : edge.id,
                      name_of(extras_.edge_kinds, link.edge), entry.length, brief(entry.load),
                      brief(entry.cost), entry.trench_cost, entry.type.value_or(-1), brief(entry.drop),
                      name_of(facts_.link_names, i)});
      ++i;
    }
  }

  void add_facilities(Json& rows) const {
    for (int i = 0; const auto& entry : ledger_.facilities()) {
      const auto [node, level] = design_.facilities[i];
      rows.push_back({place(node), level, problem_.node(node).id, entry.load, entry.customers, entry.cost,
                      entry.type ? problem_.facility_types(level - 1)[*entry.type].name : "", entry.capacity,
                      name_of(facts_.facility_names, i)});
      ++i;
    }
  }

  void add_customers(Json& rows) const {
    for (int i = 0; const auto& entry : ledger_.customers()) {
      const TreeNode& node = problem_.node(entry.node);
      rows.push_back({place(entry.node), entry.level ? Json(*entry.level) : Json(), node.id, node.load,
                      entry.feed.facility.value_or(-1), brief(entry.distance), brief(entry.drop),
                      facts_.readings.empty() ? Json() : or_null(facts_.readings[i])});
      ++i;
    }
  }

  void add_sources(Json& rows) const {
    const TreeSpec& spec = problem_.spec();
    for (const int node : spec.trunk_path ? spec.trunk_path->from : spec.roots) {
      rows.push_back({place(node), problem_.node(node).id});
    }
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
      left_out.push_back({grid_.point(at), id, fmt::format("No {}, because {}", layer, reason)});
    Json& repairs = data["repairs"] = Json::array();
    for (const auto& [kind, at] : extras_.repairs) repairs.push_back({grid_.point(at), kind});
    Json& unserved = data["unserved"] = Json::array();
    for (const auto& [id, reason, at] : extras_.unserved) unserved.push_back({grid_.point(at), id, reason});
  }

  const TreeProblem& problem_;
  const TreeDesign& design_;
  const MapExtras& extras_;
  const DesignExtras& facts_;
  Grid grid_;
  Ledger ledger_;
};

// Without a "<", no text can end the script element that holds the data.
std::string script_safe(const Json& data) {
  std::string safe;
  for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (c == '<') {
      safe += "\\u003c";
    } else {
      safe += c;
    }
  }
  return safe;
}

}  // namespace

bool has_coordinates(const TreeProblem& problem) {
  return std::ranges::all_of(problem.spec().nodes, [](const TreeNode& node) { return node.x && node.y; });
}

std::string html_report(const TreeProblem& problem, const TreeDesign& design,
                        const std::vector<Progress>& history, const MapExtras& extras,
                        const DesignExtras& facts) {
  if (!has_coordinates(problem)) throw InputError("a report needs x and y on every node, to draw its map");
  std::string page(kPage);
  const auto fill = [&](std::string_view slot, std::string_view text) {
    page.replace(page.find(slot), slot.size(), text);
  };
  fill("/*report.css*/", kStyle);
  fill("/*map.js*/", kMapScript);
  fill("/*report.js*/", kPageScript);
  // Last, because users' text may spell a slot's name.
  fill("/*data*/", script_safe(ReportData(problem, design, extras, facts).gather(history)));
  return page;
}

}  // namespace tiernet
