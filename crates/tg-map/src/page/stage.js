// Paints the layers of the map, when they are out of date and no more often.

import { Coverage } from "./coverage.js";
import { Painter } from "./painter.js";
import { element, scene } from "./scene.js";
import { Terrain } from "./terrain.js";
import { roundStep, withUnit } from "./text.js";
import { BaseMap } from "./tiles.js";
import { View } from "./view.js";

/** @import { Subject } from "./selection.js" */

/** A map that takes more milliseconds to paint slides as an image while it is moved. */
const SLOW = 20;
/** It is painted again after so many milliseconds at rest. */
const REST = 90;

export const map = element("map");
const [showsArea, showsLinks, showsHills] = ["shows-area", "shows-links", "shows-hills"].map(
  (id) => /** @type {HTMLInputElement} */ (element(id)),
);
export const view = new View();
export const painter = new Painter(/** @type {HTMLCanvasElement} */ (element("sites")), view);
const coverage = new Coverage(/** @type {HTMLCanvasElement} */ (element("coverage")));
export const baseMap = scene.tiles && new BaseMap(scene.tiles, showNewTiles);
const terrain = scene.relief && new Terrain(scene.relief, redraw);
const noSites = new Uint32Array();

/** @type {Subject} */
let staged;
/** Whether the view has changed since the sites were placed, and since they were painted. */
let [isMisplaced, isStale] = [true, true];
/** The last painting: from where, how long it took, and whether it has a grid for want of tiles. */
let painting = { vantage: view.vantage, duration: 0, grid: true };
let slidesUntil = 0;
let frame = 0;
let hasNewTiles = false;

export function placeSites() {
  if (isMisplaced) view.placeSites();
  isMisplaced = false;
}

/** The scale bar, and the edge of the globe. */
function showScale() {
  const { rim } = view;
  const length = roundStep(Math.min(150, view.width / 6) / view.scale);
  const note = view.reach > rim / 4 ? " at the centre" : "";
  element("scale-label").textContent = withUnit(length) + note;
  element("scale-bar").style.width = `calc(${length * view.scale} * var(--pixel))`;
  for (const layer of ["ground", "tiles"]) {
    element(layer).style.clipPath = rim < view.reach ? `circle(calc(${rim} * var(--pixel)))` : "";
  }
}

function paint() {
  const start = performance.now();
  isStale = false;
  placeSites();
  baseMap?.follow(view);
  const grid = !baseMap?.isWhole;
  const hasFewLinks = painter.paint(staged, {
    area: showsArea.checked,
    links: showsLinks.checked,
    grid,
  });
  element("links-key").hidden = !hasFewLinks;
  element("margins").hidden = !hasFewLinks || scene.margins === "";
  if (terrain) terrain.paint(view, { hills: showsHills.checked, area: showsArea.checked });
  else coverage.start(view, showsArea.checked ? staged.area.sites : noSites);
  const lack = "No coverage is shown, since only a running tg can work it out for this what-if";
  element("area-label").textContent = terrain?.isOutdated ? lack : staged.area.label;
  element("sheet").style.transform = "";
  painting = { vantage: view.vantage, duration: performance.now() - start, grid };
}

function drawFrame() {
  showScale();
  // With the edge of the globe in view, a move is no mere shift.
  const maySlide = performance.now() < slidesUntil && view.rim > view.reach;
  if (isStale && !(maySlide && view.slide(element("sheet"), painting.vantage))) paint();
  if (baseMap?.isOn && hasNewTiles && !isStale) {
    baseMap.paint(view);
    isStale = painting.grid === baseMap.isWhole;
  }
  hasNewTiles = false;
  frame = !isStale && (terrain || coverage.advance(view)) ? 0 : requestAnimationFrame(drawFrame);
}

function showNewTiles() {
  hasNewTiles = true;
  frame ||= requestAnimationFrame(drawFrame);
}

export function isAtRest() {
  return frame === 0 && !terrain?.loading;
}

export function redraw() {
  [isMisplaced, isStale, slidesUntil] = [true, true, 0];
  element("tip").hidden = true;
  baseMap?.hold();
  frame ||= requestAnimationFrame(drawFrame);
}

/** @param {Subject} subject */
export function stage(subject) {
  staged = subject;
  terrain?.follow(subject.area.sites);
  redraw();
}

/** The user is moving the view. */
export function slide() {
  redraw();
  if (painting.duration > SLOW) slidesUntil = performance.now() + REST;
}

function resize() {
  const [box, buttons] = [map, element("buttons")].map((part) => part.getBoundingClientRect());
  const side = buttons.bottom > box.top + 1 ? box.right - buttons.left : 0;
  view.margins = [side + 14, element("strip").offsetHeight + 8];
  view.resize(map.clientWidth, map.clientHeight);
  // On paper the map keeps the shape that it has here.
  document.body.style.setProperty("--width", String(view.width));
  document.body.style.setProperty("--height", String(view.height));
  redraw();
}

/** Moving to another screen may change the size of a pixel and nothing else. */
function followDensity() {
  const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  query.addEventListener("change", followDensity, { once: true });
  resize();
}

export function followStage() {
  for (const box of [showsArea, showsLinks, showsHills]) box.addEventListener("change", redraw);
  baseMap?.turn(scene.showsTiles);
  new ResizeObserver(resize).observe(map);
  followDensity();
}
