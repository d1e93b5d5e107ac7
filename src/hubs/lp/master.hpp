// The integer program for one hub per cluster and no traffic.
//
// y(h) says that h is a hub, and z(i, h) that node i is in its cluster, with z(h, h) = y(h). The backbone has
// a column for each link. Its rows and cuts are written in z, and a Clustering supplies z: as columns of its
// own, or as sums over generated clusters.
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

/// A point of the LP.
struct MasterPoint {
  std::span<const double> x;
  Table z;  ///< `[node][hub]`.
};

/// A constraint with further terms in z. No z comes twice.
struct MasterRow : mip::Constraint {
  std::vector<MemberTerm> members;

  MasterRow(double least, double most) : mip::Constraint{{}, {}, least, most} {}
  double violation(const MasterPoint& point) const;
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

/// Whether each link at a node should start in the LP: it is among the few cheapest.
std::vector<char> cheapest_in_row(const Table& cost, int node);

/// A column for each link of a layer, or in a tree for each arc. A star has none.
class LinkColumns {
 public:
  LinkColumns(const Instance& instance, Layer layer, int priority, Master& master);

  /// Of the link, or of the arc, from a to b.
  double value(std::span<const double> x, int a, int b) const {
    return column_[a][b] < 0 ? 0 : x[column_[a][b]];
  }
  /// In either direction.
  double between(std::span<const double> x, int a, int b) const {
    return value(x, a, b) + (directed ? value(x, b, a) : 0);
  }
  /// A link with no direction is half an arc each way.
  double as_arc(std::span<const double> x, int a, int b) const { return value(x, a, b) / (directed ? 1 : 2); }
  void add_term(MasterRow& row, int a, int b, double weight) const {
    if (column_[a][b] >= 0) row.add(column_[a][b], weight);
  }
  /// For a whole point.
  void append_built(std::span<const double> x, std::vector<HubsLink>& links) const;

  const bool directed;

 private:
  const Instance& instance_;
  Layer layer_;
  Square<int> column_;  // `[tail][head]`, or -1.
};

/// A network for separation, gathered in the order of the arcs' heads.
struct ArcList {
  std::vector<int> tails;
  std::vector<int> heads;
  std::vector<double> capacities;

  void add(int tail, int head, double capacity) {
    if (capacity <= 1e-9) return;
    tails.push_back(tail);
    heads.push_back(head);
    capacities.push_back(capacity);
  }
};

class Clustering {
 public:
  virtual ~Clustering() = default;
  /// The row in the LP's columns.
  virtual mip::Constraint express(MasterRow row) = 0;
  /// Fills in z.
  virtual void read(MasterPoint& point) const = 0;
  /// Cuts of its own. Some may not be violated.
  virtual void separate(const MasterPoint& point, Pace& pace, std::vector<MasterRow>& cuts) const = 0;
  /// Disjoint clusters near a point, with sorted nodes. For a whole point they cost no more than it.
  virtual std::vector<Cluster> round(const MasterPoint& point) const = 0;
  /// The access links of those clusters, for a whole point.
  virtual void append_links(const MasterPoint& point, Pace& pace, HubsDesign& design) const = 0;
  /// Null if it generates no columns.
  virtual mip::Pricer* pricer() = 0;
};

}  // namespace tiernet::hubs
