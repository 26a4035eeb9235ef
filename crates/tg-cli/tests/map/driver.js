// The steps that a test can order, and the report on them.

import { isAtRest, view } from "../../../tg-map/src/page/stage.js";
import { placeOf, scene } from "../../../tg-map/src/page/scene.js";
import { at, byId, centreOn, click, colourAt, find, listsIn } from "./hands.js";
import { painted, point, press, shown, spotOf, until } from "./hands.js";
import { PLANNING, settled } from "./planning.js";

/** @type {string[]} What the page tried to load against its own policy. */
const blocked = [];
addEventListener("securitypolicyviolation", (event) => blocked.push(event.blockedURI));

/**
 * Moves a site about, and after each gesture clicks where it should be.
 * @param {string} id
 */
function chase(id) {
  centreOn(id);
  // Seen from afar, a drag near a pole also turns the map.
  press("map", ..."++++++++");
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
async function tour(ids) {
  // The area that is shaded in this view is that of all who are reached.
  if (scene.roots.length > 0) for (const id of ["view-hops", "down"]) byId(id).click();
  await settled();
  const { rim } = view;
  const shaded = painted("coverage", 8) / (Math.PI * rim * rim);
  const opaque = painted("coverage", 200);
  const density = byId("sites").width / byId("map").clientWidth;
  const taps = [];
  for (let step = 0; step < 81; step++) {
    taps.push(click(30 * ((step % 9) - 4), 30 * (Math.floor(step / 9) - 4), 2));
  }
  const clicks = [];
  for (const id of ids) {
    centreOn(id);
    await until(isAtRest);
    const [isDrawn, isCovered] = [
      colourAt("sites", 0, 0)[3] > 250,
      colourAt("coverage", 0, 0)[3] > 0,
    ];
    clicks.push({ isDrawn, isCovered, site: click(0, 0) });
  }
  return { shaded, opaque, density, taps, clicks, chase: ids.length > 0 ? chase(ids[0]) : null };
}

function legendRowsShown() {
  return [...byId("legend").querySelectorAll("button")];
}

/** What the panel says of the whole network. */
function overview() {
  const legend = legendRowsShown().map((row) => [
    row.querySelector("b")?.textContent,
    Number(row.querySelector("data")?.textContent.replaceAll(",", "")),
  ]);
  /** @param {string} id */
  const text = (id) => (byId(id).checkVisibility() ? byId(id).textContent : null);
  const texts = ["outcome", "problem", "credit", "warnings", "too-many"].map((id) => [
    id,
    text(id),
  ]);
  return {
    ...Object.fromEntries(texts),
    ...listsIn("findings"),
    legend: Object.fromEntries(legend),
  };
}

/**
 * Whether an element is wholly on the screen, with nothing over it.
 * @param {Element} element
 */
function isInSight(element) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return [top + 2, bottom - 2].every((y) =>
    [left + 3, right - 3].every((x) => element.contains(document.elementFromPoint(x, y))),
  );
}

/** What can be seen and touched without scrolling or moving the map. */
async function sight() {
  await until(isAtRest);
  const sites = scene.ids.filter((id) => {
    const { clientX, clientY } = at(...spotOf(id));
    return [-4, 4].every(
      (off) => document.elementFromPoint(clientX + off, clientY + off) === byId("map"),
    );
  });
  const { scrollWidth, scrollHeight } = document.documentElement;
  const [legend, hint] = [legendRowsShown().every(isInSight), isInSight(byId("hint"))];
  return { sites, legend, hint, size: [scrollWidth, scrollHeight] };
}

/**
 * Waits until tiles fill the map, and tells their colours under these sites.
 * @param {string[]} ids
 */
async function tiles(ids) {
  const area = () => Math.min(view.width * view.height, 0.95 * Math.PI * view.rim ** 2);
  await until(() => isAtRest() && (!byId("problem").hidden || painted("tiles", 250) >= area()));
  const { width, height, scale } = view;
  const colours = ids.map((id) => colourAt("tiles", ...spotOf(id)));
  return { colours, width, height, scale, centre: placeOf(view.centre) };
}

/** @type {Record<string, (argument: never) => unknown>} */
const STEPS = {
  ...PLANNING,
  tour,
  find,
  overview,
  sight,
  tiles,
  cards: () => scene.ids.map(find),
  button: (id) => byId(id).click(),
  text: (id) => byId(id).textContent,
  /** @param {string} id */
  shiftClick(id) {
    centreOn(id);
    for (const action of ["down", "up"]) point(action, 0, 0, 1, true);
  },
  /** @param {string} value */
  limit: (value) => Object.assign(byId("limit"), { value }).dispatchEvent(new InputEvent("input")),
  legendRow: (label) =>
    legendRowsShown()
      .find((row) => row.title.startsWith(label))
      ?.click(),
  /** @param {string} text */
  matches(text) {
    Object.assign(byId("search"), { value: text }).dispatchEvent(new InputEvent("input"));
    return [...byId("matches").children].map((match) => match.textContent);
  },
  /** Waits until every tile has failed. */
  failure: () => until(() => byId("problem").textContent.startsWith("No base map")),
  /** Waits until an image is drawn that the page may not read. */
  tainted: () =>
    until(() => {
      try {
        return colourAt("tiles", 0, 0).length === 0;
      } catch {
        return true;
      }
    }),
  /** Waits for longer than the page would before it asks for tiles. */
  async requests() {
    await until(isAtRest);
    await new Promise((resolve) => setTimeout(resolve, 400));
    return [...performance.getEntriesByType("resource").map(({ name }) => name), ...blocked];
  },
  count: (selector) => document.querySelectorAll(selector).length,
};

/** @param {[string, never][]} orders */
export async function follow(orders) {
  try {
    await until(() => isAtRest() && view.width > 1);
    await settled();
    const results = [];
    for (const [name, argument] of orders) results.push((await STEPS[name](argument)) ?? null);
    parent.postMessage(results, "*");
  } catch (error) {
    parent.postMessage({ error: String(error) }, "*");
  }
}
