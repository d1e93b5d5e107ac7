// DXF of release 12, which every CAD program reads. Each style of a map layer is a layer of the drawing.
#include <fmt/format.h>

#include <array>
#include <cctype>
#include <set>

#include "plan/results/map_files.hpp"

namespace tiernet::geo {
namespace {

constexpr double kLinkTextHeight = 0.8, kFacilityTextHeight = 4;

class Drawing {
 public:
  explicit Drawing(const OutputFrame& metres) : metres_(metres) {}

  void add(const ResultLayer& layer) {
    std::vector<std::string> names(layer.styles.size());
    const bool labels_links = !layer.style_key.empty();
    const std::string labels =
        layer.shows_labels || labels_links ? add_layer(std::string(layer.name) + " names", 0) : "";
    for (const ResultLayer::Row& row : layer.rows) {
      if (row.shape.empty()) continue;
      const ResultLayer::Style& style = layer.styles[row.style];
      std::string& name = names[row.style];
      if (name.empty()) name = add_layer(labels_links ? style.title : layer.name, style.colour);
      const Line shape = metres_.moved(row.shape);
      if (layer.geometry == GeoPackageWriter::Geometry::point) {
        entities_ +=
            fmt::format("0\nCIRCLE\n8\n{}\n{}40\n{}\n", name, coordinates(shape.front()), style.size / 2);
      } else {
        add_polyline(name, shape);
      }
      if (labels.empty()) continue;
      const Point middle = Segment{shape[(shape.size() - 1) / 2], shape[shape.size() / 2]}.at(0.5);
      // Only a plan's own names are written as text, and they are letters and digits.
      entities_ += fmt::format("0\nTEXT\n8\n{}\n{}40\n{}\n1\n{}\n", labels, coordinates(middle),
                               labels_links ? kLinkTextHeight : kFacilityTextHeight, row.label);
    }
  }

  std::string finish() const {
    return fmt::format(
        "999\nTiernet plan, in "
        "{}\n0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n"
        "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid "
        "line\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
        "0\nTABLE\n2\nLAYER\n70\n{}\n{}0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n",
        plain_name(metres_.name()), layer_names_.size(), layers_, entities_);
  }

 private:
  static std::string plain_name(std::string_view text) {
    std::string name;
    for (const unsigned char c : text) {
      if (c < 0x80 && std::isalnum(c)) {
        name += static_cast<char>(std::toupper(c));
      } else if (!name.ends_with('_')) {
        name += '_';
      }
    }
    return name;
  }

  // The nearest of the first eight standard colours. The seventh is black on paper and white on a dark
  // screen.
  static int colour_index(unsigned colour) {
    constexpr std::array kColours = {0xff0000, 0xffff00, 0x00ff00, 0x00ffff,
                                     0x0060ff, 0xff00ff, 0x202020, 0xb0b0b0};
    const auto apart = [&](int other) {
      int sum = 0;
      for (const int shift : {0, 8, 16})
        sum += std::abs(static_cast<int>(colour >> shift & 0xff) - (other >> shift & 0xff));
      return sum;
    };
    return 1 + static_cast<int>(std::ranges::min_element(kColours, {}, apart) - kColours.begin());
  }

  static std::string coordinates(Point at) {
    return fmt::format("10\n{:.3f}\n20\n{:.3f}\n30\n0\n", at.x, at.y);
  }

  std::string add_layer(std::string_view title, unsigned colour) {
    constexpr std::size_t kLongest = 31;
    const std::string plain = plain_name(title);
    // The end of a title names the type, so a long one loses its start.
    std::string name = plain.substr(plain.size() - std::min(plain.size(), kLongest));
    for (int copy = 2; !layer_names_.insert(name).second; ++copy)
      name = fmt::format("{}-{}", plain.substr(0, kLongest - 5), copy);
    layers_ += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", name, colour_index(colour));
    return name;
  }

  void add_polyline(const std::string& layer, const Line& points) {
    entities_ += fmt::format("0\nPOLYLINE\n8\n{}\n66\n1\n{}70\n0\n", layer, coordinates({}));
    for (const Point at : points) entities_ += fmt::format("0\nVERTEX\n8\n{}\n{}", layer, coordinates(at));
    entities_ += fmt::format("0\nSEQEND\n8\n{}\n", layer);
  }

  const OutputFrame& metres_;
  std::set<std::string> layer_names_;
  std::string layers_, entities_;
};

}  // namespace

std::string dxf_file(const std::vector<const ResultLayer*>& layers, const OutputFrame& metres) {
  Drawing drawing(metres);
  for (const ResultLayer* layer : layers) drawing.add(*layer);
  return drawing.finish();
}

}  // namespace tiernet::geo
