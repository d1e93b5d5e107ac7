// z(i, h) as columns, with z(i, h) <= y(h) as cuts. In a star they are the access links; a tree or a ring has
// an AccessModel besides.
#pragma once

#include "hubs/lp/access_model.hpp"

namespace tiernet::hubs {

class AssignedClustering : public Clustering {
 public:
  AssignedClustering(const Instance& instance, Master& master);

  mip::Constraint express(MasterRow row) override;
  void read(MasterPoint& point) const override;
  void separate(const MasterPoint& point, Pace& pace, std::vector<MasterRow>& cuts) const override;
  void append_links(const MasterPoint& point, Pace& pace, HubsDesign& design) const override;
  std::vector<Cluster> round(const MasterPoint& point) const override;
  mip::Pricer* pricer() override { return nullptr; }

 private:
  const Instance& instance_;
  Square<int> column_;  // `[node][hub]`, or -1.
  std::optional<AccessModel> access_;
};

}  // namespace tiernet::hubs
