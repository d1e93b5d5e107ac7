// Hovering shows an item's card. Selecting keeps the card, and lights the item's route and all that it supplies.
import { behind, data, routeOf } from "./data.js";
import { byId, element, plainTable } from "./dom.js";
import { emptyBox, encloses, extend, Tiles } from "./tiles.js";

const HALO = "#ffd21f";

function cardOf([title, fields]) {
  const rows = Object.entries(fields).filter(([, value]) => value);
  return [element("strong", { className: "capital" }, [title]), plainTable(rows)];
}

// Shapes in the halo's colour, for what is selected itself.
function haloLayers(items, sizes) {
  return ["line", "dot"].map((form, i) => ({
    form,
    colour: HALO,
    size: 0,
    leastSize: sizes[i],
    tiles: new Tiles(items.filter(({ shape }) => shape && (shape.length === 2) === (form === "dot"))),
  }));
}

export class Selection {
  constructor(map) {
    this.map = map;
    byId("card-close").onclick = () => this.clear();
    addEventListener("keydown", ({ key }) => key === "Escape" && this.clear());
  }

  // The customers inside the building at a point of the screen.
  residentsAt(left, top) {
    const [x, y] = this.map.toMap(left, top);
    const buildings = this.map.layers.find(({ items, visible }) => visible && items === data.buildings);
    const outline = buildings?.tiles
      .itemsNear([x, y, x, y])
      .find(({ shape }) => encloses(shape, x, y))?.shape;
    if (!outline) return [];
    return this.map.layers
      .filter(({ form, describe }) => form === "dot" && describe)
      .flatMap(({ tiles }) => tiles.itemsNear(extend(emptyBox(), outline)))
      .filter(({ shape }) => encloses(outline, ...shape));
  }

  // A house wins over the drop that runs into it.
  itemsAt(left, top) {
    const hits = this.map.itemsAt(left, top);
    if (hits.length && hits[0].layer.form !== "line") return hits;
    const residents = this.residentsAt(left, top);
    return residents.length ? residents.slice(0, 1) : hits;
  }

  hover(left, top) {
    const items = this.itemsAt(left, top).filter((item) => item !== this.item);
    const box = byId("details");
    box.hidden = items.length === 0;
    if (box.hidden) return;
    box.replaceChildren(...items.flatMap((item) => cardOf(item.layer.describe(item))));
    box.style.left = 0;
    const { clientWidth, clientHeight } = box.parentElement;
    box.style.left = `${Math.max(0, left + 16 + box.offsetWidth > clientWidth ? left - 16 - box.offsetWidth : left + 16)}px`;
    box.style.top = `${Math.max(0, Math.min(top + 16, clientHeight - box.offsetHeight - 8))}px`;
  }

  // A second tap takes the next of the links that share a trench.
  tap(left, top) {
    const items = this.itemsAt(left, top);
    if (!items.length) return this.clear();
    this.light(items[(items.indexOf(this.item) + 1) % items.length]);
    this.map.draw();
  }

  light(item) {
    const ring =
      item.layer.takesColours || (item.ring ?? null) === null
        ? []
        : [...data.links, ...data.spares].filter((part) => part.ring === item.ring);
    const lit = new Set([...behind(item), ...routeOf(item), ...ring]);
    const layers = this.map.layers
      .filter(({ describe }) => describe)
      .map((layer) =>
        Object.assign(Object.create(layer), {
          tiles: new Tiles(layer.items.filter((other) => lit.has(other) || layer.items === data.sources)),
          leastSize: Math.max(layer.leastSize ?? 0, layer.form === "line" ? 2 : 4),
        }),
      );
    this.pin(item, item.layer.describe(item), [...haloLayers([item], [11, 24]), ...layers]);
  }

  // From a list, which may name an item that is out of view or in a layer that is off.
  select(item) {
    this.light(item);
    const isEnd = !item.supplies && item.facility;
    this.map.show(isEnd ? [item, item.facility] : item.layer.form === "line" ? [item] : behind(item));
  }

  // A street, a ring or any other row of a table.
  selectShapes(shapes, card) {
    const items = shapes.map((shape) => ({ shape }));
    const cores = haloLayers(items, [3, 6]).map((layer) => ({ ...layer, colour: "#1c2733" }));
    this.pin(null, card, [...haloLayers(items, [10, 14]), ...cores]);
    this.map.show(items);
  }

  pin(item, card, lit) {
    this.item = item;
    this.map.lit = lit;
    byId("details").hidden = true;
    byId("card-text").replaceChildren(...cardOf(card));
    byId("card").hidden = false;
  }

  clear() {
    this.item = null;
    this.map.lit = [];
    byId("card").hidden = true;
    this.map.draw();
  }
}
