#include "hubs/lp/master_search.hpp"

#include "hubs/lp/backbone_model.hpp"
#include "hubs/lp/column_clustering.hpp"
#include "hubs/lp/star_clustering.hpp"
#include "mip/branch_and_cut.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kMostMasterNodes = 600;
constexpr int kMostNodesUnderFullBackbone = 120;
constexpr long kMasterWorkByTurn = 300'000;
constexpr int kPointsBySuggestion = 16;

// What the masters of one problem share.
struct MasterContext {
  const Instance& instance;
  const Suggest& suggest;
  Record& record;
  Pace& pace;
  std::optional<ClusterSearch> pricing;  // None where the stars have columns of their own.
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

// The search for one range of numbers of clusters.
class MasterSearch : private mip::Model {
 public:
  MasterSearch(MasterContext& context, Range counts)
      : MasterSearch(context, counts,
                     hub_columns_and_cover_rows(context.instance, counts,
                                                context.instance.has_backbone() || !context.pricing)) {}

  double bound() const { return driver_->bound(); }
  bool finished() const { return driver_->finished(); }

  void take_turn() {
    const long before = driver_->work();
    driver_->run(kMasterWorkByTurn, context_.pace.stop());
    context_.pace.spend(8 * (driver_->work() - before));
  }

 private:
  MasterSearch(MasterContext& context, Range counts, Master master)
      : context_(context), instance_(context.instance), backbone_(instance_, counts, master) {
    mip::Tactics tactics;
    if (context.pricing) {
      clustering_ = std::make_unique<ColumnClustering>(instance_, *context.pricing, counts.max, master);
      tactics.typical_cost = typical_link_cost(instance_);
    } else {
      clustering_ = std::make_unique<StarClustering>(instance_, master);
    }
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
    clustering_->separate(point, rows);
    separate_backbone(backbone_, point, rounds_++, context_.pace, rows);
    for (MasterRow& row : rows) {
      double level = 0;
      for (const MemberTerm& term : row.members) level += term.weight * point.z[term.node][term.hub];
      for (std::size_t entry = 0; entry < row.columns.size(); ++entry)
        level += row.weights[entry] * x[row.columns[entry]];
      if (std::max(row.lower - level, level - row.upper) > kLeastViolation / 2)
        cuts.push_back(clustering_->express(std::move(row)));
    }
  }

  void find_solutions(std::span<const double> x, bool whole, const Stop& /*stop*/) override {
    if (!whole && (!context_.suggest || points_++ % kPointsBySuggestion != 0)) return;
    HubsDesign design;
    design.clusters = clustering_->round(read(x));
    if (!whole) return context_.suggest(design.clusters);
    design.links = backbone_.links(x);
    for (const Cluster& cluster : design.clusters) {
      const Network access = cheapest_build(instance_, {kAccess, cluster.nodes, cluster.hubs}, context_.pace);
      design.links.insert(design.links.end(), access.links.begin(), access.links.end());
    }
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

}  // namespace

bool suits_master_search(const Instance& instance) {
  const int most =
      instance.backbone().topology == Topology::full ? kMostNodesUnderFullBackbone : kMostMasterNodes;
  return instance.single_hub() && !instance.has_traffic() && instance.node_count <= most;
}

void search_master(const Instance& instance, const Suggest& suggest, Record& record, Pace& pace) {
  MasterContext context{instance, suggest, record, pace, {}};
  if (instance.access().topology != Topology::star || instance.has_pairs())
    context.pricing.emplace(instance, pace);
  // A full backbone's rows are linear only for a known number of hubs.
  const Range counts = instance.cluster_count;
  std::vector<std::unique_ptr<MasterSearch>> searches;
  if (instance.backbone().topology != Topology::full)
    searches.push_back(std::make_unique<MasterSearch>(context, counts));
  for (int count = counts.min; instance.backbone().topology == Topology::full && count <= counts.max; ++count)
    searches.push_back(std::make_unique<MasterSearch>(context, Range{count, count}));
  double finished_bound = kNotAllowed;
  while (!pace.stop().requested() && !record.settled()) {
    std::erase_if(searches, [&](const auto& search) {
      if (search->finished()) finished_bound = std::min(finished_bound, search->bound());
      return search->finished();
    });
    const auto lowest = std::ranges::min_element(searches, {}, &MasterSearch::bound);
    record.offer_search_bound(std::min(finished_bound, searches.empty() ? kNotAllowed : (*lowest)->bound()));
    if (searches.empty()) return;
    (*lowest)->take_turn();
  }
}

}  // namespace tiernet::hubs
