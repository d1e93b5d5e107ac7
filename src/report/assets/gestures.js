// Dragging, pinching, the wheel and the keys, for a canvas or a drawing.

const TAP_SLACK = 5;
const PAN_STEPS = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] };
const ZOOM_STEPS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

// The actions are pan(right, down), zoom(factor, left?, top?), tap(left, top, event) and hover?(left, top), in
// pixels from the surface's corner.
export function listenForGestures(surface, actions) {
  const pointers = new Map();
  let pressed = null;
  const on = (name, handler) => surface.addEventListener(name, handler, { passive: false });
  const placeOf = ({ clientX, clientY }) => {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  on("pointerdown", (event) => {
    pressed = pointers.size === 0 && event.button === 0 ? event : null;
    pointers.set(event.pointerId, placeOf(event));
    if (event.isTrusted) surface.setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => {
    const [last, now] = [pointers.get(event.pointerId), placeOf(event)];
    if (!last) return actions.hover?.(...now);
    if (pressed && apart(placeOf(pressed), now) < TAP_SLACK) return;
    pressed = null;
    const other = [...pointers.values()].find((place) => place !== last);
    if (other) actions.zoom((apart(now, other) || 1) / (apart(last, other) || 1), ...other);
    else actions.pan(now[0] - last[0], now[1] - last[1]);
    pointers.set(event.pointerId, now);
  });
  on("pointerup", (event) => {
    pointers.delete(event.pointerId);
    if (pressed) actions.tap(...placeOf(event), pressed);
    pressed = null;
  });
  on("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  on("dblclick", (event) => actions.zoom(2, ...placeOf(event)));
  on("wheel", (event) => {
    event.preventDefault();
    actions.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), ...placeOf(event));
  });
  on("keydown", (event) => {
    if (event.ctrlKey || event.metaKey) return;
    if (event.key in PAN_STEPS) actions.pan(...PAN_STEPS[event.key]);
    else if (event.key in ZOOM_STEPS) actions.zoom(ZOOM_STEPS[event.key]);
    else return;
    event.preventDefault();
  });
}
