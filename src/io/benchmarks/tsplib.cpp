// Reinelt's TSPLIB format, with the sections that GTSP and OPLib files add.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "io/sites.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/line_reader.hpp"

namespace tiernet {
namespace {

using Coordinates = std::array<double, 3>;

constexpr auto kTsplibKeywords = std::to_array<std::string_view>(
    {"NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE",
     "DISPLAY_DATA_TYPE", "GTSP_SETS", "COST_LIMIT", "TSPSOL", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION",
     "EDGE_WEIGHT_SECTION", "GTSP_SET_SECTION", "NODE_SCORE_SECTION", "DEPOT_SECTION", "EOF"});
constexpr std::array<std::string_view, 3> kTsplibTypes = {"TSP", "GTSP", "OP"};
constexpr auto kWeightTypes = std::to_array<std::string_view>(
    {"EXPLICIT", "EUC_2D", "EUC_3D", "MAX_2D", "MAX_3D", "MAN_2D", "MAN_3D", "CEIL_2D", "GEO", "ATT"});
constexpr auto kMatrixLayouts = std::to_array<std::string_view>(
    {"FUNCTION", "FULL_MATRIX", "UPPER_ROW", "LOWER_ROW", "UPPER_DIAG_ROW", "LOWER_DIAG_ROW", "UPPER_COL",
     "LOWER_COL", "UPPER_DIAG_COL", "LOWER_DIAG_COL"});

std::string_view keyword_of(std::string_view line) {
  return line.substr(0, line.find_first_of(": \t\xc2"));
}

// From DDD.MM, with the format's own value of pi: the published optima depend on it.
double geo_radians(double value) {
  const double degrees = std::trunc(value);
  return 3.141592 * (degrees + 5 * (value - degrees) / 3) / 180;
}

double tsplib_distance(std::string_view type, const Coordinates& a, const Coordinates& b) {
  if (type == "GEO") {
    const double across = std::cos(geo_radians(a[1]) - geo_radians(b[1]));
    const double apart = std::cos(geo_radians(a[0]) - geo_radians(b[0]));
    const double summed = std::cos(geo_radians(a[0]) + geo_radians(b[0]));
    const double cosine = std::clamp(((1 + across) * apart - (1 - across) * summed) / 2, -1.0, 1.0);
    return std::floor(6378.388 * std::acos(cosine) + 1);
  }
  const double dx = std::abs(a[0] - b[0]), dy = std::abs(a[1] - b[1]);
  const double dz = type.ends_with("3D") ? std::abs(a[2] - b[2]) : 0;
  const double squared = dx * dx + dy * dy + dz * dz;
  if (type.starts_with("EUC")) return std::round(std::sqrt(squared));
  if (type.starts_with("MAN")) return std::round(dx + dy + dz);
  if (type.starts_with("MAX")) return std::round(std::max({dx, dy, dz}));
  return std::ceil(std::sqrt(type == "ATT" ? squared / 10 : squared));
}

class TsplibParser {
 public:
  explicit TsplibParser(std::string_view text) : lines_(text) {}

  TsplibFile run() {
    while (lines_.next_line()) {
      const std::string_view line = lines_.rest_of_line();
      const std::size_t end = keyword_of(line).size();
      std::string_view value = trimmed(line.substr(end));
      if (value.starts_with(':')) value = trimmed(value.substr(1));
      if (parse_plain_number(line.substr(0, end)))
        lines_.fail("there is more data than the header announces");
      const std::string_view keyword = known("the keyword", line.substr(0, end), kTsplibKeywords);
      if (keyword == "EOF") break;
      if (keyword != "COMMENT" && has(keyword)) lines_.fail(fmt::format("{} is given twice", keyword));
      seen_.push_back(keyword);
      keyword.ends_with("_SECTION") ? section(keyword) : setting(keyword, value);
    }
    return finish();
  }

 private:
  bool has(std::string_view keyword) const { return std::ranges::find(seen_, keyword) != seen_.end(); }

  std::string_view known(std::string_view what, std::string_view word,
                         std::span<const std::string_view> names) const {
    for (const std::string_view name : names) {
      if (equal_ignoring_case(word, name)) return name;
    }
    const bool misspelt = !word.starts_with("FIXED_") && !word.starts_with("EDGE_DATA") && word != "CAPACITY";
    const bool asymmetric = word == "ATSP" || word == "AGTSP";
    lines_.fail(fmt::format("{} {} is not supported{}", what, in_quotes(word),
                            asymmetric ? ": distances must be symmetric"
                            : misspelt ? did_you_mean(word, names)
                                       : ""));
  }

  double header_amount(std::string_view keyword, std::string_view value, bool is_count) const {
    const auto number = parse_typed_number(value);
    if (!number || *number < (is_count ? 1 : 0) || (is_count && *number != std::floor(*number))) {
      lines_.fail(fmt::format("{} is {}, but must be {}", keyword, in_quotes(value),
                              is_count ? "a whole number, 1 or more" : "a number, 0 or more"));
    }
    if (is_count && *number > kMostPairedPlaces)
      lines_.fail(
          fmt::format("{} is {}, but the limit is {}", keyword, display_amount(*number), kMostPairedPlaces));
    return *number;
  }

  void setting(std::string_view keyword, std::string_view value) {
    const std::string_view word = value.substr(0, value.find_first_of(" \t\xc2"));
    if (keyword == "NAME") file_.sites.name = value;
    if (keyword == "TYPE") type_ = known(keyword, word, kTsplibTypes);
    if (keyword == "EDGE_WEIGHT_TYPE") weight_type_ = known(keyword, word, kWeightTypes);
    if (keyword == "EDGE_WEIGHT_FORMAT") layout_ = known(keyword, word, kMatrixLayouts);
    if (keyword == "DIMENSION") count_ = static_cast<int>(header_amount(keyword, word, true));
    if (keyword == "GTSP_SETS")
      file_.sets.resize(static_cast<std::size_t>(header_amount(keyword, word, true)));
    if (keyword == "COST_LIMIT") file_.cost_limit = header_amount(keyword, word, false);
  }

  void section(std::string_view keyword) {
    if (count_ == 0) lines_.fail(fmt::format("DIMENSION must come before {}", keyword));
    lines_.next_line();
    if (keyword == "NODE_COORD_SECTION")
      coordinates_ = by_node(weight_type_.ends_with("3D") ? 3 : 2, "a coordinate");
    if (keyword == "DISPLAY_DATA_SECTION") display_ = by_node(2, "a coordinate");
    if (keyword == "EDGE_WEIGHT_SECTION") matrix();
    if (keyword == "GTSP_SET_SECTION") sets();
    if (keyword == "DEPOT_SECTION") file_.depots = node_list();
    if (keyword == "NODE_SCORE_SECTION") {
      for (const Coordinates& score : by_node(1, "a score")) file_.scores.push_back(score[0]);
    }
    lines_.expect_line_end();
  }

  std::vector<Coordinates> by_node(int columns, std::string_view what) {
    std::vector<Coordinates> values(count_);
    std::vector<bool> given(count_);
    for (int i = 0; i < count_; ++i) {
      const int node = lines_.flow().node(count_);
      if (given[node]) lines_.fail(fmt::format("node {} is given twice", node + 1));
      given[node] = true;
      for (int column = 0; column < columns; ++column) values[node][column] = lines_.number(what);
      if (columns == 2 && has("NODE_COORD_TYPE") && !lines_.at_line_end())
        values[node][2] = lines_.number(what);
      lines_.expect_line_end();
    }
    return values;
  }

  // Ends with -1.
  std::vector<int> node_list() {
    std::vector<int> nodes;
    while (LineReader(lines_.flow()).word("a node or -1") != "-1") nodes.push_back(lines_.node(count_));
    lines_.word("-1");
    return nodes;
  }

  void sets() {
    if (file_.sets.empty()) lines_.fail("GTSP_SETS must come before GTSP_SET_SECTION");
    std::vector<bool> grouped(count_);
    for (std::size_t i = 0; i < file_.sets.size(); ++i) {
      const auto set = static_cast<std::size_t>(lines_.flow().count("a set's number", kMostPairedPlaces));
      if (set < 1 || set > file_.sets.size() || !file_.sets[set - 1].empty()) {
        lines_.fail(fmt::format("set {} is given twice, or is not from 1 to {}", set, file_.sets.size()));
      }
      for (const int node : file_.sets[set - 1] = node_list()) {
        if (grouped[node]) lines_.fail(fmt::format("node {} is in two sets", node + 1));
        grouped[node] = true;
      }
    }
  }

  void matrix() {
    if (layout_ == "FUNCTION")
      lines_.fail("EDGE_WEIGHT_SECTION needs an EDGE_WEIGHT_FORMAT that names its layout");
    const bool full = layout_ == "FULL_MATRIX";
    // A triangle by columns is the other triangle by rows.
    const bool upper = layout_.starts_with("UPPER") == layout_.ends_with("ROW");
    const int skipped = layout_.find("DIAG") == std::string_view::npos ? 1 : 0;
    weights_.resize(count_ * count_);
    for (int row = 0; row < count_; ++row) {
      const int last = full || upper ? count_ - 1 : row - skipped;
      for (int column = !full && upper ? row + skipped : 0; column <= last; ++column) {
        const double weight = lines_.flow().number("a weight");
        if (full && column < row && weight != weights_[row * count_ + column]) {
          lines_.fail(fmt::format(
              "the weights between nodes {} and {} differ by direction; asymmetric files are not supported",
              column + 1, row + 1));
        }
        weights_[row * count_ + column] = weights_[column * count_ + row] = weight;
      }
    }
  }

  void require(bool wanted, std::string_view keyword) const {
    if (wanted && !has(keyword)) throw InputError(fmt::format("{} is missing", keyword));
  }

  void require_only_for(std::string_view type, std::initializer_list<std::string_view> keywords) const {
    for (const std::string_view keyword : keywords) {
      require(type_ == type, keyword);
      if (type_ != type && has(keyword)) throw InputError(fmt::format("{} needs TYPE : {}", keyword, type));
    }
  }

  TsplibFile finish() {
    require(true, "EDGE_WEIGHT_TYPE");
    const bool listed = weight_type_ == "EXPLICIT";
    require(listed, "EDGE_WEIGHT_SECTION");
    require(!listed, "NODE_COORD_SECTION");
    require_only_for("GTSP", {"GTSP_SETS", "GTSP_SET_SECTION"});
    require_only_for("OP", {"COST_LIMIT", "NODE_SCORE_SECTION"});
    if (type_ == "OP" && file_.depots.empty()) file_.depots = {0};
    const std::vector<Coordinates>& drawn = display_.empty() ? coordinates_ : display_;
    const int x = weight_type_ == "GEO" && display_.empty() ? 1 : 0;  // GEO gives the latitude first.
    for (int node = 0; node < count_; ++node) {
      Place& place = file_.sites.places.emplace_back();
      place.id = std::to_string(node + 1);
      if (drawn.empty()) continue;
      place.x = drawn[node][x];
      place.y = drawn[node][1 - x];
    }
    if (listed) {
      file_.sites.distance = [weights = std::move(weights_), count = count_](int from, int to) {
        return weights[from * count + to];
      };
    } else {
      file_.sites.distance = [at = coordinates_, type = weight_type_](int from, int to) {
        return tsplib_distance(type, at[from], at[to]);
      };
    }
    return std::move(file_);
  }

  LineReader lines_;
  TsplibFile file_;
  std::vector<std::string_view> seen_;
  std::string_view type_ = "TSP", weight_type_, layout_ = "FUNCTION";
  int count_ = 0;
  std::vector<Coordinates> coordinates_, display_;
  std::vector<double> weights_;
};

}  // namespace

bool looks_like_tsplib(std::string_view text) {
  LineReader lines(text.substr(0, kMostTitleBytes));
  for (int i = 0; i < 50 && lines.next_line(); ++i) {
    const std::string line = folded(lines.rest_of_line().substr(0, 80));
    if (line.starts_with("edge_weight_type")) return true;
    if (line.starts_with("dimension") && trimmed(std::string_view(line).substr(9)).starts_with(':'))
      return true;
  }
  return false;
}

bool starts_tsplib(LineReader line) {
  const std::string_view word = keyword_of(line.rest_of_line());
  return std::ranges::any_of(kTsplibKeywords,
                             [&](std::string_view keyword) { return is_slip_for(word, keyword); });
}

TsplibFile parse_tsplib(std::string_view text) {
  return TsplibParser(text).run();
}

}  // namespace tiernet
