#include "core/validation.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_set>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "core/node_index.hpp"

namespace tiernet::validation {
namespace {

// The error, placed inside an entry of a list.
Note in_entry(const InputError& error, std::string_view list, int entry) {
  Note note = error.note();
  std::string& field = note.origin.field;
  field = fmt::format("{}[{}]{}{}", list, entry, field.empty() || field.starts_with('[') ? "" : ".", field);
  return note;
}

}  // namespace

void finite(double value, std::string_view field) {
  if (!std::isfinite(value))
    throw InputError(fmt::format("{} is {}, but must be a finite number", field, value));
  if (std::abs(value) <= kLargestAmount) return;
  throw InputError(
      fmt::format("{} is {}, beyond the limit of {:g}; use a larger unit, and null for what is not allowed",
                  field, value, kLargestAmount));
}

void ceiling(double value, std::string_view field) {
  if (!(value >= 0)) throw InputError(fmt::format("{} is {}, but must be a number, 0 or more", field, value));
}

void amount(double value, std::string_view field) {
  if (!std::isfinite(value) || value < 0) {
    throw InputError(fmt::format("{} is {}, but must be a finite number, 0 or more", field, value));
  }
  finite(value, field);
}

void at_most(std::size_t count, std::size_t most, std::string_view things) {
  if (count > most)
    throw InputError(
        Note{"too-large", fmt::format("there are {} {}, but the limit is {}", count, things, most)});
}

void whole_amount(double value, std::string_view field) {
  amount(value, field);
  if (value != std::floor(value))
    throw InputError(fmt::format("{} is {}, but must be a whole number", field, value));
}

void index(int value, std::size_t count, std::string_view field, std::string_view thing) {
  if (value < 0 || static_cast<std::size_t>(value) >= count) {
    throw InputError(fmt::format("{} names {} {}, but there are {} {}s", field, thing, value, count, thing));
  }
}

void position(std::optional<double> x, std::optional<double> y) {
  finite(x.value_or(0), "x");
  finite(y.value_or(0), "y");
}

void total_cost(double total) {
  if (total <= kLargestAmount) return;
  throw InputError(
      fmt::format("the costs add up to {:g}, above the limit of {:g}; use a larger unit, and null for what "
                  "is not allowed",
                  total, kLargestAmount));
}

void each(std::string_view list, std::size_t count, const std::function<void(int)>& test) {
  int entry = 0;
  try {
    for (; entry < static_cast<int>(count); ++entry) test(entry);
  } catch (const InputError& error) {
    throw InputError(in_entry(error, list, entry));
  }
}

void each_node(const NetworkView& network, const std::function<void(int)>& test) {
  at_most(network.node_count, kMostNodes, "nodes");
  NodeIndex ids(network.node_count);
  int node = 0;
  try {
    for (; node < network.node_count; ++node) {
      if (!ids.add(network.id(node))) throw InputError("an earlier node has the same id");
      test(node);
    }
  } catch (const InputError& error) {
    Note note = in_entry(error, "nodes", node);
    note.origin.id = network.id(node);
    throw InputError(std::move(note));
  }
}

void each_edge(const NetworkView& network, const std::function<void(int)>& test) {
  at_most(network.edge_count, kMostEdges, "edges");
  each("edges", network.edge_count, [&](int edge) {
    const auto [from, to] = network.ends(edge);
    index(from, network.node_count, "from");
    index(to, network.node_count, "to");
    test(edge);
  });
}

void groups(const std::vector<std::string>& names, const std::vector<int>& members) {
  std::unordered_set<std::string_view> seen;
  each("groups", names.size(), [&](int group) {
    if (!seen.insert(names[group]).second) throw InputError("an earlier group has the same name");
    if (members[group] == 0) throw InputError(in_quotes(names[group]) + " has no node");
  });
}

double demands(const std::vector<Demand>& list, std::size_t places, std::string_view place) {
  double total = 0;
  each("demands", list.size(), [&](int entry) {
    index(list[entry].from, places, "from", place);
    index(list[entry].to, places, "to", place);
    amount(list[entry].volume, "volume");
    total += list[entry].volume;
  });
  if (total > 1e15) throw InputError("the demands' volumes add up to more than 1e15; use a larger unit");
  return total;
}

double pairs(const std::vector<Pair>& list, std::size_t nodes) {
  double total = 0;
  each("pairs", list.size(), [&](int entry) {
    const Pair& pair = list[entry];
    index(pair.from, nodes, "from");
    index(pair.to, nodes, "to");
    if (pair.from == pair.to) throw InputError("from and to must be different nodes");
    finite(pair.revenue, "revenue");
    total += std::abs(pair.revenue);
  });
  return total;
}

}  // namespace tiernet::validation
