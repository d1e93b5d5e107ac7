#include "plan/results/result_layers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "gis/outline.hpp"
#include "io/text/attribute_text.hpp"
#include "plan/results/figures.hpp"

namespace tiernet::geo {
namespace {

class LayerMaker {
 public:
  explicit LayerMaker(const FinishedPlan& plan)
      : plan_(plan),
        town_(plan.town->posed),
        problem_(plan.problem()),
        design_(plan.design),
        ledger_(plan.ledger),
        found_(plan.assessment) {}

  std::vector<ResultLayer> make() const {
    std::vector<ResultLayer> layers;
    for (const auto layer :
         {&LayerMaker::links, &LayerMaker::facilities, &LayerMaker::customers, &LayerMaker::sources,
          &LayerMaker::unserved, &LayerMaker::repairs, &LayerMaker::trenches, &LayerMaker::service_areas,
          &LayerMaker::notes, &LayerMaker::left_out})
      layers.push_back((this->*layer)());
    if (problem_.is_protected()) add_protection_layers(plan_, layers);
    if (plan_.has_start) {
      layers.push_back(changes("changed_links", Geometry::line, 3));
      layers.push_back(changes("changed_facilities", Geometry::point, 6));
    }
    return layers;
  }

 private:
  using Geometry = GeoPackageWriter::Geometry;
  using Value = ResultLayer::Value;
  static constexpr auto kReal = GeoPackageWriter::Type::real;
  static constexpr auto kInteger = GeoPackageWriter::Type::integer;
  static constexpr unsigned kWarning = 0xc81e4a, kAmber = 0xd9a400;

  // As in the report.
  static unsigned colour_of(int level) {
    constexpr std::array kColours = {0xe2571eU, 0x1673b8U, 0x1b9e77U, 0x8856c9U, 0xb8860bU, 0xc2458fU};
    return kColours[level % kColours.size()];
  }
  static Value use_percent(const std::vector<double>& exact, int part, double load, double capacity) {
    if (exact.empty() && capacity == kNoLimit) return {};
    return rounded_value(100 * (exact.empty() ? load / capacity : exact[part]), 10);
  }
  static void add_columns(ResultLayer& layer, const std::vector<Assessment::Column>& columns) {
    for (const auto& [name, values] : columns) {
      assert(values.size() == layer.rows.size());
      layer.columns.push_back({name, kReal});
      for (std::size_t i = 0; i < values.size(); ++i)
        layer.rows[i].values.push_back(rounded_value(values[i]));
    }
  }

  Point position(int node) const { return position_of(problem_.node(node)); }
  Line in_input(Line points) const { return plan_.town->frame.to_input(std::move(points)); }
  Line place(const std::optional<Point>& at) const { return at ? in_input({*at}) : Line{}; }
  const std::string& level_name(int level) const { return problem_.spec().levels[level]; }
  Value facility_name(const Ledger::Feed& feed) const {
    return feed.facility ? Value(plan_.extras.facility_names[*feed.facility]) : Value();
  }
  Line shape_of(const TreeLink& link) const {
    Line shape = in_input(town_.map.edge_shapes[link.edge]);
    if (link.from != problem_.edge(link.edge).from) std::ranges::reverse(shape);
    return shape;
  }

  // Higher levels and larger types are wider. Returns each level's first style.
  std::vector<int> add_link_styles(ResultLayer& layer) const {
    // In millimetres. The types of a level spread over a range of widths, which is larger if it is the only
    // one.
    constexpr double kThinnestLowest = 0.25, kThinnestAbove = 1.7, kWiderIfFlat = 0.2, kSpread = 1,
                     kSpreadIfAlone = 2.2;
    const double spread = problem_.level_count() > 1 ? kSpread : kSpreadIfAlone;
    std::vector<int> first;
    for (int level = 0; level < problem_.level_count(); ++level) {
      first.push_back(static_cast<int>(layer.styles.size()));
      const double least = level + 1 < problem_.level_count() ? kThinnestAbove : kThinnestLowest;
      const auto types = problem_.link_types(level);
      if (types.empty())
        layer.styles.push_back(
            {level_name(level), colour_of(level), least + kWiderIfFlat, level_name(level) + "|"});
      for (double rank = 0; const LinkType& type : types) {
        layer.styles.push_back({level_name(level) + ", " + type.name, colour_of(level),
                                least + spread * rank++ / static_cast<double>(types.size()),
                                level_name(level) + "|" + type.name});
      }
    }
    return first;
  }

  ResultLayer links() const {
    ResultLayer layer{"links",
                      Geometry::line,
                      {{"id"},
                       {"from_node"},
                       {"to_node"},
                       {"level"},
                       {"kind"},
                       {"load", kReal},
                       {"length", kReal},
                       {"cost", kReal},
                       {"trench_cost", kReal},
                       {"name"},
                       {"type"},
                       {"use_percent", kReal},
                       {"drop", kReal},
                       {"street"},
                       {"facility"},
                       {"customers", kInteger}},
                      {}};
    layer.style_key = R"(concat("level", '|', "type"))";
    const std::vector<int> first_style = add_link_styles(layer);
    for (int i = 0; const auto& entry : ledger_.links()) {
      const TreeLink& link = design_.links[i];
      const std::string& name = plan_.extras.link_names[i];
      const Value drop = entry.type
                             ? rounded_value(found_.link_drop.empty() ? entry.drop : found_.link_drop[i], 1e6)
                             : Value();
      layer.rows.push_back(
          {shape_of(link),
           {problem_.edge(link.edge).id, problem_.node(link.from).id, problem_.node(link.to).id,
            level_name(link.level), town_.map.edge_kinds[link.edge], rounded_value(entry.load), entry.length,
            rounded_value(entry.cost + entry.trench_cost), entry.trench_cost, name,
            entry.type ? Value(problem_.link_types(link.level)[*entry.type].name) : Value(),
            use_percent(found_.link_use, i, entry.load, entry.capacity), drop,
            town_.map.street_names[link.edge], facility_name(entry.feed), entry.customers},
           name,
           first_style[link.level] + entry.type.value_or(0)});
      ++i;
    }
    add_columns(layer, found_.link_columns);
    add_year_column(layer, plan_.extras.years.links);
    return layer;
  }

  // A trench is named after the link that pays for it.
  ResultLayer trenches() const {
    ResultLayer layer{"trenches",
                      Geometry::line,
                      {{"id"}, {"name"}, {"kind"}, {"street"}, {"length", kReal}, {"cost", kReal}, {"links"}},
                      {{"trench", 0xcbbfae, 2.6}}};
    std::map<int, std::string> contents;
    const auto list = [&](const auto& links, const std::vector<std::string>& names) {
      for (std::size_t i = 0; i < links.size(); ++i) {
        std::string& listed = contents[links[i].edge];
        listed += (listed.empty() ? "" : ", ") + names[i];
      }
    };
    list(design_.links, plan_.extras.link_names);
    list(design_.spare_links, plan_.extras.spare_names);
    BuildYears::List years;
    const auto dig = [&](const auto& links, const auto& entries, const std::vector<std::string>& names) {
      for (std::size_t i = 0; i < links.size(); ++i) {
        if (!entries[i].digs) continue;
        const int edge = links[i].edge;
        const std::string name = "TR-" + names[i];
        layer.rows.push_back(
            {shape_of({edge, links[i].from}),
             {problem_.edge(edge).id, name, town_.map.edge_kinds[edge], town_.map.street_names[edge],
              entries[i].length, entries[i].trench_cost, contents[edge]},
             name});
        if (!plan_.extras.years.trenches.empty()) years.push_back(plan_.extras.years.trenches[edge]);
      }
    };
    dig(design_.links, ledger_.links(), plan_.extras.link_names);
    dig(design_.spare_links, ledger_.spare_links(), plan_.extras.spare_names);
    add_year_column(layer, years);
    return layer;
  }

  ResultLayer facilities() const {
    ResultLayer layer{"facilities",
                      Geometry::point,
                      {{"id"},
                       {"level"},
                       {"kind"},
                       {"load", kReal},
                       {"capacity", kReal},
                       {"customers", kInteger},
                       {"cost", kReal},
                       {"name"},
                       {"type"},
                       {"use_percent", kReal}},
                      {{"facility", 0x0b3c61, 3.4}}};
    layer.shows_labels = true;
    for (int i = 0; const auto& entry : ledger_.facilities()) {
      const auto [node, level] = design_.facilities[i];
      const std::string& name = plan_.extras.facility_names[i];
      layer.rows.push_back(
          {place(position(node)),
           {problem_.node(node).id, level_name(level), town_.map.facility_name(level - 1),
            rounded_value(entry.load), rounded_value(entry.capacity), entry.customers, entry.cost, name,
            entry.type ? Value(problem_.facility_types(level - 1)[*entry.type].name) : Value(),
            use_percent(found_.facility_use, i, entry.load, entry.capacity)},
           name});
      ++i;
    }
    add_columns(layer, found_.facility_columns);
    add_year_column(layer, plan_.extras.years.facilities);
    return layer;
  }

  // The ground near a facility's links and customers.
  ResultLayer service_areas() const {
    constexpr double kMargin = 15;
    ResultLayer layer{"service_areas",
                      Geometry::polygon,
                      {{"facility"}, {"level"}, {"customers", kInteger}, {"load", kReal}},
                      {{"service area", 0x1673b8, 0.2}}};
    // Each facility's first group of points is round itself. Each further one is a street link with its
    // drops.
    std::vector<std::vector<Line>> groups;
    groups.reserve(design_.facilities.size());
    for (const TreeFacility& facility : design_.facilities) groups.push_back({{position(facility.node)}});
    std::vector<std::size_t> group_of(design_.links.size());
    for (const int i : ledger_.outward_order()) {
      const auto& [before, facility] = ledger_.links()[i].feed;
      if (!facility) continue;
      const TreeLink& link = design_.links[i];
      std::vector<Line>& own = groups[*facility];
      if (problem_.edge(link.edge).oneway) {
        group_of[i] = before ? group_of[*before] : 0;
        own[group_of[i]].push_back(position(link.to));
      } else {
        group_of[i] = own.size();
        own.push_back(town_.map.edge_shapes[link.edge]);
      }
    }
    for (int i = 0; const auto& entry : ledger_.facilities()) {
      const std::string& name = plan_.extras.facility_names[i];
      layer.rows.push_back(
          {in_input(outline_around(groups[i], kMargin)),
           {name, level_name(design_.facilities[i].level), entry.customers, rounded_value(entry.load)},
           name});
      ++i;
    }
    return layer;
  }

  ResultLayer customers() const {
    ResultLayer layer{"customers",
                      Geometry::point,
                      {{"id"},
                       {"level"},
                       {"load", kReal},
                       {"facility"},
                       {"distance", kReal},
                       {"lost_prize", kReal},
                       {"facility_name"},
                       {"route_length", kReal}},
                      {{"customer", 0x33475b, 1.1}}};
    if (!found_.readings.empty()) layer.columns.push_back({found_.reading_column, kReal});
    for (int i = 0; const auto& entry : ledger_.customers()) {
      const std::optional<int> facility = entry.feed.facility;
      const std::string& id = town_.user_ids[entry.node];
      ResultLayer::Row row{
          place(position(entry.node)),
          {id, entry.level ? level_name(*entry.level) : Value(), problem_.node(entry.node).load,
           facility ? problem_.node(design_.facilities[*facility].node).id : Value(),
           entry.level ? rounded_value(entry.distance, 100) : Value(),
           town_.prizes == Prizes::weights ? 0 : entry.lost_prize, facility_name(entry.feed),
           entry.level ? rounded_value(entry.route_length, 100) : Value()},
          id};
      if (!found_.readings.empty())
        row.values.push_back(rounded_value(found_.readings[i].value_or(kNoLimit)));
      layer.rows.push_back(std::move(row));
      ++i;
    }
    add_year_column(layer, plan_.extras.years.customers);
    add_input_attributes(layer);
    return layer;
  }

  // A column of the input becomes one of numbers only if no value would look different as a number.
  void add_input_attributes(ResultLayer& layer) const {
    constexpr std::size_t kMostColumns = 500;
    std::set<std::string> taken = {"fid", "geom", "geometry"};
    for (const ResultLayer::Column& column : layer.columns) taken.insert(column.name);
    std::map<std::string, std::size_t> places;
    for (int row = 0; const auto& entry : ledger_.customers()) {
      std::vector<Value>& values = layer.rows[row++].values;
      for (const auto& [name, text] : town_.customer_attributes[entry.node]) {
        if (!places.contains(name)) {
          if (layer.columns.size() == kMostColumns) continue;
          std::string free_name = name;
          while (free_name.empty() || !taken.insert(folded(free_name)).second) free_name.insert(0, "input_");
          places[name] = layer.columns.size();
          layer.columns.push_back({free_name, kReal});
        }
        const std::size_t at = places[name];
        values.resize(std::max(values.size(), at + 1));
        values[at] = text;
        const std::optional<double> number = parse_plain_number(text);
        if (!number || fmt::to_string(*number) != text) layer.columns[at].type = GeoPackageWriter::Type::text;
      }
    }
  }

  ResultLayer sources() const {
    ResultLayer layer{"sources", Geometry::point, {{"id"}}, {{"source", 0x111111, 5}}};
    for (const int root : problem_.spec().roots)
      layer.rows.push_back({place(position(root)), {problem_.node(root).id}, problem_.node(root).id});
    return layer;
  }

  ResultLayer unserved() const {
    ResultLayer layer{"unserved",
                      Geometry::point,
                      {{"id"}, {"reason"}, {"joining_cost", kReal}},
                      {{"unserved", kWarning, 2}}};
    for (const UnservedCustomer& customer : unserved_customers(plan_))
      layer.rows.push_back(
          {place(customer.at),
           {customer.id, customer.reason, rounded_value(customer.joining_cost.value_or(kNoLimit))},
           customer.id});
    return layer;
  }

  ResultLayer changes(const char* name, Geometry geometry, double size) const {
    ResultLayer layer{name,
                      geometry,
                      {{"change"}, {"part"}, {"name"}},
                      {{"added", 0x35c759, size, "added"}, {"removed", kWarning, size, "removed"}}};
    layer.style_key = R"("change")";
    for (const auto& [is_added, part, label, shape] : plan_.extras.changes) {
      if ((shape.size() == 1) != (geometry == Geometry::point)) continue;
      const int style = is_added ? 0 : 1;
      layer.rows.push_back({in_input(shape), {layer.styles[style].title, part, label}, label, style});
    }
    return layer;
  }

  ResultLayer left_out() const {
    ResultLayer layer{
        "left_out", Geometry::point, {{"layer"}, {"id"}, {"reason"}}, {{"left out", 0x8b8f94, 1.6}}};
    for (const auto& [from, id, reason, at] : town_.map.left_out)
      layer.rows.push_back({place(at), {from, id, reason}, id});
    return layer;
  }

  ResultLayer repairs() const {
    ResultLayer layer{"repairs", Geometry::point, {{"kind"}}, {{"repair", kAmber, 1.6}}};
    for (const MapRepair& repair : town_.map.repairs) layer.rows.push_back({place(repair.at), {repair.kind}});
    return layer;
  }

  ResultLayer notes() const {
    ResultLayer layer{"notes", Geometry::point, {{"kind"}, {"text"}}, {{"note", kAmber, 3}}};
    for (const Note& note : plan_.notes) {
      const std::optional<Position>& at = note.origin.position;
      layer.rows.push_back({at ? Line{{at->x, at->y}} : Line{}, {note.kind, to_string(note)}});
    }
    return layer;
  }

  const FinishedPlan& plan_;
  const TownProblem& town_;
  const TreeProblem& problem_;
  const TreeDesign& design_;
  const Ledger& ledger_;
  const Assessment& found_;
};

}  // namespace

std::vector<ResultLayer> result_layers(const FinishedPlan& plan) {
  return LayerMaker(plan).make();
}

ResultLayer::Value rounded_value(double value, double steps) {
  return std::isfinite(value) ? ResultLayer::Value(std::round(value * steps) / steps) : ResultLayer::Value();
}

void add_year_column(ResultLayer& layer, const BuildYears::List& years) {
  if (years.empty()) return;
  assert(years.size() == layer.rows.size());
  layer.columns.push_back({"year", GeoPackageWriter::Type::integer});
  for (std::size_t row = 0; const std::optional<int>& year : years)
    layer.rows[row++].values.push_back(year ? ResultLayer::Value(*year) : ResultLayer::Value());
}

}  // namespace tiernet::geo
