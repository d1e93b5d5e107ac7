#include "tree/check_limits.hpp"

#include <algorithm>
#include <cmath>

#include "core/display.hpp"

namespace tiernet::checking {
namespace {

// Orders the types that hold a load, for a design that names none.
std::pair<double, double> preference(const LinkType& type, double load) {
  return {type.cost + type.load_cost * load, type.drop};
}
std::pair<double, double> preference(const FacilityType& type, double /*load*/) {
  return {type.cost, 0};
}

class LimitChecker {
 public:
  LimitChecker(const TreeProblem& problem, const TracedForest& forest, Inspection& inspection)
      : problem_(problem),
        forest_(forest),
        inspection_(inspection),
        load_(forest.states.size()),
        drop_(forest.states.size()) {}

  void run() {
    add_up_loads();
    for (int index = 0; index < static_cast<int>(forest_.states.size()); ++index) {
      if (state(index).link) {
        size_link(index);
      } else if (state(index).level > 0) {
        size_facility(index);
      }
    }
    check_ways([&](int index) { return problem_.edge(state(index).link->edge).length; },
               [&](int level) { return problem_.reach(level); },
               [&](const std::string& customer, const std::string& level, double length, double reach) {
                 inspection_.report("reach",
                                    "the way to customer {} has {} of {} links, {} more than the reach of {}",
                                    customer, display_amount(length), level, display_amount(length - reach),
                                    display_amount(reach));
               });
    check_ways([&](int index) { return drop_[index]; }, [&](int level) { return problem_.max_drop(level); },
               [&](const std::string& customer, const std::string& level, double drop, double most) {
                 inspection_.report(
                     "max-drop",
                     "the {} links on the way to customer {} drop {}, {} more than the max_drop of {}", level,
                     customer, display_amount(drop), display_amount(drop - most), display_amount(most));
               });
  }

 private:
  const SuppliedState& state(int index) const { return forest_.states[index]; }

  // By state: the customers' loads behind it, joined two at a time.
  template <class Join>
  std::vector<double> gather(const Join& join) const {
    std::vector<double> behind(forest_.states.size());
    for (const auto& [node, index] : forest_.served)
      behind[index] = join(behind[index], problem_.node(node).load);
    for (auto index = forest_.top_down.rbegin(); index != forest_.top_down.rend(); ++index) {
      double& above = behind[state(*index).parent];
      above = join(above, behind[*index]);
    }
    return behind;
  }

  void add_up_loads() {
    load_ = gather(std::plus<>());
    for (int level = 0; level < problem_.level_count(); ++level) {
      const Simultaneity rule = problem_.simultaneity(level);
      if (rule.floor == 1 || rule.exponent == 0) continue;
      const std::vector<double> norm = gather([&](double one, double other) {
        const double larger = std::max(one, other);
        const double smaller = std::min(one, other);
        if (smaller == 0 || rule.exponent == 1) return larger;
        return larger * std::pow(1 + std::pow(smaller / larger, 1 / (1 - rule.exponent)), 1 - rule.exponent);
      });
      for (std::size_t index = 0; index < load_.size(); ++index) {
        if (forest_.states[index].level == level)
          load_[index] = rule.floor * load_[index] + (1 - rule.floor) * norm[index];
      }
    }
  }

  void report_overload(const char* rule, int index, double capacity, std::string_view whose) {
    inspection_.report(rule, "{} carries a load of {}, {} more than {} of {}",
                       forest_.supplier_name(state(index)), display_amount(load_[index]),
                       display_amount(load_[index] - capacity), whose, display_amount(capacity));
  }

  // The stated type, or else the cheapest that holds the load, or else the largest. Null if there is none.
  template <class Type>
  const Type* type_of(int index, std::span<const Type> types, const char* overload_rule) {
    const double load = load_[index];
    const auto holds = [&](const Type& type) { return !Inspection::exceeds(load, type.capacity); };
    const std::optional<int> stated = state(index).type;
    if (stated && (*stated < 0 || *stated >= static_cast<int>(types.size()))) {
      inspection_.report("bad-index", "{} has type {}, but its catalogue has {} types, numbered from 0",
                         forest_.supplier_name(state(index)), *stated, types.size());
      return nullptr;
    }
    if (types.empty()) return nullptr;
    const Type& type = stated ? types[*stated] : *std::ranges::min_element(types, {}, [&](const Type& each) {
      return std::pair(holds(each) ? -kNoLimit : -each.capacity, preference(each, load));
    });
    if (!holds(type)) {
      report_overload(overload_rule, index, type.capacity,
                      fmt::format("its type {}'s capacity", in_quotes(type.name)));
    }
    return &type;
  }

  void size_link(int index) {
    const TreeLink& link = *state(index).link;
    const LinkType* type = type_of(index, problem_.link_types(link.level), "link-capacity");
    if (!type) return;
    const double length = problem_.edge(link.edge).length;
    inspection_.pay(length * (type->cost + type->load_cost * load_[index]));
    drop_[index] = length * type->drop * std::pow(load_[index], problem_.drop_exponent(link.level));
  }

  void size_facility(int index) {
    const int step = state(index).level - 1;
    const FacilityType* type = type_of(index, problem_.facility_types(step), "facility-capacity");
    if (type) inspection_.pay(type->cost);
    if (Inspection::exceeds(load_[index], problem_.facility_capacity(step)))
      report_overload("facility-capacity", index, problem_.facility_capacity(step), "its capacity");
  }

  // Adds up an amount of the links of each level on the way to each customer, and complains of the last level
  // on which it passes that level's limit.
  template <class Amount, class Limit, class Complain>
  void check_ways(const Amount& amount, const Limit& limit, const Complain& complain) {
    std::vector<double> total(forest_.states.size());
    std::vector<int> beyond(forest_.states.size(), kNone);
    for (const int index : forest_.top_down) {
      const SuppliedState& here = state(index);
      total[index] = here.link ? total[here.parent] + amount(index) : 0;
      beyond[index] = Inspection::exceeds(total[index], limit(here.level)) ? index : beyond[here.parent];
    }
    for (const auto& [node, index] : forest_.served) {
      if (beyond[index] == kNone) continue;
      const int level = state(beyond[index]).level;
      complain(inspection_.node_name(node), in_quotes(problem_.spec().levels[level]), total[beyond[index]],
               limit(level));
    }
  }

  const TreeProblem& problem_;
  const TracedForest& forest_;
  Inspection& inspection_;
  std::vector<double> load_;  // By state, of its supplier. So is the next.
  std::vector<double> drop_;
};

}  // namespace

void check_limits(const TreeProblem& problem, const TracedForest& forest, Inspection& inspection) {
  LimitChecker(problem, forest, inspection).run();
}

}  // namespace tiernet::checking
