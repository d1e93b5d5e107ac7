// The page itself is never built from users' text, which reaches it only as data.
#include "report/html_report.hpp"

#include <algorithm>

#include "report/page_parts.hpp"
#include "report/report_data.hpp"

namespace tiernet {
namespace {

constexpr std::string_view kPage =
#include "report.html.inc"
    ;

// Without a "<", no text can end the script element that holds the data.
std::string script_safe(std::string_view json) {
  std::string safe;
  for (const char c : json) safe += c == '<' ? "\\u003c" : std::string_view(&c, 1);
  return safe;
}

}  // namespace

bool has_coordinates(const TreeProblem& problem) {
  return std::ranges::all_of(problem.spec().nodes, [](const TreeNode& node) { return node.x && node.y; });
}

std::string html_report(const TreeProblem& problem, const TreeDesign& design,
                        const std::vector<Progress>& history, const MapExtras& extras,
                        const DesignExtras& facts) {
  if (!has_coordinates(problem)) throw InputError("a report needs x and y on every node, to draw its map");
  std::string page(kPage);
  const auto fill = [&](std::string_view slot, std::string_view text) {
    page.replace(page.find(slot), slot.size(), text);
  };
  fill("/*report.css*/", page_style());
  fill("/*scripts*/", report_script());
  // Last, because users' text may spell a slot's name.
  fill("/*data*/", script_safe(report_data(problem, design, history, extras, facts)));
  return page;
}

}  // namespace tiernet
