// The dataset has a node for each source, each far end of a link, and each busbar. Its components carry the
// plan's names in the attribute `name`, which power-grid-model passes over.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/json/json_document.hpp"
#include "plan/physics/power.hpp"

namespace tiernet::geo {
namespace {

class GridModel {
 public:
  explicit GridModel(const Network& network)
      : network_(network), ledger_(network.ledger), flow_(load_flow(network)) {}

  std::string write() {
    constexpr double kStiffSource = 1e14;  // Its short-circuit power, in VA.
    for (const int root : network_.problem.spec().roots)
      add("source", "",
          fmt::format(R"("node": {}, "status": 1, "u_ref": 1.0, "sk": {})", bus(root, 0), kStiffSource));
    for (int i = 0; i < std::ssize(ledger_.links()); ++i)
      add_line(network_.extras.link_names[i], network_.design.links[i], network_.product_of(i), true);
    for (int i = 0; const SpareLink& spare : network_.design.spare_links) {
      add_line(network_.extras.spare_names[i], {spare.edge, spare.from, spare.to, 0},
               network_.spare_product(i), false);
      ++i;
    }
    for (int i = 0; i < std::ssize(ledger_.facilities()); ++i) add_transformer(i);
    add_loads();

    std::string data;
    for (const auto& [component, rows] : rows_)
      data += fmt::format("{}\n    \"{}\": [{}\n    ]", data.empty() ? "" : ",", component, rows);
    return fmt::format(
        "{{\n  \"version\": \"1.0\",\n  \"type\": \"input\",\n  \"is_batch\": false,\n  \"attributes\": "
        "{{}},\n"
        "  \"data\": {{{}\n  }}\n}}\n",
        data);
  }

 private:
  int add(const std::string& component, const std::string& name, const std::string& attributes) {
    std::string& rows = rows_[component];
    rows += fmt::format("{}\n      {{\"id\": {}, {}{}}}", rows.empty() ? "" : ",", ++last_id_, attributes,
                        name.empty() ? "" : ", \"name\": " + json_string(name));
    return last_id_;
  }

  double voltage(int level) const { return network_.rules.levels[level].voltage; }

  int bus(int node, int level) {
    const auto [entry, is_new] = buses_.try_emplace({node, level});
    if (is_new)
      entry->second =
          add("node", network_.problem.node(node).id, fmt::format(R"("u_rated": {})", voltage(level)));
    return entry->second;
  }

  std::string ends(int from_node, int from_level, int to_node, int to_level, bool is_closed = true) {
    const int from = bus(from_node, from_level), to = bus(to_node, to_level);
    return fmt::format(R"("from_node": {}, "to_node": {}, "from_status": 1, "to_status": {:d})", from, to,
                       is_closed);
  }

  void add_line(const std::string& name, const TreeLink& link, const LinkProduct& cable, bool is_closed) {
    constexpr double kLeastOhms = 1e-6;  // A line without impedance has no admittance to put in a matrix.
    const std::complex<double> impedance = impedance_of(cable, network_.problem.edge(link.edge).length);
    add("line", name,
        fmt::format(R"({}, "r1": {}, "x1": {}, "c1": 0, "tan1": 0, "i_n": {})",
                    ends(link.from, link.level, link.to, link.level, is_closed),
                    std::max(impedance.real(), kLeastOhms), impedance.imag(), cable.size * cable.runs));
  }

  // It is a Dyn5 with one tap, whose size is what lifts its busbar to the level's voltage at the design load.
  void add_transformer(int i) {
    const auto [node, level] = network_.design.facilities[i];
    const LoadFlow::Transformer& transformer = flow_.transformers[i];
    const std::optional<int> feeder = ledger_.facilities()[i].feed.link;
    const double upper = feeder ? std::abs(flow_.voltages[*feeder]) : voltage(level - 1);
    const double tap = voltage(level - 1) - upper * voltage(level) / std::abs(transformer.open_voltage);
    add("transformer", network_.extras.facility_names[i],
        fmt::format(
            R"({}, "u1": {}, "u2": {}, "sn": {}, "uk": {}, "pk": {}, "i0": 0, "p0": 0, "winding_from": 2, )"
            R"("winding_to": 1, "clock": 5, "tap_side": 0, "tap_pos": -1, "tap_min": -1, "tap_max": 1, )"
            R"("tap_nom": 0, "tap_size": {})",
            ends(node, level - 1, node, level), voltage(level - 1), voltage(level), transformer.rating,
            transformer.product.uk_percent / 100,
            transformer.rating * transformer.product.load_loss_percent / 100, std::max(tap, 0.0)));
  }

  void add_loads() {
    const double tan_phi = std::tan(std::acos(network_.rules.power.cos_phi));
    const std::vector<double> loads = loads_at_source_peak(network_);
    for (int i = 0; const auto& customer : ledger_.customers()) {
      const double watts = 1000 * loads[i++];
      if (!customer.level) continue;
      add("sym_load", network_.problem.node(customer.node).id,
          fmt::format(R"("node": {}, "status": 1, "type": 0, "p_specified": {}, "q_specified": {})",
                      bus(customer.node, *customer.level), watts, watts * tan_phi));
    }
  }

  const Network& network_;
  const Ledger& ledger_;
  LoadFlow flow_;
  std::map<std::string, std::string> rows_;   // By component.
  std::map<std::pair<int, int>, int> buses_;  // By node and level.
  int last_id_ = 0;
};

}  // namespace

std::string power_grid_model(const Network& network) {
  return GridModel(network).write();
}

}  // namespace tiernet::geo
