#pragma once

#include "core/random.hpp"
#include "mip/branch_and_cut.hpp"
#include "steiner/dual/rows.hpp"
#include "steiner/primal/incumbent.hpp"

namespace tiernet::steiner {

/// Branch and cut on the directed cut model.
class CutModel : public mip::Model {
 public:
  /// Starts from the rows that have a dual. It improves `incumbent`; that and `instance` must outlive it.
  CutModel(const Instance& instance, std::span<const Row> rows, Incumbent& incumbent, Random random);

  void run(long work, const Stop& stop) { driver_.run(work, stop); }
  /// Holds for the solutions that the incumbent still wants.
  Cost bound() const;
  const mip::BranchAndCut& driver() const { return driver_; }

  double cutoff() const override;
  void separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) override;
  void find_solutions(std::span<const double> x, bool whole, const Stop& stop) override;

 private:
  const Instance& instance_;
  Incumbent& incumbent_;
  Random random_;
  long calls_ = 0;
  mip::BranchAndCut driver_;
};

}  // namespace tiernet::steiner
