#pragma once

#include <memory>

#include "mesh/lagrangian.hpp"
#include "mesh/router.hpp"

namespace tiernet::mesh {

/// Branch and bound on hubs and links with the Lagrangian bound, for problems with no capacities. The bound
/// never has to be exact: a part is closed by a margin, or when one layout is left in it.
class LagrangianSearch {
 public:
  LagrangianSearch(const Instance& instance, MeshRecord& record, std::uint64_t seed,
                   bool with_heuristics = true);

  /// Bounds one part, and divides it.
  void step(const Stop& stop);
  bool finished() const { return open_.empty(); }
  /// Holds for every design at or below the record's cutoff; infinite once finished.
  double bound() const;

 private:
  struct Part {
    double bound;
    Choices choices;
    std::shared_ptr<const std::vector<double>> multipliers;  // None if memory is short.
  };

  bool raise_bound(Part& part, const Stop& stop);
  void run_heuristics(const Stop& stop);
  void divide(Part part);

  const Instance& instance_;
  MeshRecord& record_;
  Random random_;
  bool with_heuristics_;
  Lagrangian lagrangian_;
  Router router_;
  std::vector<double> multipliers_;
  std::vector<Part> open_;
  std::size_t most_stored_;
  long parts_seen_ = 0;
  long next_heuristic_work_ = 0;
};

}  // namespace tiernet::mesh
