// Draws layers {tiles, form, colour, colourOf?, size, leastSize?, dashed?, labelOf?} on a canvas. A form is
// "area", "line", "dot", "ring", "square" or "diamond". Sizes are in CSS pixels.

export const PAPER = "#f7f6f2";
const MOST_LABELS = 80;
// Below these many pixels, a shape keeps only its ends, and a dot is a square.
const TINY_SHAPE = 3;
const TINY_DOT = 3;
// A line of one pixel takes a fraction of the time of a wider one.
const HAIRLINE = 1.25;
const THIN_LINE = 2;

// Shapes of a few pixels are snapped to the pixels, so that most vanish and a chain of them keeps no gaps.
function traceShape(path, shape, pixel, isArea, seen) {
  const [x, y] = shape;
  let reach = 0;
  for (let i = 2; i < shape.length; i += 2)
    reach = Math.max(reach, Math.abs(shape[i] - x), Math.abs(shape[i + 1] - y));
  if (reach < TINY_SHAPE * pixel) {
    const [ax, ay] = [Math.round(x / pixel), Math.round(y / pixel)];
    if (isArea) {
      if (reach > pixel / 2 && isFirst(seen, ax, ay)) path.rect(x - reach / 2, y - reach / 2, reach, reach);
      return;
    }
    const [bx, by] = [Math.round(shape.at(-2) / pixel), Math.round(shape.at(-1) / pixel)];
    if (ax === bx && ay === by) return;
    path.moveTo(ax * pixel, ay * pixel);
    path.lineTo(bx * pixel, by * pixel);
    return;
  }
  path.moveTo(x, y);
  for (let i = 2, last = 0; i < shape.length; i += 2) {
    const step = Math.abs(shape[i] - shape[last]) + Math.abs(shape[i + 1] - shape[last + 1]);
    if (step < 2 * pixel && i + 2 < shape.length) continue;
    path.lineTo(shape[i], shape[i + 1]);
    last = i;
  }
}

function isFirst(seen, column, row) {
  const size = seen.size;
  return seen.add(column * 0x8000 + row).size > size;
}

function traceMarker(path, [x, y], form, size, pixel, seen) {
  const radius = size / 2;
  if (form === "diamond") {
    path.moveTo(x + radius, y);
    path.lineTo(x, y + radius);
    path.lineTo(x - radius, y);
    path.lineTo(x, y - radius);
    path.closePath();
  } else if (form === "square") {
    path.rect(x - radius, y - radius, size, size);
  } else if (size < TINY_DOT * pixel) {
    if (isFirst(seen, Math.round(x / size), Math.round(y / size)))
      path.rect(x - radius, y - radius, size, size);
  } else {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }
}

// By colour. They are kept until the zoom or the colouring changes enough to show.
function pathsOf(layer, tile, pixel, size) {
  const isShape = layer.form === "line" || layer.form === "area";
  const grain = 2 ** Math.round(Math.log2(pixel));
  const key = isShape ? grain : size;
  if (tile.key === key && tile.colourOf === layer.colourOf) return tile.paths;
  const [paths, seen] = [new Map(), new Set()];
  for (const item of tile.items) {
    const colour = layer.colourOf?.(item) ?? layer.colour;
    if (!paths.has(colour)) paths.set(colour, new Path2D());
    if (isShape) traceShape(paths.get(colour), item.shape, grain, layer.form === "area", seen);
    else traceMarker(paths.get(colour), item.shape, layer.form, size, pixel, seen);
  }
  return Object.assign(tile, { key, colourOf: layer.colourOf, paths }).paths;
}

// A thin line is hairlines side by side, at these shares of what it is wider than one.
const THIN_PASSES = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0, 0.5],
];

function paintLines(context, layer, tiles, pixel, size) {
  const isThin = size < THIN_LINE * pixel;
  context.lineCap = isThin || layer.dashed ? "butt" : "round";
  context.lineJoin = isThin ? "bevel" : "round";
  context.lineWidth = isThin ? Math.min(size, 0.99 * pixel) : size;
  context.setLineDash(layer.dashed ? [2 * size, 1.5 * size] : []);
  for (const shares of isThin && size > HAIRLINE * pixel ? THIN_PASSES : [[0, 0]]) {
    context.save();
    context.translate(...shares.map((share) => 0.8 * share * (size - pixel)));
    for (const tile of tiles) {
      for (const [colour, path] of pathsOf(layer, tile, pixel, size)) {
        context.strokeStyle = colour;
        context.stroke(path);
      }
    }
    context.restore();
  }
  context.setLineDash([]);
}

// One circle at a time takes the browser's fast way.
function paintDots(context, layer, tiles, size) {
  context.fillStyle = layer.colour;
  for (const item of tiles.flatMap(({ items }) => items)) {
    if (layer.colourOf) context.fillStyle = layer.colourOf(item);
    context.beginPath();
    context.arc(item.shape[0], item.shape[1], size / 2, 0, 2 * Math.PI);
    context.fill();
  }
}

function paintLayer(context, layer, tiles, pixel, size) {
  const { form } = layer;
  if (form === "line") return paintLines(context, layer, tiles, pixel, size);
  if (form === "dot" && size >= TINY_DOT * pixel) return paintDots(context, layer, tiles, size);
  context.lineWidth = size / 3;
  for (const tile of tiles) {
    for (const [colour, path] of pathsOf(layer, tile, pixel, size)) {
      context.strokeStyle = form === "ring" ? colour : "#fff";
      if (form !== "area" && form !== "dot") context.stroke(path);
      context.fillStyle = form === "ring" ? "#fff" : colour;
      context.fill(path);
    }
  }
}

function paintLabels(context, layer, box, { scale, ratio, weight }) {
  const items = layer.tiles.itemsNear(box);
  if (items.length > MOST_LABELS) return;
  const toCanvas = context.getTransform();
  context.save();
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.lineJoin = "round";
  Object.assign(context, {
    font: "600 11px sans-serif",
    lineWidth: 3,
    strokeStyle: "#fff",
    fillStyle: "#1c2733",
  });
  const taken = [];
  for (const item of items) {
    const { x, y } = toCanvas.transformPoint({
      x: item.shape[0] + (3 + (layer.size * weight) / 2) / scale,
      y: item.shape[1],
    });
    const [left, base] = [x / ratio, y / ratio - 3];
    if (
      taken.some(
        ([otherLeft, otherBase]) => Math.abs(otherLeft - left) < 30 && Math.abs(otherBase - base) < 12,
      )
    )
      continue;
    taken.push([left, base]);
    context.strokeText(layer.labelOf(item), left, base);
    context.fillText(layer.labelOf(item), left, base);
  }
  context.restore();
}

// `view` has the centre x and y, the `scale` in CSS pixels, the canvas's `ratio` of pixels to those, and the
// `weight` of symbols. What is `lit` is drawn over a veil.
export function paint(canvas, view, layers, lit) {
  const context = canvas.getContext("2d");
  const cover = (opacity) => {
    context.resetTransform();
    Object.assign(context, { fillStyle: PAPER, globalAlpha: opacity }).fillRect(
      0,
      0,
      canvas.width,
      canvas.height,
    );
    context.globalAlpha = 1;
  };
  const zoom = view.scale * view.ratio;
  const [dx, dy] = [canvas.width, canvas.height].map((size) => (size / 2 + 20 * view.ratio) / zoom);
  const box = [view.x - dx, view.y - dy, view.x + dx, view.y + dy];
  const paintAll = (all) => {
    context.setTransform(
      zoom,
      0,
      0,
      zoom,
      canvas.width / 2 - view.x * zoom,
      canvas.height / 2 - view.y * zoom,
    );
    for (const layer of all) {
      const size = Math.max(layer.size * view.weight, layer.leastSize ?? 0) / view.scale;
      paintLayer(context, layer, layer.tiles.meeting(box), 1 / zoom, size);
    }
    for (const layer of all) if (layer.labelOf) paintLabels(context, layer, box, view);
  };
  cover(1);
  paintAll(layers);
  if (lit.length) {
    cover(0.68);
    paintAll(lit);
  }
  context.resetTransform();
}
