// EPANET knows water only, so each link is a supply pipe and a return pipe, and each customer draws from the
// one what it gives to the other. Two reservoirs, a pump's head apart, stand for each source and each
// substation.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/display.hpp"
#include "plan/physics/heat.hpp"

namespace tiernet::geo {
namespace {

class WaterModel {
 public:
  explicit WaterModel(const Network& network)
      : network_(network), ledger_(network.ledger), water_(network.rules.heat) {}

  std::string write() {
    constexpr double kEpanetViscosity = 1.0219e-6;  // In m2/s: what EPANET's relative viscosity of 1 means.
    sum_demands();
    for (const int i : ledger_.outward_order()) add_link(i);
    for (int i = 0; i < std::ssize(ledger_.spare_links()); ++i) add_spare(i);
    return fmt::format(
        "[TITLE]\nDistrict heating from Tiernet. Names that end in _S are the supply, and in _R the "
        "return.\n\n"
        "[JUNCTIONS]\n;ID Elevation Demand\n{}\n[RESERVOIRS]\n;ID Head\n{}\n"
        "[PIPES]\n;ID Node1 Node2 Length Diameter Roughness MinorLoss Status\n{}\n"
        "[OPTIONS]\nUNITS LPS\nHEADLOSS D-W\nSPECIFIC GRAVITY {:.5f}\nVISCOSITY {:.5f}\nACCURACY "
        "0.00001\nTRIALS 200\n\n"
        "[COORDINATES]\n;Node X Y\n{}\n[END]\n",
        junctions_, reservoirs_, pipes_, water_.density() / 1000,
        water_.kinematic_viscosity() / kEpanetViscosity, coordinates_);
  }

 private:
  // A substation draws what its customers do.
  void sum_demands() {
    demands_.resize(ledger_.links().size());
    const std::vector<double> loads = loads_at_source_peak(network_);
    for (int i = 0; const auto& customer : ledger_.customers()) {
      const double litres = 1000 * water_.volume_flow(loads[i++]);
      for (Ledger::Feed feed = customer.feed;; feed = ledger_.facilities()[*feed.facility].feed) {
        if (feed.link) demands_[*feed.link] += litres;
        if (!feed.facility) break;
      }
    }
  }

  // The id in a comment lets a reader find the node in the plan's other files.
  std::string place(const std::string& name, int node) {
    const TreeNode& at = network_.problem.node(node);
    coordinates_ += fmt::format("{0}_S {1} {2}\n{0}_R {1} {2}\n", name, at.x.value_or(0), at.y.value_or(0));
    return in_quotes(at.id);
  }

  double metres_of_head(double bar) const {
    constexpr double kGravity = 9.80665;
    return bar * kPascalPerBar / (water_.density() * kGravity);
  }

  std::string pump_at(int node, int level, std::optional<int> facility) {
    constexpr double kReturnPressure = 2;  // In bar. Only differences matter.
    const auto [entry, is_new] = pumps_.try_emplace({node, level});
    if (!is_new) return entry->second;
    entry->second =
        facility ? network_.extras.facility_names[*facility] : fmt::format("Source{}", ++sources_);
    reservoirs_ += fmt::format("{0}_S {1:.4f} ;{3}\n{0}_R {2:.4f} ;{3}\n", entry->second,
                               metres_of_head(kReturnPressure + network_.rules.heat.pump_head),
                               metres_of_head(kReturnPressure), place(entry->second, node));
    return entry->second;
  }

  void add_junction(const std::string& name, int node, int level, double demand) {
    junctions_ += fmt::format("{0}_S 0 {1:.8f} ;{3}\n{0}_R 0 {2:.8f} ;{3}\n", name, demand, 0 - demand,
                              place(name, node));
    if (level == 0) top_junctions_[node] = name;
  }

  void add_pipes(const std::string& name, const std::string& start, const std::string& end,
                 const LinkProduct& pipe, double length, const char* status) {
    constexpr double kLeastLength = 0.01, kLeastRoughness = 1e-6;  // EPANET refuses 0.
    const std::string figures =
        fmt::format("{} {} {:f} 0 {} ;{}", std::max(length, kLeastLength), pipe.size,
                    std::max(network_.rules.heat.roughness, kLeastRoughness), status, in_quotes(pipe.name));
    for (int run = 0; run < pipe.runs; ++run) {
      const std::string id = run == 0 ? name : fmt::format("{}.{}", name, run + 1);
      pipes_ += fmt::format("{0}_S {1}_S {2}_S {3}\n{0}_R {2}_R {1}_R {3}\n", id, start, end, figures);
    }
  }

  // A junction has the name of the link that ends at it.
  void add_link(int i) {
    const auto [edge, from, to, level] = network_.design.links[i];
    const auto& [before, facility] = ledger_.links()[i].feed;
    const std::string& name = network_.extras.link_names[i];
    const std::string start = before ? network_.extras.link_names[*before] : pump_at(from, level, facility);
    add_junction(name, to, level, demands_[i]);
    add_pipes(name, start, name, network_.product_of(i), ledger_.links()[i].length, "Open");
  }

  void add_spare(int i) {
    const std::string& name = network_.extras.spare_names[i];
    const auto junction = [&](int node, const char* end) {
      if (std::ranges::count(network_.problem.spec().roots, node) > 0) return pump_at(node, 0, {});
      if (!top_junctions_.contains(node)) add_junction(name + end, node, 0, 0);
      return top_junctions_[node];
    };
    const std::string start = junction(network_.design.spare_links[i].from, "a");
    const std::string end = junction(network_.design.spare_links[i].to, "b");
    add_pipes(name, start, end, network_.spare_product(i), ledger_.spare_links()[i].length, "Closed");
  }

  const Network& network_;
  const Ledger& ledger_;
  Hydraulics water_;
  std::vector<double> demands_;                       // In l/s, at the far end of each link.
  std::map<std::pair<int, int>, std::string> pumps_;  // By node and level.
  std::map<int, std::string> top_junctions_;          // Those of the highest level, by node.
  int sources_ = 0;
  std::string junctions_, reservoirs_, pipes_, coordinates_;
};

}  // namespace

std::string epanet_model(const Network& network) {
  return WaterModel(network).write();
}

}  // namespace tiernet::geo
