// Web Mercator tiles on a map in another projection: which are in view, and where their pixels go.

import { DEGREE, EARTH_RADIUS, placeOf, pointAt, scene } from "./scene.js";

/** @import { Vector } from "./scene.js" */
/** @import { View } from "./view.js" */

/**
 * A square of the Mercator world, which has 2^z of them each way. Any tile is one.
 * @typedef {{z: number, x: number, y: number}} Square
 */

const TILE_PIXELS = 256;
/** Few providers have more levels. */
const DEEPEST = 19;
/** A tile is drawn in flat patches, which may be off by so many pixels. */
const PATCH_ERROR = 0.3;
/** Only near the far side of the globe does a tile need more halvings than this. */
const MOST_HALVINGS = 6;

/**
 * The point of the map at a longitude and latitude in radians. With `--project`, the map is the
 * azimuthal equidistant plane around `scene.origin`.
 * @param {number} lon
 * @param {number} lat
 * @returns {Vector}
 */
export function pointOnMap(lon, lat) {
  if (!scene.origin) return pointAt(lon / DEGREE, lat / DEGREE);
  const [turn, tilt] = [lon - scene.origin[0] * DEGREE, scene.origin[1] * DEGREE];
  const [east, ahead] = [Math.cos(lat) * Math.sin(turn), Math.cos(lat) * Math.cos(turn)];
  const north = Math.cos(tilt) * Math.sin(lat) - Math.sin(tilt) * ahead;
  const up = Math.sin(tilt) * Math.sin(lat) + Math.cos(tilt) * ahead;
  const aside = Math.hypot(east, north);
  const stretch = aside > 0 ? (EARTH_RADIUS * Math.atan2(aside, up)) / aside : 0;
  return [east * stretch, north * stretch, 0];
}

/**
 * The inverse of `pointOnMap`.
 * @param {Vector} point
 */
export function anglesOf(point) {
  if (!scene.origin) return placeOf(point).map((angle) => angle * DEGREE);
  const [distance, tilt] = [Math.hypot(point[0], point[1]), scene.origin[1] * DEGREE];
  const up = Math.cos(distance / EARTH_RADIUS);
  const shrink = distance > 0 ? Math.sin(distance / EARTH_RADIUS) / distance : 0;
  const [east, north] = [point[0] * shrink, point[1] * shrink];
  const ahead = Math.cos(tilt) * up - Math.sin(tilt) * north;
  const above = Math.sin(tilt) * up + Math.cos(tilt) * north;
  const turn = Math.atan2(east, ahead);
  return [scene.origin[0] * DEGREE + turn, Math.atan2(above, Math.hypot(east, ahead))];
}

/**
 * Places all over the view, as parts of the Mercator world's width and height. They lie close
 * together along the edge, where a tile may show only a corner.
 * @param {View} view
 */
function samplesOf(view) {
  const { width, height } = view;
  /** @type {(length: number, step: number) => number[]} */
  const spread = (length, step) => {
    const count = Math.ceil(length / step);
    return Array.from({ length: count + 1 }, (_, at) => (at * length) / count);
  };
  const pixels = [
    ...spread(width, 24).flatMap((x) => spread(height, 24).map((y) => [x, y])),
    ...spread(width, 3).flatMap((x) => [0, height].map((y) => [x, y])),
    ...spread(height, 3).flatMap((y) => [0, width].map((x) => [x, y])),
  ];
  const rim = scene.origin ? Math.PI * EARTH_RADIUS : Infinity;
  return pixels.flatMap(([x, y]) => {
    const point = view.unproject(x, y);
    if (!point || Math.hypot(...point) > rim) return [];
    const [lon, lat] = anglesOf(point);
    const down = 0.5 - Math.asinh(Math.tan(lat)) / (2 * Math.PI);
    return down >= 0 && down < 1 ? [[(lon / (2 * Math.PI) + 1.5) % 1, down]] : [];
  });
}

/**
 * The tiles in view, at the level whose pixels are nearest to those in the middle of the screen.
 * @param {View} view
 * @returns {Square[]}
 */
export function tilesInView(view) {
  const samples = samplesOf(view);
  const around = 2 * Math.PI * EARTH_RADIUS * Math.cos(anglesOf(view.centre)[1]) * view.scale;
  // Tiles shrink toward a pole. A view that would take very many gets a coarser level.
  const most = 2 * (view.width / TILE_PIXELS + 2) * (view.height / TILE_PIXELS + 2);
  const level = Math.round(Math.log2(Math.max(around / TILE_PIXELS, 2)));
  for (let z = Math.min(level, DEEPEST); ; z--) {
    const side = 2 ** z;
    const found = new Set(
      samples.map(([x, y]) => Math.floor(y * side) * side + Math.floor(x * side)),
    );
    if (found.size > most) continue;
    return [...found].map((at) => ({ z, x: at % side, y: Math.floor(at / side) }));
  }
}

/** @param {Square} square */
export function quartersOf({ z, x, y }) {
  return [0, 1, 2, 3].map((at) => ({ z: z + 1, x: 2 * x + (at % 2), y: 2 * y + (at >> 1) }));
}

/**
 * The point at these parts of the Mercator world's width and height.
 * @param {number} x
 * @param {number} y
 */
function onMercator(x, y) {
  return pointOnMap(2 * Math.PI * (x - 0.5), Math.atan(Math.sinh(2 * Math.PI * (0.5 - y))));
}

/**
 * Draws a square from the image of a tile that holds it. With `locate`, the world is not Mercator's.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {Square} square
 * @param {Square & {image: ImageBitmap | HTMLImageElement, locate?: typeof onMercator}} tile
 */
export function drawSquare(context, view, square, tile, halvings = 0) {
  const { locate = onMercator } = tile;
  /** @type {(right: number, down: number) => [number, number]} */
  const pixelAt = (right, down) =>
    view.project(locate((square.x + right) / 2 ** square.z, (square.y + down) / 2 ** square.z));
  const [a, b, c, d] = [pixelAt(0, 0), pixelAt(1, 0), pixelAt(0, 1), pixelAt(1, 1)];
  const middle = pixelAt(0.5, 0.5);
  /** @param {(axis: number) => number} part */
  const vector = (part) => [part(0), part(1)];
  const right = vector((at) => (b[at] - a[at] + d[at] - c[at]) / 2);
  const down = vector((at) => (c[at] - a[at] + d[at] - b[at]) / 2);
  const twist = vector((at) => (a[at] + d[at] - b[at] - c[at]) / 4);
  const bow = vector((at) => (a[at] + b[at] + c[at] + d[at]) / 4 - middle[at]);
  const error = Math.hypot(...twist) + Math.hypot(...bow);
  const [wide, high] = [Math.hypot(...right), Math.hypot(...down)];
  const away = Math.hypot(middle[0] - view.width / 2, middle[1] - view.height / 2);
  if (away > view.reach + wide + high + 4 * error) return;
  if (error > PATCH_ERROR && halvings < MOST_HALVINGS) {
    for (const quarter of quartersOf(square))
      drawSquare(context, view, quarter, tile, halvings + 1);
    return;
  }
  // What is left this crooked lies around the far side of the globe, and would cross the map.
  if (error > view.rim / 20) return;
  const part = 2 ** (tile.z - square.z);
  const { width, height } = tile.image;
  const [left, top] = [(square.x * part - tile.x) * width, (square.y * part - tile.y) * height];
  // Patches overlap a little, or the ground would show between them.
  const [w, h] = [wide, high].map((side) => 1 + Math.min((0.7 + 2 * error) / side, 1));
  context.save();
  context.transform(right[0], right[1], down[0], down[1], ...middle);
  context.drawImage(tile.image, left, top, part * width, part * height, -w / 2, -h / 2, w, h);
  context.restore();
}
