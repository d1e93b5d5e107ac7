#include "tree/bounds/curve_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace tiernet::tree {
namespace {

constexpr double kLeastCurveViolation = 1e-7;
constexpr double kLeastWayViolation = 1e-3;
constexpr double kLeastUse = 1e-4;

void keep_if_violated(mip::Constraint cut, std::span<const double> x, double least,
                      std::vector<mip::Constraint>& cuts) {
  if (cut.violation(x) > least) cuts.push_back(std::move(cut));
}

// A load is submodular in its customers, and so is any root of it. With the customers in any order, what each
// adds to those before is therefore a weight for which no set weighs more than its load (Edmonds 1970). The
// order of falling flows gives the deepest cut.
mip::Constraint submodular_cut(const ExactModel& model, int arc, const LoadRule& rule, double exponent,
                               std::span<const double> x) {
  std::vector<CustomerFlow> flows = model.flows[arc];
  std::ranges::stable_sort(flows, std::greater(), [&](const CustomerFlow& flow) { return x[flow.column]; });
  mip::Constraint weighted;
  Draw draw;
  double before = 0;
  for (const CustomerFlow& flow : flows) {
    draw = rule.merge(draw, Draw::of(flow.load));
    const double after = drop_factor(rule.load(draw), exponent);
    weighted.add(flow.column, after - std::exchange(before, after));
  }
  return model.load_row(arc, std::move(weighted), exponent);
}

// The tangent of a convex power of the load, scaled by the class's own column.
mip::Constraint tangent_cut(const SizeClass& each, double exponent, std::span<const double> x) {
  const double share = std::clamp(x[each.load_column] / x[each.column], 0.0, 1.0);
  return {{each.load_column, each.column, each.drop_column},
          {exponent * std::pow(share, exponent - 1), (1 - exponent) * std::pow(share, exponent) - 1e-13, -1},
          -mip::kInfinity,
          0};
}

// Adds to `way` an estimate from below of what the link drops for the customer, in shares of the limit. For
// any threshold, that is the threshold if they take the link, less what the link's class may lie below it.
void add_link_to_way(const LimitedArc& link, const Catalogue& catalogue, std::span<const SizeClass> classes,
                     const CustomerFlow& flow, std::span<const double> x, mip::Constraint& way) {
  const double exponent = catalogue.drop_exponent();
  const auto drop_at = [&](const SizeClass& each, double load) {
    return link.length * each.size.drop * drop_factor(load, exponent) / widened(catalogue.max_drop());
  };
  // A class counts with its least drop, or with its own column for the drop, whichever is more at this point.
  const auto estimate = [&](double threshold, const auto& add) {
    add(flow.column, threshold);
    for (const SizeClass& each : classes) {
      const double most = drop_at(each, each.most_load);
      const double least = each.has_one_load ? most : drop_at(each, flow.load);
      if (least >= threshold) continue;
      const int share = each.drop_share(exponent);
      const double slope = std::min(most, threshold);
      const bool goes_by_share = share != each.column && slope * x[share] > least * x[each.column];
      add(each.column, (goes_by_share ? 0 : least) - threshold);
      if (goes_by_share) add(share, slope);
    }
  };
  double best = 0;
  double best_value = 0;
  for (const SizeClass& each : classes) {
    for (const double threshold : {drop_at(each, each.most_load), drop_at(each, flow.load)}) {
      double value = 0;
      estimate(threshold, [&](int column, double weight) { value += weight * x[column]; });
      if (value > best_value + 1e-9) std::tie(best, best_value) = std::pair(threshold, value);
    }
  }
  if (best > 0) estimate(best, [&](int column, double weight) { way.add(column, weight); });
}

}  // namespace

void separate_curve_cuts(const LimitedInstance& limited, const ExactModel& model, std::span<const double> x,
                         std::vector<mip::Constraint>& cuts) {
  std::map<std::pair<int, int>, mip::Constraint> ways;  // By terminal and level.
  for (const int index : limited.graph().arcs()) {
    const LimitedArc& arc = limited.arc(index);
    const Catalogue& catalogue = limited.catalogue(arc);
    if (model.flows[index].empty() || x[index] < kLeastUse) continue;
    if (!catalogue.rule().is_plain_sum() && catalogue.feels_load())
      keep_if_violated(submodular_cut(model, index, catalogue.rule(), 1, x), x, kLeastCurveViolation, cuts);
    if (!catalogue.limits_drop()) continue;
    const double exponent = catalogue.drop_exponent();
    if (exponent > 0 && exponent < 1)
      keep_if_violated(submodular_cut(model, index, catalogue.rule(), exponent, x), x, kLeastCurveViolation,
                       cuts);
    for (const SizeClass& each : model.classes[index]) {
      if (exponent > 1 && each.drop_column >= 0 && x[each.column] >= kLeastUse)
        keep_if_violated(tangent_cut(each, exponent, x), x, kLeastCurveViolation, cuts);
    }
    for (const CustomerFlow& flow : model.flows[index]) {
      if (x[flow.column] >= kLeastUse && catalogue.max_drop() > 0)
        add_link_to_way(arc, catalogue, model.classes[index], flow, x, ways[{flow.terminal, arc.level}]);
    }
  }
  for (auto& [customer, way] : ways) {
    way.upper = 1 + 1e-12;
    keep_if_violated(std::move(way), x, kLeastWayViolation, cuts);
  }
}

}  // namespace tiernet::tree
