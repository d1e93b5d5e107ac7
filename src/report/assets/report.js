"use strict";

// Users' text enters the page only as text nodes and properties, never as markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
for (const [list, columns] of Object.entries({
  links: ["shape", "level", "id", "kind", "length", "load", "cost", "trench", "type", "drop", "name"],
  facilities: ["shape", "level", "id", "load", "customers", "cost", "type", "capacity", "name"],
  customers: ["shape", "level", "id", "load", "facility", "distance", "drop", "reading"],
  sources: ["shape", "id"],
  repairs: ["shape", "kind"],
  leftOut: ["shape", "id", "reason"],
  unserved: ["shape", "id", "reason"],
  bill: ["item", "level", "kind", "count", "length", "cost", "type"],
})) {
  data[list] = data[list].map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
}
const served = data.customers.filter(({ level }) => level !== null);
const unserved = data.unserved.concat(
  data.customers.filter(({ level }) => level === null).map((item) => ({ ...item, reason: "costs more than its prize" })),
);

const LEVEL_COLOURS = ["#e2571e", "#1673b8", "#1b9e77", "#8856c9", "#b8860b", "#c2458f"];
const colourOf = (level) => LEVEL_COLOURS[level % LEVEL_COLOURS.length];
const formats = [{ maximumSignificantDigits: 3 }, { maximumFractionDigits: 0 }].map((style) => new Intl.NumberFormat("en", style));
const number = (value) => formats[Math.abs(value) < 1000 ? 0 : 1].format(value);
const amount = (value, unit) => (value === null ? "none" : `${number(value)} ${data.units[unit]}`.trim());
const percent = (value) => (value === null ? "none" : `${+(100 * value).toPrecision(3)}%`);
const outOf = (value, limit, unit) => (limit ? `${number(value)} of ${amount(limit, unit)}` : amount(value, unit));
const total = (rows, field) => rows.reduce((sum, row) => sum + row[field], 0);

function element(tag, { style, ...properties } = {}, children = []) {
  const node = Object.assign(document.createElement(tag), properties);
  Object.assign(node.style, style);
  for (const child of children) node.append(child);
  return node;
}

const note = (text) => element("p", { className: "note capital" }, [text]);
const table = (rows) => element("table", {}, rows.map((row) => element("tr", {}, row.map((cell) => element("td", {}, [cell])))));

function section(id, children) {
  byId(id).append(...children);
  byId(id).hidden = children.length === 0;
}

function groups(items, field) {
  const found = new Map();
  for (const item of items) (found.get(item[field]) ?? found.set(item[field], []).get(item[field])).push(item);
  return [...found];
}

const typeOf = (link) => data.levels[link.level].types[link.type] ?? ["", null];
const describeLink = (link) => [`${data.levels[link.level].name} link ${link.name}`.trim(), {
  Id: link.id,
  Type: typeOf(link)[0],
  Kind: link.kind,
  Length: link.length && amount(link.length, "length"),
  Load: outOf(link.load, typeOf(link)[1], "load"),
  Drop: !data.reading.name && link.drop && number(link.drop),
  Cost: amount(link.cost, "cost"),
  "Trench, paid once": link.trench && amount(link.trench, "cost"),
}];
const describeFacility = (facility) => [`${data.levels[facility.level].facility} ${facility.name}`.trim(), {
  Id: facility.id,
  Type: facility.type,
  Feeds: data.levels[facility.level].name,
  Load: outOf(facility.load, facility.capacity, "load"),
  Customers: number(facility.customers),
  Cost: amount(facility.cost, "cost"),
}];
const describeCustomer = (customer) => {
  const { name, reach, maxDrop } = data.levels[customer.level];
  const facility = data.facilities[customer.facility];
  return ["Customer", {
    Id: customer.id,
    Level: name,
    Load: amount(customer.load, "load"),
    "Fed from": facility?.name || facility?.id,
    Distance: customer.distance && outOf(customer.distance, reach, "length"),
    ...(customer.reading === null
      ? { Drop: customer.drop && [customer.drop, maxDrop].filter(Boolean).map(number).join(" of ") }
      : { [data.reading.name]: `${+customer.reading.toFixed(2)} ${data.reading.unit}` }),
  }];
};

function mapLayers() {
  const plain = (shapes) => shapes.map((shape) => ({ shape }));
  const onLevel = (items, level) => items.filter((item) => item.level === level);
  const last = data.levels.length - 1;
  return [
    { label: "Buildings", items: plain(data.buildings), form: "area", colour: "#dcd8cf", size: 0 },
    { label: "No-go areas", items: plain(data.noGo), form: "area", colour: "#c81e4a2b", size: 0 },
    { label: "Barriers", items: plain(data.barriers), form: "line", colour: "#7fb2c9", size: 1.6 },
    { label: "Possible routes", items: plain(data.streets), form: "line", colour: "#c6c9cc", size: 1.2, framed: !data.links.length },
    ...data.levels.map(({ name }, level) => ({
      label: name, level, items: onLevel(data.links, level), form: "line", colour: colourOf(level),
      size: 1.5 + (4 * (last - level)) / (last || 1), framed: true, describe: describeLink,
    })),
    { label: "Customers", items: served, form: "dot", colour: "#33475b", size: 3.6, framed: true, describe: describeCustomer },
    { label: "Left out", items: data.leftOut, form: "diamond", colour: "#8b8f94", size: 6, leastSize: 3,
      describe: ({ id, reason }) => ["Left out", { Id: id, Reason: reason }] },
    { label: "Repairs", items: data.repairs, form: "diamond", colour: "#d9a400", size: 9, leastSize: 5,
      describe: ({ kind }) => ["Street repair", { Kind: kind }] },
    { label: "Unserved", items: unserved, form: "dot", colour: "#c81e4a", size: 7, leastSize: 3,
      describe: ({ id, reason }) => ["Unserved customer", { Id: id, Reason: reason }] },
    ...data.levels.map(({ name, facility }, level) => ({
      label: last > 1 ? `${facility} (${name})` : facility, items: onLevel(data.facilities, level), form: "square",
      colour: level === 1 ? "#0b3c61" : colourOf(level), size: 11, describe: describeFacility,
    })),
    { label: "Source", items: data.sources, form: "diamond", colour: "#111", size: 20, leastSize: 18, framed: true,
      describe: ({ id }) => ["Source", { Id: id }] },
  ].filter(({ items }) => items.length).map((layer) => ({ ...layer, visible: true }));
}

function showDetails(hits, left, top) {
  const box = byId("details");
  box.hidden = hits.length === 0;
  if (box.hidden) return;
  box.replaceChildren(...hits.flatMap(({ layer, item }) => {
    const [title, fields] = layer.describe(item);
    return [element("strong", { className: "capital" }, [title]), table(Object.entries(fields).filter(([, value]) => value))];
  }));
  box.style.left = 0;
  const { clientWidth, clientHeight } = box.parentElement;
  box.style.left = `${Math.max(0, left + 16 + box.offsetWidth > clientWidth ? left - 16 - box.offsetWidth : left + 16)}px`;
  box.style.top = `${Math.max(0, Math.min(top + 16, clientHeight - box.offsetHeight - 8))}px`;
}

function showScale({ scale }) {
  if (!data.units.length) return;
  const most = (140 / scale) * data.gridStep;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * [5, 2, 1].find((factor) => factor * power <= most);
  Object.assign(byId("scale"), { hidden: false, textContent: amount(length, "length") });
  byId("scale").style.width = `${(140 * length) / most}px`;
}

function showControls(map) {
  const levels = map.layers.filter((layer) => "level" in layer);
  for (const layer of [...levels, ...map.layers.filter((other) => !levels.includes(other)).reverse()]) {
    const onchange = ({ target }) => {
      layer.visible = target.checked;
      map.draw();
    };
    byId("switches").append(element("label", {}, [
      element("input", { type: "checkbox", checked: true, onchange }),
      element("span", { className: `swatch ${layer.form}`, style: { background: layer.colour } }),
      element("span", { className: "capital" }, [layer.label]),
    ]));
  }
  byId("zoom-in").onclick = () => map.zoom(1.6);
  byId("zoom-out").onclick = () => map.zoom(1 / 1.6);
  byId("zoom-fit").onclick = () => map.fit();
}

function showHeadline() {
  document.title = byId("name").textContent = data.name || "Network design";
  const status = { optimal: "Proved optimal", feasible: "Best design found", infeasible: "Proved infeasible", unknown: "No design found" };
  byId("status").textContent = `${status[data.status]} in ${data.seconds.toFixed(1)} s`;
  byId("figures").append(...Object.entries({
    Cost: amount(data.objective, "cost"),
    "Proved lower bound": amount(data.bound, "cost"),
    Gap: percent(data.gap),
    "Customers served": `${number(served.length)} of ${number(served.length + unserved.length)}`,
  }).map(([label, value]) => element("div", {}, [label, element("b", {}, [value])])));
  section("reasons", data.reasons.map(note));
  section("results", data.results.length ? [table(data.results.map(([label, value, unit]) => [label, `${number(value)} ${unit}`.trim()]))] : []);
}

function showCosts() {
  const rows = (item, level = "") => data.bill.filter((row) => row.item === item && row.level === level);
  const parts = [
    ["Trenches", rows("trench"), "#8c7b66"],
    ...data.levels.flatMap(({ name, facility }, level) => [
      [`${name} links`, rows("link", name), colourOf(level)],
      [`${name}: ${facility} × ${number(total(rows("facility", name), "count"))}`, rows("facility", name), colourOf(level)],
    ]),
    ...groups(data.bill.filter(({ item }) => !["trench", "link", "facility", "lost prize"].includes(item)), "item")
      .map(([item, items]) => [item, items, "#7a8794"]),
    ["Lost prizes", rows("lost prize"), "#c81e4a"],
  ];
  section("costs", parts.filter(([, items]) => items.length).flatMap(([label, items, background]) => {
    const [cost, length] = [total(items, "cost"), total(items, "length")];
    return [
      element("div", { className: "cost" }, [
        element("span", { className: "capital" }, [length ? `${label}, ${amount(length, "length")}` : label]),
        element("b", {}, [number(cost)]),
      ]),
      element("div", { className: "bar", style: { background, width: `${(100 * cost) / (data.objective || 1)}%` } }),
    ];
  }));
  section("bill", data.bill.length ? [table(data.bill.map(({ item, level, kind, type, count, length, cost }) => [
    [item, level, kind, type].filter(Boolean).join(", "), length ? amount(length, "length") : number(count), number(cost),
  ]))] : []);
}

function showFill(map) {
  section("fill", groups(data.facilities, "level").flatMap(([level, facilities]) => {
    const most = facilities.reduce((load, facility) => Math.max(load, facility.load), 0) || 1;
    const share = ({ load, capacity }) => load / (capacity || most);
    facilities.sort((a, b) => share(b) - share(a));
    const mean = (field) => total(facilities, field) / facilities.length;
    return [
      note(`${data.levels[level].facility} × ${number(facilities.length)}, on average ${outOf(mean("load"), mean("capacity"), "load")}`),
      element("div", { className: facilities.length < 100 ? "columns few" : "columns" }, facilities.map(({ id, name, load, capacity, shape }) => element("button", {
        title: `${name || id}: ${outOf(load, capacity, "load")}`,
        style: { height: `${100 * share({ load, capacity })}%`, background: colourOf(level) },
        onclick: () => map.focus(shape),
      }))),
    ];
  }));
}

function showGap() {
  const points = data.history.filter(([, gap]) => gap !== null);
  if (!points.length) return;
  const svg = (tag, attributes, ...children) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  };
  const end = points.reduce((most, [seconds]) => Math.max(most, seconds), 1e-3);
  // A first bound near zero would flatten the rest of the curve, so the axis may stop short of it.
  const [lastSeconds, lastGap] = points.at(-1);
  const highest = Math.min(points[0][1], Math.max(0.05, 4 * lastGap)) || 0.01;
  const x = (seconds) => 48 + (298 * seconds) / end;
  const y = (gap) => 90 - 80 * Math.min(1, gap / highest);
  section("gap", [svg("svg", { viewBox: "0 0 356 110", role: "img", "aria-label": "Gap over time" },
    ...[0, highest / 2, highest].flatMap((gap) => [
      svg("line", { x1: x(0), x2: x(end), y1: y(gap), y2: y(gap) }),
      svg("text", { x: 42, y: y(gap) + 4, "text-anchor": "end" }, percent(gap)),
    ]),
    svg("text", { x: x(0), y: 106 }, "0 s"),
    svg("text", { x: x(end), y: 106, "text-anchor": "end" }, `${+end.toPrecision(2)} s`),
    svg("path", { d: points.map(([seconds, gap], i) => (i ? `H${x(seconds)}V${y(gap)}` : `M${x(seconds)} ${y(gap)}`)).join("") }),
    svg("circle", { cx: x(lastSeconds), cy: y(lastGap), r: 3 }),
  )]);
}

function showList(id, items, field, label, map) {
  section(id, groups(items, field).map(([title, members]) => element("details", {}, [
    element("summary", {}, [`${number(members.length)} × ${title}`]),
    element("div", { className: "entries" }, members.map((item, i) =>
      element("button", { className: "entry", disabled: !item.shape, onclick: () => map.focus(item.shape) }, [label(item, i)]))),
  ])));
}

const map = new NetworkMap(byId("map"), mapLayers(), { onHover: showDetails, onView: showScale });
showControls(map);
showHeadline();
showCosts();
showFill(map);
showGap();
showList("unserved", unserved, "reason", ({ id }) => id, map);
showList("left-out", data.leftOut, "reason", ({ id }) => id, map);
showList("repairs", data.repairs, "kind", (_, i) => `Place ${i + 1}`, map);
