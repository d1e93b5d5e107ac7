// What one solve is asked for beyond a plan, by the names that the command's flags and PlanRequests share.
#pragma once

#include <span>

#include "tiernet/plan.hpp"

namespace tiernet::geo {

struct RequestOption {
  const char* name;
  const char *form = nullptr, *help = nullptr;  ///< Null for a flag that `solve` has too.
  bool repeats = false;
  bool is_revision = false;
};
std::span<const RequestOption> request_options();

struct Requests {
  /// Throws InputError for an unknown name or a value that cannot be read.
  explicit Requests(const PlanRequests& requests);

  bool has_edits() const { return !moves.empty() || !edit_layers.empty() || !change_area.empty(); }
  /// The files that no output may replace.
  std::vector<std::filesystem::path> paths() const;

  ChangeLimits limits;
  std::vector<std::string> moves, edit_layers;
  std::string change_area;
  int curve_points = 0;
  std::vector<double> yearly_budgets;
};

}  // namespace tiernet::geo
