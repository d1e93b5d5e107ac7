#include "report/html_report.hpp"

#include <gtest/gtest.h>

#include "report/small_network.hpp"

namespace tiernet {
namespace {

// tests/python/test_report.py uses the pages in a browser.
TEST(HtmlReport, HoldsBrokenTextAsData) {
  const SmallNetwork network("</script><b>\xff");
  const std::string page = html_report(network.problem, network.design, {{1, 900, 500}});
  EXPECT_EQ(page.find("<b>"), std::string::npos);
  EXPECT_NE(page.find("No design has a net present value above"), std::string::npos);
}

TEST(HtmlReport, NeedsCoordinates) {
  TreeSpec spec = SmallNetwork::spec("low");
  spec.nodes[1].x.reset();
  EXPECT_THROW(html_report(TreeProblem(spec), {}, {}), InputError);
}

}  // namespace
}  // namespace tiernet
