// Supply and return pipes with water at their mean temperature, on level ground. Each level is a circuit with
// its own pump.
#pragma once

#include "plan/physics/physics.hpp"

namespace tiernet::geo {

inline constexpr double kPascalPerBar = 1e5;

LevelSizes heat_sizes(const Rules& rules, int level);
Assessment assess_heat(const Network& network);
/// EPANET's input file.
std::string epanet_model(const Network& network);

/// The flow in one pipe of a product, by the kW that all its runs carry.
class Hydraulics {
 public:
  explicit Hydraulics(const HeatRules& rules);

  double density() const { return density_; }
  /// In m2/s.
  double kinematic_viscosity() const { return viscosity_ / density_; }
  /// In m3/s.
  double volume_flow(double load) const;

  double velocity(const LinkProduct& pipe, double load) const;
  double reynolds_number(const LinkProduct& pipe, double load) const;
  /// In Pa/m.
  double gradient(const LinkProduct& pipe, double load) const;
  /// In W/m, of supply and return together.
  double heat_loss(const LinkProduct& pipe) const;

 private:
  HeatRules rules_;
  double density_, viscosity_;
};

}  // namespace tiernet::geo
