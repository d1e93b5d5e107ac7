#pragma once

#include "mip/model.hpp"
#include "protection/cycle_diagram.hpp"

namespace tiernet::protection {

/// Prices cycles as rings: a link costs its price, and a chord's worth is a revenue for the pair of its ends.
/// A diagram of all cycles answers that exactly. Without one, annealing from the cycles in use comes first,
/// and the exact ring search only when that finds nothing.
class CyclePricer : public mip::Pricer {
 public:
  /// Without `proves`, it gives up where annealing does, and proves nothing.
  CyclePricer(const Instance& instance, CyclePool& pool, Master& master,
              const std::optional<CycleDiagram>& diagram, bool proves, std::uint64_t seed);

  Proof price(const mip::LinearProgram& lp, bool with_costs, const Stop& stop,
              std::vector<mip::NewColumn>& columns) override;

  /// No design with a cycle costs less than `proved_bound` plus the cycle's reduced cost at these prices.
  const Prices& proved_prices() const { return proved_prices_; }
  double proved_bound() const { return proved_bound_; }

 private:
  void enter(std::span<const int>) override {}
  bool allows(int) const override { return true; }
  std::optional<std::array<int, 2>> split(std::span<const double>) override { return std::nullopt; }

  double price_by_diagram(const Prices& prices);
  double price_by_rings(const mip::LinearProgram& lp, const Prices& prices, const Stop& stop);
  void anneal_rings(const mip::LinearProgram& lp, const Prices& prices, const Stop& stop);
  double search_rings(const Prices& prices, double surcharge, const Stop& stop);

  const Instance& instance_;
  CyclePool& pool_;
  Master& master_;
  const std::optional<CycleDiagram>& diagram_;
  bool proves_;
  Random random_;
  Prices proved_prices_;
  double proved_bound_ = -kNoLimit;
  bool has_rough_proof_ = false;
  long rounds_ = 0;
};

}  // namespace tiernet::protection
