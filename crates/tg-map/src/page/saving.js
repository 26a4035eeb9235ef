// What the user takes away: the plan, a picture, or a copy of the page.

import { INK } from "./colourings.js";
import { FONT } from "./labels.js";
import { blank, create, element, scene, setting } from "./scene.js";

/** @import { Session } from "./session.js" */

/**
 * @param {Blob} content
 * @param {string} ending
 */
function download(content, ending) {
  const href = URL.createObjectURL(content);
  Object.assign(create("a"), { href, download: (document.title || "map") + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {Session} session */
export function savePlan({ planFile }) {
  download(new Blob([planFile], { type: "text/csv" }), "-plan.csv");
}

/**
 * The copy has the links of the new relays, and needs no `tg`.
 * @param {Session} session
 */
export function savePage({ shown, planFile, sites }) {
  const copy = /** @type {HTMLElement} */ (blank.cloneNode(true));
  /** @type {(id: string, text: string) => void} */
  const put = (id, text) => copy.querySelector(`#${id}`)?.replaceChildren(text);
  /** @param {object} value No text of the user's may end the element that holds it. */
  const json = (value) => JSON.stringify(value).replaceAll("<", "\\u003c");
  const saved = { whatIf: shown.whatIf, plan: planFile };
  put("setting", json({ ...setting, cover: scene.cover, planner: null, saved }));
  if (sites) put("scene", json(sites));
  put("links", element("links").textContent);
  download(new Blob(["<!DOCTYPE html>\n", copy.outerHTML], { type: "text/html" }), "-plan.html");
}

/**
 * Draws a swatch of the panel as its style has it.
 * @param {CanvasRenderingContext2D} context
 * @param {Element} swatch
 * @param {number} x
 * @param {number} y
 */
function drawSwatch(context, swatch, x, y) {
  const { backgroundImage, backgroundColor, color } = getComputedStyle(swatch);
  const [fill] = backgroundImage.match(/rgba?\(.*?\)/) ?? [backgroundColor];
  /** @param {string} kind */
  const is = (kind) => swatch.classList.contains(kind);
  context.beginPath();
  context.setLineDash(is("dashed") ? [4, 3] : []);
  [context.fillStyle, context.strokeStyle, context.lineWidth] = [
    fill,
    is("line") ? color : "#0000",
    2,
  ];
  if (is("line")) [x, x + 14].forEach((end) => context.lineTo(end, y));
  else if (is("area") || is("relay")) context.rect(x, y - 6, 13, 12);
  else if (is("gateway"))
    [0, 1, 2, 3].forEach((at) => context.lineTo(x + [7, 14, 7, 0][at], y + [-7, 0, 7, 0][at]));
  else context.arc(x + 7, y, 5.5, 0, 2 * Math.PI);
  if (is("off") || is("hollow") || is("cut")) context.strokeStyle = is("hollow") ? fill : INK;
  if (!is("off") && !is("hollow")) context.fill();
  context.stroke();
}

/** The swatches that the panel shows, each with its words. */
function keysShown() {
  const swatches = [...document.querySelectorAll("#legend i, .keys i")].filter((i) =>
    i.checkVisibility(),
  );
  const rows = swatches.map((swatch) => {
    const row = /** @type {HTMLElement} */ (swatch.parentElement);
    const words = row.querySelector("b")
      ? `${row.querySelector("b")?.textContent}: ${row.querySelector("data")?.textContent}`
      : row.textContent.trim();
    return { swatch, words };
  });
  for (const [kind, words] of [
    ["gateway", "Gateway"],
    ["relay", "New relay"],
  ]) {
    const swatch = document.querySelector(`#chosen i.${kind}`);
    if (swatch) rows.push({ swatch, words });
  }
  return rows.filter(
    ({ swatch }) => !swatch.closest("label")?.querySelector("input:not(:checked)"),
  );
}

/**
 * The map as it is on the screen, under its heading and over its legend.
 * @param {boolean} hasTiles Whether there is a base map that the page may read.
 */
export function savePicture(hasTiles) {
  const [map, canvas] = [element("map"), document.createElement("canvas")];
  const [width, height, density] = [
    map.clientWidth,
    map.clientHeight,
    Math.max(devicePixelRatio, 2),
  ];
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const font = `13px ${FONT}`;
  context.font = font;
  // Words and keys flow in lines, as they would in the document.
  let [x, y] = [12, 42];
  /** @type {(text: string, before: number, after: number) => {text: string, x: number, y: number}} */
  const flow = (text, before, after) => {
    const length = before + context.measureText(text).width;
    if (x > 12 && x + length > width - 12) [x, y] = [12, y + 20];
    x += length + after;
    return { text, x: x - length - after + before, y };
  };
  const sentences = [
    element("outcome").textContent || scene.description,
    element("caption").textContent,
  ];
  const lead = sentences
    .join(" ")
    .split(" ")
    .map((word) => flow(word, 0, 4));
  const top = y + 16;
  [x, y] = [12, top + height + 18];
  const keys = keysShown().map(({ swatch, words }) => ({ swatch, ...flow(words, 19, 16) }));
  const credit = flow(hasTiles ? element("credit").textContent : "", 0, 0);

  Object.assign(canvas, { width: width * density, height: (y + 18) * density });
  context.scale(density, density);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, y + 18);
  for (const layer of element("sheet").querySelectorAll("canvas")) {
    if (layer.hidden || (layer.id === "tiles" && !hasTiles)) continue;
    const { opacity, mixBlendMode } = getComputedStyle(layer);
    context.save();
    context.globalAlpha = Number(opacity);
    if (mixBlendMode === "multiply") context.globalCompositeOperation = "multiply";
    context.drawImage(layer, 0, top, width, height);
    context.restore();
  }
  keys.forEach((key) => drawSwatch(context, key.swatch, key.x - 19, key.y));
  [context.fillStyle, context.textBaseline, context.font] = [INK, "middle", `600 18px ${FONT}`];
  context.fillText(document.title, 12, 19, width - 24);
  context.font = font;
  [...lead, ...keys, credit].forEach((words) => context.fillText(words.text, words.x, words.y));
  const bar = element("scale-bar").getBoundingClientRect().width;
  context.fillRect(12, top + height - 14, bar, 3);
  context.fillText(element("scale-label").textContent, 18 + bar, top + height - 12);
  canvas.toBlob((picture) => picture && download(picture, ".png"));
}
