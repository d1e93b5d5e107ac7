import { element, tableRow } from "./dom.js";
import { number } from "./words.js";

const ORDER = new Intl.Collator("en", { numeric: true });
const MOST_ROWS = 200;

export const cellText = (value) => (value === null ? "" : typeof value === "number" ? number(value) : value);

function compareCells(a, b) {
  return typeof a === "string" || typeof b === "string"
    ? ORDER.compare(a ?? "", b ?? "")
    : (a ?? -Infinity) - (b ?? -Infinity) || 0;
}

// Rows are {cells, select?}, and a cell is a text, a number or null. A heading sorts by its column: texts
// upwards, numbers downwards, and the other way on a second click.
export function sortableTable(headings, rows) {
  const body = element("tbody");
  let shown = MOST_ROWS;
  const more = element("button", { className: "entry" }, [`Show all ${number(rows.length)}`]);
  const fill = () => {
    body.replaceChildren(
      ...rows.slice(0, shown).map(({ cells, select }) => {
        const onkeydown = ({ key }) => key === "Enter" && select();
        return tableRow(
          cells.map(cellText),
          select ? { className: "selects", tabIndex: 0, onclick: select, onkeydown } : {},
        );
      }),
    );
    more.hidden = rows.length <= shown;
  };
  more.onclick = () => {
    shown = rows.length;
    fill();
  };
  const head = tableRow(
    headings.map((text, column) => element("button", { onclick: () => sortBy(column) }, [text])),
    {},
    "th",
  );
  const sortBy = (column) => {
    const cell = head.children[column];
    const rises = cell.ariaSort
      ? cell.ariaSort === "descending"
      : rows.some(({ cells }) => typeof cells[column] === "string");
    for (const other of head.children) other.removeAttribute("aria-sort");
    cell.ariaSort = rises ? "ascending" : "descending";
    rows.sort((a, b) => (rises ? 1 : -1) * compareCells(a.cells[column], b.cells[column]));
    fill();
  };
  fill();
  return element("div", { className: "rows" }, [
    element("table", {}, [element("thead", {}, [head]), body]),
    more,
  ]);
}
