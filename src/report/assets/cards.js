// What the page says about each kind of item: a title, and fields of which the empty ones are not shown.
import { data, streetOf } from "./data.js";
import { amount, number, outOf, percent, spaced } from "./words.js";

export const typeOf = (link) => data.levels[link.level ?? 0].types[link.type] ?? ["", null];
export const nameOf = (part) => part.name || part.id;
const ringOf = ({ ring }) => ring !== null && `R${ring + 1}`;

function cutOf(link) {
  if (link.level > 0 || link.cutLoad === null) return "";
  return `${link.cutLoad ? amount(link.cutLoad, "load") : "nothing"}${link.isReliable ? "; counts as never cut" : ""}`;
}

export const describeLink = (link) => [
  `${data.levels[link.level].name} link ${nameOf(link)}`,
  {
    Street: link.street,
    Kind: spaced(link.kind),
    Type: typeOf(link)[0],
    Length: link.length && amount(link.length, "length"),
    "Fed from": link.facility && nameOf(link.facility),
    Customers: number(link.customers),
    Load: outOf(link.load, typeOf(link)[1], "load"),
    Used: link.use !== null && percent(link.use),
    Drop: !data.reading.name && link.drop && number(link.drop),
    Ring: ringOf(link),
    "A cut loses": cutOf(link),
    Cost: amount(link.cost, "cost"),
    "Trench, paid once": link.trench && amount(link.trench, "cost"),
    "Built in year": link.year,
  },
];

export const describeSpare = (spare) => [
  `Spare link ${nameOf(spare)}`,
  {
    Role: spare.isOpen ? "open point, closed after a cut" : "carries load only after a cut",
    Ring: ringOf(spare),
    Street: spare.street,
    Type: typeOf(spare)[0],
    Length: spare.length && amount(spare.length, "length"),
    Cost: amount(spare.cost, "cost"),
    "Trench, paid once": spare.trench && amount(spare.trench, "cost"),
    "Built in year": spare.year,
  },
];

export const describeFacility = (facility) => [
  `${data.levels[facility.level].facility} ${nameOf(facility)}`,
  {
    Street: streetOf(facility),
    Type: facility.type,
    Feeds: data.levels[facility.level].name,
    Customers: number(facility.customers),
    Load: outOf(facility.load, facility.capacity, "load"),
    Used: facility.use !== null && percent(facility.use),
    Cost: amount(facility.cost, "cost"),
    "Built in year": facility.year,
  },
];

// What arrives at a customer, as a label and a text.
export function arrivalOf({ reading, drop, level }) {
  if (reading !== null) return [data.reading.name, `${+reading.toFixed(2)} ${data.reading.unit}`];
  return ["Drop", drop ? [drop, data.levels[level].maxDrop].filter(Boolean).map(number).join(" of ") : ""];
}

export const describeCustomer = (customer) => [
  `Customer ${customer.id}`,
  {
    Street: streetOf(customer),
    Level: data.levels[customer.level].name,
    Load: amount(customer.load, "load"),
    "Fed from": customer.facility && nameOf(customer.facility),
    Distance: customer.distance && outOf(customer.distance, data.levels[customer.level].reach, "length"),
    ...Object.fromEntries([arrivalOf(customer)]),
    "Joined in year": customer.year,
  },
];

export const describeUnserved = ({ id, load, reason, joiningCost, lostRevenue }) => [
  `Unserved customer ${id}`,
  {
    Load: load && amount(load, "load"),
    Reason: reason,
    "Joining it alone": typeof joiningCost === "number" && amount(joiningCost, "cost"),
    "It would bring in": lostRevenue && amount(lostRevenue, "cost"),
  },
];
export const describeChange = ({ change, part, name }) => [`${part} ${name}`, { Change: change }];
