// Uses the page as a person would, through its events, and writes what it saw into the document.
// It goes in ahead of the page's own script, and finds its orders in the element `orders`.

/** @type {string[]} */
const errors = [];
addEventListener("error", (event) => errors.push(event.message));

// The document is dumped as soon as it has loaded, so frames are drawn on demand.
/** @type {FrameRequestCallback[]} */
const waiting = [];
window.requestAnimationFrame = (callback) => waiting.push(callback);
function drawFrames() {
  while (waiting.length > 0) waiting.shift()?.(performance.now());
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLCanvasElement & HTMLInputElement} */ (document.getElementById(id));
}

/**
 * Where an event happens, from the pixels right of and below the middle of the map.
 * @param {number} x
 * @param {number} y
 */
function at(x, y) {
  const box = byId("map").getBoundingClientRect();
  return { clientX: box.x + box.width / 2 + x, clientY: box.y + box.height / 2 + y, bubbles: true };
}

/**
 * Sends a pointer event to whatever is on top there. Pointer 1 is the mouse; others are fingers.
 * @param {string} action
 * @param {number} x
 * @param {number} y
 */
function point(action, x, y, pointerId = 1) {
  const init = { ...at(x, y), pointerId, pointerType: pointerId === 1 ? "mouse" : "touch" };
  const target = document.elementFromPoint(init.clientX, init.clientY);
  target?.dispatchEvent(new PointerEvent(`pointer${action}`, init));
}

/**
 * @param {string} id
 * @param {...string} keys
 */
function press(id, ...keys) {
  for (const key of keys)
    byId(id).dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

/** What the panel says of the selected site. */
function shown() {
  if (byId("site").hidden) return null;
  const names = [...byId("facts").querySelectorAll("dt")];
  return {
    ...Object.fromEntries(names.map((name) => [name.textContent, name.nextSibling?.textContent])),
    id: byId("site-id").textContent,
    reaches: Number(byId("reaches").textContent.replaceAll(",", "")),
    reached_by: Number(byId("reached-by").textContent.replaceAll(",", "")),
  };
}

/**
 * @param {number} x
 * @param {number} y
 */
function click(x, y, pointerId = 1) {
  point("down", x, y, pointerId);
  point("up", x, y, pointerId);
  return shown();
}

/**
 * Brings a site to the middle of the map, and selects nothing.
 * @param {string} id
 */
function centreOn(id) {
  byId("search").value = id;
  byId("search").dispatchEvent(new InputEvent("input"));
  press("search", "Enter", "Escape");
}

/**
 * The part of a canvas that is painted, within a square in its middle.
 * @param {string} id
 */
function painted(id, side = Infinity) {
  drawFrames();
  const canvas = byId(id);
  const [width, height] = [Math.min(canvas.width, side), Math.min(canvas.height, side)];
  const [left, top] = [(canvas.width - width) / 2, (canvas.height - height) / 2];
  const bytes = canvas.getContext("2d")?.getImageData(left, top, width, height).data ?? [];
  let count = 0;
  for (let alpha = 3; alpha < bytes.length; alpha += 4) count += Number(bytes[alpha] > 127);
  return count / (width * height);
}

/** The part of the globe that is shaded, if all of it is in view. */
function shadedPart() {
  const part = painted("coverage");
  const { clientWidth, clientHeight } = byId("map");
  const rim = parseFloat(byId("ground").style.clipPath.slice("circle(".length));
  return (part * clientWidth * clientHeight) / (Math.PI * rim * rim);
}

/**
 * Moves a site about, and after each gesture clicks where it should be.
 * @param {string} id
 */
function chase(id) {
  centreOn(id);
  point("down", 0, 0);
  point("move", 40, 30);
  point("up", 40, 30);
  const seen = { afterDrag: shown(), drag: click(40, 30) };
  byId("map").dispatchEvent(new WheelEvent("wheel", { ...at(0, 0), deltaY: -240 }));
  const wheel = click(80, 60);
  point("down", -100, 0, 2);
  point("down", 100, 0, 3);
  point("move", -50, 0, 2);
  point("move", 50, 0, 3);
  point("up", -50, 0, 2);
  point("up", 50, 0, 3);
  const pinch = click(40, 30, 2);
  press("map", "+", "ArrowRight");
  const keys = click(0, 45);
  centreOn(id);
  press("map", "Enter");
  return { ...seen, wheel, pinch, keys, enter: shown() };
}

/** @param {string[]} ids */
function tour(ids) {
  const shaded = shadedPart();
  const density = byId("sites").width / byId("map").clientWidth;
  const taps = [];
  for (let step = 0; step < 81; step++) {
    taps.push(click(30 * ((step % 9) - 4), 30 * (Math.floor(step / 9) - 4), 2));
  }
  const clicks = ids.map((id) => {
    centreOn(id);
    const [isDrawn, isCovered] = [painted("sites", 2) === 1, painted("coverage", 2) === 1];
    return { isDrawn, isCovered, site: click(0, 0) };
  });
  drawFrames();
  return { shaded, density, taps, clicks, chase: ids.length > 0 ? chase(ids[0]) : null };
}

addEventListener("load", () => {
  let seen = {};
  try {
    seen = tour(JSON.parse(byId("orders").textContent));
  } catch (error) {
    errors.push(String(error));
  }
  const report = Object.assign(document.createElement("script"), { type: "text/report" });
  report.textContent = JSON.stringify({ ...seen, errors }).replaceAll("<", "\\u003c");
  document.body.replaceChildren(report);
});
