#pragma once

#include <vector>

#include "graph/union_find.hpp"
#include "steiner/reduce/reduction.hpp"

namespace tiernet::steiner {

/// Collects changes to an instance and then builds the smaller one. It checks none of them for validity.
///
/// Each new arc is a path of old arcs and costs their sum, so a cut of the old instance, with its dual
/// value, carries over to the new one.
class Rewrite {
 public:
  explicit Rewrite(const Instance& instance);

  bool alive(int arc) const { return dead_[arc] == 0; }
  bool is_terminal(int node) const { return terminal_[node] != 0; }
  /// How many arcs have been removed, fixed, moved or bypassed.
  int changes() const { return changes_; }

  void remove(int arc);
  void make_terminal(int node) { terminal_[node] = 1; }
  /// Pays for the arc and merges its head into its tail. The head's other arcs in, and its groups' other
  /// arcs, are removed.
  void fix(int arc);
  void start_at_root(int arc);
  /// Joins each arc into the node with the one arc out that does not lead back. There must be one at most.
  void bypass(int node);

  Reduction finish();

 private:
  int continuation(int arc) const;

  const Instance& instance_;
  std::vector<char> dead_;
  std::vector<char> from_root_;
  std::vector<char> terminal_;
  std::vector<char> bypassed_;
  std::vector<int> fixed_;
  UnionFind merged_;
  int changes_ = 0;
};

}  // namespace tiernet::steiner
