// One itemised account of a tree design: what each part is, carries, drops and costs. Every output reads it.
#pragma once

#include <optional>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

class Ledger {
 public:
  /// Where a part is supplied from, as indices into `links()` and `facilities()`.
  struct Feed {
    std::optional<int> link;      ///< The link before it on the level that it draws from.
    std::optional<int> facility;  ///< The facility that feeds that level; none on the highest.
  };

  struct LinkEntry {
    Feed feed;
    std::optional<int> type;  ///< An index into its level's catalogue, if there is one.
    double length = 0;
    double load = 0;        ///< With simultaneity.
    double total_load = 0;  ///< The plain sum of its customers' loads.
    double capacity = kNoLimit;
    double drop = 0;
    double cost = 0;         ///< Of the edge and the type, without the trench.
    double trench_cost = 0;  ///< 0 unless it digs.
    bool digs = false;       ///< Of the links in one trench, that of the highest level pays for it.
    int customers = 0;
  };

  struct FacilityEntry {
    Feed feed;
    std::optional<int> type;
    double load = 0;
    double total_load = 0;
    double capacity = kNoLimit;  ///< The lesser of its type's and `facility_capacity`.
    double cost = 0;
    int customers = 0;
  };

  struct CustomerEntry {
    Feed feed;
    int node = 0;
    std::optional<int> level;  ///< None if it is left out.
    double distance = 0;       ///< Along the links of its own level.
    double route_length = 0;   ///< Along the links of all levels.
    double drop = 0;           ///< On its own level.
    double lost_prize = 0;
  };

  struct SpareEntry {
    std::optional<int> type;
    std::optional<int> ring;  ///< An index into `rings()`.
    double length = 0;
    double capacity = kNoLimit;
    double cost = 0;
    double trench_cost = 0;
    bool digs = false;  ///< Only where no link does.
  };

  /// Links and spare links of the highest level, of which any two lie on a cycle. All roots count as one
  /// node.
  struct RingEntry {
    std::vector<int> links, spare_links;  ///< Indices into the design's lists.
    double length = 0;                    ///< Of both.
    double load = 0;  ///< Of all customers served through its links, with simultaneity. Each type holds it.
    double total_load = 0;
    int customers = 0;
  };

  /// The design's indices must be in range. The figures mean something only if it passes `check`. A design
  /// with no objective, links, facilities or customers is no design, and has an empty account.
  Ledger(const TreeProblem& problem, const TreeDesign& design);

  /// In the design's order, like the next two.
  const std::vector<LinkEntry>& links() const { return links_; }
  const std::vector<SpareEntry>& spare_links() const { return spare_links_; }
  const std::vector<FacilityEntry>& facilities() const { return facilities_; }
  /// Those that the design lists, in its order, and then the others.
  const std::vector<CustomerEntry>& customers() const { return customers_; }
  /// The links, each after all those on its way from the supply.
  const std::vector<int>& outward_order() const { return outward_order_; }

  const std::vector<RingEntry>& rings() const { return rings_; }
  /// The ring that a link lies in, as an index into `rings()`.
  std::optional<int> ring_of(int link) const { return ring_of_.empty() ? std::nullopt : ring_of_[link]; }
  /// The plain sum of the loads that a cut of this link takes off the highest level, whether or not its edge
  /// is reliable, and with or without `max_cut_load`. It is 0 on lower levels.
  double cut_load(int link) const { return cut_loads_[link]; }

  /// Of links, spare links, facilities and trenches.
  double build_cost() const { return build_cost_; }
  double lost_prizes() const { return lost_prizes_; }
  /// The plain sum of the served customers' loads.
  double served_load() const { return served_load_; }

 private:
  class Builder;

  std::vector<LinkEntry> links_;
  std::vector<FacilityEntry> facilities_;
  std::vector<CustomerEntry> customers_;
  std::vector<SpareEntry> spare_links_;
  std::vector<RingEntry> rings_;
  std::vector<std::optional<int>> ring_of_;
  std::vector<double> cut_loads_;
  std::vector<int> outward_order_;
  double served_load_ = 0;
  double build_cost_ = 0;
  double lost_prizes_ = 0;
};

}  // namespace tiernet
