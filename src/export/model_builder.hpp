#pragma once

#include <initializer_list>
#include <string_view>

#include "export/linear_model.hpp"

namespace tiernet::exporting {

/// "link_3_7".
std::string indexed(std::string_view stem, std::initializer_list<int> indices);
/// The variables, each with the same factor.
Terms sum_of(const std::vector<int>& variables, double factor = 1);
Terms operator+(Terms left, const Terms& right);

/// An edge that the model may build.
struct Candidate {
  int edge = 0;
  int from = 0;
  int to = 0;
  int built = 0;  ///< Its variable.
};

/// Rows may be empty or name a variable twice. Throws InputError as soon as the model is too large.
class ModelBuilder {
 public:
  ModelBuilder();

  /// A variable that is always 1, which carries constants.
  static constexpr int kOne = 0;

  int variable(std::string name, double cost, Domain domain);
  void add_cost(int variable, double cost) { model_.variables[variable].cost += cost; }
  void at_most(std::string name, Terms terms, double right) {
    add_row({std::move(name), std::move(terms), false, right});
  }
  void at_least(std::string name, Terms terms, double right);
  void equation(std::string name, Terms terms, double right) {
    add_row({std::move(name), std::move(terms), true, right});
  }

  /// A flow each way along the link, named after `stem`, and added to each end's outflow less inflow.
  Terms flows(const std::string& stem, const Candidate& link, double cost, Domain domain,
              std::vector<Terms>& outflow);
  /// Joins each node whose variable in `present` is 1 to one whose variable in `roots` is, over built links.
  void connect(std::string_view stem, const std::vector<Candidate>& links, const std::vector<int>& present,
               const std::vector<int>& roots);
  /// Variables of which at most one is 1, at a node that is present. With `first`, at the first such node.
  std::vector<int> one_root(std::string_view stem, const std::vector<int>& present, bool first);
  /// Two built links at each node that is present, and none at any other.
  void two_links_each(std::string_view stem, const std::vector<Candidate>& links,
                      const std::vector<int>& present);

  LinearModel finish() { return std::move(model_); }

 private:
  void add_row(Row row);
  void grow(std::size_t entries);

  LinearModel model_;
  std::size_t entries_ = 0;
};

}  // namespace tiernet::exporting
