import { PAPER, paint } from "./painter.js";
import { distanceToShape, emptyBox, extend, Tiles } from "./tiles.js";

const POINTER_RADIUS = 8;
// If a drawing takes more milliseconds than this to appear, a gesture moves the last picture until it rests.
const SMOOTH_DRAWING = 25;
const REST = 120;
const FILLED = 0.88;

// A canvas map of the painter's layers, bottom first. A layer also has `items`, `visible`, perhaps `describe`,
// and `framed` if fitting must show it. `covered()` gives the pixels that cards hide on the left, the right
// and the bottom.
export class NetworkMap {
  constructor(canvas, layers, { onView, covered }) {
    Object.assign(this, { canvas, layers, onView, covered, lit: [], box: emptyBox(), count: 1 });
    this.picture = document.createElement("canvas");
    for (const layer of layers) {
      layer.tiles = new Tiles(layer.items);
      if (!layer.framed) continue;
      this.count += layer.items.length;
      for (const tile of layer.tiles.all) extend(this.box, tile.box);
    }
    addEventListener("resize", () => (this.fitScale ? this.draw() : this.fit()));
  }

  viewOf([left, top, right, bottom], mostScale = Infinity) {
    const [onLeft, onRight, below] = this.covered();
    const [width, height] = [this.canvas.clientWidth - onLeft - onRight, this.canvas.clientHeight - below];
    const scale = Math.min(
      mostScale,
      FILLED * Math.min(width / (right - left || 1), height / (bottom - top || 1)),
    );
    return {
      x: (left + right - (onLeft - onRight) / scale) / 2,
      y: (top + bottom + below / scale) / 2,
      scale,
    };
  }

  fit() {
    this.view = this.viewOf(this.box);
    this.fitScale = this.view.scale;
    this.draw();
  }

  // Brings the items into view, at a street's zoom or less.
  show(items) {
    const box = emptyBox();
    for (const { shape } of items) if (shape) extend(box, shape);
    if (box[0] <= box[2]) this.view = this.viewOf(box, this.streetScale());
    this.draw();
  }

  streetScale() {
    return this.fitScale * Math.max(2, Math.sqrt(this.count) / 10);
  }

  toScreen(x, y) {
    const { view, canvas } = this;
    return [
      (x - view.x) * view.scale + canvas.clientWidth / 2,
      (y - view.y) * view.scale + canvas.clientHeight / 2,
    ];
  }

  toMap(left, top) {
    const { view, canvas } = this;
    return [
      view.x + (left - canvas.clientWidth / 2) / view.scale,
      view.y + (top - canvas.clientHeight / 2) / view.scale,
    ];
  }

  pan(right, down) {
    const { x, y, scale } = this.view;
    this.move({ x: x - right / scale, y: y - down / scale, scale });
  }

  zoom(factor, left = this.canvas.clientWidth / 2, top = this.canvas.clientHeight / 2) {
    const [x, y] = this.toMap(left, top);
    const scale = Math.max(this.fitScale / 20, Math.min(this.fitScale * 2000, this.view.scale * factor));
    const ratio = this.view.scale / scale;
    this.move({ x: x + (this.view.x - x) * ratio, y: y + (this.view.y - y) * ratio, scale });
  }

  move(view) {
    this.view = view;
    clearTimeout(this.settle);
    cancelAnimationFrame(this.frame);
    const isSmooth = this.milliseconds < SMOOTH_DRAWING;
    this.frame = requestAnimationFrame(() => (isSmooth ? this.draw() : this.showPicture()));
    if (!isSmooth) this.settle = setTimeout(() => this.draw(), REST);
  }

  showPicture() {
    const { canvas, drawn, picture } = this;
    // The copy waits for a gesture, which most drawings never see.
    if (!drawn.isCopied) {
      Object.assign(picture, { width: canvas.width, height: canvas.height })
        .getContext("2d")
        .drawImage(canvas, 0, 0);
      drawn.isCopied = true;
    }
    const [left, top] = this.toScreen(drawn.x, drawn.y).map((value) => value * devicePixelRatio);
    const [width, height] = [canvas.width, canvas.height].map(
      (size) => (size * this.view.scale) / drawn.scale,
    );
    const context = Object.assign(canvas.getContext("2d"), { fillStyle: PAPER });
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(picture, Math.round(left - width / 2), Math.round(top - height / 2), width, height);
    this.onView(this.view);
  }

  // On the screen's canvas or on a sheet of paper. Symbols shrink where the map is crowded.
  paintOn(canvas, view, ratio) {
    const weight = Math.max(0.3, Math.min(1.3, (45 * view.scale) / this.fitScale / Math.sqrt(this.count)));
    const shown = this.layers.filter(({ visible }) => visible);
    paint(canvas, { ...view, ratio, weight }, shown, this.lit);
  }

  draw() {
    const { canvas } = this;
    const began = performance.now();
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (!width || !height) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.paintOn(canvas, this.view, devicePixelRatio);
    this.drawn = { ...this.view };
    this.onView(this.view);
    // The browser paints after this returns, so the time is known only then.
    requestAnimationFrame(() =>
      setTimeout(() => Object.assign(this, { milliseconds: performance.now() - began })),
    );
  }

  // The items under the pointer, top first. Markers win over lines, and two levels may share a trench.
  itemsAt(left, top) {
    const [x, y] = this.toMap(left, top);
    const radius = POINTER_RADIUS / this.view.scale;
    let hits = [];
    for (const layer of this.layers.filter(({ visible, describe }) => visible && describe)) {
      let best = null;
      for (const item of layer.tiles.itemsNear([x - radius, y - radius, x + radius, y + radius])) {
        const distance = distanceToShape(item.shape, x, y);
        if (distance < (best?.distance ?? radius)) best = { layer, item, distance };
      }
      if (best) hits.push(best);
    }
    if (hits.some(({ layer }) => layer.form !== "line"))
      hits = hits.filter(({ layer }) => layer.form !== "line");
    const nearest = Math.min(...hits.map(({ distance }) => distance));
    return hits
      .filter(({ distance }) => distance <= nearest + radius / 8)
      .map(({ item }) => item)
      .reverse();
  }
}
