// Selects a cycle or a cluster, and pans and zooms the drawing.
import { byId } from "./dom.js";
import { listenForGestures } from "./gestures.js";

const drawing = document.querySelector("#map svg");
const entries = [...document.querySelectorAll("#parts .entry")];
const partsOf = (mark) => mark.dataset.parts?.split(" ").filter(Boolean).map(Number) ?? [];
const NONE = -1;
let chosen = NONE;

function select(part) {
  chosen = part;
  for (const [index, entry] of entries.entries()) entry.ariaPressed = index === part;
  for (const mark of drawing.querySelectorAll("[data-parts]")) {
    const belongs = partsOf(mark).includes(part);
    mark.classList.toggle("chosen", belongs);
    mark.classList.toggle("passed-over", part !== NONE && !belongs);
  }
}
for (const [index, entry] of entries.entries()) entry.onclick = () => select(index === chosen ? NONE : index);
addEventListener("keydown", ({ key }) => key === "Escape" && select(NONE));

const box = drawing.viewBox.baseVal;
const whole = { x: box.x, y: box.y, width: box.width, height: box.height };

function zoom(factor, left = byId("map").clientWidth / 2, top = byId("map").clientHeight / 2) {
  const corner = byId("map").getBoundingClientRect();
  const { x, y } = new DOMPoint(corner.left + left, corner.top + top).matrixTransform(
    drawing.getScreenCTM().inverse(),
  );
  Object.assign(box, {
    x: x - (x - box.x) / factor,
    y: y - (y - box.y) / factor,
    width: box.width / factor,
    height: box.height / factor,
  });
}

listenForGestures(byId("map"), {
  zoom,
  pan: (right, down) => {
    const scale = drawing.getScreenCTM().a;
    Object.assign(box, { x: box.x - right / scale, y: box.y - down / scale });
  },
  // A node that lies on several cycles steps through them.
  tap: (_left, _top, { target }) => {
    const parts = partsOf(target);
    select(parts[parts.indexOf(chosen) + 1] ?? NONE);
  },
});
byId("zoom-in").onclick = () => zoom(1.5);
byId("zoom-out").onclick = () => zoom(1 / 1.5);
byId("zoom-fit").onclick = () => Object.assign(box, whole);
