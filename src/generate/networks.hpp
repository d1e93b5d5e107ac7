// Seeded ring, protection, mesh and hubs problems, most of them after the papers of Thomadsen's thesis. The
// same recipe and seed give the same problem. Each function throws InputError for a recipe that cannot be
// met.
#pragma once

#include <cstdint>
#include <optional>

#include "tiernet/hubs.hpp"
#include "tiernet/mesh.hpp"
#include "tiernet/protection.hpp"
#include "tiernet/ring.hpp"

namespace tiernet {

/// Paper B: revenue on nodes and pairs, and a budget.
struct QuadraticRingRecipe {
  int nodes = 30;
  double length = 1;  ///< The budget, as a multiple of the length of a ring through half the nodes.
  std::optional<int> max_nodes;  ///< A budget in nodes instead.
  std::uint64_t seed = 0;
};
RingSpec generate(const QuadraticRingRecipe& recipe);

/// Paper C: rings with revenue on the pairs inside them.
struct MetroRingsRecipe {
  int nodes = 20;
  int max_cluster_size = 6;
  bool clusters_only = false;
  std::uint64_t seed = 0;
};
HubsSpec generate(const MetroRingsRecipe& recipe);

/// Paper D's unit costs and demands, on a ring with its shortest chords.
struct PCyclesRecipe {
  int nodes = 15;
  std::optional<int> edges;  ///< 1.75 per node by default.
  std::uint64_t seed = 0;
};
ProtectionSpec generate(const PCyclesRecipe& recipe);

/// Paper E: groups round centres that lie far apart.
struct GeneralisedMeshRecipe {
  int nodes = 50;
  int groups = 10;
  std::uint64_t seed = 0;
};
MeshSpec generate(const GeneralisedMeshRecipe& recipe);

/// Paper F.
struct FullFullRecipe {
  int nodes = 15;
  int slack = 1;  ///< How far the clusters' number and size may be from the square root of the nodes.
  bool random_costs = false;
  std::uint64_t seed = 0;
};
HubsSpec generate(const FullFullRecipe& recipe);

/// Paper G.
struct MeshMeshRecipe {
  int nodes = 15;
  int slack = 1;  ///< How far the clusters' size may be from the square root of the nodes.
  std::uint64_t seed = 0;
};
HubsSpec generate(const MeshMeshRecipe& recipe);

/// Labbé, Laporte, Rodríguez-Martín and Salazar's costs, on random points.
struct RingStarRecipe {
  int nodes = 50;
  int alpha = 5;  ///< The ring costs alpha per distance, and access 10 - alpha.
  std::uint64_t seed = 0;
};
HubsSpec generate(const RingStarRecipe& recipe);

/// Random sites under any pair of topologies.
struct SitesRecipe {
  int nodes = 50;
  Topology backbone = Topology::ring;
  Topology access = Topology::star;
  std::optional<int> max_cluster_size;  ///< Twice the square root of the nodes by default.
  int demands = 0;                      ///< Between random pairs.
  std::uint64_t seed = 0;
};
HubsSpec generate(const SitesRecipe& recipe);

}  // namespace tiernet
