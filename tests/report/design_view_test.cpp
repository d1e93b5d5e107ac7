#include "report/design_view.hpp"

#include <gtest/gtest.h>

#include <cmath>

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

}  // namespace
}  // namespace tiernet
