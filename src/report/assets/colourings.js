// The ways to colour links, facilities and customers. Each has a `colourOf` an item, and a `key` of colours and
// their meanings.
import { typeOf } from "./cards.js";
import { behind, data, groups, served } from "./data.js";
import { percent } from "./words.js";

const DISTINCT = [
  "#1673b8",
  "#e0700b",
  "#1f9d62",
  "#c9303c",
  "#8455b8",
  "#0fa3b1",
  "#b58a00",
  "#d1549b",
  "#6b8e23",
  "#8c5a3c",
  "#4a5fd1",
];
const RISING = ["#2c7bb6", "#4fb3a5", "#d9b310", "#f07c1e", "#c81e4a"];
const PLAIN = "#9aa3ad";
const distinct = (index) => DISTINCT[index % DISTINCT.length];

function byFacility() {
  const colours = new Map(data.facilities.map((facility, i) => [facility, distinct(i)]));
  return { colourOf: (item) => colours.get(item) ?? colours.get(item.facility) ?? PLAIN, key: [] };
}

function byType() {
  const keyOf = (link) => `${data.levels[link.level].name}, ${typeOf(link)[0]}`;
  const sized = data.links
    .filter(({ type }) => type >= 0)
    .sort((a, b) => a.level - b.level || a.type - b.type);
  const key = groups(sized, keyOf).map(([title], i) => [distinct(i), title]);
  const colours = new Map(key.map(([colour, title]) => [title, colour]));
  return { colourOf: (item) => ("trench" in item && colours.get(keyOf(item))) || PLAIN, key };
}

// In equal steps of a share from 0 to 1.
function byShare(shareOf, of) {
  const steps = RISING.length;
  return {
    colourOf: (item) => {
      const share = shareOf(item) ?? null;
      return share === null ? PLAIN : RISING[Math.min(steps - 1, Math.floor(share * steps))];
    },
    key: RISING.map((colour, i) => [colour, `${(100 * i) / steps} to ${percent((i + 1) / steps)} ${of}`]),
  };
}

const hasDropLimit = served.some(({ drop, level }) => drop > 0 && data.levels[level].maxDrop);

// How near a customer is to its level's limit on the drop or, failing that, on the distance.
export function strainOf({ drop, distance, level }) {
  const { maxDrop, reach } = data.levels[level];
  if (hasDropLimit) return maxDrop ? drop / maxDrop : null;
  return reach ? distance / reach : null;
}

// A link has the strain at its far end.
function byStrain() {
  const ends = new Map();
  for (const item of data.links
    .filter(({ supply }) => !supply)
    .concat(data.facilities.filter(({ supply }) => !supply))
    .flatMap(behind)) {
    if (!("trench" in item)) continue;
    const { drop = 0, distance = 0 } = ends.get(item.supply) ?? {};
    ends.set(item, { level: item.level, drop: drop + item.drop, distance: distance + item.length });
  }
  const shareOf = (item) => ("capacity" in item ? null : strainOf(ends.get(item) ?? item));
  return byShare(shareOf, hasDropLimit ? "of the limit" : "of the reach");
}

function byYear() {
  const years = [...new Set(data.links.map(({ year }) => year).filter(Boolean))].sort((a, b) => a - b);
  const key = years.map((year) => [distinct(year - 1), `Year ${year}`]);
  return { colourOf: ({ year }) => (year ? distinct(year - 1) : PLAIN), key };
}

function byCut() {
  const most = data.links.reduce((load, link) => Math.max(load, link.isReliable ? 0 : link.cutLoad), 0) || 1;
  const shares = byShare(
    ({ level, cutLoad }) => (level === 0 && cutLoad ? cutLoad / most : null),
    "of the worst spur",
  );
  const isInRing = ({ ring }) => (ring ?? null) !== null;
  return {
    colourOf: (item) => (isInRing(item) ? "#111" : shares.colourOf(item)),
    key: [["#111", "In a ring: a cut loses nothing"], ...shares.key.slice(0, -1), [RISING.at(-1), "More"]],
  };
}

// Those that this design has something to show for, by their labels. They are worked out when they are chosen.
export function colourings() {
  const some = (test) => data.links.some(test);
  return [
    ["Level", true, () => ({ key: [] })],
    ["Facility", data.facilities.length > 0, byFacility],
    ["Type", some(({ type }) => type >= 0), byType],
    [
      "Use",
      some(({ use }) => use !== null) || data.facilities.some(({ use }) => use !== null),
      () => byShare(({ use }) => use, "used"),
    ],
    [hasDropLimit ? "Drop" : "Distance", served.some((customer) => strainOf(customer)), byStrain],
    ["Phase", some(({ year }) => year), byYear],
    ["Loss to a cut", some(({ cutLoad }) => cutLoad !== null), byCut],
  ]
    .filter(([, applies]) => applies)
    .map(([label, , make]) => ({ label, make }));
}
