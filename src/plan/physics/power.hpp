// A balanced three-phase grid with loads of constant power. Each transformer's tap holds its busbar at the
// level's voltage.
#pragma once

#include <complex>

#include "plan/physics/physics.hpp"

namespace tiernet::geo {

LevelSizes power_sizes(const Rules& rules, int level);
Assessment assess_power(const Network& network);
/// The input dataset of power-grid-model, in its JSON format.
std::string power_grid_model(const Network& network);

/// The state of a grid, by a backward-forward sweep. Voltages are between lines, and a current is the power
/// that it carries over that voltage, so the root of three times a line's amperes.
struct LoadFlow {
  using Complex = std::complex<double>;
  struct Transformer {
    Complex current;       ///< On its lower side.
    Complex open_voltage;  ///< What its lower side would have without its own impedance.
    double rating = 0;     ///< In VA.
    FacilityProduct product;
  };

  std::vector<Complex> voltages;  ///< At the far end of each link.
  std::vector<Complex> currents;
  std::vector<Transformer> transformers;
};

LoadFlow load_flow(const Network& network);
/// Of a whole link, in ohms.
std::complex<double> impedance_of(const LinkProduct& cable, double metres);

}  // namespace tiernet::geo
