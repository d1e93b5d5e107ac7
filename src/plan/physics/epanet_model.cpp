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

  std::string pump_of(int link) {
    constexpr double kReturnPressure = 2;  // In bar. Only differences matter.
    const TreeLink& first = network_.design.links[link];
    const auto [entry, is_new] = pumps_.try_emplace({first.from, first.level});
    if (!is_new) return entry->second;
    const std::optional<int> facility = ledger_.links()[link].feed.facility;
    entry->second =
        facility ? network_.extras.facility_names[*facility] : fmt::format("Source{}", ++sources_);
    reservoirs_ += fmt::format("{0}_S {1:.4f} ;{3}\n{0}_R {2:.4f} ;{3}\n", entry->second,
                               metres_of_head(kReturnPressure + network_.rules.heat.pump_head),
                               metres_of_head(kReturnPressure), place(entry->second, first.from));
    return entry->second;
  }

  // A junction has the name of the link that ends at it.
  void add_link(int i) {
    constexpr double kLeastLength = 0.01, kLeastRoughness = 1e-6;  // EPANET refuses 0.
    const auto& link = ledger_.links()[i];
    const std::string& name = network_.extras.link_names[i];
    const std::string start = link.feed.link ? network_.extras.link_names[*link.feed.link] : pump_of(i);
    junctions_ += fmt::format("{0}_S 0 {1:.8f} ;{3}\n{0}_R 0 {2:.8f} ;{3}\n", name, demands_[i],
                              0 - demands_[i], place(name, network_.design.links[i].to));
    const LinkProduct& pipe = network_.product_of(i);
    const std::string figures =
        fmt::format("{} {} {:f} 0 Open ;{}", std::max(link.length, kLeastLength), pipe.size,
                    std::max(network_.rules.heat.roughness, kLeastRoughness), in_quotes(pipe.name));
    for (int run = 0; run < pipe.runs; ++run) {
      const std::string id = run == 0 ? name : fmt::format("{}.{}", name, run + 1);
      pipes_ += fmt::format("{0}_S {1}_S {2}_S {3}\n{0}_R {2}_R {1}_R {3}\n", id, start, name, figures);
    }
  }

  const Network& network_;
  const Ledger& ledger_;
  Hydraulics water_;
  std::vector<double> demands_;                       // In l/s, at the far end of each link.
  std::map<std::pair<int, int>, std::string> pumps_;  // By node and level.
  int sources_ = 0;
  std::string junctions_, reservoirs_, pipes_, coordinates_;
};

}  // namespace

std::string epanet_model(const Network& network) {
  return WaterModel(network).write();
}

}  // namespace tiernet::geo
