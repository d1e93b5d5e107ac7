// Paper gets a picture of its own, with the scale bar drawn into it, so that the two shrink together.
import { byId } from "./dom.js";
import { scaleBar } from "./legend.js";

const [SHEET_WIDTH, SHEET_HEIGHT, SHEET_RATIO] = [900, 700, 2.5];

function drawScaleBar(context, { text, width }) {
  const [left, base] = [16, SHEET_HEIGHT - 16];
  context.setTransform(SHEET_RATIO, 0, 0, SHEET_RATIO, 0, 0);
  context.fillStyle = "#fff";
  context.fillRect(left - 6, base - 22, width + 12, 32);
  Object.assign(context, { fillStyle: "#000", font: "14px sans-serif" });
  context.fillRect(left, base, width, 4);
  context.fillText(text, left, base - 5);
}

// The sheet shows all of the network that the screen showed when the map was last drawn.
export function preparePrinting(map) {
  let opened = [];
  addEventListener("beforeprint", () => {
    const { x, y, scale } = map.drawn;
    const [dx, dy] = [map.canvas.width, map.canvas.height].map((size) => size / devicePixelRatio / scale / 2);
    const margin = 30 / scale;
    const [left, right] = [Math.max(x - dx, map.box[0] - margin), Math.min(x + dx, map.box[2] + margin)];
    const [top, bottom] = [Math.max(y - dy, map.box[1] - margin), Math.min(y + dy, map.box[3] + margin)];
    const view =
      left < right && top < bottom
        ? {
            x: (left + right) / 2,
            y: (top + bottom) / 2,
            scale: Math.min(SHEET_WIDTH / (right - left), SHEET_HEIGHT / (bottom - top)),
          }
        : { x, y, scale };
    const sheet = Object.assign(byId("sheet"), {
      width: SHEET_WIDTH * SHEET_RATIO,
      height: SHEET_HEIGHT * SHEET_RATIO,
    });
    map.paintOn(sheet, view, SHEET_RATIO);
    const bar = scaleBar(view.scale);
    if (bar) drawScaleBar(sheet.getContext("2d"), bar);
    opened = [...document.querySelectorAll("details.printed:not([open])")];
    for (const part of opened) part.open = true;
  });
  addEventListener("afterprint", () => {
    for (const part of opened) part.open = false;
  });
}
