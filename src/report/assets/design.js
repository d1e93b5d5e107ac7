// Selects a cycle or a cluster, and pans and zooms the drawing.
"use strict";
const drawing = document.querySelector("#map svg");
const entries = [...document.querySelectorAll("#parts .entry")];

// A part's index, or -1 for all.
function select(part) {
  entries.forEach((entry, index) => entry.setAttribute("aria-pressed", index === part));
  for (const stroke of drawing.querySelectorAll("[data-part]")) {
    const chosen = Number(stroke.dataset.part) === part;
    stroke.classList.toggle("chosen", chosen);
    stroke.classList.toggle("passed-over", part >= 0 && !chosen);
  }
}
entries.forEach((entry, index) => {
  entry.onclick = () => select(entry.getAttribute("aria-pressed") === "true" ? -1 : index);
});

const box = drawing.viewBox.baseVal;
const whole = { x: box.x, y: box.y, width: box.width, height: box.height };
const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM().inverse());

function zoom(factor, { x, y } = { x: box.x + box.width / 2, y: box.y + box.height / 2 }) {
  Object.assign(box, {
    x: x - (x - box.x) / factor,
    y: y - (y - box.y) / factor,
    width: box.width / factor,
    height: box.height / factor,
  });
}
document.getElementById("zoom-in").onclick = () => zoom(1.5);
document.getElementById("zoom-out").onclick = () => zoom(1 / 1.5);
document.getElementById("zoom-fit").onclick = () => Object.assign(box, whole);
drawing.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 500), pointOf(event));
}, { passive: false });

let grabbed = null;
drawing.onpointerdown = (event) => (grabbed = pointOf(event));
drawing.onpointerup = drawing.onpointerleave = () => (grabbed = null);
drawing.onpointermove = (event) => {
  if (!grabbed) return;
  const { x, y } = pointOf(event);
  box.x += grabbed.x - x;
  box.y += grabbed.y - y;
};
