#include <fmt/format.h>

#include "plan/results/map_files.hpp"
#include "report/markup.hpp"

namespace tiernet::geo {
namespace {

std::string qml_colour(unsigned colour, int opacity = 255) {
  return fmt::format("{},{},{},{}", colour >> 16, colour >> 8 & 0xff, colour & 0xff, opacity);
}

std::string qml_symbol(const ResultLayer& layer, int index) {
  constexpr int kFaint = 30;
  const ResultLayer::Style& style = layer.styles[index];
  const auto symbol = [&](const char* type, const char* kind,
                          std::initializer_list<std::pair<const char*, std::string>> options) {
    std::string list;
    for (const auto& [name, value] : options)
      list += fmt::format(R"(<Option type="QString" name="{}" value="{}"/>)", name, value);
    return fmt::format(
        R"(<symbol type="{}" name="{}" alpha="1"><layer class="{}" enabled="1"><Option type="Map">{}</Option></layer></symbol>)",
        type, index, kind, list);
  };
  const std::string size = fmt::format("{:.2f}", style.size), colour = qml_colour(style.colour);
  if (layer.geometry == GeoPackageWriter::Geometry::line)
    return symbol("line", "SimpleLine",
                  {{"line_color", colour},
                   {"line_width", size},
                   {"line_style", style.is_dashed ? "dash" : "solid"},
                   {"capstyle", "round"},
                   {"joinstyle", "round"}});
  if (layer.geometry == GeoPackageWriter::Geometry::polygon)
    return symbol(
        "fill", "SimpleFill",
        {{"color", qml_colour(style.colour, kFaint)}, {"outline_color", colour}, {"outline_width", size}});
  return symbol("marker", "SimpleMarker",
                {{"name", layer.shows_labels ? "square" : "circle"},
                 {"color", colour},
                 {"size", size},
                 {"outline_style", "no"}});
}

// Categories compare values, so no name of a user's is ever part of an expression.
std::string qml_renderer(const ResultLayer& layer) {
  if (layer.style_key.empty())
    return R"(<renderer-v2 type="singleSymbol"><symbols>)" + qml_symbol(layer, 0) +
           "</symbols></renderer-v2>";
  std::vector<bool> is_used(layer.styles.size());
  for (const ResultLayer::Row& row : layer.rows) is_used[row.style] = true;
  std::string categories, symbols;
  for (int i = 0; i < std::ssize(layer.styles); ++i) {
    if (!is_used[i]) continue;
    const ResultLayer::Style& style = layer.styles[i];
    categories += fmt::format(R"(<category render="true" symbol="{}" value="{}" label="{}"/>)", i,
                              markup_text(style.key), markup_text(style.title));
    symbols += qml_symbol(layer, i);
  }
  return fmt::format(
      R"(<renderer-v2 type="categorizedSymbol" attr="{}"><categories>{}</categories><symbols>{}</symbols></renderer-v2>)",
      markup_text(layer.style_key), categories, symbols);
}

}  // namespace

std::string qgis_style(const ResultLayer& layer) {
  constexpr const char* kLabels =
      R"(<labeling type="simple"><settings><text-style fieldName="name" fontSize="9" fontWeight="75" textColor="11,60,97,255">)"
      R"(<text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/></text-style>)"
      R"(<placement placement="0" dist="2"/><rendering drawLabels="1"/></settings></labeling>)";
  return fmt::format(
      R"(<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="{:d}">{}{}</qgis>)",
      layer.shows_labels, qml_renderer(layer), layer.shows_labels ? kLabels : "");
}

}  // namespace tiernet::geo
