// The costs by level, and the bill of materials.
import { data, groups, total } from "./data.js";
import { element, section, tableRow } from "./dom.js";
import { levelColour } from "./layers.js";
import { amount, heading, number, spaced } from "./words.js";

const LOST = "lost prize";
const built = data.bill.filter(({ item }) => item !== LOST);

export function showCosts() {
  const rows = (item, level = "") => built.filter((row) => row.item === item && row.level === level);
  const parts = [
    ["Trenches", rows("trench"), "#8c7b66"],
    ...data.levels.flatMap(({ name, facility }, level) => [
      [`${name} links`, rows("link", name), levelColour(level)],
      [
        `${name}: ${facility} × ${number(total(rows("facility", name), "count"))}`,
        rows("facility", name),
        levelColour(level),
      ],
    ]),
    ...groups(
      built.filter(({ item }) => !["trench", "link", "facility"].includes(item)),
      ({ item }) => item,
    ).map(([item, items]) => [item, items, "#7a8794"]),
  ];
  section(
    "costs",
    parts
      .filter(([, items]) => items.length)
      .flatMap(([label, items, background]) => {
        const [cost, length] = [total(items, "cost"), total(items, "length")];
        return [
          element("div", { className: "cost" }, [
            element("span", { className: "capital" }, [
              length ? `${label}, ${amount(length, "length")}` : label,
            ]),
            element("b", {}, [amount(cost, "cost")]),
          ]),
          element("div", {
            className: "bar",
            style: { background, width: `${(100 * cost) / (total(built, "cost") || 1)}%` },
          }),
        ];
      }),
  );
}

export function showBill() {
  if (!built.length) return;
  const rows = built.map(({ item, level, kind, type, count, length, cost }) =>
    tableRow([
      [item, level, spaced(kind), type].filter(Boolean).join(", "),
      length ? amount(length, "length") : number(count),
      number(cost),
    ]),
  );
  const sum = (label, cost) => tableRow([label, "", number(cost)], { className: "sum" });
  const lost = data.bill.find(({ item, cost }) => item === LOST && cost > 0);
  if (lost) {
    rows.push(
      sum("Construction", total(built, "cost")),
      tableRow(["Lost revenue", number(lost.count), number(lost.cost)]),
    );
  }
  const head = tableRow(["Item", "Quantity", heading("Cost", data.units.cost)], {}, "th");
  section("bill", [
    element("table", {}, [
      element("thead", {}, [head]),
      element("tbody", {}, [...rows, sum("Total", total(built, "cost") + (lost?.cost ?? 0))]),
    ]),
  ]);
}
