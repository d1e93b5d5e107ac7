// The layers of the map, bottom first.
import {
  describeChange,
  describeCustomer,
  describeFacility,
  describeLink,
  describeSpare,
  describeUnserved,
} from "./cards.js";
import { data, served, unserved } from "./data.js";

const LEVEL_COLOURS = ["#e2571e", "#1673b8", "#1b9e77", "#8856c9", "#b8860b", "#c2458f"];
export const levelColour = (level) => LEVEL_COLOURS[level % LEVEL_COLOURS.length];
export const WARNING = "#c81e4a";

function middleOf(shape) {
  const at = 2 * Math.floor(shape.length / 4) - 2;
  return [(shape[at] + shape[at + 2]) / 2, (shape[at + 1] + shape[at + 3]) / 2];
}

function background() {
  return [
    { label: "Buildings", items: data.buildings, form: "area", colour: "#dcd8cf", size: 0 },
    { label: "No-go areas", items: data.noGo, form: "area", colour: "#c81e4a2b", size: 0 },
    { label: "Barriers", items: data.barriers, form: "line", colour: "#7fb2c9", size: 1.6 },
    {
      label: "Possible routes",
      items: data.streets,
      form: "line",
      colour: "#b9bdc1",
      size: 0.9,
      framed: !data.links.length,
    },
  ];
}

// They lie under the network, like a highlighter's strokes.
function changes() {
  return [
    ["added", "#35c759aa"],
    ["removed", "#c81e4a88"],
  ].flatMap(([change, colour]) => {
    const items = data.changes.filter((item) => item.change === change);
    const [points, lines] = [true, false].map((isPoint) =>
      items.filter(({ shape }) => (shape.length === 2) === isPoint),
    );
    const common = { colour, describe: describeChange };
    return [
      { ...common, label: `Links ${change}`, items: lines, form: "line", size: 9, leastSize: 5 },
      { ...common, label: `Facilities ${change}`, items: points, form: "dot", size: 26, leastSize: 16 },
    ];
  });
}

function links() {
  const last = data.levels.length - 1;
  const width = (level) => 1.5 + (4 * (last - level)) / (last || 1);
  const reliable = data.links.filter(({ isReliable, kind }) => isReliable && kind !== "drop");
  return [
    {
      label: "Counts as never cut",
      items: reliable,
      form: "line",
      colour: "#f2c94c",
      size: width(0) + 6,
      leastSize: 6,
    },
    ...data.levels.map(({ name }, level) => ({
      label: name,
      items: data.links.filter((link) => link.level === level),
      form: "line",
      colour: levelColour(level),
      size: width(level),
      leastSize: level < last ? 1.2 : 0.6,
      framed: true,
      describe: describeLink,
      takesColours: true,
      isLevel: true,
    })),
    {
      label: "Spare links",
      items: data.spares,
      form: "line",
      dashed: true,
      colour: levelColour(0),
      size: 3,
      leastSize: 2,
      describe: describeSpare,
    },
  ];
}

function markers() {
  const openPoints = data.spares
    .filter(({ isOpen }) => isOpen)
    .map((spare) => ({ ...spare, shape: middleOf(spare.shape) }));
  return [
    {
      label: "Customers",
      items: served,
      form: "dot",
      colour: "#33475b",
      size: 3.6,
      framed: true,
      describe: describeCustomer,
      takesColours: true,
    },
    {
      label: "Left out",
      items: data.leftOut,
      form: "diamond",
      colour: "#8b8f94",
      size: 6,
      leastSize: 3,
      visible: false,
      describe: ({ id, reason }) => [`Left out: ${id}`, { Reason: reason }],
    },
    {
      label: "Repairs",
      items: data.repairs,
      form: "diamond",
      colour: "#d9a400",
      size: 9,
      leastSize: 5,
      visible: false,
      describe: ({ kind }) => ["Street repair", { Kind: kind }],
    },
    {
      label: "Unserved",
      items: unserved,
      form: "dot",
      colour: WARNING,
      size: 5,
      leastSize: 2.5,
      describe: describeUnserved,
      framed: served.length < data.customers.length,
    },
    ...data.levels.map(({ name, facility }, level) => ({
      label: data.levels.length > 2 ? `${facility} (${name})` : facility,
      items: data.facilities.filter((item) => item.level === level),
      form: "square",
      colour: level === 1 ? "#0b3c61" : levelColour(level),
      size: 11,
      describe: describeFacility,
      labelOf: ({ name: label }) => label,
      takesColours: true,
    })),
    {
      label: "Open points",
      items: openPoints,
      form: "ring",
      colour: "#8f2a00",
      size: 11,
      leastSize: 9,
      describe: describeSpare,
    },
    {
      label: "Source",
      items: data.sources,
      form: "diamond",
      colour: "#111",
      size: 20,
      leastSize: 18,
      framed: true,
      describe: ({ id }) => ["Source", { Id: id }],
    },
  ];
}

// Each item that has a card learns its layer.
export function mapLayers() {
  const layers = [...background(), ...changes(), ...links(), ...markers()].filter(
    ({ items }) => items.length,
  );
  for (const layer of layers) {
    layer.visible ??= true;
    if (layer.describe) for (const item of layer.items) item.layer = layer;
  }
  return layers;
}
