// The sections beside the map, but for the costs.
import { arrivalOf, nameOf } from "./cards.js";
import { coverageChart, gapChart } from "./charts.js";
import { strainOf } from "./colourings.js";
import { data, groups, served, streetOf, unserved } from "./data.js";
import { byId, element, note, plainTable, section } from "./dom.js";
import { cellText, sortableTable } from "./sortable.js";
import { amount, heading, number, withUnit } from "./words.js";

const STATUS = {
  optimal: "Proved optimal",
  feasible: "Best design found",
  infeasible: "Proved infeasible",
  unknown: "No design found",
};
const WORST_SHOWN = 10;

function showHeadline() {
  document.title = byId("name").textContent = data.name || "Network design";
  byId("status").textContent = `${STATUS[data.status]} in ${data.seconds.toFixed(1)} s`;
  const tiles = data.headline.map(([label, value, unit]) => [label, withUnit(value, unit)]);
  tiles.splice(1, 0, [
    "Customers served",
    `${number(served.length)} of ${number(served.length + unserved.length)}`,
  ]);
  byId("figures").append(
    ...tiles.map(([label, value]) => element("div", {}, [label, element("b", {}, [value])])),
  );
  byId("verdict").textContent = data.verdict;
  section("reasons", data.reasons.map(note));
  if (data.results.length)
    section("results", [
      plainTable(data.results.map(([label, value, unit]) => [label, withUnit(value, unit)])),
    ]);
}

function showFacilities(selection) {
  if (!data.facilities.length) return;
  const rows = data.facilities.map((item) => ({
    cells: [
      nameOf(item),
      item.type,
      item.customers,
      item.load,
      item.use === null ? null : Math.round(100 * item.use),
    ],
    select: () => selection.select(item),
  }));
  section("facilities", [
    sortableTable(["Name", "Type", "Customers", heading("Load", data.units.load), "Used, %"], rows),
  ]);
}

function showWorst(selection) {
  const strained = served
    .filter(strainOf)
    .sort((a, b) => strainOf(b) - strainOf(a))
    .slice(0, WORST_SHOWN);
  if (!strained.length) return;
  const rows = strained.map((item) => ({
    cells: [
      [item.id, streetOf(item)].filter(Boolean).join(", "),
      amount(item.distance, "length"),
      arrivalOf(item)[1],
    ],
    select: () => selection.select(item),
  }));
  section("worst", [sortableTable(["Customer", "Distance", arrivalOf(strained[0])[0]], rows)]);
}

function showTables(selection) {
  for (const { key, title, text, columns, rows } of data.tables) {
    const headings = columns.map(([, label, unit]) => heading(label, unit));
    const entries = rows.map(([cells, shapes]) => {
      const fields = Object.fromEntries(headings.map((label, i) => [label, cellText(cells[i])]));
      return { cells, select: shapes.length ? () => selection.selectShapes(shapes, [title, fields]) : null };
    });
    const parts = [element("h2", {}, [title]), note(text)];
    if (key === "coverage") {
      const named = rows.map(([cells]) => Object.fromEntries(columns.map(([name], i) => [name, cells[i]])));
      parts.push(
        coverageChart(named, data.units.cost),
        note("The dashed line is the most that is proved possible."),
      );
    }
    if (rows.length) parts.push(sortableTable(headings, entries));
    byId("tables").append(element("section", { id: `table-${key}` }, parts));
  }
}

// A list is filled when it is first opened, as a town may have thousands of entries.
function showList(id, items, titleOf, labelOf, selection) {
  section(
    id,
    groups(items, titleOf).map(([title, members]) => {
      const entries = element("div", { className: "entries" });
      const ontoggle = () => {
        if (entries.hasChildNodes()) return;
        for (const [i, item] of members.entries())
          entries.append(
            element("button", { className: "entry", onclick: () => selection.select(item) }, [
              labelOf(item, i),
            ]),
          );
      };
      return element("details", { ontoggle }, [
        element("summary", {}, [`${number(members.length)} × ${title}`]),
        entries,
      ]);
    }),
  );
}

export function showPanel(selection) {
  showHeadline();
  showTables(selection);
  showFacilities(selection);
  showWorst(selection);
  const gaps = data.history.filter(([, gap]) => gap !== null);
  if (gaps.length) section("gap", [gapChart(gaps)]);
  showList(
    "unserved",
    unserved,
    ({ reason }) => reason,
    ({ id }) => id,
    selection,
  );
  showList(
    "left-out",
    data.leftOut,
    ({ reason }) => reason,
    ({ id }) => id,
    selection,
  );
  showList(
    "repairs",
    data.repairs,
    ({ kind }) => kind,
    (_, i) => `Place ${i + 1}`,
    selection,
  );
  section("assumed", data.notes.map(note));
}
