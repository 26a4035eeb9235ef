// Links on the map: all of them, those of a search, and those of the selected site.

import { INK, RELATIONS } from "./colourings.js";
import { addRoute, route } from "./curves.js";
import { allLinks, hasLinks, hasWhatIf, isLinked, marginBetween, successors } from "./links.js";
import { scene, siteCount } from "./scene.js";

/** @import { Selection, Subject } from "./selection.js" */
/** @import { View } from "./view.js" */

/** More links than this in view are a blot. */
const MOST_LINKS = 4000;
/** Of each kind of link of the selected site, so many of the shortest are drawn. */
export const MOST_SPOKES = 120;
const DASHES = [4, 3];
const LINK_COLOUR = "#3d4a5c";

/**
 * The colour for the margin of a link, if it has one.
 * @param {number} a
 * @param {number} b
 */
function marginColour(a, b) {
  const margin = marginBetween(a, b);
  return margin < Infinity ? scene.marginKinds.find(([least]) => margin >= least)?.[2] : undefined;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {number[]} link
 * @param {boolean} isTwoWay
 * @param {string} colour Unless its margin gives it one.
 */
function strokeLink(context, view, [a, b], isTwoWay, colour) {
  context.strokeStyle = context.fillStyle = marginColour(a, b) ?? colour;
  context.setLineDash(isTwoWay ? [] : DASHES);
  context.beginPath();
  addRoute(context, view, a, b);
  context.stroke();
}

/**
 * The sites whose links are drawn: all in a small network, or those in view if they have few.
 * @param {number[]} inView
 * @returns {number[] | null}
 */
export function sitesWithLinks(inView) {
  if (!hasWhatIf || scene.linkCount === 0) return null;
  if (scene.linkCount <= MOST_LINKS) return [...Array(siteCount).keys()];
  const { down, up } = allLinks();
  let ends = 0;
  for (const site of inView) ends += successors(down, site).length + successors(up, site).length;
  return ends <= MOST_LINKS ? inView : null;
}

/**
 * Every link of some sites, solid if it goes both ways. Like the next two, it returns those that it drew.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {number[]} sites
 * @param {Subject} subject
 */
export function drawAllLinks(context, view, sites, { plan, selection, view: name }) {
  const { down, up } = allLinks();
  const isDone = plan.isOff.slice();
  const strength = selection || name === "hops" ? 0.3 : 1;
  context.save();
  const drawn = [];
  for (const site of sites.filter((site) => !plan.isOff[site])) {
    const [to, from] = [new Set(successors(down, site)), new Set(successors(up, site))];
    for (const other of new Set([...to, ...from])) {
      if (isDone[other]) continue;
      const isTwoWay = to.has(other) && from.has(other);
      context.globalAlpha = strength * (isTwoWay ? 0.55 : 0.26);
      context.lineWidth = isTwoWay ? 1 : 0.8;
      strokeLink(context, view, [site, other], isTwoWay, LINK_COLOUR);
      drawn.push([site, other]);
    }
    isDone[site] = 1;
  }
  context.restore();
  return drawn;
}

/**
 * The link by which each site in view is one hop nearer to a gateway. For both ways that is the link
 * from the gateways, and where that is one-way also the link back.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {Uint32Array[]} layers
 * @param {Subject} subject
 */
export function drawTree(context, view, layers, subject) {
  const { plan, colouring, selection, view: name } = subject;
  const direction = name === "service" ? "both" : subject.direction;
  const [hops, first] = [plan.hops(direction), plan.tree(direction === "up" ? "up" : "down")];
  const drawn = [];
  context.save();
  context.lineWidth = 1.2;
  for (const [at, layer] of layers.entries()) {
    const colour = name === "hops" ? colouring.styles[at].colour : LINK_COLOUR;
    // A crowd of lines is faint, but not so faint that the colours of margins are lost.
    const crowded = scene.margins === "" ? 0.19 : 0.4;
    context.globalAlpha = selection ? 0.19 : layer.length > 500 ? crowded : 0.6;
    for (const site of layer.filter((site) => hops[site] > 0 && plan.allows(hops[site]))) {
      for (const { parents } of direction === "both" ? [first, plan.tree("up")] : [first]) {
        const link = [parents[site], site];
        const isTwoWay = !hasLinks || (isLinked(link[0], site) && isLinked(site, link[0]));
        strokeLink(context, view, link, isTwoWay, colour);
        drawn.push(link);
        if (isTwoWay) break;
      }
    }
  }
  context.restore();
  return drawn;
}

/**
 * Adds an arrowhead at a part of the way along a link, if that is long enough for one.
 * @param {CanvasPath} path
 * @param {View} view
 * @param {number} from
 * @param {number} to
 * @param {number} part
 */
function addArrow(path, view, from, to, part) {
  if (Math.hypot(view.x[to] - view.x[from], view.y[to] - view.y[from]) < 28) return;
  const curve = route(from, to);
  const [[x, y], [nextX, nextY]] = [part, part + 0.01].map((at) => view.project(curve(at)));
  const angle = Math.atan2(nextY - y, nextX - x);
  path.moveTo(x - 7 * Math.cos(angle - 0.45), y - 7 * Math.sin(angle - 0.45));
  path.lineTo(x, y);
  path.lineTo(x - 7 * Math.cos(angle + 0.45), y - 7 * Math.sin(angle + 0.45));
}

/**
 * The direct links of the selected site, and its path.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {Selection} selection
 */
export function drawSpokes(context, view, { site, neighbours, path }) {
  const drawn = path.slice(1).map((to, at) => [path[at], to]);
  context.save();
  for (let kind = neighbours.length - 1; kind >= 0; kind--) {
    const isCrowd = neighbours[kind].length > 30 || path.length > 1;
    context.globalAlpha = isCrowd ? 0.6 : 1;
    context.lineWidth = (kind === 0 ? 2 : 1.4) * (isCrowd ? 0.7 : 1);

    for (const { site: other } of neighbours[kind].slice(0, MOST_SPOKES)) {
      strokeLink(context, view, [site, other], kind === 0, RELATIONS[kind].colour);
      drawn.push([site, other]);
      context.beginPath();
      if (kind === 1) addArrow(context, view, site, other, 0.75);
      if (kind === 2) addArrow(context, view, other, site, 0.35);
      context.fill();
    }
  }
  for (const [from, to] of drawn.slice(0, Math.max(path.length - 1, 0))) {
    context.globalAlpha = 1;
    strokeBold(context, view, [from, to], !hasLinks || isLinked(to, from) ? [] : [7, 4], INK);
    context.beginPath();
    addArrow(context, view, from, to, 0.55);
    context.stroke();
  }
  context.restore();
  return drawn;
}

/**
 * A line that stands out from all others.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {number[]} pair
 * @param {number[]} dashes
 * @param {string} colour
 */
export function strokeBold(context, view, [a, b], dashes, colour) {
  context.beginPath();
  addRoute(context, view, a, b);
  context.setLineDash([]);
  [context.strokeStyle, context.lineWidth] = ["#fff", 5];
  context.stroke();
  context.setLineDash(dashes);
  [context.strokeStyle, context.lineWidth] = [colour, 2.4];
  context.stroke();
  context.setLineDash([]);
}

/**
 * The one of some links that passes nearest to a pixel, if any comes within so many.
 * @param {View} view
 * @param {number[][]} links
 * @param {number[]} pixel
 * @param {number} within
 */
export function linkNear({ x, y }, links, [right, down], within) {
  let [nearest, least] = [/** @type {number[] | null} */ (null), within];
  for (const [a, b] of links) {
    const [dx, dy, px, py] = [x[b] - x[a], y[b] - y[a], right - x[a], down - y[a]];
    const part = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy), 0), 1);
    const distance = Math.hypot(px - part * dx, py - part * dy);
    if (distance < least) [nearest, least] = [[a, b], distance];
  }
  return nearest;
}
