#include "plan/physics/heat.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tiernet::geo {
namespace {

constexpr double kHeatCapacity = 4.19;  // Of water, in kJ/(kg K).

constexpr double kMetresPerMillimetre = 1e-3;
constexpr double kLaminarBelow = 2000, kTurbulentAbove = 4000;  // Reynolds numbers.

// The friction factor grows as the flow falls, so a square law fitted at full load would be optimistic. This
// power follows smooth pipes exactly, and rough ones from above.
constexpr double kFlowExponent = 1.75;
// Of the pump's head, for laminar flow, which loses a little more than that law.
constexpr double kLaminarAllowance = 0.01;

double mean_temperature(const HeatRules& rules) {
  return (rules.supply_temperature + rules.return_temperature) / 2;
}

// The largest load at which `holds`, which fails for all above it, is true.
template <class Test>
double largest_load(const Test& holds) {
  constexpr int kHalvings = 100;
  double low = 0, high = 1e12;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (low + high) / 2;
    (holds(middle) ? low : high) = middle;
  }
  return low;
}

// The least c for which c * load^kFlowExponent is above the gradient of every turbulent flow up to
// `capacity`. Their ratio falls and then rises with the load, so it is largest at one of the two ends.
double gradient_coefficient(const Hydraulics& water, const LinkProduct& pipe, double capacity) {
  const double least = std::min(capacity, kTurbulentAbove / water.reynolds_number(pipe, 1));
  const auto ratio = [&](double load) { return water.gradient(pipe, load) / std::pow(load, kFlowExponent); };
  return std::max(ratio(least), ratio(capacity));
}

}  // namespace

// The density is a parabola through its values at 20, 60 and 100 degrees, and the viscosity is Vogel's law.
Hydraulics::Hydraulics(const HeatRules& rules)
    : rules_(rules),
      density_(1002.0 - 0.130 * mean_temperature(rules) - 0.00306 * std::pow(mean_temperature(rules), 2)),
      viscosity_(2.414e-5 * std::pow(10, 247.8 / (mean_temperature(rules) + 133.15))) {}

double Hydraulics::volume_flow(double load) const {
  return load / (kHeatCapacity * (rules_.supply_temperature - rules_.return_temperature) * density_);
}

double Hydraulics::velocity(const LinkProduct& pipe, double load) const {
  return volume_flow(load / pipe.runs) /
         (std::numbers::pi / 4 * std::pow(pipe.size * kMetresPerMillimetre, 2));
}

double Hydraulics::reynolds_number(const LinkProduct& pipe, double load) const {
  return velocity(pipe, load) * pipe.size * kMetresPerMillimetre / kinematic_viscosity();
}

// Darcy and Weisbach's law, with Swamee and Jain's friction factor, and a straight line from laminar flow up
// to it.
double Hydraulics::gradient(const LinkProduct& pipe, double load) const {
  if (load == 0) return 0;
  const double reynolds = reynolds_number(pipe, load);
  const double laminar = 64 / std::min(reynolds, kLaminarBelow);
  const double turbulent =
      0.25 / std::pow(std::log10(rules_.roughness / (3.7 * pipe.size) +
                                 5.74 / std::pow(std::max(reynolds, kTurbulentAbove), 0.9)),
                      2);
  const double share = std::clamp((reynolds - kLaminarBelow) / (kTurbulentAbove - kLaminarBelow), 0.0, 1.0);
  return std::lerp(laminar, turbulent, share) * density_ * std::pow(velocity(pipe, load), 2) /
         (2 * pipe.size * kMetresPerMillimetre);
}

double Hydraulics::heat_loss(const LinkProduct& pipe) const {
  return pipe.runs * pipe.heat_loss * 2 * std::max(0.0, mean_temperature(rules_) - rules_.ground_temperature);
}

LevelSizes heat_sizes(const Rules& rules, int level) {
  const HeatRules& heat = rules.heat;
  const LevelRules& own = rules.levels[level];
  const Hydraulics water(heat);
  LevelSizes sizes;
  for (const LinkProduct& pipe : own.products) {
    const double capacity = (1 - own.reserve) * largest_load([&](double load) {
                              return water.gradient(pipe, load) <= heat.max_gradient &&
                                     water.velocity(pipe, load) <= heat.max_velocity;
                            });
    const double lost_kwh = water.heat_loss(pipe) / 1000 * kHoursPerYear * heat.lost_heat_years;
    const double lost_heat = std::round(100 * lost_kwh * heat.lost_heat_price) / 100;
    sizes.links.push_back({pipe.name, capacity, pipe.cost_per_metre + lost_heat, 0,
                           2 * gradient_coefficient(water, pipe, capacity) / kPascalPerBar});
    auto& shares = sizes.shares.emplace_back();
    if (lost_heat > 0) shares.push_back({kLostHeatItem, "", lost_heat});
    sizes.max_drop = (1 - kLaminarAllowance) * (heat.pump_head - heat.customer_pressure);
    sizes.drop_exponent = kFlowExponent;
  }
  for (const FacilityProduct& substation : own.facility_products)
    sizes.facilities.push_back({substation.name, (1 - own.reserve) * substation.size, substation.cost});
  return sizes;
}

Assessment assess_heat(const Network& network) {
  const HeatRules& heat = network.rules.heat;
  const Ledger& ledger = network.ledger;
  const Hydraulics water(heat);
  const std::size_t count = ledger.links().size();
  Assessment found;
  found.reading_name = "Pressure left";
  found.reading_unit = found.reading_column = "bar";
  found.link_use.resize(count);
  found.link_drop.resize(count);
  std::vector<double> gradients(count), velocities(count), lost(count);
  double length = 0, heat_loss = 0, worst = 0;
  for (const int i : ledger.outward_order()) {
    const auto& link = ledger.links()[i];
    const LinkProduct& pipe = network.product_of(i);
    gradients[i] = water.gradient(pipe, link.load);
    velocities[i] = water.velocity(pipe, link.load);
    found.link_use[i] = link.load / link.capacity * (1 - network.level_of(i).reserve);
    found.link_drop[i] = 2 * gradients[i] * link.length / kPascalPerBar;
    lost[i] = found.link_drop[i] + (link.feed.link ? lost[*link.feed.link] : 0);
    worst = std::max(worst, lost[i]);
    length += link.length;
    heat_loss += water.heat_loss(pipe) * link.length / 1000;
    const int node = network.design.links[i].to;
    found.require(network, node, "the pressure gradient", gradients[i], heat.max_gradient, "Pa/m");
    found.require(network, node, "the velocity", velocities[i], heat.max_velocity, "m/s");
    found.require(network, node, "the pressure lost", lost[i], heat.pump_head - heat.customer_pressure,
                  "bar");
  }
  for (int i = 0; const auto& facility : ledger.facilities()) {
    const FacilityProduct* product = network.facility_product(i++);
    found.facility_use.push_back(facility.load / (product ? product->size : facility.capacity));
  }
  double sold = 0;  // In MWh a year.
  for (const auto& customer : ledger.customers()) {
    auto& bar = found.readings.emplace_back();
    if (!customer.level) continue;
    bar = heat.pump_head - (customer.feed.link ? lost[*customer.feed.link] : 0);
    sold += network.problem.node(customer.node).load * heat.full_load_hours / 1000;
  }
  const double lost_per_year = heat_loss * kHoursPerYear / 1000;
  found.link_columns = {{"pa_per_metre", std::move(gradients)}, {"velocity", std::move(velocities)}};
  found.figures = {{"worst_drop_bar", "Worst pressure loss", worst, "bar"},
                   {"pump_head_bar", "Pump head needed", worst + heat.customer_pressure, "bar"},
                   {"losses_kw", "Heat loss", heat_loss, "kW"}};
  if (length > 0 && sold > 0) {
    found.figures.push_back(
        {"losses_percent", "Heat lost in a year", 100 * lost_per_year / (sold + lost_per_year), "%"});
    found.figures.push_back({"linear_heat_density", "Linear heat density", sold / length, "MWh/m a year"});
  }
  return found;
}

}  // namespace tiernet::geo
