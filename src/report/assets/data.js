// The design as objects that know what supplies them. report_data.cpp writes it as rows without keys.
import { byId } from "./dom.js";

const PART = [
  "shape",
  "level",
  "id",
  "name",
  "load",
  "cost",
  "customers",
  "use",
  "year",
  "before",
  "facility",
];
const COLUMNS = {
  links: [...PART, "type", "kind", "street", "length", "trench", "drop", "ring", "cutLoad", "isReliable"],
  facilities: [...PART, "type", "capacity"],
  spares: ["shape", "id", "name", "type", "street", "length", "cost", "trench", "ring", "year", "isOpen"],
  customers: [
    "shape",
    "level",
    "id",
    "load",
    "year",
    "before",
    "facility",
    "distance",
    "drop",
    "reading",
    "reason",
    "joiningCost",
    "lostRevenue",
  ],
  sources: ["shape", "id"],
  repairs: ["shape", "kind"],
  leftOut: ["shape", "id", "reason"],
  unserved: ["shape", "id", "reason"],
  changes: ["shape", "change", "part", "name"],
  bill: ["item", "level", "kind", "count", "length", "cost", "type"],
};

export const data = JSON.parse(byId("data").textContent);
for (const [list, columns] of Object.entries(COLUMNS)) {
  data[list] = data[list].map((row) => {
    const item = {};
    for (const [i, name] of columns.entries()) item[name] = row[i];
    return item;
  });
}
for (const list of ["buildings", "noGo", "barriers", "streets"])
  data[list] = data[list].map((shape) => ({ shape }));

export const served = data.customers.filter(({ level }) => level !== null);
export const unserved = data.unserved.concat(data.customers.filter(({ level }) => level === null));

for (const item of [...data.links, ...data.facilities, ...served]) {
  item.facility = data.facilities[item.facility];
  item.supply = data.links[item.before] ?? item.facility;
  if (!item.supply) continue;
  item.supply.supplies ??= [];
  item.supply.supplies.push(item);
}

// The links and facilities from an item back to its source.
export function routeOf(item) {
  const route = [];
  for (let part = item.supply; part; part = part.supply) route.push(part);
  return route;
}

// The item, and all that it supplies.
export function behind(item) {
  const found = [item];
  for (const part of found) for (const next of part.supplies ?? []) found.push(next);
  return found;
}

// A customer or a facility has no street of its own, and takes that of the nearest street link before it.
export function streetOf(item) {
  let part = item;
  while (part && (part.street === undefined || part.kind === "drop")) part = part.supply;
  return part?.street ?? "";
}

export const total = (rows, field) => rows.reduce((sum, row) => sum + row[field], 0);

export function groups(items, keyOf) {
  const found = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!found.has(key)) found.set(key, []);
    found.get(key).push(item);
  }
  return [...found];
}
