#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "core/display.hpp"
#include "report/layout.hpp"
#include "report/markup.hpp"

namespace tiernet {
namespace {

constexpr double kDrawingSide = 800;
constexpr double kDrawingMargin = 60;

// Scales the points into the drawing, with y downwards. Returns its width and height.
MapPoint fit_to_drawing(std::vector<MapPoint>& points) {
  MapPoint low = points.empty() ? MapPoint() : points[0], high = low;
  for (const auto& [x, y] : points) {
    low = {std::min(low.x, x), std::min(low.y, y)};
    high = {std::max(high.x, x), std::max(high.y, y)};
  }
  const double extent = std::max(high.x - low.x, high.y - low.y);
  const auto scaled = [&](double length) {
    return std::isnormal(extent) ? length / extent * kDrawingSide : 0;
  };
  for (MapPoint& point : points)
    point = {kDrawingMargin + scaled(point.x - low.x), kDrawingMargin + scaled(high.y - point.y)};
  return {2 * kDrawingMargin + scaled(high.x - low.x), 2 * kDrawingMargin + scaled(high.y - low.y)};
}

std::string svg_strokes(const DesignView& view, const std::vector<MapPoint>& at) {
  // Strokes between the same nodes lie side by side, and on top of the faint one.
  const auto takes_a_lane = [](const DesignView::Stroke& stroke) {
    return stroke.colour != DesignView::kFaint && !stroke.is_chord;
  };
  std::map<std::pair<int, int>, std::pair<int, int>> lanes;  // How many there are, and how many are drawn.
  for (const DesignView::Stroke& stroke : view.strokes) {
    if (takes_a_lane(stroke)) ++lanes[std::minmax(stroke.from, stroke.to)].first;
  }
  std::string text;
  for (const DesignView::Stroke& stroke : view.strokes) {
    const auto ends = std::minmax(stroke.from, stroke.to);
    const MapPoint a = at[ends.first], b = at[ends.second];
    double shift = 0;
    if (takes_a_lane(stroke)) {
      auto& [count, drawn] = lanes[ends];
      shift = (drawn++ - (count - 1) / 2.0) * std::min(3.0, 14.0 / count) /
              std::max(std::hypot(b.x - a.x, b.y - a.y), 1e-9);
    }
    const double dx = shift * (b.y - a.y), dy = shift * (a.x - b.x);
    text += fmt::format(
        R"(<polyline points="{:.1f},{:.1f} {:.1f},{:.1f}" stroke="{}" stroke-width="{:.1f}" vector-effect="non-scaling-stroke")",
        a.x + dx, a.y + dy, b.x + dx, b.y + dy, css_colour(stroke.colour), stroke.width);
    if (stroke.part != DesignView::kNoPart) text += fmt::format(R"( data-parts="{}")", stroke.part);
    if (stroke.is_chord) text += R"( stroke-dasharray="7 6" visibility="hidden")";
    if (stroke.note.empty()) {
      text += "/>\n";
    } else {
      text += fmt::format("><title>{}</title></polyline>\n",
                          markup_text(fmt::format("{} - {}: {}", view.marks[stroke.from].id,
                                                  view.marks[stroke.to].id, stroke.note)));
    }
  }
  return text;
}

std::string svg_marks(const DesignView& view, const std::vector<MapPoint>& at) {
  constexpr std::size_t kMostLabels = 80;
  const double radius = std::clamp(50 / std::sqrt(static_cast<double>(at.size()) + 1), 1.5, 6.0);
  std::string shapes, labels;
  for (std::size_t node = 0; node < at.size(); ++node) {
    const DesignView::Mark& mark = view.marks[node];
    const std::string parts = fmt::format(R"(data-parts="{}")", fmt::join(mark.parts, " "));
    const double size = mark.is_hub ? radius + 2.5 : radius;
    shapes += fmt::format(
        R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" rx="{:.1f}" fill="{}" stroke="{}" {}><title>{}</title></rect>)"
        "\n",
        at[node].x - size, at[node].y - size, 2 * size, 2 * size, mark.is_hub ? 1 : size,
        css_colour(mark.colour), mark.is_hub ? css_colour(DesignView::kInk) : "#fff", parts,
        markup_text(mark.note.empty() ? mark.id : mark.id + ": " + mark.note));
    if (at.size() > kMostLabels) continue;
    labels += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at[node].x, at[node].y - size - 4,
                          parts, markup_text(mark.id));
  }
  return fmt::format(
      R"({}<g font-family="sans-serif" font-size="13" text-anchor="middle" fill="#1c2733" stroke="#fff" stroke-width="3" paint-order="stroke" pointer-events="none">{}</g>)",
      shapes, labels);
}

}  // namespace

std::string markup_text(std::string_view text) {
  constexpr std::array<std::string_view, 4> kEntities = {"&amp;", "&lt;", "&gt;", "&quot;"};
  std::string safe;
  for (const char c : printable(text)) {
    const std::size_t special = std::string_view("&<>\"").find(c);
    safe += special == std::string_view::npos ? std::string_view(&c, 1) : kEntities[special];
  }
  return safe;
}

std::string_view css_colour(int colour) {
  static constexpr std::array<std::string_view, 12> kPalette = {"#1673b8", "#e0700b", "#1f9d62", "#c9303c",
                                                                "#8455b8", "#0fa3b1", "#b58a00", "#d1549b",
                                                                "#6b8e23", "#8c5a3c", "#4a5fd1", "#607d8b"};
  if (colour >= 0) return kPalette[colour % kPalette.size()];
  return colour == DesignView::kInk ? "#1c2733" : "#c9cfd6";
}

std::string to_svg(const DesignView& view) {
  std::vector<MapPoint> at = lay_out(view);
  const MapPoint size = fit_to_drawing(at);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0:.0f} {1:.0f}" width="{0:.0f}" height="{1:.0f}" role="img">)"
      "<desc>{2}</desc>\n<g fill=\"none\" stroke-linecap=\"round\">\n{3}</g>\n{4}</svg>\n",
      size.x, size.y, markup_text(view.kind + ". " + view.legend), svg_strokes(view, at),
      svg_marks(view, at));
}

}  // namespace tiernet
