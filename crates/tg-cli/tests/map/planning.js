// The steps of a planner: relays, profiles, saving and printing.

import { isProfiling } from "../../../tg-map/src/page/profile.js";
import { pointAt } from "../../../tg-map/src/page/scene.js";
import { isWaiting } from "../../../tg-map/src/page/server.js";
import { isAtRest, redraw, view } from "../../../tg-map/src/page/stage.js";
import { byId, click, painted, point, press, spotOf, until } from "./hands.js";

export function settled() {
  return until(() => !isWaiting() && !isProfiling() && isAtRest());
}

/**
 * The pixels right of and below the middle of the map at which a place is.
 * @param {[number, number]} place
 * @returns {[number, number]}
 */
function spotAt(place) {
  const [x, y] = view.project(pointAt(...place));
  return [x - view.width / 2, y - view.height / 2];
}

/**
 * What a button of the Save menu would download.
 * @param {string} id
 * @returns {Promise<Blob>}
 */
function downloaded(id) {
  return new Promise((resolve) => {
    HTMLAnchorElement.prototype.click = () => {};
    URL.createObjectURL = (content) => (resolve(/** @type {Blob} */ (content)), "");
    byId(id).click();
  });
}

/** The counts, the plan that they are of, and the square metres that are drawn as covered. */
async function state() {
  await settled();
  const plan = byId("save-plan").hidden ? null : await (await downloaded("save-plan")).text();
  const { vantage } = view;
  view.zoom(0.5);
  redraw();
  await settled();
  const covered = byId("cells").hidden ? null : painted("cells", 127) / view.scale ** 2;
  view.goTo(vantage.centre, vantage.scale);
  redraw();
  await settled();
  const [outcome, news] = ["outcome", "news"].map((id) => byId(id).textContent);
  return { outcome, news, plan, covered, address: location.hash };
}

async function profileShown() {
  await settled();
  const words = ["profile-title", "profile-text"].map((id) => byId(id).textContent);
  return byId("profile").hidden ? null : words.join(". ");
}

/** @type {Record<string, (argument: never) => unknown>} */
export const PLANNING = {
  state,
  /** @param {[number, number]} place */
  add(place) {
    byId("add").click();
    click(...spotAt(place));
    return state();
  },
  /** @param {[string, [number, number]]} order */
  drag([id, place]) {
    point("down", ...spotOf(id));
    for (const action of ["move", "up"]) point(action, ...spotAt(place));
    return state();
  },
  /** @param {[string, string]} order */
  field([id, value]) {
    Object.assign(byId(id), { value }).dispatchEvent(new Event("change"));
    return state();
  },
  /** @param {string} id */
  act(id) {
    byId(id).click();
    return state();
  },
  /** @param {string[]} ids */
  async profile(ids) {
    press("map", "Escape", "0");
    for (const id of ids) click(...spotOf(id));
    return profileShown();
  },
  /** @param {string[]} ids Of two sites, halfway between which it clicks. */
  async link(ids) {
    press("map", "Escape", "0");
    await settled();
    const [[x0, y0], [x1, y1]] = ids.map(spotOf);
    click((x0 + x1) / 2, (y0 + y1) / 2);
    return profileShown();
  },
  savedPage: async () => (await downloaded("save-page")).text(),
  /** The pixels of the saved picture that have this colour. @param {number[]} colour */
  async savedPicture(colour) {
    const picture = await createImageBitmap(await downloaded("save-picture"));
    const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    context?.drawImage(picture, 0, 0);
    const bytes = context?.getImageData(0, 0, picture.width, picture.height).data ?? [];
    const pixels = new Uint32Array(new Uint8Array(bytes).buffer);
    const [sought] = new Uint32Array(new Uint8Array([...colour, 255]).buffer);
    return pixels.filter((pixel) => pixel === sought).length;
  },
  /** The colour of each line of this width in one painting, and whether it is dashed. @param {number} width */
  async strokes(width) {
    const [context, strokes] = [byId("sites").getContext("2d"), /** @type {unknown[]} */ ([])];
    if (!context) return null;
    await settled();
    context.stroke = () => {
      if (Math.abs(context.lineWidth - width) > 0.01) return;
      strokes.push([context.strokeStyle, context.getLineDash().length > 0]);
    };
    redraw();
    await settled();
    return strokes;
  },
  /** Lays the page out as for paper, and tells how far the map and its scale bar are stretched. */
  print() {
    const sizes = () =>
      [byId("sites"), byId("scale-bar")].map((part) => part.getBoundingClientRect());
    const [map, bar] = sizes();
    const rules = [...document.styleSheets[0].cssRules].filter(
      (rule) => rule instanceof CSSMediaRule,
    );
    const conditions = rules.map((rule) => rule.conditionText);
    rules.forEach(
      ({ media }) => (media.mediaText = media.mediaText === "print" ? "all" : "not all"),
    );
    const [printedMap, printedBar] = sizes();
    const swatch = getComputedStyle(/** @type {Element} */ (document.querySelector("#legend i")));
    const colours = swatch.getPropertyValue("print-color-adjust");
    rules.forEach(({ media }, at) => (media.mediaText = conditions[at]));
    const stretches = [printedMap.width / map.width, printedMap.height / map.height];
    return { stretches: [...stretches, printedBar.width / bar.width], colours };
  },
};
