import { svg } from "./dom.js";
import { number, percent } from "./words.js";

const [PLOT_LEFT, PLOT_WIDTH, PLOT_TOP] = [52, 296, 10];

// Axes from 0 to `right` and `top`. `draw` gets the functions that place values, and returns the marks.
function chart(label, height, [right, xText], [top, yText], draw) {
  const x = (value) => PLOT_LEFT + (PLOT_WIDTH * value) / right;
  const y = (value) => PLOT_TOP + height * (1 - value / top);
  return svg(
    "svg",
    { viewBox: `0 0 356 ${height + 30}`, role: "img", "aria-label": label },
    ...[0, top / 2, top].flatMap((value) => [
      svg("line", { x1: x(0), x2: x(right), y1: y(value), y2: y(value) }),
      svg("text", { x: PLOT_LEFT - 6, y: y(value) + 4, "text-anchor": "end" }, yText(value)),
    ]),
    svg("text", { x: x(0), y: y(0) + 16 }, "0"),
    svg("text", { x: x(right), y: y(0) + 16, "text-anchor": "end" }, xText(right)),
    ...draw(x, y),
  );
}

// Of [seconds, gap] pairs. The axis is one of square roots, so that a wide first gap does not flatten the rest.
export function gapChart(points) {
  const end = points.reduce((most, [seconds]) => Math.max(most, seconds), 1e-3);
  const widest = points.reduce((most, [, gap]) => Math.max(most, gap), 0) || 0.01;
  const heights = points.map(([seconds, gap]) => [seconds, Math.sqrt(Math.max(0, gap))]);
  return chart(
    "Gap over time",
    80,
    [end, (seconds) => `${+seconds.toPrecision(2)} s`],
    [Math.sqrt(widest), (root) => percent(root ** 2)],
    (x, y) => [
      svg("path", {
        d: heights
          .map(([seconds, root], i) => (i ? `H${x(seconds)}V${y(root)}` : `M${x(seconds)} ${y(root)}`))
          .join(""),
      }),
      svg("circle", { cx: x(heights.at(-1)[0]), cy: y(heights.at(-1)[1]), r: 3 }),
    ],
  );
}

// Of rows with a `budget`, the `served_load`, and perhaps the `most_load` that is proved possible.
export function coverageChart(rows, currency) {
  const most = (...fields) => Math.max(...rows.flatMap((row) => fields.map((field) => row[field] ?? 0))) || 1;
  const money = (cost) => `${number(cost)} ${currency}`;
  return chart(
    "Served load against the budget",
    130,
    [most("budget"), money],
    [most("served_load", "most_load"), number],
    (x, y) => {
      const known = (field) => rows.filter((row) => (row[field] ?? null) !== null);
      const line = (field) =>
        known(field)
          .map((row, i) => `${i ? "L" : "M"}${x(row.budget)} ${y(row[field])}`)
          .join("");
      return [
        svg("path", { class: "bound", d: line("most_load") }),
        svg("path", { d: line("served_load") }),
        ...known("served_load").map((row) =>
          svg("circle", { cx: x(row.budget), cy: y(row.served_load), r: 3 }),
        ),
      ];
    },
  );
}
