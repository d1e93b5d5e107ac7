#pragma once

#include "mip/model.hpp"
#include "protection/master.hpp"

namespace tiernet::protection {

/// Prices cycles as rings: a link costs its price, and a chord's worth is a revenue for the pair of its ends.
/// Annealing from the cycles in use comes first, and the exact ring search only when that finds nothing.
class CyclePricer : public mip::Pricer {
 public:
  /// Without `proves`, it gives up where annealing does, and proves nothing.
  CyclePricer(const Instance& instance, CyclePool& pool, Master& master, bool proves, std::uint64_t seed);

  /// No design with a cycle costs less than `proved_bound` plus the cycle's reduced cost at these prices.
  const Prices& proved_prices() const { return proved_prices_; }
  double proved_bound() const { return proved_bound_; }

 private:
  void enter(std::span<const int>) override {}
  bool allows(int) const override { return true; }
  Proof price(const mip::LinearProgram& lp, bool with_costs, const Stop& stop,
              std::vector<mip::NewColumn>& columns) override;
  std::optional<std::array<int, 2>> split(std::span<const double>) override { return std::nullopt; }

  const Instance& instance_;
  CyclePool& pool_;
  Master& master_;
  bool proves_;
  Random random_;
  Prices proved_prices_;
  double proved_bound_ = -kNoLimit;
  long rounds_ = 0;
};

}  // namespace tiernet::protection
