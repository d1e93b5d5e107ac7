// The backbone's cuts that need no flows.
#include "graph/union_find.hpp"
#include "hubs/lp/backbone_model.hpp"

namespace tiernet::hubs {
namespace {

class BackboneSeparator {
 public:
  BackboneSeparator(const BackboneModel& model, const MasterPoint& point)
      : model_(model), point_(point), x_(point.x), z_(point.z) {
    for (int node = 0; node < z_.size(); ++node) {
      if (x_[node] > 1e-6) hubs_.push_back(node);
    }
  }

  // A node is linked to a hub in one layer at most.
  void find_overused_hubs() {
    for (int hub = 0; hub < z_.size(); ++hub) {
      for (int other = 0; other < z_.size(); ++other) {
        const double used = model_.links.between(x_, hub, other) + z_[other][hub];
        if (other == hub || used - x_[hub] <= kLeastViolation) continue;
        MasterRow& row = add(used - x_[hub], 0);
        model_.links.add_term(row, hub, other, 1);
        if (model_.links.directed) model_.links.add_term(row, other, hub, 1);
        row.add(hub, -1);
        row.members.push_back({other, hub, 1});
      }
    }
  }

  // For each hub, the node whose hub it reaches least.
  void find_unreached_nodes() {
    for (const int centre : hubs_) {
      std::pair worst{kLeastViolation, -1};
      for (int node = 0; node < z_.size() && x_[centre] > kLeastViolation; ++node) {
        double lack = x_[centre] - z_[node][centre];
        for (const int hub : hubs_) lack -= std::min(link(centre, hub), z_[node][hub]);
        worst = std::max(worst, {lack, node});
      }
      const int node = worst.second;
      if (node < 0) continue;
      MasterRow& row = add(worst.first, 0);
      row.add(centre, 1);
      for (int hub = 0; hub < z_.size(); ++hub) {
        const Table& access = model_.instance.access().cost;
        // Where both are zero, the term that is less likely to grow is taken.
        const bool by_link = link(centre, hub) == z_[node][hub]
                                 ? hub == node || access[node][hub] < access[centre][hub]
                                 : link(centre, hub) < z_[node][hub];
        if (hub != centre && by_link) {
          model_.links.add_term(row, centre, hub, -1);
        } else {
          row.members.push_back({node, hub, -1});
        }
      }
    }
  }

  void find_broken_triangles() {
    for (const int a : hubs_) {
      for (const int b : hubs_) {
        if (b == a) break;
        if (const double excess = x_[a] + x_[b] - link(a, b) - 1; excess > kLeastViolation) {
          MasterRow& row = add(excess, 1);
          for (const int hub : {a, b}) row.add(hub, 1);
          model_.links.add_term(row, a, b, -1);
        }
        std::pair worst{10 * kLeastViolation, -1};
        for (const int apex : hubs_) {
          if (apex != a && apex != b)
            worst = std::max(worst, {link(apex, a) + link(apex, b) - link(a, b) - x_[apex], apex});
        }
        if (worst.second < 0) continue;
        MasterRow& row = add(worst.first, 0);
        for (const int hub : {a, b}) model_.links.add_term(row, worst.second, hub, 1);
        model_.links.add_term(row, a, b, -1);
        row.add(worst.second, -1);
      }
    }
  }

  // Handles are the components of the fractional links.
  void find_blossoms() {
    UnionFind pieces(z_.size());
    for (const int a : hubs_) {
      for (const int b : hubs_) {
        if (link(a, b) > 1e-6 && link(a, b) < 1 - 1e-6) pieces.unite(a, b);
      }
    }
    std::vector<std::vector<int>> handles(z_.size());
    for (const int hub : hubs_) handles[pieces.find(hub)].push_back(hub);
    for (const std::vector<int>& handle : handles) {
      if (handle.size() < 3) continue;
      MasterRow row(-mip::kInfinity, 0);
      int teeth = 0;
      for (const int a : handle) {
        row.add(a, -1);
        for (const int b : hubs_) {
          const bool inside = pieces.find(b) == pieces.find(a);
          if (inside ? a < b : link(a, b) > 0.5) model_.links.add_term(row, a, b, 1);
          teeth += !inside && link(a, b) > 0.5 ? 1 : 0;
        }
      }
      row.upper = (teeth - 1) / 2.0;
      const double violation = row.violation(point_);
      if (teeth % 2 == 1 && violation > kLeastViolation) found_.emplace_back(violation, std::move(row));
    }
  }

  void hand_over_most_violated(std::vector<MasterRow>& cuts) {
    std::stable_sort(found_.begin(), found_.end(),
                     [](const auto& a, const auto& b) { return a.first > b.first; });
    for (int rank = 0; rank < std::min<long>(std::ssize(found_), 5L * z_.size()); ++rank)
      cuts.push_back(std::move(found_[rank].second));
  }

  long work() const {
    return 10L * z_.size() * std::ssize(hubs_) * (model_.topology == Topology::full ? std::ssize(hubs_) : 1);
  }

 private:
  double link(int a, int b) const { return model_.links.value(x_, a, b); }
  MasterRow& add(double violation, double most) {
    return found_.emplace_back(violation, MasterRow(-mip::kInfinity, most)).second;
  }

  const BackboneModel& model_;
  const MasterPoint& point_;
  std::span<const double> x_;
  const Table& z_;
  std::vector<int> hubs_;  // Those that the point uses.
  std::vector<std::pair<double, MasterRow>> found_;
};

}  // namespace

void separate_backbone(const BackboneModel& model, const MasterPoint& point, int round, Pace& pace,
                       std::vector<MasterRow>& cuts) {
  const Topology topology = model.topology;
  if (topology == Topology::none || topology == Topology::star) return;
  BackboneSeparator separator(model, point);
  separator.find_overused_hubs();
  if (topology == Topology::full) {
    separator.find_unreached_nodes();
    separator.find_broken_triangles();
  }
  if (topology == Topology::ring) separator.find_blossoms();
  separator.hand_over_most_violated(cuts);
  pace.spend(separator.work());
  if (topology == Topology::ring || topology == Topology::tree)
    separate_connectivity(model, point, round, pace, cuts);
}

}  // namespace tiernet::hubs
