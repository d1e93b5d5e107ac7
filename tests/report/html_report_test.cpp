#include "report/html_report.hpp"

#include <gtest/gtest.h>

#include "report/browser.hpp"
#include "report/small_network.hpp"

namespace tiernet {
namespace {

// Uses the page as a person would, and leaves what failed in the body's "result" attribute.
constexpr const char* kVisitor = R"(<script>
const failed = [];
const expect = (name, holds) => holds || failed.push(name);
const canvas = byId("map");
const send = (Kind, name, [clientX, clientY], more) => canvas.dispatchEvent(new Kind(name, { clientX, clientY, ...more }));
const hover = ([x, y]) => {
  send(PointerEvent, "pointermove", map.toScreen(x, y));
  return byId("details").hidden ? "" : byId("details").textContent;
};
const pixel = ([x, y]) => String(canvas.getContext("2d").getImageData(...map.toScreen(x, y), 1, 1).data);
const [x0, y0, x1, y1] = data.links[2].shape;
const onDrop = [(x0 + x1) / 2, (y0 + y1) / 2];

expect("cost", byId("figures").textContent.includes("674"));
expect("fill", byId("fill").textContent.includes("5 of 10"));
expect("gap", byId("gap").querySelector("path"));
expect("repairs", byId("repairs").textContent.includes("1 × crossing joined"));
expect("unserved", byId("unserved").textContent.includes(data.name) && byId("unserved").textContent.includes("remote"));
expect("hover", hover(data.customers[1].shape).includes(data.name) && hover(onDrop).includes("link"));
expect("text stays text", !window.ran && !document.querySelector("img") && document.title.includes("<img"));

const drawn = pixel(onDrop);
document.querySelectorAll("#switches input")[1].click();
expect("level switch", pixel(onDrop) !== drawn && hover(onDrop) === "");

const before = map.view;
send(WheelEvent, "wheel", [200, 200], { deltaY: -300 });
expect("zoom", map.view.scale > before.scale);
const [left] = map.toScreen(0, 0);
send(PointerEvent, "pointerdown", [200, 200]);
send(PointerEvent, "pointermove", [250, 200]);
send(PointerEvent, "pointerup", [250, 200]);
expect("pan", Math.round(map.toScreen(0, 0)[0] - left) === 50);
document.body.setAttribute("result", failed.join() || "passed");
</script>)";

TEST(HtmlReport, WorksInABrowserAndKeepsTextAsText) {
  if (!has_browser()) GTEST_SKIP() << "chromium is not on PATH";
  const std::string text = "</script><img src=x onerror=\"ran=1\"><script>ran=1</script><!--/*data*/\n'\xff";
  const SmallNetwork network(text);
  MapExtras extras;
  extras.repairs = {{"crossing joined", MapPoint{30, 30}}};
  extras.unserved = {{text, "it has no coordinates", {}}};
  EXPECT_EQ(
      result_of_scripts(html_report(network.problem, network.design, {{1, 900, 500}}, extras) + kVisitor),
      "passed");
}

TEST(HtmlReport, NeedsCoordinates) {
  TreeSpec spec = SmallNetwork::spec("low");
  spec.nodes[1].x.reset();
  EXPECT_THROW(html_report(TreeProblem(spec), {}, {}), InputError);
}

}  // namespace
}  // namespace tiernet
