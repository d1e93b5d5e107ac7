// The report of a ring, protection, mesh or hubs design. Users' text reaches it only through `markup_text`.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cassert>

#include "core/display.hpp"
#include "report/design_view.hpp"
#include "report/headline.hpp"
#include "report/markup.hpp"
#include "report/page_parts.hpp"

namespace tiernet {
namespace {

constexpr std::string_view kDesignPage =
#include "design.html.inc"
    ;

std::string figures_html(const Outcome& outcome) {
  const auto figure = [](std::string_view label, const std::string& value) {
    return fmt::format("<div>{}<b>{}</b></div>", label, value);
  };
  const auto gap = relative_gap(outcome.objective, outcome.bound);
  return figure("Cost", outcome.objective ? display_amount(*outcome.objective) : "none") +
         figure("Lower bound", outcome.bound ? display_amount(*outcome.bound) : "none") +
         figure("Gap", gap ? display_gap(*gap) : "unknown") +
         figure("Time", fmt::format("{:.2f} s", outcome.seconds));
}

std::string listings_html(const DesignView& view, int part) {
  std::string text;
  for (const DesignView::Listing& listing : view.listings) {
    if (listing.part != part) continue;
    text += fmt::format(R"(<details><summary>{}</summary><p class="note">{}</p></details>)", listing.title,
                        markup_text(fmt::to_string(fmt::join(listing.items, ", "))));
  }
  return text;
}

std::string costs_html(const DesignView& view) {
  std::string text = "<table><tr><th>Item</th><th>Count</th><th>Cost</th></tr>";
  for (const CostRow& row : view.costs) {
    if (row.count == 0) continue;
    text += fmt::format(R"(<tr><td class="capital">{}</td><td>{}</td><td>{}</td></tr>)",
                        markup_text(row.label), row.count, display_amount(row.cost));
  }
  if (const auto total = view.outcome.objective)
    text += fmt::format(R"(<tr class="sum"><td>Total</td><td></td><td>{}</td></tr>)", display_amount(*total));
  text += "</table>";
  for (const std::string& note : view.notes) text += fmt::format("<p>{}</p>", markup_text(note));
  return text + listings_html(view, DesignView::kNoPart);
}

std::string parts_html(const DesignView& view) {
  std::string text = fmt::format(R"(<p class="note">{}</p>)", view.legend);
  for (int part = 0; part < std::ssize(view.parts); ++part) {
    text += fmt::format(R"(<button class="entry" aria-pressed="false" style="border-color: {}">{}</button>)",
                        css_colour(part), markup_text(view.parts[part]));
    text += listings_html(view, part);
  }
  return text;
}

std::string gap_chart_html(const std::vector<Progress>& history) {
  std::vector<std::pair<double, double>> gaps;
  double widest = 0;
  for (const Progress& step : history) {
    const auto gap = relative_gap(step.objective, step.bound);
    if (!gap) continue;
    gaps.emplace_back(step.seconds, *gap);
    widest = std::max(widest, *gap);
  }
  if (gaps.size() < 2 || widest == 0 || gaps.back().first <= 0) return {};
  std::string path;
  for (const auto& [seconds, gap] : gaps) {
    path += fmt::format("{}{:.1f}{}{:.1f}", path.empty() ? "M" : "H", 2 + 346 * seconds / gaps.back().first,
                        path.empty() ? " " : "V", 96 - 80 * gap / widest);
  }
  return fmt::format(
      R"(<h2>Gap over time</h2><svg viewBox="0 0 350 112"><line x1="0" y1="96" x2="350" y2="96"/><path d="{}"/>)"
      R"(<text y="10">{}</text><text x="350" y="110" text-anchor="end">{:.2f} s</text></svg>)",
      path, display_gap(widest), gaps.back().first);
}

}  // namespace

std::string html_report(const DesignView& view, const std::vector<Progress>& history) {
  std::string page;
  std::string_view rest = kDesignPage;
  // In the page's order, and never searching what is filled in, as users' text may spell a slot's name.
  const auto fill = [&](std::string_view slot, std::string_view text) {
    const std::size_t at = rest.find(slot);
    assert(at != std::string_view::npos);
    page.append(rest.substr(0, at)).append(text);
    rest.remove_prefix(at + slot.size());
  };
  const std::string name = markup_text(view.name.empty() ? "Design" : view.name);
  fill("{name}", name);
  fill("/*report.css*/", page_style());
  fill("{drawing}", to_svg(view));
  fill("{name}", name);
  fill("{status}", fmt::format("{}, {}", view.kind, to_string(view.outcome.status)));
  fill("{figures}", figures_html(view.outcome));
  fill("{verdict}", gap_in_words(view.outcome));
  fill("{costs}", costs_html(view));
  fill("{parts}", parts_html(view));
  fill("{gap}", gap_chart_html(history));
  fill("/*scripts*/", design_script());
  return page.append(rest);
}

}  // namespace tiernet
