// Numbers and names as a client reads them.
import { data } from "./data.js";

const [SMALL, LARGE] = [{ maximumSignificantDigits: 3 }, { maximumFractionDigits: 0 }].map(
  (style) => new Intl.NumberFormat("en", style),
);

export const number = (value) => (Math.abs(value) < 1000 ? SMALL : LARGE).format(value);
export const percent = (share) => `${+(100 * share).toPrecision(3)}%`;
export const spaced = (word) => word.replaceAll("_", " ");
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

export function withUnit(value, unit) {
  if (value === null) return "none";
  if (unit === "%") return `${number(value)}%`;
  return unit === "homes" ? counted(value, "home") : `${number(value)} ${unit}`.trim();
}

// The measure is "cost", "length" or "load".
export const amount = (value, measure) => withUnit(value, data.units[measure]);
export const outOf = (value, limit, measure) =>
  limit ? `${number(value)} of ${amount(limit, measure)}` : amount(value, measure);
export const heading = (label, unit) => (unit ? `${label}, ${unit}` : label);
