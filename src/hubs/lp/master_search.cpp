#include "hubs/lp/master_search.hpp"

#include "hubs/lp/assigned_clustering.hpp"
#include "hubs/lp/backbone_model.hpp"
#include "hubs/lp/column_clustering.hpp"
#include "mip/branch_and_cut.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kMostMasterNodes = 600;
constexpr int kMostNodesWithAccessLinks = 300;
constexpr int kMostNodesInCases = 120;
constexpr int kLargestGeneratedRing = 9;
constexpr int kLargestGeneratedTree = 6;
constexpr long kMasterWorkByTurn = 300'000;
constexpr int kPointsBySuggestion = 16;

// What the masters of one problem share.
struct MasterContext {
  const Instance& instance;
  const Suggest& suggest;
  Record& record;
  Pace& pace;
  std::optional<ClusterSearch> pricing;  // Only for generated clusters.
};

Master hub_columns_and_cover_rows(const Instance& instance, Range counts, bool hubs_are_whole) {
  Master master;
  MasterRow count(0, 0);
  for (int node = 0; node < instance.node_count; ++node) {
    count.add(master.add({instance.hub_cost(node), instance.must_be_hub(node) ? 1.0 : 0.0,
                          instance.may_be_hub(node) ? 1.0 : 0.0, hubs_are_whole ? 2 : 0}),
              1);
    MasterRow& cover = master.rows.emplace_back(1, 1);
    for (int hub = 0; hub < instance.node_count; ++hub) cover.members.push_back({node, hub, 1});
  }
  // The number of hubs matters most where clusters are limited in size.
  const bool counts_first = instance.spec.cluster_size.max.has_value();
  count.add(
      master.add({0, static_cast<double>(counts.min), static_cast<double>(counts.max), counts_first ? 4 : 0}),
      -1);
  master.rows.push_back(std::move(count));
  return master;
}

double typical_link_cost(const Instance& instance) {
  double sum = 0;
  for (int node = 0; node < instance.node_count; ++node) {
    const double* row = instance.access().cost[node];
    const double least = *std::min_element(row, row + instance.node_count);
    sum += (least == kNotAllowed ? 0 : least) + std::abs(instance.hub_cost(node));
    for (const Partner& partner : instance.revenues[node])
      sum += std::abs(partner.amount) / instance.node_count;
  }
  return 4 * sum / instance.node_count;
}

// The search for one case.
class MasterSearch : private mip::Model {
 public:
  MasterSearch(MasterContext& context, const MasterCase& covered)
      : MasterSearch(context, covered,
                     hub_columns_and_cover_rows(context.instance, covered.counts,
                                                context.instance.has_backbone() || !context.pricing)) {}

  double bound() const { return driver_->bound(); }
  bool finished() const { return driver_->finished(); }

  void take_turn() {
    const long before = driver_->work();
    driver_->run(kMasterWorkByTurn, context_.pace.stop());
    context_.pace.spend(8 * (driver_->work() - before));
  }

 private:
  MasterSearch(MasterContext& context, const MasterCase& covered, Master master)
      : context_(context), instance_(context.instance), backbone_(instance_, covered, master) {
    mip::Tactics tactics;
    if (context.pricing) {
      clustering_ =
          std::make_unique<ColumnClustering>(instance_, *context.pricing, covered.counts.max, master);
      tactics.typical_cost = typical_link_cost(instance_);
    } else {
      clustering_ = std::make_unique<AssignedClustering>(instance_, master);
    }
    tactics.slack_solves_before_drop = 2;
    tactics.costs_cancel = instance_.has_pairs();
    std::vector<mip::Constraint> rows;
    rows.reserve(master.rows.size());
    for (MasterRow& row : master.rows) rows.push_back(clustering_->express(std::move(row)));
    driver_ = std::make_unique<mip::BranchAndCut>(
        std::move(master.columns), std::move(rows), std::vector<mip::Constraint>(),
        static_cast<mip::Model&>(*this), tactics, clustering_->pricer());
  }

  double cutoff() const override { return context_.record.cutoff(); }

  MasterPoint read(std::span<const double> x) const {
    MasterPoint point{x, Table(instance_.node_count, 0)};
    clustering_->read(point);
    return point;
  }

  void separate(std::span<const double> x, const Stop& /*stop*/,
                std::vector<mip::Constraint>& cuts) override {
    const MasterPoint point = read(x);
    std::vector<MasterRow> rows;
    clustering_->separate(point, context_.pace, rows);
    separate_backbone(backbone_, point, rounds_++, context_.pace, rows);
    for (MasterRow& row : rows) {
      if (row.violation(point) > kLeastViolation / 2) cuts.push_back(clustering_->express(std::move(row)));
    }
  }

  void find_solutions(std::span<const double> x, bool whole, const Stop& /*stop*/) override {
    if (!whole && (!context_.suggest || points_++ % kPointsBySuggestion != 0)) return;
    HubsDesign design;
    const MasterPoint point = read(x);
    design.clusters = clustering_->round(point);
    if (!whole) return context_.suggest(design.clusters);
    design.links = backbone_.built(x);
    clustering_->append_links(point, context_.pace, design);
    context_.record.offer(std::move(design));
  }

  MasterContext& context_;
  const Instance& instance_;
  BackboneModel backbone_;
  std::unique_ptr<Clustering> clustering_;
  std::unique_ptr<mip::BranchAndCut> driver_;
  int rounds_ = 0;
  int points_ = 0;
};

struct OpenCase {
  MasterCase covered;
  double first_bound;
  std::unique_ptr<MasterSearch> search;  // Made when its turn first comes.

  double bound() const { return search ? std::max(first_bound, search->bound()) : first_bound; }
};

// A full backbone's rows are linear only for a known number of hubs, and a star's LP is strong only about a
// known centre.
std::vector<OpenCase> split_into_cases(const Instance& instance, const Counts& counts) {
  const Range all = instance.cluster_count;
  const Topology topology = instance.backbone().topology;
  std::vector<OpenCase> cases;
  if (topology == Topology::full) {
    for (int count = all.min; count <= all.max; ++count)
      cases.push_back({{{count, count}}, counts.bound(instance, {count, count}), {}});
  } else if (topology == Topology::star) {
    for (int centre = 0; centre < instance.node_count; ++centre) {
      bool is_possible = instance.may_be_hub(centre);
      for (int hub = 0; hub < instance.node_count; ++hub)
        is_possible = is_possible && (hub == centre || !instance.must_be_hub(hub) ||
                                      instance.backbone().edge[centre][hub] >= 0);
      if (is_possible) cases.push_back({{all, centre}, -kNotAllowed, {}});
    }
  } else {
    cases.push_back({{all}, -kNotAllowed, {}});
  }
  return cases;
}

}  // namespace

std::optional<ClusterModel> choose_cluster_model(const Instance& instance) {
  const Topology backbone = instance.backbone().topology;
  const Topology access = instance.access().topology;
  const int nodes = instance.node_count;
  const bool has_cases = backbone == Topology::full || backbone == Topology::star;
  if (!instance.single_hub() || instance.has_traffic() ||
      nodes > (has_cases ? kMostNodesInCases : kMostMasterNodes))
    return std::nullopt;
  if (instance.has_pairs() || access == Topology::full) return ClusterModel::generated;
  const int largest_generated = access == Topology::ring ? kLargestGeneratedRing : kLargestGeneratedTree;
  if (access == Topology::star) return ClusterModel::assigned;
  if (instance.cluster_size.max <= largest_generated) return ClusterModel::generated;
  return nodes <= kMostNodesWithAccessLinks ? std::optional(ClusterModel::assigned) : std::nullopt;
}

void search_master(const Instance& instance, ClusterModel model, const Counts& counts, const Suggest& suggest,
                   Record& record, Pace& pace) {
  MasterContext context{instance, suggest, record, pace, {}};
  if (model == ClusterModel::generated) context.pricing.emplace(instance, pace);
  std::vector<OpenCase> cases = split_into_cases(instance, counts);
  double unclosed_bound = kNotAllowed;
  while (!pace.stop().requested() && !record.settled()) {
    std::erase_if(cases, [&](const OpenCase& item) {
      if (item.bound() > record.cutoff() || item.bound() == kNotAllowed) return true;
      const bool finished = item.search && item.search->finished();
      if (finished) unclosed_bound = std::min(unclosed_bound, item.bound());
      return finished;
    });
    const auto lowest = std::ranges::min_element(cases, {}, &OpenCase::bound);
    record.offer_search_bound(std::min(unclosed_bound, cases.empty() ? kNotAllowed : lowest->bound()));
    if (cases.empty()) return;
    if (!lowest->search) lowest->search = std::make_unique<MasterSearch>(context, lowest->covered);
    lowest->search->take_turn();
  }
}

}  // namespace tiernet::hubs
