#include "steiner/exact/cut_credits.hpp"

#include <cassert>
#include <numeric>
#include <utility>

#include "steiner/dual/dual_ascent.hpp"

namespace tiernet::steiner {
namespace {

constexpr std::size_t kMostCreditEntries = 8'000'000;
constexpr long kMostMemberships = 20'000'000;  // Of nodes in cuts. Each may take a Share.
constexpr long kWorkPerCut = 150;
constexpr double kLikelyWorkPerArcAndBatch = 15;
constexpr double kLikelyWorkPerArc = 100;

}  // namespace

CutCredits::CutCredits(const Instance& instance, std::span<const Row> rows, Random& random, const Stop& stop)
    : instance_(instance), dual_(lagrangian_bound(instance, rows)), classes_(instance.terminals.size()) {
  assert(!instance.has_groups());
  std::vector<Cut> cuts;
  // Duals that prove nothing are a worse start than none.
  if (dual_.bound <= 0) dual_ = {0, instance.cost};
  if (dual_.rests_on_rows) {
    for (const Row& row : rows) {
      if (row.is_cut() && row.minus().empty() && row.mean_dual >= 1)
        cuts.push_back({row.arcs, static_cast<Cost>(row.mean_dual)});
    }
  }
  Lists raised;
  std::vector<Cost> rises;
  AscentSettings settings;
  settings.on_cut = [&](std::span<const int> arcs, Cost rise, int) {
    if (raised.item_count() > kMostCreditEntries) return;
    raised.add(arcs);
    rises.push_back(rise);
  };
  work_ += kWorkPerAscentUnit * ascend(instance, dual_, settings, random, stop);
  for (int cut = 0; cut < raised.size(); ++cut) cuts.push_back({raised[cut], rises[cut]});
  price_ = dual_.reduced_cost;
  // Leaving cuts out only weakens the bound.
  cuts.resize(std::min(cuts.size(), kMostCreditEntries / instance.graph.node_count() * kWordBits));
  std::vector<std::vector<Word>> cut_off;
  long memberships = 0;
  for (std::size_t start = 0; start < cuts.size(); start += kWordBits) {
    if (stop.requested()) return;
    const std::size_t size = std::min<std::size_t>(kWordBits, cuts.size() - start);
    cut_off.push_back(cut_off_by(std::span(cuts).subspan(start, size)));
    for (const Word bits : cut_off.back()) memberships += bits != 0 ? std::popcount(bits) : 0;
    if (memberships > kMostMemberships) cuts.resize(start + size);
  }
  list_shares(cuts, cut_off, classify(cuts, cut_off));
}

double CutCredits::likely_work(const Instance& instance, std::span<const Row> rows) {
  const auto cuts =
      static_cast<double>(std::ranges::count_if(rows, [](const Row& row) { return row.mean_dual >= 1; }));
  return instance.graph.arc_count() * (kLikelyWorkPerArc + kLikelyWorkPerArcAndBatch * cuts / kWordBits);
}

// A row names only its arcs, and holds the nodes that they cut off from the root. Bit k says so of cut k.
std::vector<Word> CutCredits::cut_off_by(std::span<const Cut> batch) {
  const Digraph& graph = instance_.graph;
  std::vector<Word> blocked(graph.arc_count(), 0);
  for (std::size_t cut = 0; cut < batch.size(); ++cut) {
    for (const int arc : batch[cut].arcs) blocked[arc] |= Word{1} << cut;
  }
  std::vector<Word> reached(graph.node_count(), 0);
  std::vector<char> is_waiting(graph.node_count(), 0);
  std::vector<int> queue{kRoot};
  reached[kRoot] = ~Word{0};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int node = queue[next];
    is_waiting[node] = 0;
    work_ += 4 * std::ssize(graph.out(node));
    for (const int arc : graph.out(node)) {
      const int head = graph.head(arc);
      const Word fresh = reached[node] & ~blocked[arc] & ~reached[head];
      reached[head] |= fresh;
      if (fresh != 0 && std::exchange(is_waiting[head], 1) == 0) queue.push_back(head);
    }
  }
  const Word in_batch = ~Word{0} >> (kWordBits - batch.size());
  for (Word& bits : reached) bits = ~bits & in_batch;
  return reached;
}

// Returns each cut's class, or -1 if it holds no terminal.
std::vector<int> CutCredits::classify(std::span<const Cut> cuts, std::span<const std::vector<Word>> cut_off) {
  const int terminals = static_cast<int>(instance_.terminals.size());
  std::vector<std::vector<int>> held(cuts.size());
  for (std::size_t batch = 0; batch < cut_off.size(); ++batch) {
    for (int terminal = 0; terminal < terminals; ++terminal) {
      for_each_member({&cut_off[batch][instance_.terminals[terminal]], 1},
                      [&](int cut) { held[batch * kWordBits + cut].push_back(terminal); });
    }
  }
  std::vector<int> order(cuts.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return held[a] < held[b]; });
  std::vector<int> class_of(cuts.size(), -1);
  first_class_.assign(terminals + 1, 0);
  int last = -1;
  for (const int cut : order) {
    if (held[cut].empty()) continue;
    if (last < 0 || held[last] != held[cut]) {
      std::vector<Word> set(classes_.words(), 0);
      for (const int terminal : held[cut]) include(set, terminal);
      classes_.add(set);
      class_dual_.push_back(0);
      ++first_class_[held[cut].front() + 1];
    }
    last = cut;
    class_of[cut] = static_cast<int>(class_dual_.size()) - 1;
    class_dual_.back() += cuts[cut].dual;
    for (const int arc : cuts[cut].arcs) price_[arc] += cuts[cut].dual;
    work_ += kWorkPerCut + std::ssize(cuts[cut].arcs) + 4 * std::ssize(held[cut]);
  }
  std::partial_sum(first_class_.begin(), first_class_.end(), first_class_.begin());
  return class_of;
}

void CutCredits::list_shares(std::span<const Cut> cuts, std::span<const std::vector<Word>> cut_off,
                             std::span<const int> class_of) {
  around_.resize(instance_.graph.node_count());
  std::vector<Cost> sum(class_dual_.size(), 0);
  std::vector<int> met;
  for (const int node : instance_.graph.nodes()) {
    for (std::size_t batch = 0; batch < cut_off.size(); ++batch) {
      for_each_member({&cut_off[batch][node], 1}, [&](int bit) {
        const std::size_t cut = batch * kWordBits + bit;
        if (class_of[cut] < 0 || cuts[cut].dual == 0) return;
        if (sum[class_of[cut]] == 0) met.push_back(class_of[cut]);
        sum[class_of[cut]] += cuts[cut].dual;
        ++work_;
      });
    }
    around_[node].reserve(met.size());
    for (const int in_class : met) around_[node].push_back({in_class, std::exchange(sum[in_class], 0)});
    met.clear();
  }
}

Cost CutCredits::within(TerminalSet set, long& work) const {
  Cost sum = 0;
  for_each_member(set, [&](int terminal) {
    work += 4 + work_per_class() * (first_class_[terminal + 1] - first_class_[terminal]);
    for (int index = first_class_[terminal]; index < first_class_[terminal + 1]; ++index) {
      if (is_subset(classes_[index], set)) sum += class_dual_[index];
    }
  });
  return sum;
}

Cost CutCredits::within_and_around(TerminalSet set, int node, long& work) const {
  Cost sum = 0;
  work += work_per_class() * std::ssize(around_[node]);
  for (const Share& share : around_[node]) {
    if (is_subset(classes_[share.in_class], set)) sum += share.dual;
  }
  return sum;
}

}  // namespace tiernet::steiner
