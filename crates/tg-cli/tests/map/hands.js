// Uses the page as a person would, through its events, and reads what it shows.

import { view } from "../../../tg-map/src/page/stage.js";
import { pointOf, scene } from "../../../tg-map/src/page/scene.js";

/** @param {() => boolean} test */
export async function until(test) {
  do await new Promise(requestAnimationFrame);
  while (!test());
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLCanvasElement & HTMLInputElement} */ (document.getElementById(id));
}

/**
 * Where an event happens, from the pixels right of and below the middle of the map.
 * @param {number} x
 * @param {number} y
 */
export function at(x, y) {
  const box = byId("map").getBoundingClientRect();
  return { clientX: box.x + box.width / 2 + x, clientY: box.y + box.height / 2 + y, bubbles: true };
}

/**
 * Sends a pointer event to whatever is on top there. Pointer 1 is the mouse; others are fingers.
 * @param {string} action
 * @param {number} x
 * @param {number} y
 */
export function point(action, x, y, pointerId = 1, shiftKey = false) {
  const init = {
    ...at(x, y),
    pointerId,
    shiftKey,
    pointerType: pointerId === 1 ? "mouse" : "touch",
  };
  const target = document.elementFromPoint(init.clientX, init.clientY);
  target?.dispatchEvent(new PointerEvent(`pointer${action}`, init));
}

/**
 * @param {string} id
 * @param {...string} keys
 */
export function press(id, ...keys) {
  for (const key of keys)
    byId(id).dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

/**
 * The heading and the rows of each list of sites in an element, unfolded.
 * @param {string} id
 */
export function listsIn(id) {
  const lists = [...byId(id).querySelectorAll(".list")].map((list) => {
    const more = /** @type {HTMLElement} */ (list.lastElementChild);
    while (!more.hidden && list.querySelectorAll("li").length < 1000) more.click();
    const rows = [...list.querySelectorAll("li button")];
    const heading = list.querySelector("h3")?.textContent.split(":")[0];
    return [heading, rows.map((row) => [...row.children].map((cell) => cell.textContent))];
  });
  return Object.fromEntries(lists);
}

/** What the panel says of the selected site. */
export function shown() {
  if (byId("site").hidden) return null;
  const names = [...byId("facts").querySelectorAll("dt")];
  return {
    ...Object.fromEntries(names.map((name) => [name.textContent, name.nextSibling?.textContent])),
    ...listsIn("site"),
    id: byId("site-id").textContent,
    reaches: Number(byId("reaches").textContent.replaceAll(",", "")),
    reached_by: Number(byId("reached-by").textContent.replaceAll(",", "")),
  };
}

/**
 * @param {number} x
 * @param {number} y
 */
export function click(x, y, pointerId = 1) {
  point("down", x, y, pointerId);
  point("up", x, y, pointerId);
  return shown();
}

/**
 * Searches for a text, and takes the first match.
 * @param {string} text
 */
export function find(text) {
  byId("search").value = text;
  byId("search").dispatchEvent(new InputEvent("input"));
  press("search", "Enter");
  return shown();
}

/**
 * The pixels right of and below the middle of the map at which a site is.
 * @param {string} id
 * @returns {[number, number]}
 */
export function spotOf(id) {
  const site = scene.ids.indexOf(id);
  view.placeSites();
  return [view.x[site] - view.width / 2, view.y[site] - view.height / 2];
}

/**
 * Brings a site to the middle of the map, and selects nothing.
 * @param {string} id
 */
export function centreOn(id) {
  find(id);
  press("search", "Escape");
  view.goTo(pointOf(scene.ids.indexOf(id)), view.scale);
}

/**
 * The red, green, blue and opacity of a canvas at a place in the map.
 * @param {string} id
 * @param {number} x
 * @param {number} y
 */
export function colourAt(id, x, y) {
  const canvas = byId(id);
  const [left, top] = [
    (x / view.width + 0.5) * canvas.width,
    (y / view.height + 0.5) * canvas.height,
  ];
  return [...(canvas.getContext("2d")?.getImageData(left, top, 1, 1).data ?? [])];
}

/**
 * The pixels of the map in which a canvas has more than this opacity.
 * @param {string} id
 * @param {number} least
 */
export function painted(id, least) {
  const { width, height } = byId(id);
  const bytes = byId(id).getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
  let count = 0;
  for (let alpha = 3; alpha < bytes.length; alpha += 4) count += Number(bytes[alpha] > least);
  return (count / (width * height)) * view.width * view.height;
}
