// Puts the page of a tree design together.
import { showBill, showCosts } from "./costs.js";
import { byId } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { mapLayers } from "./layers.js";
import { showLegend, showScale } from "./legend.js";
import { NetworkMap } from "./map.js";
import { showPanel } from "./panel.js";
import { preparePrinting } from "./print.js";
import { showSearch } from "./search.js";
import { Selection } from "./selection.js";

const isNarrow = () => matchMedia("(max-width: 800px)").matches;

function covered() {
  const [legend, card] = [byId("legend"), byId("card")];
  if (isNarrow()) return [0, 0, card.offsetHeight];
  return [legend.open ? legend.offsetLeft + legend.offsetWidth : 0, card.offsetWidth, 0];
}

function onView(view) {
  byId("details").hidden = true;
  showScale(view);
}

const map = new NetworkMap(byId("map"), mapLayers(), { onView, covered });
const selection = new Selection(map);
byId("legend").open = !isNarrow();
showLegend(map);
map.fit();
listenForGestures(map.canvas, {
  pan: (...by) => map.pan(...by),
  zoom: (...by) => map.zoom(...by),
  tap: (left, top) => selection.tap(left, top),
  hover: (left, top) => selection.hover(left, top),
});
map.canvas.onpointerleave = () => onView(map.view);
byId("zoom-in").onclick = () => map.zoom(1.6);
byId("zoom-out").onclick = () => map.zoom(1 / 1.6);
byId("zoom-fit").onclick = () => map.fit();
showSearch(selection);
showPanel(selection);
showCosts();
showBill();
preparePrinting(map);
