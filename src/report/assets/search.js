// Finds customers, facilities and links by their ids or names, and streets by theirs.
import { data, groups, served, streetOf, total, unserved } from "./data.js";
import { byId, element, note } from "./dom.js";
import { amount, counted, number } from "./words.js";

const MOST_FOUND = 30;

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ß", "ss");

function searchEntries(selection) {
  const residents = new Map(groups(served, streetOf));
  const streets = groups(
    data.links.filter(({ street }) => street),
    ({ street }) => street,
  ).map(([street, links]) => ({
    keys: [street],
    title: () => street,
    select: () => {
      const customers = residents.get(street) ?? [];
      const fields = {
        Customers: number(customers.length),
        Load: amount(total(customers, "load"), "load"),
        "Length of links": amount(total(links, "length"), "length"),
      };
      selection.selectShapes(
        [...links, ...customers].map(({ shape }) => shape),
        [street, fields],
      );
    },
  }));
  const entryOf = (item, keys) => ({
    keys,
    title: () => [item.layer.describe(item)[0], streetOf(item)].filter(Boolean).join(", "),
    select: () => selection.select(item),
  });
  const entries = [
    ...streets,
    ...data.facilities.map((item) => entryOf(item, [item.name || item.id, streetOf(item)])),
    ...[...served, ...unserved].map((item) => entryOf(item, [item.id, streetOf(item)])),
    ...[...data.spares, ...data.links].map((item) => entryOf(item, [item.name || item.id])),
  ];
  for (const entry of entries) entry.keys = entry.keys.map(folded);
  return entries;
}

export function showSearch(selection) {
  let [entries, found] = [null, []];
  const input = byId("search");
  input.oninput = () => {
    entries ??= searchEntries(selection);
    const wanted = folded(input.value.trim());
    const matching = wanted ? entries.filter(({ keys }) => keys.some((key) => key.includes(wanted))) : [];
    found = [true, false].flatMap((isExact) =>
      matching.filter(({ keys }) => (keys[0] === wanted) === isExact),
    );
    byId("found").replaceChildren(
      ...found
        .slice(0, MOST_FOUND)
        .map(({ title, select }) =>
          element("button", { className: "entry capital", onclick: select }, [title()]),
        ),
    );
    if (found.length > MOST_FOUND)
      byId("found").append(
        note(`${counted(found.length - MOST_FOUND, "more match", "more matches")}; type more`),
      );
    if (wanted && !found.length) byId("found").append(note("Nothing has that id, name or street."));
  };
  input.onkeydown = ({ key }) => key === "Enter" && found[0]?.select();
}
