// What the first part of the tree check has traced, for the parts that follow it.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "tiernet/tree.hpp"

namespace tiernet::checking {

inline constexpr int kNone = -1;

/// A node on a level, and what supplies it.
struct SuppliedState {
  int node = 0;
  int level = 0;
  const TreeLink* link = nullptr;  ///< Null for a source or a facility.
  std::optional<int> type{};       ///< As the design states it.
  int parent = kNone;
  bool live = false;  ///< It can be traced back to a source.
};

struct ServedCustomer {
  int node = 0;
  int state = 0;  ///< From which it draws.
};

struct TracedForest {
  std::span<const SuppliedState> states;
  std::span<const int> top_down;  ///< The live states other than sources, each after its parent.
  std::span<const ServedCustomer> served;
  std::span<const SpareLink> spare_links;  ///< Those that lie on their edges.
  std::function<std::string(const SuppliedState&)> supplier_name;
  std::function<std::string(const SpareLink&)> spare_name;
};

}  // namespace tiernet::checking
