#include "steiner/dual/carry.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/random.hpp"
#include "graph/marks.hpp"

namespace tiernet::steiner {
namespace {

class Carrier {
 public:
  Carrier(const Instance& instance, std::span<const int> fixed, std::span<const Reduction> parts)
      : graph_(instance.graph),
        parts_(parts),
        carried_(parts.size()),
        is_fixed_(graph_.arc_count(), 0),
        bypassed_(graph_.node_count(), 0) {
    for (int part = 0; part < static_cast<int>(parts.size()); ++part) {
      first_arc_.push_back(static_cast<int>(part_of_.size()));
      part_of_.resize(part_of_.size() + parts[part].origins.size(), part);
    }
    heirs_ = Lists::gather(graph_.arc_count(), [&](const auto& put) {
      for (int arc = 0; arc < static_cast<int>(part_of_.size()); ++arc) {
        const auto origins = parts[part_of_[arc]].origins[arc - first_arc_[part_of_[arc]]];
        for (const int origin : origins) {
          put(origin, arc);
          if (origin != origins.back()) bypassed_[graph_.head(origin)] = 1;
        }
      }
    });
    for (const int arc : fixed) is_fixed_[arc] = bypassed_[graph_.head(arc)] = 1;
    in_plus_ = in_minus_ = Marks(static_cast<int>(part_of_.size()));
  }

  std::vector<std::vector<Row>> run(std::span<const Row> rows) {
    for (const Row& row : rows) {
      if (can_carry(row)) carry(row);
    }
    return std::move(carried_);
  }

 private:
  // Minus arcs with several heads are a group's.
  bool can_carry(const Row& row) const {
    if (!row.is_balance && std::ranges::any_of(row.arcs, [&](int arc) { return is_fixed_[arc]; }))
      return false;
    if (row.minus().empty()) return true;
    const int node = graph_.head(row.minus().front());
    return bypassed_[node] == 0 ||
           std::ranges::any_of(row.minus(), [&](int arc) { return graph_.head(arc) != node; });
  }

  void inherit(std::span<const int> origins, Marks& listed, std::vector<int>& arcs) const {
    arcs.clear();
    listed.clear();
    for (const int origin : origins) {
      for (const int arc : heirs_[origin]) {
        if (listed.add(arc)) arcs.push_back(arc);
      }
    }
  }

  // The node may have gained arcs out, or become a terminal, so its row is written anew.
  bool rebuild_balance() {
    const int first = first_arc_[part_of_[minus_.front()]];
    const Instance& part = parts_[part_of_[minus_.front()]].instance;
    const int node = part.graph.head(minus_.front() - first);
    plus_.clear();
    for (const int arc : part.graph.out(node)) plus_.push_back(first + arc);
    return !part.is_terminal(node);
  }

  void carry(const Row& row) {
    inherit(row.plus(), in_plus_, plus_);
    inherit(row.minus(), in_minus_, minus_);
    if (row.is_balance) {
      if (minus_.empty() || !rebuild_balance()) return;
    } else if (!minus_.empty()) {
      std::erase_if(plus_, [&](int arc) { return in_minus_.has(arc); });
      std::erase_if(minus_, [&](int arc) { return in_plus_.has(arc); });
    }
    if ((row.is_cut() ? plus_ : minus_).empty()) return;
    const int plus_count = static_cast<int>(plus_.size());
    std::uint64_t key = row.least;
    for (const int arc : plus_) key += Random(arc).next();
    for (const int arc : minus_) key -= Random(arc).next();
    plus_.insert(plus_.end(), minus_.begin(), minus_.end());
    const int part = part_of_[plus_.front()];
    if (parts_.size() > 1 && std::ranges::any_of(plus_, [&](int arc) { return part_of_[arc] != part; }))
      return;
    // Rows that differed only in removed arcs become one. A collision of keys would move a dual, which is
    // harmless.
    const auto [place, is_new] = known_.try_emplace(key, part, static_cast<int>(carried_[part].size()));
    if (is_new) {
      for (int& arc : plus_) arc -= first_arc_[part];
      carried_[part].push_back({plus_, plus_count, row.least, row.is_balance});
    }
    Row& heir = carried_[place->second.first][place->second.second];
    heir.dual += row.dual;
    heir.mean_dual += row.mean_dual;
  }

  const Digraph& graph_;
  std::span<const Reduction> parts_;
  std::vector<std::vector<Row>> carried_;
  std::vector<int> first_arc_;  // The parts' arcs are numbered through.
  std::vector<int> part_of_;
  Lists heirs_;
  std::vector<char> is_fixed_;
  std::vector<char> bypassed_;  // Or merged into another node.
  Marks in_plus_{0};
  Marks in_minus_{0};
  std::vector<int> plus_;
  std::vector<int> minus_;
  std::unordered_map<std::uint64_t, std::pair<int, int>> known_;
};

}  // namespace

std::vector<std::vector<Row>> carry_rows(const Instance& instance, std::span<const Row> rows,
                                         std::span<const int> fixed, std::span<const Reduction> parts) {
  return Carrier(instance, fixed, parts).run(rows);
}

std::vector<double> carry_point(const Lists& origins, std::span<const double> x) {
  std::vector<double> carried(origins.size(), 1);
  for (int arc = 0; arc < origins.size(); ++arc) {
    for (const int origin : origins[arc]) carried[arc] = std::min(carried[arc], x[origin]);
  }
  return carried;
}

}  // namespace tiernet::steiner
