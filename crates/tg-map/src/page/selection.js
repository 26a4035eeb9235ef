// What the map shows: a view of the whole network under a plan, and perhaps one site in it.

import { byComponent, byCriticality, byHops, byRelation } from "./colourings.js";
import { byService, sourceHolds } from "./colourings.js";
import { breadthFirst } from "./graph.js";
import { allLinks, hasLinks, linkedWith } from "./links.js";
import { points, relays, scene, siteCount, sitesWhere } from "./scene.js";
import { arcOver } from "./ground.js";

/** @import { Colouring } from "./colourings.js" */
/** @import { Direction, Plan } from "./plan.js" */

/**
 * @typedef {object} Question
 * @property {keyof typeof VIEWS} view
 * @property {Direction} direction
 * @property {Plan} plan
 * @property {number | null} site The one that is selected.
 * @property {number[] | null} pair The two whose profile is shown.
 */

/** @typedef {{site: number, length: number}} Neighbour */

/**
 * @typedef {object} Selection
 * @property {number} site
 * @property {Uint8Array} relations Of each site to it, as an index of `RELATIONS`.
 * @property {number} reaches The number of sites that it reaches, itself included.
 * @property {number} reachedBy The same for those that reach it.
 * @property {Neighbour[][]} neighbours Of each kind of link, nearest first.
 * @property {number[]} path Between it and a gateway.
 */

/**
 * @typedef {object} Answer
 * @property {Selection | null} selection
 * @property {Colouring} colouring
 * @property {Uint32Array[]} layers The sites of each class.
 * @property {Area} area
 * @property {number} beacon The one site that reaches everyone, or -1.
 */

/** @typedef {{label: string, sites: Uint32Array}} Area The sites whose ranges are shaded. */
/** @typedef {Question & Answer} Subject */

const VIEWS = {
  service: byService,
  components: byComponent,
  hops: byHops,
  critical: byCriticality,
};

/**
 * Tests for the sites that a site reaches, and for those that reach it. The DAG's edges lead to
 * greater numbers, so one sweep up and one sweep down find them all.
 * @param {number} site
 * @returns {((other: number) => boolean)[]}
 */
function searchDag(site) {
  const { starts, targets, departures } = scene;
  const arrivals = scene.arrivals.length > 0 ? scene.arrivals : departures;
  const count = starts.length - 1;
  const [isAfter, isBefore] = [new Uint8Array(count), new Uint8Array(count)];
  isAfter[departures[site]] = isBefore[arrivals[site]] = 1;
  for (let from = departures[site]; from < count; from++) {
    if (!isAfter[from]) continue;
    for (let edge = starts[from]; edge < starts[from + 1]; edge++) isAfter[targets[edge]] = 1;
  }
  for (let from = arrivals[site] - 1; from >= 0; from--) {
    for (let edge = starts[from]; edge < starts[from + 1]; edge++) {
      isBefore[from] |= isBefore[targets[edge]];
    }
  }
  return [(other) => isAfter[arrivals[other]] > 0, (other) => isBefore[departures[other]] > 0];
}

/**
 * The same along the links, since the DAG knows nothing of sites that are off.
 * @param {number} site
 * @param {Uint8Array} isOff
 * @returns {((other: number) => boolean)[]}
 */
function searchLinks(site, isOff) {
  return [allLinks().down, allLinks().up].map((graph) => {
    const { hops } = breadthFirst(graph, isOff[site] ? [] : [site], isOff);
    return (other) => hops[other] >= 0;
  });
}

/**
 * The distance between two sites. It is only ever shown.
 * @param {number} a
 * @param {number} b
 */
export function distanceBetween(a, b) {
  let square = scene.dimension === 3 ? (scene.z[a] - scene.z[b]) ** 2 : 0;
  for (let axis = 0; axis < 3; axis++) square += (points[3 * a + axis] - points[3 * b + axis]) ** 2;
  return scene.isGlobe ? arcOver(Math.sqrt(square)) : Math.sqrt(square);
}

/**
 * @param {number} site
 * @param {Question} question
 * @returns {Selection}
 */
function selectionOf(site, { plan, direction }) {
  const { isOff } = plan;
  const [isAfter, isBefore] = plan.off.length > 0 ? searchLinks(site, isOff) : searchDag(site);
  const [relations, sizes] = [new Uint8Array(siteCount), [0, 0, 0, 0]];
  for (let other = 0; other < siteCount; other++) {
    sizes[(relations[other] = 3 - 2 * Number(isAfter(other)) - Number(isBefore(other)))]++;
  }
  const neighbours = (hasLinks && !isOff[site] ? linkedWith(site) : []).map((others) =>
    others
      .filter((other) => !isOff[other])
      .map((other) => ({ site: other, length: distanceBetween(site, other) }))
      .sort((a, b) => a.length - b.length),
  );
  const [reaches, reachedBy] = [sizes[0] + sizes[1], sizes[0] + sizes[2]];
  return { site, relations, reaches, reachedBy, neighbours, path: plan.path(site, direction) };
}

/**
 * @param {Question} question
 * @param {Selection | null} sender The selected site, if the colours are about it.
 * @returns {Area}
 */
function areaOf({ view, direction, plan }, sender) {
  // Over terrain an area takes `tg` to work out, so all views have the same.
  const isGrid = scene.relief !== null;
  const isAboutGateways = (isGrid || view !== "components") && plan.gateways.length > 0;
  const way = view === "hops" && !isGrid ? direction : "both";
  if (!isGrid && (!scene.hasRanges || view === "critical" || (isAboutGateways && way === "up"))) {
    return { label: "", sites: new Uint32Array() };
  }
  if (sender && !isGrid) {
    const { site, relations } = sender;
    const sites = sitesWhere((other) => other === site || (relations[other] < 2 && relays(other)));
    return { label: "Area that its message covers", sites };
  }
  if (isAboutGateways) {
    // The hop from a site into its disk counts too.
    const { hops } = plan.tree("down");
    const needed = plan.hops(way);
    const sites = sitesWhere(
      (site) =>
        plan.allows(needed[site]) && hops[site] < plan.limit && (hops[site] === 0 || relays(site)),
    );
    return {
      label: way === "both" ? "Covered by served sites" : "Area that the gateways cover",
      sites,
    };
  }
  const label = `In range of a ${scene.numbers.includes(null) ? "relay" : "site"}`;
  return { label, sites: sitesWhere((site) => relays(site) && !plan.isOff[site]) };
}

/** @param {Colouring} colouring */
function layersOf({ styles, classes }) {
  const sizes = new Uint32Array(styles.length);
  for (let site = 0; site < siteCount; site++) sizes[classes[site]]++;
  const layers = Array.from(sizes, (size) => new Uint32Array(size));
  for (let site = siteCount - 1; site >= 0; site--)
    layers[classes[site]][--sizes[classes[site]]] = site;
  return layers;
}

/**
 * @param {Question} question
 * @returns {Subject}
 */
export function subjectOf(question) {
  const { view, direction, plan, site } = question;
  const selection = site === null ? null : selectionOf(site, question);
  const sender = view === "components" && site !== null && !plan.isOff[site] ? selection : null;
  const colouring = sender ? byRelation(plan, sender.relations) : VIEWS[view](plan, direction);
  const layers = layersOf(colouring);
  // A star would hide that its site is left out.
  const mayStar = plan.gateways.length === 0 || view === "components";
  const beacon = mayStar && sourceHolds(plan) ? scene.classes.indexOf(0) : -1;
  return { ...question, selection, colouring, layers, beacon, area: areaOf(question, sender) };
}
