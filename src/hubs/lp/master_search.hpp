// Branch and cut, with pricing where the clusters are generated. See master.hpp.
#pragma once

#include <functional>

#include "hubs/bounds/counting.hpp"

namespace tiernet::hubs {

/// Takes clusters near an LP's point, which may leave nodes out.
using Suggest = std::function<void(const std::vector<Cluster>&)>;

enum class ClusterModel {
  assigned,   ///< Columns for z and for the access links. Not for full clusters, nor for pair revenues.
  generated,  ///< A column for each cluster.
};

/// The model that suits the problem. None with traffic or several hubs per cluster, or if the LP is too
/// large.
std::optional<ClusterModel> choose_cluster_model(const Instance& instance);

/// Settles the record, unless it is stopped first or rounding keeps a node from being closed.
void search_master(const Instance& instance, ClusterModel model, const Counts& counts, const Suggest& suggest,
                   Record& record, Pace& pace);

}  // namespace tiernet::hubs
