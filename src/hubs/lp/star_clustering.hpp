// Access stars with no pair revenues: z(i, h) is a column, with z(i, h) <= y(h) as cuts.
#pragma once

#include "hubs/lp/master.hpp"

namespace tiernet::hubs {

class StarClustering : public Clustering {
 public:
  StarClustering(const Instance& instance, Master& master);

  mip::Constraint express(MasterRow row) override;
  void read(MasterPoint& point) const override;
  void separate(const MasterPoint& point, std::vector<MasterRow>& cuts) const override;
  std::vector<Cluster> round(const MasterPoint& point) const override;
  mip::Pricer* pricer() override { return nullptr; }

 private:
  const Instance& instance_;
  Square<int> column_;  // `[node][hub]`, or -1.
};

}  // namespace tiernet::hubs
