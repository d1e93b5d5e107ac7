#include <fmt/format.h>

#include "plan/results/map_files.hpp"
#include "report/markup.hpp"

namespace tiernet::geo {
namespace {

// KML spells a colour backwards.
std::string kml_colour(unsigned colour, unsigned opacity = 0xff) {
  return fmt::format("{:02x}{:02x}{:02x}{:02x}", opacity, colour & 0xff, colour >> 8 & 0xff, colour >> 16);
}

std::string kml_styles(const ResultLayer& layer) {
  constexpr double kPixelsPerMillimetre = 3.8, kMillimetresPerIcon = 4;
  constexpr unsigned kFaint = 0x28;
  std::string text;
  for (int i = 0; const ResultLayer::Style& style : layer.styles) {
    text += fmt::format(
        "<Style id=\"{0}{1}\"><IconStyle><color>{2}</color><scale>{3:.2f}</scale></IconStyle>"
        "<LabelStyle><scale>{4:d}</scale></LabelStyle><LineStyle><color>{2}</color><width>{5:.1f}</width></"
        "LineStyle>"
        "<PolyStyle><color>{6}</color></PolyStyle></Style>\n",
        layer.name, i++, kml_colour(style.colour), style.size / kMillimetresPerIcon, layer.shows_labels,
        style.size * kPixelsPerMillimetre, kml_colour(style.colour, kFaint));
  }
  return text;
}

std::string kml_geometry(GeoPackageWriter::Geometry geometry, const Line& points) {
  std::string list = "<coordinates>";
  for (const auto& [x, y] : points) list += fmt::format("{:.7f},{:.7f} ", x, y);
  list.pop_back();
  list += "</coordinates>";
  if (geometry == GeoPackageWriter::Geometry::point) return "<Point>" + list + "</Point>";
  if (geometry == GeoPackageWriter::Geometry::line) return "<LineString>" + list + "</LineString>";
  return "<Polygon><outerBoundaryIs><LinearRing>" + list + "</LinearRing></outerBoundaryIs></Polygon>";
}

std::string kml_data(const ResultLayer& layer, const ResultLayer::Row& row) {
  std::string data;
  for (std::size_t i = 0; i < row.values.size(); ++i) {
    std::string value;
    if (const auto* text = std::get_if<std::string>(&row.values[i])) value = markup_text(*text);
    if (const auto* real = std::get_if<double>(&row.values[i])) value = fmt::to_string(*real);
    if (const auto* integer = std::get_if<int>(&row.values[i])) value = fmt::to_string(*integer);
    if (!value.empty())
      data += fmt::format(R"(<Data name="{}"><value>{}</value></Data>)", markup_text(layer.columns[i].name),
                          value);
  }
  return data;
}

}  // namespace

std::string kml_file(const std::string& title, const std::vector<const ResultLayer*>& layers,
                     const OutputFrame& degrees) {
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml "
      "xmlns=\"http://www.opengis.net/kml/2.2\">\n<Document><name>{}</name>\n",
      markup_text(title));
  for (const ResultLayer* layer : layers) text += kml_styles(*layer);
  for (const ResultLayer* layer : layers) {
    if (layer->rows.empty()) continue;
    text += fmt::format("<Folder><name>{}</name>\n", layer->name);
    for (const ResultLayer::Row& row : layer->rows) {
      if (row.shape.empty()) continue;
      text += fmt::format(
          "<Placemark><name>{}</name><styleUrl>#{}{}</styleUrl><ExtendedData>{}</ExtendedData>{}</"
          "Placemark>\n",
          markup_text(row.label), layer->name, row.style, kml_data(*layer, row),
          kml_geometry(layer->geometry, degrees.moved(row.shape)));
    }
    text += "</Folder>\n";
  }
  return text + "</Document>\n</kml>\n";
}

}  // namespace tiernet::geo
