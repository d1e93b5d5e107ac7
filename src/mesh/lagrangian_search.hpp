#pragma once

#include <deque>
#include <memory>

#include "mesh/lagrangian.hpp"
#include "mesh/router.hpp"

namespace tiernet::mesh {

/// Branch and bound on hubs and links with the Lagrangian bound, for problems with no capacities. The bound
/// never has to be exact: a part is closed by a margin, or when one layout is left in it.
class LagrangianSearch {
 public:
  LagrangianSearch(const Instance& instance, MeshRecord& record, std::uint64_t seed, const Stop& stop,
                   bool with_heuristics = true);

  /// Bounds and divides one part, or several on each thread.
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

  // What one thread works with.
  struct Worker {
    Worker(const Instance& instance, MeshRecord& record, std::uint64_t seed, const Stop& stop);

    Random random;
    Lagrangian lagrangian;
    Router router;
    std::vector<double> multipliers;
    long next_heuristic_work = 0;
  };

  std::optional<Part> take_part();
  bool raise_bound(Part& part, double bound_elsewhere, Worker& worker, const Stop& stop) const;
  void run_heuristics(Worker& worker, const Stop& stop) const;
  void divide(Part part, const Worker& worker);

  const Instance& instance_;
  MeshRecord& record_;
  Random random_;
  bool with_heuristics_;
  std::deque<Worker> workers_;
  std::vector<Part> open_;
  std::size_t most_stored_;
  bool is_at_root_ = true;
};

}  // namespace tiernet::mesh
