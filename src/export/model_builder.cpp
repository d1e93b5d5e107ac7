#include "export/model_builder.hpp"

#include <algorithm>

namespace tiernet::exporting {

std::string indexed(std::string_view stem, std::initializer_list<int> indices) {
  std::string name(stem);
  for (const int index : indices) name += "_" + std::to_string(index);
  return name;
}

Terms sum_of(const std::vector<int>& variables, double factor) {
  Terms terms;
  terms.reserve(variables.size());
  for (const int variable : variables) terms.push_back({variable, factor});
  return terms;
}

Terms operator+(Terms left, const Terms& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

ModelBuilder::ModelBuilder() {
  equation("constant", {{variable("one", 0, Domain::binary)}}, 1);
}

void ModelBuilder::grow(std::size_t entries) {
  constexpr std::size_t kMostEntries = 10'000'000;
  entries_ += entries;
  if (entries_ > kMostEntries)
    throw InputError("the model would have more than ten million variables and coefficients");
}

int ModelBuilder::variable(std::string name, double cost, Domain domain) {
  grow(1);
  model_.variables.push_back({std::move(name), cost, domain});
  return static_cast<int>(model_.variables.size()) - 1;
}

void ModelBuilder::at_least(std::string name, Terms terms, double right) {
  for (Term& term : terms) term.factor = -term.factor;
  at_most(std::move(name), std::move(terms), 0 - right);
}

void ModelBuilder::add_row(Row row) {
  std::ranges::sort(row.terms, {}, &Term::variable);
  Terms merged;
  for (const Term& term : row.terms) {
    if (merged.empty() || merged.back().variable != term.variable) merged.push_back({term.variable, 0});
    merged.back().factor += term.factor;
  }
  std::erase_if(merged, [](const Term& term) { return term.factor == 0; });
  if (merged.empty()) {
    if (row.equation ? row.right == 0 : row.right >= 0) return;
    merged = {{kOne}};  // The formats have no empty rows, and this one must stay impossible.
    row.right = 0;
  }
  grow(merged.size());
  row.terms = std::move(merged);
  model_.rows.push_back(std::move(row));
}

Terms ModelBuilder::flows(const std::string& stem, const Candidate& link, double cost, Domain domain,
                          std::vector<Terms>& outflow) {
  const int forward = variable(indexed(stem, {link.edge}) + "f", cost, domain);
  const int back = variable(indexed(stem, {link.edge}) + "b", cost, domain);
  outflow[link.from].insert(outflow[link.from].end(), {{forward, 1}, {back, -1}});
  outflow[link.to].insert(outflow[link.to].end(), {{forward, -1}, {back, 1}});
  return {{forward}, {back}};
}

// Each node that is present sends one unit, which only roots take in.
void ModelBuilder::connect(std::string_view stem, const std::vector<Candidate>& links,
                           const std::vector<int>& present, const std::vector<int>& roots) {
  const std::string name(stem);
  const auto count = static_cast<double>(present.size());
  std::vector<Terms> outflow(present.size());
  for (const Candidate& link : links) {
    at_most(indexed(name + "_needs", {link.edge}),
            flows(name, link, 0, Domain::real, outflow) + Terms{{link.built, 1 - count}}, 0);
  }
  for (int node = 0; node < std::ssize(present); ++node) {
    at_least(indexed(name + "_leaves", {node}),
             outflow[node] + Terms{{present[node], -1}, {roots[node], count}}, 0);
  }
}

std::vector<int> ModelBuilder::one_root(std::string_view stem, const std::vector<int>& present, bool first) {
  const std::string name(stem);
  std::vector<int> roots;
  for (int node = 0; node < std::ssize(present); ++node) {
    roots.push_back(variable(indexed(name, {node}), 0, Domain::binary));
    at_most(indexed(name + "_present", {node}), {{roots[node]}, {present[node], -1}}, 0);
    if (first) at_least(indexed(name + "_first", {node}), sum_of(roots) + Terms{{present[node], -1}}, 0);
  }
  at_most(name + "_once", sum_of(roots), 1);
  return roots;
}

void ModelBuilder::two_links_each(std::string_view stem, const std::vector<Candidate>& links,
                                  const std::vector<int>& present) {
  std::vector<Terms> degree(present.size());
  for (const Candidate& link : links) {
    degree[link.from].push_back({link.built});
    degree[link.to].push_back({link.built});
  }
  for (int node = 0; node < std::ssize(present); ++node)
    equation(indexed(stem, {node}), degree[node] + Terms{{present[node], -2}}, 0);
}

}  // namespace tiernet::exporting
