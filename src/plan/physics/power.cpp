#include "plan/physics/power.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tiernet::geo {
namespace {

using Complex = LoadFlow::Complex;

constexpr double kKilo = 1000;

// A load of constant power draws its largest current at this share of the level's voltage.
double lowest_voltage(const LevelRules& level) {
  return 1 - level.max_drop_percent / 100;
}

// The most that a transformer takes in for each kVA that it gives out.
double transformer_intake(const LevelRules& level) {
  double uk_percent = level.facility_products.empty() ? FacilityProduct().uk_percent : 0;
  for (const FacilityProduct& product : level.facility_products)
    uk_percent = std::max(uk_percent, product.uk_percent);
  return 1 + uk_percent / 100;
}

// The most kVA that leave a level's busbar for each kW of load, with the losses of all that lies behind it.
double most_kva_per_kw(const Rules& rules, int level) {
  double kva = 1 / rules.power.cos_phi;
  for (int below = level; below < rules.level_count(); ++below) {
    kva /= lowest_voltage(rules.levels[below]);
    if (below > level) kva *= transformer_intake(rules.levels[below]);
  }
  return kva;
}

// One level at a time from the lowest, since a busbar's voltage does not depend on the level above.
class Sweep {
 public:
  /// With `loads`, each customer draws that much at one moment. Without, each part is at its own design load.
  explicit Sweep(const Network& network, std::vector<double> loads = {})
      : network_(network), ledger_(network.ledger), loads_(std::move(loads)) {
    flow_.voltages.resize(ledger_.links().size());
    flow_.currents.resize(ledger_.links().size());
    flow_.transformers.resize(ledger_.facilities().size());
  }

  LoadFlow run() {
    for (int level = network_.rules.level_count() - 1; level >= 0; --level) solve_level(level);
    return std::move(flow_);
  }

 private:
  // A customer at its own peak, or a transformer as if all its customers peaked together.
  struct Sink {
    Ledger::Feed feed;
    Complex power;
  };

  template <class Entry>
  double share_carried(const Entry& part) const {
    return loads_.empty() ? coincidence(part) : 1;
  }

  std::vector<Sink> sinks_on(int level) const {
    const Complex per_kw =
        std::polar(kKilo / network_.rules.power.cos_phi, std::acos(network_.rules.power.cos_phi));
    std::vector<Sink> sinks;
    for (std::size_t i = 0; const auto& customer : ledger_.customers()) {
      const double load = loads_.empty() ? network_.problem.node(customer.node).load : loads_[i++];
      if (customer.level == level) sinks.push_back({customer.feed, per_kw * load});
    }
    for (std::size_t i = 0; i < ledger_.facilities().size(); ++i) {
      if (network_.design.facilities[i].level != level + 1) continue;
      const auto& facility = ledger_.facilities()[i];
      const LoadFlow::Transformer& transformer = flow_.transformers[i];
      sinks.push_back({facility.feed,
                       transformer.open_voltage * std::conj(transformer.current) / share_carried(facility)});
    }
    return sinks;
  }

  void solve_level(int level) {
    constexpr int kMostRounds = 100;
    constexpr double kSettled = 1e-11;
    const double nominal = network_.rules.levels[level].voltage;
    const std::vector<Sink> sinks = sinks_on(level);
    std::vector<int> links;
    for (const int i : ledger_.outward_order()) {
      if (network_.design.links[i].level == level) links.push_back(i);
    }
    for (const int i : links) flow_.voltages[i] = nominal;

    std::vector<Complex> fed;  // By facility.
    for (int round = 0; round < kMostRounds; ++round) {
      fed = sum_currents(links, sinks, nominal);
      if (spread_voltages(links, nominal) <= kSettled * nominal) break;
    }
    for (int i = 0; i < std::ssize(fed); ++i) {
      if (network_.design.facilities[i].level == level) set_transformer(i, fed[i], nominal);
    }
  }

  std::vector<Complex> sum_currents(const std::vector<int>& links, const std::vector<Sink>& sinks,
                                    double nominal) {
    std::vector<Complex> fed(ledger_.facilities().size());
    const auto draw = [&](const Ledger::Feed& feed, Complex current) {
      if (feed.link) {
        flow_.currents[*feed.link] += current;
      } else if (feed.facility) {
        fed[*feed.facility] += current;
      }
    };
    for (const int i : links) flow_.currents[i] = 0;
    for (const auto& [feed, power] : sinks)
      draw(feed, std::conj(power / (feed.link ? flow_.voltages[*feed.link] : nominal)));
    for (const int i : inwards(links)) {
      draw(ledger_.links()[i].feed, flow_.currents[i]);
      flow_.currents[i] *= share_carried(ledger_.links()[i]);
    }
    return fed;
  }

  // Returns the largest change.
  double spread_voltages(const std::vector<int>& links, double nominal) {
    double change = 0;
    for (const int i : links) {
      const std::optional<int> before = ledger_.links()[i].feed.link;
      const Complex voltage =
          (before ? flow_.voltages[*before] : nominal) -
          impedance_of(network_.product_of(i), network_.ledger.links()[i].length) * flow_.currents[i];
      change = std::max(change, std::abs(voltage - flow_.voltages[i]));
      flow_.voltages[i] = voltage;
    }
    return change;
  }

  void set_transformer(int facility, Complex all_peaks, double nominal) {
    const auto& entry = ledger_.facilities()[facility];
    const int level = network_.design.facilities[facility].level;
    LoadFlow::Transformer& transformer = flow_.transformers[facility];
    if (const FacilityProduct* product = network_.facility_product(facility)) {
      transformer.product = *product;
    } else {
      // A facility with a flat price is taken to be just large enough for its capacity.
      const double load = entry.capacity == kNoLimit ? entry.load : entry.capacity;
      transformer.product.size = std::max(1.0, load * most_kva_per_kw(network_.rules, level) *
                                                   transformer_intake(network_.rules.levels[level]));
    }
    transformer.rating = kKilo * transformer.product.size;
    transformer.current = all_peaks * share_carried(entry);
    const double uk = transformer.product.uk_percent, ur = transformer.product.load_loss_percent;
    const Complex impedance =
        Complex(ur, std::sqrt(uk * uk - ur * ur)) / 100.0 * nominal * nominal / transformer.rating;
    transformer.open_voltage = nominal + impedance * transformer.current;
  }

  const Network& network_;
  const Ledger& ledger_;
  std::vector<double> loads_;
  LoadFlow flow_;
};

// In kW. Losses at the design loads would add up peaks that never meet.
double losses_at_source_peak(const Network& network) {
  const LoadFlow flow = Sweep(network, loads_at_source_peak(network)).run();
  double watts = 0;
  for (int i = 0; const Complex current : flow.currents) {
    watts +=
        impedance_of(network.product_of(i), network.ledger.links()[i].length).real() * std::norm(current);
    ++i;
  }
  for (int i = 0; const LoadFlow::Transformer& transformer : flow.transformers) {
    const double busbar = network.rules.levels[network.design.facilities[i++].level].voltage;
    watts += ((transformer.open_voltage - busbar) * std::conj(transformer.current)).real();
  }
  return watts / kKilo;
}

}  // namespace

std::complex<double> impedance_of(const LinkProduct& cable, double metres) {
  return Complex(cable.resistance, cable.reactance) * (metres / kKilo / cable.runs);
}

LoadFlow load_flow(const Network& network) {
  return Sweep(network).run();
}

// A voltage falls by |Z| |I| at most, and |I| is largest where every load sits at the lowest allowed voltage.
LevelSizes power_sizes(const Rules& rules, int level) {
  const LevelRules& own = rules.levels[level];
  const double kva_per_kw = most_kva_per_kw(rules, level), usable = 1 - own.reserve;
  LevelSizes sizes;
  for (const LinkProduct& cable : own.products) {
    const double kva = std::numbers::sqrt3 * own.voltage * cable.size * cable.runs / kKilo;
    const double ohm_per_km = std::hypot(cable.resistance, cable.reactance) / cable.runs;
    sizes.links.push_back({cable.name, usable * kva / kva_per_kw, cable.cost_per_metre, 0,
                           100 * ohm_per_km * kva_per_kw / (own.voltage * own.voltage)});
    sizes.max_drop = own.max_drop_percent;
  }
  for (const FacilityProduct& transformer : own.facility_products) {
    sizes.facilities.push_back({transformer.name,
                                usable * transformer.size / kva_per_kw / transformer_intake(own),
                                transformer.cost});
  }
  return sizes;
}

Assessment assess_power(const Network& network) {
  const LoadFlow flow = load_flow(network);
  const Ledger& ledger = network.ledger;
  Assessment found;
  found.reading_name = "Voltage";
  found.reading_unit = "V";
  found.reading_column = "volts";
  std::vector<double> amperes, worst(network.rules.level_count());
  for (int i = 0; i < std::ssize(ledger.links()); ++i) {
    const TreeLink& link = network.design.links[i];
    const LevelRules& level = network.level_of(i);
    const LinkProduct& cable = network.product_of(i);
    const std::optional<int> before = ledger.links()[i].feed.link;
    const double start = before ? std::abs(flow.voltages[*before]) : level.voltage,
                 end = std::abs(flow.voltages[i]);
    amperes.push_back(std::abs(flow.currents[i]) / std::numbers::sqrt3);
    found.link_use.push_back(amperes.back() / (cable.size * cable.runs));
    found.link_drop.push_back(100 * (start - end) / level.voltage);
    const double drop = 100 * (1 - end / level.voltage);
    worst[link.level] = std::max(worst[link.level], drop);
    found.require(network, link.to, "the voltage drop", drop, level.max_drop_percent, "%");
    found.require(network, link.to, "the current", amperes.back(),
                  (1 - level.reserve) * cable.size * cable.runs, "A");
  }
  for (int i = 0; const LoadFlow::Transformer& transformer : flow.transformers) {
    const int node = network.design.facilities[i++].node;
    const double intake = std::abs(transformer.open_voltage) * std::abs(transformer.current);
    found.facility_use.push_back(intake / transformer.rating);
    found.require(network, node, "the transformer's load", intake / kKilo, transformer.rating / kKilo, "kVA");
  }
  for (const auto& customer : ledger.customers()) {
    auto& volts = found.readings.emplace_back();
    if (customer.level)
      volts = customer.feed.link ? std::abs(flow.voltages[*customer.feed.link])
                                 : network.rules.levels[*customer.level].voltage;
  }
  found.link_columns = {{"amperes", std::move(amperes)}};
  found.figures = {{"worst_drop_percent", "Worst voltage drop", std::ranges::max(worst), "%"},
                   {"losses_kw", "Losses at the sources' peak", losses_at_source_peak(network), "kW"}};
  return found;
}

}  // namespace tiernet::geo
