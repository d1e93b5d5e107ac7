#pragma once

#include "core/random.hpp"
#include "mesh/instance.hpp"

namespace tiernet::mesh {

/// Designs by routing one demand after another at its marginal cost, within the capacities that are left, and
/// improves them by taking up the demands on a link or at a node and routing them again.
class Router {
 public:
  Router(const Instance& instance, MeshRecord& record, std::uint64_t seed);

  /// Starts anew, with the hubs and links that the guide favours. False if some demand found no room.
  bool construct(const Guide& guide, const Stop& stop);
  /// Starts from a design that keeps the capacities.
  void adopt(std::vector<int> hubs, std::vector<std::vector<Path>> paths);
  /// Tries about this many reroutings of a demand, and records the best design met.
  void improve(long reroutings, const Stop& stop);

  const std::vector<int>& hubs() const { return hubs_; }
  std::vector<int> links() const;

 private:
  void choose_hubs(std::vector<int> hubs);
  void carry(int traffic, int sign);
  bool route(int traffic, double build_share, int banned, const Guide* guide);
  std::vector<int> demands_near(int edge, bool whole_node) const;
  void record_design();

  const Instance& instance_;
  MeshRecord& record_;
  Random random_;
  PathTree tree_;
  std::vector<int> hubs_;
  std::vector<std::vector<Path>> paths_;
  std::vector<double> load_;
  std::vector<int> users_;
  double cost_ = 0;
};

}  // namespace tiernet::mesh
