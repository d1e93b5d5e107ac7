// Geometry on shapes, which are [x0, y0, x1, y1, ...]. A single pair is a marker.

const TILE_SIZE = 4096;

export const emptyBox = () => [Infinity, Infinity, -Infinity, -Infinity];

export function extend(box, shape) {
  for (let i = 0; i < shape.length; ++i) {
    box[i % 2] = Math.min(box[i % 2], shape[i]);
    box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], shape[i]);
  }
  return box;
}

export function distanceToShape(shape, x, y) {
  let best = Math.hypot(shape[0] - x, shape[1] - y);
  for (let i = 2; i < shape.length; i += 2) {
    const [ax, ay, dx, dy] = [
      shape[i - 2],
      shape[i - 1],
      shape[i] - shape[i - 2],
      shape[i + 1] - shape[i - 1],
    ];
    const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
    best = Math.min(best, Math.hypot(ax + t * dx - x, ay + t * dy - y));
  }
  return best;
}

export function encloses(outline, x, y) {
  let isInside = false;
  for (let i = 2; i < outline.length; i += 2) {
    const [ax, ay, bx, by] = outline.slice(i - 2, i + 2);
    if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) isInside = !isInside;
  }
  return isInside;
}

// Items sorted into square tiles, so that drawing and pointing visit only what is near.
export class Tiles {
  constructor(items) {
    const tiles = new Map();
    for (const item of items) {
      const shape = item.shape;
      if (!shape) continue;
      const key = `${Math.floor(shape[0] / TILE_SIZE)} ${Math.floor(shape[1] / TILE_SIZE)}`;
      if (!tiles.has(key)) tiles.set(key, { items: [], box: emptyBox() });
      tiles.get(key).items.push(item);
      extend(tiles.get(key).box, shape);
    }
    this.all = [...tiles.values()];
  }

  meeting([left, top, right, bottom]) {
    return this.all.filter(
      ({ box }) => box[0] <= right && box[2] >= left && box[1] <= bottom && box[3] >= top,
    );
  }

  itemsNear(box) {
    return this.meeting(box).flatMap(({ items }) => items);
  }
}
