// The integer program for one hub per cluster and no traffic.
//
// y(h) says that h is a hub, and z(i, h) that node i is in its cluster, with z(h, h) = y(h). The backbone has a
// column for each link. Its rows and cuts are written in z, and a Clustering supplies z: as columns of its own for
// stars, or as sums over generated clusters for the other shapes.
#pragma once

#include "hubs/instance.hpp"
#include "hubs/pace.hpp"
#include "mip/model.hpp"

namespace tiernet::hubs {

/// Cuts that are violated by less are not worth adding.
inline constexpr double kLeastViolation = 1e-3;

struct MemberTerm {
  int node = 0;
  int hub = 0;
  double weight = 1;
};

/// A constraint with further terms in z. No z comes twice.
struct MasterRow : mip::Constraint {
  std::vector<MemberTerm> members;

  MasterRow(double least, double most) : mip::Constraint{{}, {}, least, most} {}
};

/// Column h is y(h).
struct Master {
  std::vector<mip::Column> columns;
  std::vector<MasterRow> rows;

  int add(const mip::Column& column) {
    columns.push_back(column);
    return static_cast<int>(columns.size()) - 1;
  }
};

/// A point of the LP.
struct MasterPoint {
  std::span<const double> x;
  Table z;  ///< `[node][hub]`.
};

class Clustering {
 public:
  virtual ~Clustering() = default;
  /// The row in the LP's columns.
  virtual mip::Constraint express(MasterRow row) = 0;
  /// Fills in z.
  virtual void read(MasterPoint& point) const = 0;
  /// Cuts of its own.
  virtual void separate(const MasterPoint& point, std::vector<MasterRow>& cuts) const = 0;
  /// Disjoint clusters near a point, with sorted nodes. For a whole point they cost no more than it.
  virtual std::vector<Cluster> round(const MasterPoint& point) const = 0;
  /// Null if it generates no columns.
  virtual mip::Pricer* pricer() = 0;
};

}  // namespace tiernet::hubs
