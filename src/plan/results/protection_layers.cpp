#include "plan/results/result_layers.hpp"
#include "report/open_points.hpp"

namespace tiernet::geo {
namespace {

using Geometry = GeoPackageWriter::Geometry;
using Value = ResultLayer::Value;
constexpr auto kNumber = GeoPackageWriter::Type::real;

Line shape_in_input(const FinishedPlan& plan, int edge) {
  return plan.town->frame.to_input(plan.town->posed.map.edge_shapes[edge]);
}

Value ring_value(std::optional<int> ring) {
  return ring ? Value(ring_name(*ring)) : Value();
}

void add_spare_layers(const FinishedPlan& plan, std::vector<ResultLayer>& layers) {
  const MapExtras& map = plan.town->posed.map;
  ResultLayer spares{"spare_links",
                     Geometry::line,
                     {{"name"},
                      {"id"},
                      {"ring"},
                      {"type"},
                      {"kind"},
                      {"street"},
                      {"length", kNumber},
                      {"cost", kNumber},
                      {"trench_cost", kNumber}},
                     {{.title = "spare link", .colour = 0xe2571e, .size = 1, .is_dashed = true}}};
  ResultLayer points{
      "open_points", Geometry::point, {{"name"}, {"ring"}, {"street"}}, {{"open point", 0x8f2a00, 2.6}}};
  points.shows_labels = true;
  const std::vector<bool> is_open = open_points(plan.problem(), plan.design);
  for (std::size_t i = 0; i < is_open.size(); ++i) {
    const int edge = plan.design.spare_links[i].edge;
    const Ledger::SpareEntry& entry = plan.ledger.spare_links()[i];
    const std::string& name = plan.extras.spare_names[i];
    spares.rows.push_back({shape_in_input(plan, edge),
                           {name, plan.problem().edge(edge).id, ring_value(entry.ring),
                            entry.type ? Value(plan.problem().link_types(0)[*entry.type].name) : Value(),
                            map.edge_kinds[edge], map.street_names[edge], entry.length,
                            rounded_value(entry.cost + entry.trench_cost), entry.trench_cost},
                           name});
    if (!is_open[i]) continue;
    const MeasuredLine line(map.edge_shapes[edge]);
    points.rows.push_back({plan.town->frame.to_input({line.at(line.length() / 2)}),
                           {name, ring_value(entry.ring), map.street_names[edge]},
                           name});
  }
  add_year_column(spares, plan.extras.years.spare_links);
  layers.push_back(std::move(spares));
  layers.push_back(std::move(points));
}

}  // namespace

void add_protection_layers(const FinishedPlan& plan, std::vector<ResultLayer>& layers) {
  const TownProblem& town = plan.town->posed;
  ResultLayer rings{"rings", Geometry::line, {{"ring"}, {"link"}}, {{"ring", 0xf7c9b0, 4.5}}};
  ResultLayer reliable{"reliable_streets",
                       Geometry::line,
                       {{"link"}, {"street"}, {"reason"}, {"cut_load", kNumber}},
                       {{"counts as never cut", 0xf2c94c, 4.5}}};
  ResultLayer& links = layers.front();
  links.columns.insert(links.columns.end(), {{"ring"}, {"cut_load", kNumber}});
  for (int i = 0; i < std::ssize(plan.design.links); ++i) {
    const auto [edge, from, to, level] = plan.design.links[i];
    ResultLayer::Row& row = links.rows[i];
    const Value ring = ring_value(plan.ledger.ring_of(i));
    const Value lost = level == 0 ? rounded_value(plan.ledger.cut_load(i)) : Value();
    row.values.insert(row.values.end(), {ring, lost});
    if (plan.ledger.ring_of(i)) rings.rows.push_back({row.shape, {ring, row.label}, row.label});
    const CutRisk risk = town.cut_risks[edge];
    if (level == 0 && (risk == CutRisk::lead_in || risk == CutRisk::no_way_round))
      reliable.rows.push_back(
          {row.shape, {row.label, town.map.street_names[edge], reliability_reason(risk), lost}, row.label});
  }
  for (std::size_t i = 0; const SpareLink& spare : plan.design.spare_links) {
    const std::string& name = plan.extras.spare_names[i];
    rings.rows.push_back(
        {shape_in_input(plan, spare.edge), {ring_value(plan.ledger.spare_links()[i++].ring), name}, name});
  }
  layers.push_back(std::move(rings));
  layers.push_back(std::move(reliable));
  add_spare_layers(plan, layers);
}

}  // namespace tiernet::geo
