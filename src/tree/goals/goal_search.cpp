#include "tree/goals/goal_search.hpp"

#include <array>

namespace tiernet::tree {
namespace {

constexpr TermsControl::Steps kStepsOfSearch{.first = 0.05, .least = 0.005, .most = 0.4};
// What is left of the allowance goes to the better customers first, and at last to any.
constexpr auto kStrictnesses = std::to_array({0.2, 1.0});

}  // namespace

GoalSearch::GoalSearch(const LimitedInstance& limited, Annealer& annealer, std::function<void()> publish)
    : annealer_(annealer),
      publish_(std::move(publish)),
      allowance_(allowance_of(limited.problem())),
      control_(limited, allowance_, kStepsOfSearch) {}

void GoalSearch::roam(long steps, const Stop& stop) {
  annealer_.shed();
  annealer_.improve(steps, stop);
  publish_();
  control_.steer(annealer_.draft().score().cost + underestimate_, annealer_.draft().score().lost_load);
  annealer_.aim_at({control_.terms()});
}

void GoalSearch::fit(long steps, const Stop& stop) {
  for (const double strictness : kStrictnesses) {
    annealer_.aim_at(
        {control_.terms(), {allowance_.money - underestimate_, allowance_.lost_load}, strictness});
    annealer_.shed();
    publish_();
    annealer_.refill(stop);
    annealer_.improve(steps / std::ssize(kStrictnesses), stop);
    publish_();
  }
  annealer_.aim_at({control_.terms()});
}

void GoalSearch::note_underestimate(double amount) {
  underestimate_ = amount;
}

}  // namespace tiernet::tree
