"use strict";

// Items sorted into square tiles, so that drawing and hovering visit only what is near.
// An item's `shape` is [x0, y0, x1, y1, ...]; a single pair is a marker.
class Tiles {
  static SIZE = 8192;

  constructor(items) {
    const tiles = new Map();
    for (const item of items) {
      const shape = item.shape;
      if (!shape) continue;
      const key = `${Math.floor(shape[0] / Tiles.SIZE)} ${Math.floor(shape[1] / Tiles.SIZE)}`;
      if (!tiles.has(key)) tiles.set(key, { items: [], box: Tiles.emptyBox() });
      tiles.get(key).items.push(item);
      Tiles.extend(tiles.get(key).box, shape);
    }
    this.all = [...tiles.values()];
  }

  static emptyBox() {
    return [Infinity, Infinity, -Infinity, -Infinity];
  }

  static extend(box, shape) {
    for (let i = 0; i < shape.length; ++i) {
      box[i % 2] = Math.min(box[i % 2], shape[i]);
      box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], shape[i]);
    }
  }

  around(x, y, dx, dy) {
    return this.all.filter(({ box }) => box[0] <= x + dx && box[2] >= x - dx && box[1] <= y + dy && box[3] >= y - dy);
  }
}

function distanceToShape(shape, x, y) {
  let best = Math.hypot(shape[0] - x, shape[1] - y);
  for (let i = 2; i < shape.length; i += 2) {
    const [ax, ay, dx, dy] = [shape[i - 2], shape[i - 1], shape[i] - shape[i - 2], shape[i + 1] - shape[i - 1]];
    const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
    best = Math.min(best, Math.hypot(ax + t * dx - x, ay + t * dy - y));
  }
  return best;
}

// A canvas map of layers {items, form: "area" | "line" | "dot" | "square" | "diamond", colour, size, visible,
// describe?, framed?}, bottom first. Where a full drawing is slow, a gesture moves the last picture instead.
class NetworkMap {
  constructor(canvas, layers, { onHover, onView }) {
    Object.assign(this, { canvas, layers, onHover, onView });
    this.picture = document.createElement("canvas");
    this.box = Tiles.emptyBox();
    this.count = 1;
    for (const layer of layers) {
      layer.tiles = new Tiles(layer.items);
      if (!layer.framed) continue;
      this.count += layer.items.length;
      for (const tile of layer.tiles.all) Tiles.extend(this.box, tile.box);
    }
    this.listen();
    this.fit();
  }

  fit() {
    const [left, top, right, bottom] = this.box;
    const { clientWidth, clientHeight } = this.canvas;
    const scale = 0.88 * Math.min(clientWidth / (right - left || 1), clientHeight / (bottom - top || 1));
    this.fitScale = scale;
    this.view = { x: (left + right) / 2, y: (top + bottom) / 2, scale };
    this.draw();
  }

  focus([x, y]) {
    this.view = { x, y, scale: Math.max(this.view.scale, this.fitScale * Math.max(2, Math.sqrt(this.count) / 15)) };
    this.draw();
    this.hover(...this.toScreen(x, y));
  }

  toScreen(x, y) {
    const { view, canvas } = this;
    return [(x - view.x) * view.scale + canvas.clientWidth / 2, (y - view.y) * view.scale + canvas.clientHeight / 2];
  }

  toMap(left, top) {
    const { view, canvas } = this;
    return [view.x + (left - canvas.clientWidth / 2) / view.scale, view.y + (top - canvas.clientHeight / 2) / view.scale];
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
    this.onHover([]);
    clearTimeout(this.settle);
    cancelAnimationFrame(this.frame);
    const light = this.drawn.items < 8000;
    this.frame = requestAnimationFrame(() => (light ? this.draw() : this.showPicture()));
    this.settle = setTimeout(() => this.draw(), 140);
  }

  showPicture() {
    const { canvas, drawn } = this;
    const [left, top] = this.toScreen(drawn.x, drawn.y).map((value) => value * devicePixelRatio);
    const [width, height] = [canvas.width, canvas.height].map((size) => (size * this.view.scale) / drawn.scale);
    const context = canvas.getContext("2d");
    context.clearRect(0, 0, canvas.width, canvas.height);
    if (width && height) context.drawImage(this.picture, left - width / 2, top - height / 2, width, height);
    this.onView(this.view);
  }

  draw() {
    const { canvas, picture, view } = this;
    picture.width = canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    picture.height = canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    const context = picture.getContext("2d");
    const scale = view.scale * devicePixelRatio;
    context.setTransform(scale, 0, 0, scale, picture.width / 2 - view.x * scale, picture.height / 2 - view.y * scale);
    context.lineJoin = context.lineCap = "round";
    // Symbols shrink where the map is crowded.
    const weight = Math.max(0.3, Math.min(1.3, (45 * view.scale) / this.fitScale / Math.sqrt(this.count)));
    const margin = [canvas.clientWidth, canvas.clientHeight].map((size) => (size / 2 + 20) / view.scale);
    this.drawn = { ...view, items: 0 };
    for (const layer of this.layers.filter(({ visible }) => visible)) {
      const size = Math.max(layer.size * weight, layer.leastSize ?? 0) / view.scale;
      for (const tile of layer.tiles.around(view.x, view.y, ...margin)) {
        this.drawTile(context, layer, tile, size);
        this.drawn.items += tile.items.length;
      }
    }
    this.showPicture();
  }

  drawTile(context, { form, colour }, tile, size) {
    context.fillStyle = context.strokeStyle = colour;
    if (form === "line" || form === "area") {
      if (!tile.path) {
        tile.path = new Path2D();
        for (const { shape } of tile.items) {
          tile.path.moveTo(shape[0], shape[1]);
          for (let i = 2; i < shape.length; i += 2) tile.path.lineTo(shape[i], shape[i + 1]);
        }
      }
      context.lineWidth = size;
      return form === "line" ? context.stroke(tile.path) : context.fill(tile.path);
    }
    const radius = size / 2;
    context.beginPath();
    for (const { shape: [x, y] } of tile.items) {
      if (form === "diamond") {
        for (const [i, [dx, dy]] of [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]].entries()) {
          context[i ? "lineTo" : "moveTo"](x + dx * radius, y + dy * radius);
        }
      } else if (form === "square" || size * this.view.scale < 2.5) {
        context.rect(x - radius, y - radius, size, size);
      } else {
        context.moveTo(x + radius, y);
        context.arc(x, y, radius, 0, 2 * Math.PI);
      }
    }
    if (form !== "dot") {
      context.strokeStyle = "#fff";
      context.lineWidth = size / 3;
      context.stroke();
    }
    context.fill();
  }

  // Markers win over lines. Several layers may share a place, as two levels share a trench.
  hover(left, top) {
    const [x, y] = this.toMap(left, top);
    const radius = 8 / this.view.scale;
    let hits = [];
    for (const layer of this.layers.filter(({ visible, describe }) => visible && describe)) {
      let best = null;
      for (const item of layer.tiles.around(x, y, radius, radius).flatMap(({ items }) => items)) {
        const distance = distanceToShape(item.shape, x, y);
        if (distance < (best?.distance ?? radius)) best = { layer, item, distance };
      }
      if (best) hits.push(best);
    }
    if (hits.some(({ layer }) => layer.form !== "line")) hits = hits.filter(({ layer }) => layer.form !== "line");
    const nearest = Math.min(...hits.map(({ distance }) => distance));
    this.onHover(hits.filter(({ distance }) => distance <= nearest + radius / 8).reverse(), left, top);
  }

  listen() {
    const canvas = this.canvas;
    const pointers = new Map();
    const on = (name, handler) => canvas.addEventListener(name, handler, { passive: false });
    on("pointerdown", (event) => {
      pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
      if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
      this.hover(event.offsetX, event.offsetY);
    });
    on("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
      const last = pointers.get(pointerId);
      if (!last) return this.hover(x, y);
      const other = [...pointers.values()].find((place) => place !== last);
      const spread = ([px, py]) => Math.hypot(px - other[0], py - other[1]) || 1;
      if (other) this.zoom(spread([x, y]) / spread(last), ...other);
      else this.pan(x - last[0], y - last[1]);
      pointers.set(pointerId, [x, y]);
    });
    for (const name of ["pointerup", "pointercancel"]) on(name, ({ pointerId }) => pointers.delete(pointerId));
    on("mouseleave", () => this.onHover([]));
    on("dblclick", (event) => this.zoom(2, event.offsetX, event.offsetY));
    on("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
    });
    on("keydown", (event) => {
      const step = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] }[event.key];
      const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
      if (step) this.pan(...step);
      else if (factor) this.zoom(factor);
      else return;
      event.preventDefault();
    });
    addEventListener("resize", () => (this.fitScale ? this.draw() : this.fit()));
  }
}
