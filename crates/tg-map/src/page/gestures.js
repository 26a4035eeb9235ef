// The mouse, fingers and keys on the map.

/** @import { View } from "./view.js" */

/**
 * @typedef {object} Listener
 * @property {() => void} moved The view has changed.
 * @property {(x: number, y: number, within: number, hasShift: boolean) => void} picked
 * @property {(pixel: [number, number] | null) => void} hovered
 * @property {(x: number, y: number, within: number) => boolean} grabbed Whether something is there to drag.
 * @property {(x: number, y: number) => void} dragged
 * @property {(isMeant: boolean) => void} dropped A second finger, or the system, may have ended the drag.
 */

/** The pixels that a click may wander or miss by; a finger is allowed twice as many. */
export const SLACK = 10;

/** @type {Record<string, (view: View) => void>} */
const KEYS = {
  ArrowLeft: (view) => view.pan(-60, 0),
  ArrowRight: (view) => view.pan(60, 0),
  ArrowUp: (view) => view.pan(0, -60),
  ArrowDown: (view) => view.pan(0, 60),
  "+": (view) => view.zoom(1.5),
  "=": (view) => view.zoom(1.5),
  "-": (view) => view.zoom(1 / 1.5),
  0: (view) => view.goHome(),
};

/**
 * @param {HTMLElement} map
 * @param {View} view
 * @param {Listener} listener
 */
export function followGestures(map, view, listener) {
  /** @type {Map<number, [number, number]>} Where each pointer that is down last moved the map. */
  const pointers = new Map();
  let [isClick, isHolding] = [false, false];

  /** @param {boolean} isMeant */
  function letGo(isMeant) {
    if (isHolding) listener.dropped(isMeant);
    isHolding = false;
  }

  /**
   * @param {MouseEvent} event
   * @returns {[number, number]}
   */
  function pixelOf(event) {
    const box = map.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** @param {PointerEvent} event */
  function slackOf(event) {
    return event.pointerType === "touch" ? 2 * SLACK : SLACK;
  }

  /** The middle of the first two pointers, and their distance. */
  function grip() {
    const [[x0, y0], [x1, y1] = [x0, y0]] = pointers.values();
    return { x: (x0 + x1) / 2, y: (y0 + y1) / 2, spread: Math.hypot(x1 - x0, y1 - y0) };
  }

  map.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, pixelOf(event));
    isClick = pointers.size === 1;
    letGo(false);
    isHolding = isClick && listener.grabbed(...pixelOf(event), 1.4 * slackOf(event));
  });
  addEventListener("pointermove", (event) => {
    const [last, pixel] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!last) return listener.hovered(event.target === map ? pixel : null);
    isClick &&= Math.hypot(pixel[0] - last[0], pixel[1] - last[1]) < slackOf(event) / 2;
    if (isClick) return;
    if (isHolding) return listener.dragged(...pixel);
    const before = grip();
    pointers.set(event.pointerId, pixel);
    const after = grip();
    view.pan(before.x - after.x, before.y - after.y);
    if (before.spread > 0 && after.spread > 0)
      view.zoom(after.spread / before.spread, after.x, after.y);
    listener.moved();
  });
  addEventListener("pointerup", (event) => {
    letGo(!isClick);
    if (pointers.delete(event.pointerId) && isClick)
      listener.picked(...pixelOf(event), slackOf(event), event.shiftKey);
  });
  addEventListener("pointercancel", (event) => {
    letGo(false);
    pointers.delete(event.pointerId);
  });
  map.addEventListener("pointerleave", () => listener.hovered(null));

  map.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small turns of the wheel with the control key.
      const pixels = event.deltaY * (event.deltaMode ? 40 : 1) * (event.ctrlKey ? 4 : 1);
      view.zoom(2 ** Math.min(Math.max(-pixels / 240, -1), 1), ...pixelOf(event));
      listener.moved();
    },
    { passive: false },
  );
  map.addEventListener("dblclick", (event) => {
    view.zoom(2, ...pixelOf(event));
    listener.moved();
  });
  map.addEventListener("keydown", (event) => {
    if (event.key === "Enter")
      listener.picked(view.width / 2, view.height / 2, view.reach, event.shiftKey);
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    KEYS[event.key](view);
    listener.moved();
  });
}
