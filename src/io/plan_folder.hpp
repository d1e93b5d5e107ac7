// The folder that holds a plan. It may hold other files too, which are left alone.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "io/text/output_file.hpp"

namespace tiernet {

/// The content of each file, by its name.
using PlanFiles = std::map<std::string, std::string>;

/// Creates the folder if need be, and returns it. Throws InputError.
std::filesystem::path make_folder(const std::filesystem::path& folder);

class PlanFolder {
 public:
  /// Throws InputError now if a file of a plan cannot be written there, or is one of `inputs`.
  explicit PlanFolder(std::filesystem::path folder, const std::vector<std::filesystem::path>& inputs = {});

  /// Replaces the folder's plan, whole or not at all, even while other programs do the same. Throws
  /// InputError.
  void replace(const PlanFiles& files) const;
  /// The same for files that are less than a plan, which never replace a design. Returns whether it wrote
  /// them.
  bool fill_unless_planned(const PlanFiles& files) const;

 private:
  bool write(const PlanFiles& files, bool replaces_design) const;
  bool holds_design() const;

  std::filesystem::path folder_;
  std::map<std::string, OutputFile> files_;  // All that any plan may have.
};

}  // namespace tiernet
