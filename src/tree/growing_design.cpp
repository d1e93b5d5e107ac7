#include "tree/growing_design.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "tiernet/ledger.hpp"

namespace tiernet::tree {

GrowingDesign::GrowingDesign(const TreeProblem& problem, const TreeDesign& design)
    : problem_(problem),
      levels_(problem.level_count()),
      part_at_(static_cast<std::size_t>(problem.node_count()) * levels_, kAbsent),
      is_dug_(problem.edge_count()),
      has_spare_link_(problem.edge_count()),
      is_entered_(problem.node_count()),
      design_(design) {
  design_.objective = 0;  // So that a design with no parts still has an account.
  const Ledger ledger(problem, design_);
  static_cast<Outcome&>(design_) = {};
  for (int level = 0; level < levels_; ++level) rules_.emplace_back(problem.simultaneity(level));
  for (int i = 0; i < std::ssize(design.links); ++i) {
    const TreeLink& link = design.links[i];
    const int part = add_part({link.to, link.level, link.edge});
    parts_[part].type = ledger.links()[i].type.value_or(kAbsent);
  }
  for (int i = 0; const auto& [node, level] : design.facilities) {
    const int part = add_part({node, level});
    parts_[part].type = ledger.facilities()[i++].type.value_or(kAbsent);
  }
  for (int i = 0; const SpareLink& spare : design.spare_links) {
    is_dug_[spare.edge] = has_spare_link_[spare.edge] = true;
    design_.spare_links[i].type = ledger.spare_links()[i].type;
    ++i;
  }
  // Whatever is drawn on and has no supplier is a source, which finds the start of a trunk path too.
  const auto part_or_source = [&](int node, int level) {
    return part_at(node, level) != kAbsent ? part_at(node, level) : add_part({node, level});
  };
  for (int index = 0, count = part_count(); index < count; ++index) {
    const auto [node, level, edge] = parts_[index].step;
    const int parent = edge == kByFacility
                           ? part_or_source(node, level - 1)
                           : part_or_source(problem.edge(edge).from + problem.edge(edge).to - node, level);
    attach(index, parent);
  }
  for (const int root : problem.spec().roots) part_or_source(root, 0);
  design_.customers.clear();
  for (const Ledger::CustomerEntry& customer : ledger.customers()) {
    design_.customers.push_back({customer.node, customer.level});
    if (customer.level) add_load(customer.node, part_or_source(customer.node, *customer.level));
  }
  std::ranges::sort(design_.customers, {}, &TreeCustomer::node);
  for (const auto& [node, level] : design_.customers) {
    if (level) update_drops(part_at(node, *level));
  }
}

void GrowingDesign::attach(int part, int parent) {
  parts_[part].parent = parent;
  if (parts_[part].step.edge != kByFacility) links_from_[parent].push_back(part);
}

int GrowingDesign::add_part(const Step& step) {
  parts_.push_back({step});
  links_from_.emplace_back();
  if (step.edge != kByFacility) is_dug_[step.edge] = true;
  if (step.edge != kByFacility || step.level == 0) is_entered_[step.node] = true;
  return part_at_[static_cast<std::size_t>(step.node) * levels_ + step.level] = part_count() - 1;
}

void GrowingDesign::add_load(int customer, int first) {
  bool leaves_level = true;
  for (int index = first; index != kAbsent; index = parts_[index].parent) {
    Part& part = parts_[index];
    part.has_customer = part.has_customer || leaves_level;
    leaves_level = part.step.edge == kByFacility;
    part.draw = rules_[part.step.level].merge(part.draw, Draw::of(problem_.node(customer).load));
  }
}

double GrowingDesign::drop_behind(int index, int skipped) const {
  double most = parts_[index].has_customer ? 0 : -kNoLimit;
  for (const int link : links_from_[index]) {
    if (link != skipped) most = std::max(most, parts_[link].drop_behind + parts_[link].drop);
  }
  return most;
}

void GrowingDesign::update_drops(int first) {
  for (int index = first; index != kAbsent; index = parts_[index].parent) {
    Part& part = parts_[index];
    part.drop = drop_of(part.step, part.type, load_of(part));
    part.drop_behind = drop_behind(index, kAbsent);
  }
}

double GrowingDesign::drop_of(const Step& step, int type, double load) const {
  if (step.edge == kByFacility || type == kAbsent) return 0;
  return link_drop(problem_.link_types(step.level)[type], problem_.edge(step.edge).length, load,
                   problem_.drop_exponent(step.level));
}

// Works on the parts from the customer to the source, new and old.
class GrowingDesign::Pricer {
 public:
  Pricer(const GrowingDesign& grown, Extension& extension)
      : grown_(grown), problem_(grown.problem_), extension_(extension) {
    for (const Step& step : extension.steps) way_.push_back({step});
    for (int index = extension.attachment, below = kAbsent; index != kAbsent;) {
      way_.push_back(grown.parts_[index]);
      way_.back().drop_behind = grown.drop_behind(index, below);  // Off this way only.
      below = std::exchange(index, way_.back().parent);
    }
    const Draw added = Draw::of(problem_.node(extension.customer).load);
    for (const Part& part : way_) {
      const LoadRule& rule = grown.rules_[part.step.level];
      loads_.push_back(rule.load(rule.merge(part.draw, added)));
    }
  }

  bool run() {
    extension_.cost = 0;
    extension_.types.assign(way_.size(), kAbsent);
    if (!pay_for_new_parts()) return false;
    for (std::size_t first = 0, last = 0; last < way_.size(); ++last) {
      if (!choose_type(last)) return false;
      if (way_[last].step.edge != kByFacility) continue;
      if (!keeps_reach(first, last) || !mend_drop(first, last)) return false;
      first = last + 1;
    }
    for (std::size_t at = 0; at < way_.size(); ++at)
      extension_.cost += type_price(at, extension_.types[at], loads_[at]) -
                         type_price(at, way_[at].type, grown_.load_of(way_[at]));
    return true;
  }

 private:
  bool pay_for_new_parts() {
    const std::vector<Step>& steps = extension_.steps;
    for (auto step = steps.begin(); step != steps.end(); ++step) {
      if (step->edge == kByFacility) {
        extension_.cost += problem_.facility_cost(step->node, step->level - 1);
        continue;
      }
      // Only levels above the first can meet an edge or a node again.
      const auto others = std::span(steps.begin(), step->level == steps.front().level ? steps.begin() : step);
      const auto enters_too = [&](const Step& other) {
        return other.node == step->node && other.edge != kByFacility;
      };
      if (problem_.spec().strict_tree && std::ranges::any_of(others, enters_too)) return false;
      const bool is_dug =
          grown_.is_dug(step->edge) || std::ranges::count(others, step->edge, &Step::edge) > 0;
      extension_.cost +=
          problem_.edge(step->edge).cost[step->level] + (is_dug ? 0 : problem_.edge(step->edge).trench_cost);
    }
    return true;
  }

  double type_price(std::size_t at, int type, double load) const {
    const Step& step = way_[at].step;
    if (type == kAbsent) return 0;
    if (step.edge == kByFacility) return problem_.facility_types(step.level - 1)[type].cost;
    return problem_.edge(step.edge).length * type_cost(problem_.link_types(step.level)[type], load);
  }

  template <class Type>
  bool choose_among(std::size_t at, std::span<const Type> types) {
    int& type = extension_.types[at] = way_[at].type;
    if (types.empty() || (type != kAbsent && loads_[at] <= with_tolerance(types[type].capacity))) return true;
    type = cheapest_type(types, loads_[at]);
    return type != kAbsent;
  }

  bool choose_type(std::size_t at) {
    const Step& step = way_[at].step;
    if (step.edge != kByFacility) return choose_among(at, problem_.link_types(step.level));
    return step.level == 0 || (loads_[at] <= with_tolerance(problem_.facility_capacity(step.level - 1)) &&
                               choose_among(at, problem_.facility_types(step.level - 1)));
  }

  // The links of one level are those from `first` up to, but without, `last`.
  bool keeps_reach(std::size_t first, std::size_t last) const {
    double length = 0;
    for (std::size_t at = first; at < last; ++at) length += problem_.edge(way_[at].step.edge).length;
    return length <= with_tolerance(problem_.reach(way_[last].step.level));
  }

  // Thickens links on the way to the worst customer, until none drops too much.
  bool mend_drop(std::size_t first, std::size_t last) {
    const double most = problem_.max_drop(way_[last].step.level);
    while (most != kNoLimit) {
      double worst = 0;
      std::size_t shared_from = first;
      for (std::size_t at = first; at < last; ++at) {
        if (way_[at].drop_behind > worst) shared_from = at;
        worst = std::max(worst, way_[at].drop_behind) + drop(at, extension_.types[at]);
      }
      if (worst <= with_tolerance(most)) break;
      if (!shed_drop(shared_from, last, worst - most)) return false;
    }
    return true;
  }

  double drop(std::size_t at, int type) const { return grown_.drop_of(way_[at].step, type, loads_[at]); }

  // Takes the larger types that shed the most for their price.
  bool shed_drop(std::size_t first, std::size_t last, double excess) {
    const auto types = problem_.link_types(way_[last].step.level);
    std::vector<std::tuple<double, std::size_t, int>> offers;
    for (std::size_t at = first; at < last; ++at) {
      const int now = extension_.types[at];
      for (int type = 0; type < std::ssize(types); ++type) {
        const double shed = types[type].drop < types[now].drop ? drop(at, now) - drop(at, type) : 0;
        if (shed <= 0 || loads_[at] > with_tolerance(types[type].capacity)) continue;
        const double price = type_price(at, type, loads_[at]) - type_price(at, now, loads_[at]);
        offers.emplace_back(price / std::min(shed, excess), at, type);
      }
    }
    std::ranges::sort(offers);
    for (const auto& [price, at, type] : offers) {
      const double shed = drop(at, extension_.types[at]) - drop(at, type);
      if (shed <= 0) continue;
      extension_.types[at] = type;
      excess -= shed;
      if (excess <= 0) return true;
    }
    return false;
  }

  const GrowingDesign& grown_;
  const TreeProblem& problem_;
  Extension& extension_;
  std::vector<Part> way_;
  std::vector<double> loads_;  // With the new customer.
};

bool GrowingDesign::price(Extension& extension) const {
  return Pricer(*this, extension).run();
}

void GrowingDesign::add(const Extension& extension) {
  int last = extension.attachment;
  for (auto step = extension.steps.rbegin(); step != extension.steps.rend(); ++step) {
    if (step->edge == kByFacility) {
      design_.facilities.push_back({step->node, step->level});
    } else {
      design_.links.push_back({step->edge, node_of(last), step->node, step->level});
    }
    const int part = add_part(*step);
    attach(part, last);
    last = part;
  }
  int index = last;
  for (const int type : extension.types) {
    parts_[index].type = type;
    index = parts_[index].parent;
  }
  add_load(extension.customer, last);
  update_drops(last);
  std::ranges::lower_bound(design_.customers, extension.customer, {}, &TreeCustomer::node)->level =
      parts_[last].step.level;
}

TreeDesign GrowingDesign::design() const {
  TreeDesign result = design_;
  const auto size_at = [&](int node, int level) {
    const Part& part = parts_[part_at(node, level)];
    return part.type == kAbsent ? PartSize() : PartSize{part.type, load_of(part)};
  };
  result.link_sizes.clear();
  result.facility_sizes.clear();
  for (const TreeLink& link : result.links) result.link_sizes.push_back(size_at(link.to, link.level));
  for (const auto& [node, level] : result.facilities) result.facility_sizes.push_back(size_at(node, level));
  return result;
}

}  // namespace tiernet::tree
