#include "tiernet/solving.hpp"

#include <algorithm>
#include <cmath>

namespace tiernet {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::feasible:
      return "feasible";
    case Status::infeasible:
      return "infeasible";
    case Status::unknown:
      break;
  }
  return "unknown";
}

std::optional<double> relative_gap(std::optional<double> objective, std::optional<double> bound) {
  if (!objective || !bound) return std::nullopt;
  if (*objective == *bound) return 0.0;
  return (*objective - *bound) / std::max(std::abs(*objective), std::abs(*bound));
}

}  // namespace tiernet
