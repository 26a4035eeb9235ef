// The path between two sites from the side, and what is in its way.

import { route } from "./curves.js";
import { FONT } from "./labels.js";
import { decibels, hasLinks, isLinked, marginBetween } from "./links.js";
import { element, nameOf, scene } from "./scene.js";
import { distanceBetween } from "./selection.js";
import { askTg, say } from "./server.js";
import { groundAt } from "./terrain.js";
import { grouped, roughly, roundStep, withUnit } from "./text.js";

/**
 * @typedef {object} Spot A point of a path, in metres.
 * @property {number} along
 * @property {number} ground Above the sea.
 * @property {number} bulge What the round Earth adds to that.
 * @property {number} clutter
 * @property {number} ray
 * @property {number} zone The radius of the first Fresnel zone; 0 without a radio.
 */

/** As `tg` has them: the radius of the Earth for a ray, and the clearing around an antenna. */
const [BENT_EARTH, CLEARING] = [(4 / 3) * 6371000, 80];
const MOST_SPOTS = 4000;
let profileTurn = 0;
let openProfiles = 0;

export function isProfiling() {
  return openProfiles > 0;
}

/**
 * The ground along a path and its margins from `tg`, or else the ground from the page's copy.
 * @param {number[]} pair
 * @returns {Promise<{ground: number[], margins: (number | null)[]} | null>}
 */
async function survey([from, to]) {
  if (scene.planner) return askTg("profile", { pair: [from, to] });
  if (!scene.relief || !scene.radios) return null;
  const steps = Math.ceil(distanceBetween(from, to) / scene.radios.step);
  const [parts, curve] = [Math.min(Math.max(steps, 2), MOST_SPOTS), route(from, to)];
  const spots = Array.from({ length: parts + 1 }, (_, at) => curve(at / parts));
  const ground = await groundAt(scene.relief, spots);
  [ground[0], ground[parts]] = [scene.masts[from][0], scene.masts[to][0]];
  const floor = Math.min(0, ground[0], ground[parts]);
  return { ground: ground.map((height) => Math.max(height, floor)), margins: [] };
}

/**
 * @param {number[]} pair
 * @param {number[]} heights Of the ground, at equal steps.
 * @returns {Spot[]}
 */
function spotsOf([from, to], heights) {
  const [length, last] = [distanceBetween(from, to), heights.length - 1];
  const [start, end] = [heights[0] + scene.masts[from][1], heights[last] + scene.masts[to][1]];
  const wavelength = 299.8e6 / (scene.radios?.frequency ?? Infinity);
  return heights.map((ground, at) => {
    const [along, rest] = [(length * at) / last, (length * (last - at)) / last];
    return {
      along,
      ground,
      bulge: (along * rest) / (2 * BENT_EARTH),
      clutter: Math.min(along, rest) >= CLEARING ? (scene.radios?.clutter ?? 0) : 0,
      ray: start + ((end - start) * at) / last,
      zone: Math.sqrt((wavelength * rest * at) / last),
    };
  });
}

/** @param {Spot} spot The metres by which it stands above the ray. */
const riseOf = ({ ground, bulge, clutter, ray }) => ground + bulge + clutter - ray;

/**
 * Whether the sites are linked, which `tg` has decided, and by how much.
 * @param {number[]} pair
 * @param {(number | null)[]} margins There and back, if `tg` could be asked.
 */
function linkInWords([from, to], margins) {
  if (!hasLinks) return "";
  const length = distanceBetween(from, to);
  const [there, back, margin] = [isLinked(from, to), isLinked(to, from), marginBetween(from, to)];
  const spare = margin < Infinity ? `, with ${decibels(margin)} to spare` : "";
  if (there && back) return `Linked both ways${spare}.`;
  const [a, b] = there ? [from, to] : [to, from];
  const lead =
    there || back ? `Linked only from ${nameOf(a)} to ${nameOf(b)}${spare}.` : "No link.";
  const limited = [from, to].find((site) => scene.radii[site] > 0 && scene.radii[site] < length);
  if (limited !== undefined)
    return `${lead} ${nameOf(limited)} has a range of ${roughly(scene.radii[limited])}.`;
  const short = -Math.floor(Math.min(...margins.map((margin) => margin ?? 0)));
  return short > 0
    ? `${lead} ${there || back ? "The other way" : "The signal"} is ${short} dB too weak.`
    : lead;
}

/**
 * @param {number} from
 * @param {Spot | undefined} worst
 */
function obstacleInWords(from, worst) {
  const rise = worst ? riseOf(worst) : -Infinity;
  if (!worst || rise < -0.6 * worst.zone) return "Nothing is in the way.";
  const where = `${roughly(worst.along)} from ${nameOf(from)}`;
  const ground = `${where}, at ${Math.round(worst.ground)} m`;
  if (rise < 0)
    return `The line of sight is clear, but the ground ${ground}, comes into the Fresnel zone.`;
  const by = `${rise < 1 ? "just" : `${grouped(Math.round(rise))} m`} above the line of sight`;
  if (rise < worst.clutter) return `Trees and houses ${where} stand ${by}.`;
  if (rise < worst.clutter + worst.bulge)
    return `The curve of the Earth lifts the ground ${where} ${by}.`;
  return `The ground ${ground}, rises ${by}${worst.clutter > 0 ? " with its trees and houses" : ""}.`;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Spot[]} spots
 * @param {Spot | undefined} worst
 */
function drawProfile(canvas, spots, worst) {
  const [width, height, last] = [canvas.clientWidth, canvas.clientHeight, spots[spots.length - 1]];
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.scale(devicePixelRatio, devicePixelRatio);
  const ends = spots.flatMap((spot) => [
    spot.ground,
    spot.ray - spot.zone,
    spot.ray + spot.zone,
    spot.ray + riseOf(spot),
  ]);
  const [low, high] = [Math.min, Math.max].map((pick) => ends.reduce((a, b) => pick(a, b)));
  const span = Math.max(high - low, 10);
  /** @type {(along: number, metres: number) => [number, number]} */
  const pixel = (along, metres) => [
    46 + ((width - 52) * along) / (last.along || 1),
    height - 20 - ((height - 28) * (metres - low)) / span,
  ];
  /** @type {(line: [number, number][], stroke: string, fill?: string) => void} */
  const shape = (line, stroke, fill = "#0000") => {
    context.beginPath();
    line.forEach((corner) => context.lineTo(...corner));
    [context.strokeStyle, context.fillStyle] = [stroke, fill];
    context.fill();
    context.stroke();
  };
  /** @param {(spot: Spot) => number} metres */
  const outline = (metres) => spots.map((spot) => pixel(spot.along, metres(spot)));
  /** @type {[number, number][]} */
  const floor = [
    [width - 6, height - 14],
    [46, height - 14],
  ];
  shape([...outline((spot) => spot.ray + riseOf(spot)), ...floor], "#0000", "#9cc596");
  shape([...outline((spot) => spot.ground + spot.bulge), ...floor], "#86734a", "#d5c5a1");
  const lower = outline((spot) => spot.ray - spot.zone).reverse();
  shape([...outline((spot) => spot.ray + spot.zone), ...lower], "#0000", "#3d8bd92e");
  const isBlocked = worst && riseOf(worst) >= 0;
  context.lineWidth = 2;
  shape(
    outline((spot) => spot.ray),
    isBlocked ? "#d1383d" : "#1f6fc0",
  );
  for (const { along, ground, ray } of [spots[0], last])
    shape([pixel(along, ground), pixel(along, ray)], "#444");
  if (worst && riseOf(worst) >= -0.6 * worst.zone) {
    context.beginPath();
    context.arc(...pixel(worst.along, worst.ray + riseOf(worst)), 5, 0, 2 * Math.PI);
    context.strokeStyle = "#d1383d";
    context.stroke();
  }
  [context.font, context.fillStyle, context.textAlign] = [`10px ${FONT}`, "#5b6675", "right"];
  const step = roundStep(span / 2);
  for (let metres = Math.ceil(low / step) * step; metres <= low + span; metres += step) {
    context.fillText(`${metres + 0} m`, 41, pixel(0, metres)[1] + 3);
  }
  context.textAlign = "center";
  for (let along = 0; along < 0.95 * last.along; along += roundStep(last.along / 2.5)) {
    context.fillText(withUnit(along), pixel(along, 0)[0], height - 2);
  }
}

/** @param {number[] | null} pair */
export async function showProfile(pair) {
  const turn = ++profileTurn;
  element("profile").hidden = true;
  if (!pair) return;
  openProfiles++;
  const found = await survey(pair).catch(say);
  openProfiles--;
  if (!found || turn !== profileTurn) return;
  const [spots, isWhole] = [spotsOf(pair, found.ground), !found.ground.some(Number.isNaN)];
  const { along: length } = spots[spots.length - 1];
  // What stands near an end takes more of the zone than the same in the middle.
  /** @param {Spot} spot */
  const weight = (spot) => riseOf(spot) / Math.sqrt(spot.along * (length - spot.along));
  const inner = length > 0 ? spots.slice(1, -1) : [];
  const worst = inner.reduce((a, b) => (weight(b) > weight(a) ? b : a), inner[0]);
  const obstacle = isWhole
    ? obstacleInWords(pair[0], worst)
    : "The page lacks ground on this path.";
  element("profile-title").textContent =
    `${nameOf(pair[0])} to ${nameOf(pair[1])}, ${roughly(length)}`;
  element("profile-text").textContent = `${linkInWords(pair, found.margins)} ${obstacle}`;
  const notes = [
    scene.radios?.clutter ? "Green: trees and houses." : "",
    scene.radios?.frequency ? "Blue: the Fresnel zone, which a signal needs." : "",
    scene.planner ? "" : "This page's copy of the ground may be some metres off.",
  ];
  element("profile-note").textContent = notes.join(" ");
  [element("profile").hidden, element("side").hidden] = [false, !isWhole];
  if (isWhole) drawProfile(/** @type {HTMLCanvasElement} */ (element("side")), spots, worst);
}
