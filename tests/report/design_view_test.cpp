#include "report/design_view.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "report/browser.hpp"
#include "report/layout.hpp"
#include "report/small_network.hpp"
#include "support/four_corners.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

using namespace corners;

template <class Kind>
DesignView corner_view(const char* text, const char* design_text) {
  const auto problem = parsed<Kind>(text);
  auto design = parse_design(design_text, problem);
  design.objective = check(problem, design).objective;
  return view_of(problem, design);
}

TEST(DesignView, CostsAddUpAndPartsAreListed) {
  const auto expect = [](const DesignView& view, double cost, const std::string& line) {
    for (const CostRow& row : view.costs) cost -= row.cost;
    EXPECT_EQ(cost, 0);
    EXPECT_TRUE(mentions(text_summary(view), line));
  };
  expect(corner_view<RingProblem>(kRing, kRingDesign), kRingCost,
         "length 11 through 3 of 4 nodes: a - b - c");
  expect(corner_view<MeshProblem>(kMesh, kMeshDesign), kMeshCost, "The busiest link carries 4.");
  expect(corner_view<HubsProblem>(kHubs, kHubsDesign), kHubsCost, "2 nodes at c: c, d");
  EXPECT_EQ(corner_view<ProtectionProblem>(kProtection, kProtectionDesign).parts[0],
            "1 x cycle of 4 links and 2 chords: a - b - c - d");
}

TEST(DesignView, DrawsATreeWithItsTextAsText) {
  const SmallNetwork network("<b>&");
  const std::string svg = to_svg(view_of(network.problem, network.design));
  EXPECT_TRUE(mentions(svg, "&lt;b&gt;&amp;"));
  EXPECT_FALSE(mentions(svg, "<b>"));
}

TEST(DesignView, LaysOutNodesWithoutCoordinatesApart) {
  DesignView view = corner_view<HubsProblem>(kHubs, kHubsDesign);
  for (const int located : {0, 3}) {
    for (int node = 0; node < located; ++node) view.marks[node].x = view.marks[node].y = 20 * node;
    const std::vector<MapPoint> at = lay_out(view);
    for (int node = 0; node < 3; ++node)
      EXPECT_GT(std::hypot(at[node].x - at[3].x, at[node].y - at[3].y), 0.5);
  }
}

TEST(DesignView, SelectingACycleShowsItsChords) {
  if (!has_browser()) GTEST_SKIP() << "chromium is not on PATH";
  DesignView view = corner_view<ProtectionProblem>(kProtection, kProtectionDesign);
  view.name = view.parts[0] = view.marks[0].id =
      "</title></svg><img src=x onerror=\"ran=1\"><script>ran=1</script>{parts}";
  EXPECT_EQ(result_of_scripts(html_report(view, {{1, 20, 4}, {2, 8, 8}}) + R"(<script>
const chords = () => [...drawing.querySelectorAll("[stroke-dasharray]")].filter((c) => getComputedStyle(c).visibility === "visible").length;
const before = chords();
entries[0].click();
document.getElementById("zoom-in").click();
const safe = !window.ran && !document.querySelector("img") && document.title.includes("<img");
document.body.setAttribute("result", [before, chords(), safe, box.width < whole.width, !!document.querySelector("aside path")].join());
</script>)"),
            "0,2,true,true,true");
}

}  // namespace
}  // namespace tiernet
