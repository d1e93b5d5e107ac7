// The switches of the layers, the choice of colours, and the scale bar.
import { colourings } from "./colourings.js";
import { data } from "./data.js";
import { byId, element } from "./dom.js";
import { amount } from "./words.js";

const LONGEST_BAR = 140;

const swatch = (form, colour) => element("span", { className: `swatch ${form}`, style: { color: colour } });

export function showLegend(map) {
  const levels = map.layers.filter(({ isLevel }) => isLevel);
  for (const layer of [...levels, ...map.layers.filter(({ isLevel }) => !isLevel).reverse()]) {
    const onchange = ({ target }) => {
      layer.visible = target.checked;
      map.draw();
    };
    byId("switches").append(
      element("label", { className: layer.takesColours ? "takes-colours" : "" }, [
        element("input", { type: "checkbox", checked: layer.visible, onchange }),
        swatch(layer.dashed ? "line dashed" : layer.form, layer.colour),
        element("span", { className: "capital" }, [layer.label]),
      ]),
    );
  }
  const choices = colourings();
  const menu = byId("colouring");
  menu.append(...choices.map(({ label }) => element("option", {}, [label])));
  menu.onchange = () => {
    const { colourOf, key } = choices[menu.selectedIndex].make();
    for (const layer of map.layers) if (layer.takesColours) layer.colourOf = colourOf;
    byId("legend").classList.toggle("recoloured", Boolean(colourOf));
    byId("key").replaceChildren(
      ...key.map(([colour, meaning]) =>
        element("div", {}, [swatch("line", colour), element("span", { className: "capital" }, [meaning])]),
      ),
    );
    map.draw();
  };
}

// A round length as text, and its width in pixels. Null if lengths have no unit.
export function scaleBar(scale) {
  if (!data.units.length) return null;
  const most = (LONGEST_BAR / scale) * data.gridStep;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * [5, 2, 1].find((factor) => factor * power <= most);
  return { text: amount(length, "length"), width: (LONGEST_BAR * length) / most };
}

export function showScale({ scale }) {
  const bar = scaleBar(scale);
  if (bar)
    Object.assign(byId("scale"), { hidden: false, textContent: bar.text }).style.width = `${bar.width}px`;
}
