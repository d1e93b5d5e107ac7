// The options of reading a problem. A reader takes those that it understands; any left over is an error.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/spellings.hpp"
#include "tiernet/io.hpp"

namespace tiernet {

struct ReadFlag {
  std::string_view name, form, help;
};

std::span<const ReadFlag> read_flags();

/// Throws InputError for an unknown name.
Topology topology_named(std::string_view name);

class ReadChoices {
 public:
  /// Throws InputError for an unknown name, as the other functions do for a bad value.
  explicit ReadChoices(ReadOptions options);

  bool has(const char* name) const { return left_.contains(name); }
  std::optional<std::string> text(const char* name);
  /// The value's place among `names`.
  std::optional<int> choice(const char* name, std::span<const std::string_view> names);
  std::optional<bool> yes_or_no(const char* name);
  std::optional<double> amount(const char* name);  ///< 0 or more.
  std::optional<int> count(const char* name);
  /// The parts between commas.
  std::optional<std::vector<std::string>> list(const char* name);
  /// Their keys.
  std::vector<std::string> ignored_columns();
  /// Whether x and y are longitude and latitude, if the user says.
  std::optional<bool> in_degrees();
  /// That of a table, or 0 if it is left to the table's numbers.
  char decimal_mark();

  /// `--problem`, which must be one of the kinds that the file can pose. The first is the default.
  Kind kind(std::initializer_list<Kind> possible);

  /// Takes the choices that are fields of the problem itself, and so apply whatever the file's format.
  void apply(TreeSpec& spec);
  void apply(TreeSizes& sizes);
  void apply(TreeGoals& goals);
  void apply(RingSpec& spec);
  void apply(ProtectionSpec& spec);
  void apply(MeshSpec& spec);
  void apply(HubsSpec& spec);

  void refuse_the_rest(Kind posed) const;

 private:
  std::optional<double> amount_or_none(const char* name);
  std::optional<std::vector<double>> amounts_or_none(const char* name);

  ReadOptions left_;
  // These hold for every table, so they are kept once taken.
  std::vector<std::string> ignored_columns_;
  char decimal_mark_ = 0;
};

}  // namespace tiernet
