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
  LimitChecker(const TreeProblem& problem, const TracedForest& forest, const Rings& rings,
               Inspection& inspection)
      : problem_(problem),
        forest_(forest),
        rings_(rings),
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
    for (std::size_t i = 0; i < forest_.spare_links.size(); ++i)
      size_spare_link(forest_.spare_links[i], rings_.of_spare_link[i]);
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

  // By ring: the same for the customers behind any of its links, from those that leave its top.
  template <class Join>
  std::vector<double> gather_rings(const std::vector<double>& behind, const Join& join) const {
    std::vector<double> of_ring(rings_.count);
    for (const int index : forest_.top_down) {
      const int ring = rings_.of_state[index];
      if (ring != kNone && ring != rings_.of_state[state(index).parent])
        of_ring[ring] = join(of_ring[ring], behind[index]);
    }
    return of_ring;
  }

  void add_up_loads() {
    load_ = gather(std::plus<>());
    ring_load_ = gather_rings(load_, std::plus<>());
    for (int level = 0; level < problem_.level_count(); ++level) {
      const Simultaneity rule = problem_.simultaneity(level);
      if (rule.floor == 1 || rule.exponent == 0) continue;
      const auto join = [&](double one, double other) {
        const double larger = std::max(one, other);
        const double smaller = std::min(one, other);
        if (smaller == 0 || rule.exponent == 1) return larger;
        return larger * std::pow(1 + std::pow(smaller / larger, 1 / (1 - rule.exponent)), 1 - rule.exponent);
      };
      const auto blend = [&](double& load, double norm) {
        load = rule.floor * load + (1 - rule.floor) * norm;
      };
      const std::vector<double> norm = gather(join);
      for (std::size_t index = 0; index < load_.size(); ++index) {
        if (forest_.states[index].level == level) blend(load_[index], norm[index]);
      }
      if (level > 0) continue;
      const std::vector<double> ring_norm = gather_rings(norm, join);
      for (int ring = 0; ring < rings_.count; ++ring) blend(ring_load_[ring], ring_norm[ring]);
    }
  }

  // A link, a spare link or a facility, with what its type must hold.
  template <class Name>
  struct Carrier {
    Name name;
    std::optional<int> type;
    double load;  // In normal use.
    int ring;
  };

  auto supplier(int index) const {
    const auto name = [this, index] { return forest_.supplier_name(state(index)); };
    return Carrier<decltype(name)>{name, state(index).type, load_[index], rings_.of_state[index]};
  }

  template <class Name>
  double load_to_hold(const Carrier<Name>& part) const {
    return part.ring == kNone ? part.load : ring_load_[part.ring];
  }

  template <class Name>
  void report_overload(const char* rule, const Carrier<Name>& part, double capacity, std::string_view whose) {
    const double load = load_to_hold(part);
    inspection_.report(part.ring == kNone ? rule : "ring-capacity",
                       "{} {} a load of {}, {} more than {} of {}", part.name(),
                       part.ring == kNone ? "carries" : "lies in a ring with", display_amount(load),
                       display_amount(load - capacity), whose, display_amount(capacity));
  }

  // The stated type, or else the cheapest that holds the load, or else the largest. Null if there is none.
  template <class Name, class Type>
  const Type* type_of(const Carrier<Name>& part, std::span<const Type> types, const char* overload_rule) {
    const auto holds = [&](const Type& type) {
      return !Inspection::exceeds(load_to_hold(part), type.capacity);
    };
    const std::optional<int> stated = part.type;
    if (stated && (*stated < 0 || *stated >= static_cast<int>(types.size()))) {
      inspection_.report("bad-index", "{} has type {}, but its catalogue has {} types, numbered from 0",
                         part.name(), *stated, types.size());
      return nullptr;
    }
    if (types.empty()) return nullptr;
    const Type& type = stated ? types[*stated] : *std::ranges::min_element(types, {}, [&](const Type& each) {
      return std::pair(holds(each) ? -kNoLimit : -each.capacity, preference(each, part.load));
    });
    if (!holds(type)) {
      report_overload(overload_rule, part, type.capacity,
                      fmt::format("its type {}'s capacity", in_quotes(type.name)));
    }
    return &type;
  }

  void size_link(int index) {
    const TreeLink& link = *state(index).link;
    const LinkType* type = type_of(supplier(index), problem_.link_types(link.level), "link-capacity");
    if (!type) return;
    const double length = problem_.edge(link.edge).length;
    inspection_.pay(length * (type->cost + type->load_cost * load_[index]));
    drop_[index] = length * type->drop * std::pow(load_[index], problem_.drop_exponent(link.level));
  }

  void size_spare_link(const SpareLink& spare, int ring) {
    const auto name = [&] { return forest_.spare_name(spare); };
    const LinkType* type =
        type_of(Carrier<decltype(name)>{name, spare.type, 0, ring}, problem_.link_types(0), "link-capacity");
    if (type) inspection_.pay(problem_.edge(spare.edge).length * type->cost);
  }

  void size_facility(int index) {
    const int step = state(index).level - 1;
    const FacilityType* type = type_of(supplier(index), problem_.facility_types(step), "facility-capacity");
    if (type) inspection_.pay(type->cost);
    if (Inspection::exceeds(load_[index], problem_.facility_capacity(step)))
      report_overload("facility-capacity", supplier(index), problem_.facility_capacity(step), "its capacity");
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
  const Rings& rings_;
  Inspection& inspection_;
  std::vector<double> load_;  // By state, of its supplier. So is the next.
  std::vector<double> drop_;
  std::vector<double> ring_load_;
};

}  // namespace

void check_limits(const TreeProblem& problem, const TracedForest& forest, const Rings& rings,
                  Inspection& inspection) {
  LimitChecker(problem, forest, rings, inspection).run();
}

}  // namespace tiernet::checking
