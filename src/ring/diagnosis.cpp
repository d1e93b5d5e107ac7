#include "ring/diagnosis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/display.hpp"

namespace tiernet::ring {

std::vector<std::string> explain_no_ring(const RingSpec& spec, const Instance& instance) {
  std::vector<std::string> reasons;
  const auto is_stranded = [&](int node) { return instance.incident[node].empty(); };
  const auto is_required = [&](int node) { return instance.required[node] != 0; };
  int required = 0;
  for (int node = 0; node < instance.node_count(); ++node) {
    required += static_cast<int>(is_required(node));
    if (is_required(node) && is_stranded(node)) {
      reasons.push_back(
          fmt::format("node {} is required, but lies on no cycle", in_quotes(spec.nodes[node].id)));
    }
  }
  for (int group = 0; group < instance.members.size(); ++group) {
    const std::string name = in_quotes(spec.groups[group]);
    if (std::ranges::all_of(instance.members[group], is_stranded)) {
      reasons.push_back(fmt::format("no node of group {} lies on a cycle", name));
    } else if (instance.one_per_group && std::ranges::count_if(instance.members[group], is_required) > 1) {
      reasons.push_back(fmt::format("group {} has several required nodes, but a ring holds just one", name));
    }
  }
  if (instance.min_nodes > instance.max_nodes) {
    reasons.push_back(fmt::format("a ring needs at least {} nodes here, but can have at most {}",
                                  instance.min_nodes, instance.max_nodes));
  }
  if (!reasons.empty()) return reasons;

  std::vector<std::string> rules;
  if (required > 0) rules.push_back(counted(required, "required node"));
  if (!spec.groups.empty()) rules.push_back(counted(spec.groups.size(), "group"));
  if (spec.min_nodes > 0) rules.push_back(fmt::format("min_nodes {}", spec.min_nodes));
  if (spec.max_nodes) rules.push_back(fmt::format("max_nodes {}", *spec.max_nodes));
  if (instance.limits_length()) rules.push_back("max_length " + display_amount(spec.max_length));
  if (spec.min_revenue) rules.push_back("min_revenue " + display_amount(*spec.min_revenue));
  return {fmt::format("no cycle of these edges meets all of: {}", fmt::join(rules, ", "))};
}

}  // namespace tiernet::ring
