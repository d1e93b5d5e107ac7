// A catalogue in a rules file: a list of tables, or the name of a CSV file with the same columns.
#pragma once

#include <filesystem>
#include <functional>
#include <map>

#include "plan/rules_section.hpp"

namespace tiernet::geo {

struct CatalogueColumn {
  std::string_view name;
  std::optional<double> usual{};  ///< None if it must be given.
  bool is_positive = false;
};

struct CatalogueRow {
  std::string name;
  std::vector<double> values;  ///< In the order of the columns.
};

class CatalogueReader {
 public:
  /// `rules_file` may be empty. Each CSV file that is read is added to `files`.
  CatalogueReader(std::filesystem::path rules_file, std::vector<std::filesystem::path>& files)
      : rules_file_(std::move(rules_file)), files_(files) {}

  /// None if the table lacks the key, and no rows if it is `false`. Throws InputError.
  std::optional<std::vector<CatalogueRow>> read(Section& table, std::string_view key,
                                                const std::vector<CatalogueColumn>& columns);

 private:
  std::filesystem::path rules_file_;
  std::vector<std::filesystem::path>& files_;
};

}  // namespace tiernet::geo
