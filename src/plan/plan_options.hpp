// The inputs of a planner, by the names that the command's flags and PlanOptions share.
#pragma once

#include <optional>
#include <span>

#include "gis/town.hpp"
#include "plan/rules.hpp"
#include "tiernet/plan.hpp"

namespace tiernet::geo {

struct LayerOption {
  const char* name;
  std::string TownFiles::*target;
  const char* help;
  const char* form = "FILE";
};

/// The options that go into TownFiles, beyond the streets, customers and sources.
std::span<const LayerOption> layer_options();

/// A short time limit is meant for the search, and one of 0 asks only for the files of a design.
inline constexpr double kLeastSecondsToPrepare = 2;

/// Throws InputError, which says what the option's value is not.
[[noreturn]] void refuse_option(std::string_view option, std::string_view value, std::string_view wanted);

struct PlanInputs {
  TownFiles files;
  std::optional<std::string> preset;
  std::optional<std::filesystem::path> rules;
  std::optional<std::string> name;
  double seconds_to_prepare = kNoLimit;
  std::optional<double> budget, coverage, max_cut_load;
  std::vector<std::string> forbidden_streets;

  /// Throws InputError for an unknown option or a missing layer.
  PlanInputs(const std::string& streets, const std::string& customers,
             const std::vector<std::string>& sources, const PlanOptions& options);

  /// The files that no output may replace.
  std::vector<std::filesystem::path> paths() const;
};

}  // namespace tiernet::geo
