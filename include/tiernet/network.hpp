// What the problems and designs of every kind have in common. Nodes, edges, groups and demands are named by
// their index.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "tiernet/error.hpp"
#include "tiernet/solving.hpp"

namespace tiernet {

/// As a cost: this link or facility cannot be built.
inline constexpr double kNotAllowed = std::numeric_limits<double>::infinity();
/// As a capacity, a reach or a length: there is none.
inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

/// A problem whose fields have been validated. It never changes.
template <class Spec>
class Validated {
 public:
  /// Throws InputError, naming the field and the cause.
  explicit Validated(Spec spec);

  const Spec& spec() const { return spec_; }
  int node_count() const { return static_cast<int>(spec_.nodes.size()); }
  int edge_count() const { return static_cast<int>(spec_.edges.size()); }
  const auto& node(int index) const { return spec_.nodes[index]; }
  const auto& edge(int index) const { return spec_.edges[index]; }

 private:
  Spec spec_;
};

/// Undirected traffic.
struct Demand {
  int from = 0;
  int to = 0;
  double volume = 0;
};

/// Revenue that two different nodes earn together. It may be negative. Entries for the same nodes add up.
struct Pair {
  int from = 0;
  int to = 0;
  double revenue = 0;
};

struct Link {
  int edge = 0;
  int from = 0;
  int to = 0;
};

/// One path of a demand.
struct Route {
  int demand = 0;
  double volume = 0;
  std::vector<int> edges;  ///< In order, from the demand's `from` to its `to`.
};

/// How a solve ended: the part that all designs share.
struct Outcome {
  Status status = Status::unknown;
  std::optional<double> objective;
  std::optional<double> bound;
  double seconds = 0;
  std::vector<std::string> reasons;  ///< Why the problem is infeasible.
};

struct Violation {
  std::string rule;  ///< A fixed name, such as "unserved-customer".
  std::string message;
};

struct CheckResult {
  double objective = 0;  ///< What the design costs, whatever it claims.
  std::vector<Violation> violations;
};

}  // namespace tiernet
