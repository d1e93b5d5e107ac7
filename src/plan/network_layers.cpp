#include "plan/network_layers.hpp"

#include "gis/geopackage.hpp"
#include "report/design_usage.hpp"

namespace tiernet::geo {
namespace {

using Geometry = GeoPackageWriter::Geometry;
using Value = GeoPackageWriter::Value;
constexpr auto kReal = GeoPackageWriter::Type::real;
constexpr auto kInteger = GeoPackageWriter::Type::integer;

class NetworkWriter {
 public:
  NetworkWriter(const TownProblem& plan, const TreeDesign& design, const LocalFrame& frame)
      : plan_(plan),
        problem_(plan.problem),
        design_(design),
        frame_(frame),
        usage_(design_usage(problem_, design)),
        file_(frame.input_crs()) {}

  std::string write() {
    links();
    facilities();
    customers();
    file_.begin_table("sources", Geometry::point, {{"id"}});
    for (const int root : problem_.spec().roots) file_.add_row(place(root), {problem_.node(root).id});
    file_.begin_table("unserved", Geometry::point, {{"id"}, {"reason"}});
    for (const auto& [id, reason, at] : unserved_customers(plan_, design_))
      file_.add_row(place(at), {id, reason});
    file_.begin_table("repairs", Geometry::point, {{"kind"}});
    for (const auto& [kind, at] : plan_.map.repairs) file_.add_row(place(at), {kind});
    return file_.finish();
  }

 private:
  Line place(const std::optional<Point>& at) const { return at ? frame_.to_input({*at}) : Line{}; }
  Line place(int node) const {
    return place(Point{problem_.node(node).x.value_or(0), problem_.node(node).y.value_or(0)});
  }
  const std::string& level_name(int level) const { return problem_.spec().levels[level]; }

  void links() {
    file_.begin_table("links", Geometry::line,
                      {{"id"},
                       {"from_node"},
                       {"to_node"},
                       {"level"},
                       {"kind"},
                       {"load", kReal},
                       {"length", kReal},
                       {"cost", kReal},
                       {"trench_cost", kReal}});
    for (std::size_t i = 0; const TreeLink& link : design_.links) {
      const TreeEdge& edge = problem_.edge(link.edge);
      const DesignUsage::Link& used = usage_.links[i++];
      Line shape = frame_.to_input(plan_.map.edge_shapes[link.edge]);
      if (link.from != edge.from) std::ranges::reverse(shape);
      file_.add_row(shape, {edge.id, problem_.node(link.from).id, problem_.node(link.to).id,
                            level_name(link.level), plan_.map.edge_kinds[link.edge], used.load, edge.length,
                            edge.cost[link.level] + used.trench_cost, used.trench_cost});
    }
  }

  void facilities() {
    file_.begin_table("facilities", Geometry::point,
                      {{"id"},
                       {"level"},
                       {"kind"},
                       {"load", kReal},
                       {"capacity", kReal},
                       {"customers", kInteger},
                       {"cost", kReal}});
    for (std::size_t i = 0; const auto& [node, level] : design_.facilities) {
      const DesignUsage::Facility& used = usage_.facilities[i++];
      const double capacity = problem_.facility_capacity(level - 1);
      file_.add_row(place(node),
                    {problem_.node(node).id, level_name(level), plan_.map.facility_name(level - 1), used.load,
                     capacity == kNoLimit ? Value{} : capacity, used.customers,
                     problem_.facility_cost(node, level - 1)});
    }
  }

  void customers() {
    file_.begin_table(
        "customers", Geometry::point,
        {{"id"}, {"level"}, {"load", kReal}, {"facility"}, {"distance", kReal}, {"lost_prize", kReal}});
    for (std::size_t i = 0; const auto& [node, level] : design_.customers) {
      const DesignUsage::Customer& used = usage_.customers[i++];
      const Value facility =
          used.facility < 0 ? Value{} : problem_.node(design_.facilities[used.facility].node).id;
      file_.add_row(place(node),
                    {plan_.user_ids[node], level ? level_name(*level) : Value{}, problem_.node(node).load,
                     facility, level ? std::round(used.distance * 100) / 100 : Value{},
                     level ? 0 : problem_.node(node).prize.value_or(0)});
    }
  }

  const TownProblem& plan_;
  const TreeProblem& problem_;
  const TreeDesign& design_;
  const LocalFrame& frame_;
  DesignUsage usage_;
  GeoPackageWriter file_;
};

}  // namespace

std::string network_geopackage(const TownProblem& plan, const TreeDesign& design, const LocalFrame& frame) {
  return NetworkWriter(plan, design, frame).write();
}

}  // namespace tiernet::geo
