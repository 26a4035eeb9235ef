// The colour of each site in each view, and the legend that explains it.

import { breadthFirst } from "./graph.js";
import { allLinks, hasWhatIf } from "./links.js";
import { AT_RISK, NO_PATH, TOO_FAR } from "./plan.js";
import { scene, siteCount } from "./scene.js";
import { counted, grouped } from "./text.js";

/** @import { Direction, Plan } from "./plan.js" */
/** @import { LegendRow } from "./scene.js" */

/** @typedef {"dot" | "large" | "cut" | "star" | "gateway" | "off"} Shape */
/** @typedef {{colour: string, shape: Shape}} Style */
/** @typedef {{label: string, note?: string, colour: string, shape?: Shape}} Kind */

/**
 * @typedef {object} Colouring
 * @property {string} caption What the colours are about.
 * @property {Style[]} styles Of each class. Earlier ones are drawn over later ones.
 * @property {Uint8Array} classes The class of each site.
 * @property {LegendRow[]} legend
 */

export const INK = "#14202e";
const GREY = "#a4adb9";
/** @type {Kind} */
const OFF = { label: "Switched off", colour: INK, shape: "off" };
/** @type {Kind} */
const CUT = { label: "Cut off", colour: "#e8112d", shape: "cut" };

/** How one site stands to another, and so the three kinds of link. */
export const RELATIONS = [
  { label: "Both ways", colour: "#7c3fc4" },
  { label: "It reaches them", colour: "#ea7317" },
  { label: "They reach it", colour: "#0f8fb8" },
  { label: "Neither", colour: GREY },
];

/** The least count of each band of critical sites, and its colour. */
const SEVERITIES = /** @type {const} */ ([
  [100, "#6e0b2b"],
  [10, "#c81d4e"],
  [2, "#f0713a"],
  [1, "#eab308"],
]);

/**
 * @param {string} caption
 * @param {Kind[]} kinds
 * @param {(site: number) => number} kindOf
 * @returns {Colouring}
 */
function colouringOf(caption, kinds, kindOf) {
  const classes = new Uint8Array(siteCount);
  for (let site = 0; site < siteCount; site++) classes[site] = kindOf(site);
  return {
    caption,
    styles: kinds.map(({ colour, shape = "dot" }) => ({ colour, shape })),
    classes,
    legend: kinds.map(({ label, note = "" }, at) => ({ label, note, classes: [at] })),
  };
}

/**
 * Whether the site that reaches everyone still does, among those that are on.
 * @param {Plan} plan
 */
export function sourceHolds({ off, isOff }) {
  if (off.length === 0) return true;
  const source = scene.numbers.findIndex((number, site) => number === scene.source && !isOff[site]);
  if (scene.source === null || source < 0) return false;
  const { hops } = breadthFirst(allLinks().down, [source], isOff);
  return hops.every((count, site) => count >= 0 || isOff[site]);
}

/**
 * The colours that `tg map` chose, under those for what is off and cut off.
 * @param {Plan} plan
 * @param {Direction} direction
 */
export function byComponent(plan, direction) {
  const [isCut, holds] = [plan.cutOff(direction), sourceHolds(plan)];
  const caption = plan.off.length > 0 ? "The components, as with every site on." : scene.caption;
  const colouring = colouringOf(caption, [OFF, CUT], (site) =>
    plan.isOff[site] ? 0 : isCut[site] ? 1 : 2 + scene.classes[site],
  );
  scene.palette.forEach((colour, at) => {
    colouring.styles.push({ colour, shape: at === 0 && holds ? "star" : "dot" });
  });
  for (const row of scene.legend) {
    const [label, note] = [row.label, row.note].map((text) =>
      holds ? text : text.replace("eaches everyone", "eached everyone"),
    );
    colouring.legend.push({ label, note, classes: row.classes.map((at) => at + 2) });
  }
  return colouring;
}

/**
 * @param {Plan} plan
 * @param {Uint8Array} relations Of each site, as an index of `RELATIONS`.
 */
export function byRelation(plan, relations) {
  const caption = "Who reaches whom, from and to the selected site, over any number of hops.";
  return colouringOf(caption, [...RELATIONS, OFF], (site) =>
    plan.isOff[site] ? RELATIONS.length : relations[site],
  );
}

/**
 * Bands of equal width that hold 1 to `most` hops.
 * @param {number} most
 */
function hopBands(most) {
  const { ramp } = scene;
  const width = Math.max(Math.ceil(most / ramp.length), 1);
  const count = Math.ceil(most / width);
  const bands = Array.from({ length: count }, (_, band) => {
    const [first, last] = [band * width + 1, Math.min(most, (band + 1) * width)];
    return {
      label: (first < last ? `${grouped(first)}–` : "") + counted(last, "hop"),
      colour: ramp[Math.floor((band * (ramp.length - 1)) / Math.max(count - 1, 1))],
    };
  });
  return { width, bands };
}

/**
 * @param {Plan} plan
 * @param {string} lead Why the view needs a gateway.
 */
function withoutGateways({ isOff }, lead) {
  const advice = hasWhatIf ? "Select a site, and make it one." : "Name them with tg map --from ID.";
  const kinds = [OFF, { label: "No gateway yet", colour: GREY }];
  return colouringOf(`${lead} ${advice}`, kinds, (site) => 1 - isOff[site]);
}

/** @returns {Kind[]} Those who are left out are the larger. */
function standingKinds() {
  return scene.standings.map(([label, note, colour], at) => ({
    label,
    note,
    colour,
    shape: at < AT_RISK ? "large" : "dot",
  }));
}

/** @param {Plan} plan */
export function byService(plan) {
  if (plan.gateways.length === 0) return withoutGateways(plan, "Sites are served by gateways.");
  const [kinds, isCut] = [standingKinds(), plan.cutOff("both")];
  if (!plan.losses("both")) Object.assign(kinds[AT_RISK], { label: "Served", note: "" });
  const caption =
    "A site is served if it hears a gateway and can answer one, directly or through others.";
  return colouringOf(caption, [OFF, CUT, ...kinds], (site) =>
    plan.isOff[site] || isCut[site] ? isCut[site] : 2 + plan.standing(site),
  );
}

/** The way that counts, and what a site is called that lacks it. */
const WAYS = {
  down: ["from a gateway to each site", "Not reached"],
  up: ["from each site to a gateway", "No way there"],
  both: ["from a gateway or to one, whichever are more", "Lacks a way"],
};

/**
 * @param {Plan} plan
 * @param {Direction} direction
 */
export function byHops(plan, direction) {
  if (plan.gateways.length === 0) return withoutGateways(plan, "Hops count from gateways.");
  const [hops, isCut, [way, lacking]] = [
    plan.hops(direction),
    plan.cutOff(direction),
    WAYS[direction],
  ];
  const standings = standingKinds();
  const most = hops.reduce((most, count) => (plan.allows(count) && count > most ? count : most), 0);
  const { width, bands } = hopBands(most);
  /** @type {Kind[]} */
  const kinds = [
    OFF,
    CUT,
    { ...standings[NO_PATH], label: lacking, note: "" },
    { ...standings[TOO_FAR], label: `Over ${counted(plan.limit, "hop")}`, note: "" },
    { label: "Gateways", colour: INK, shape: "gateway" },
    ...bands,
  ];
  return colouringOf(`The fewest links ${way}.`, kinds, (site) => {
    if (plan.isOff[site] || isCut[site]) return isCut[site];
    if (plan.allows(hops[site])) return 4 + Math.ceil(hops[site] / width);
    return hops[site] < 0 ? 2 : 3;
  });
}

/**
 * What a count of `Plan.losses` means.
 * @param {Plan} plan
 * @param {Direction} direction
 */
function criticalCaption({ gateways, off, limit }, direction) {
  if (gateways.length === 0) {
    const caption = "If this one site fails, how many others drop out of its component";
    return caption + (off.length > 0 ? ", as with every site on." : ".");
  }
  const loss =
    direction === "both"
      ? "are no longer served"
      : `lose every path ${direction === "down" ? "from" : "to"} the gateways`;
  const within = limit < Infinity ? ` within ${counted(limit, "hop")}` : "";
  return `If this one site fails, how many others ${loss}${within}.`;
}

/**
 * @param {Plan} plan
 * @param {Direction} direction
 */
export function byCriticality(plan, direction) {
  const [counts, isCut] = [plan.losses(direction)?.counts, plan.cutOff(direction)];
  if (!counts) {
    const caption =
      "With so many links, critical sites under another limit need tg map --max-hops K.";
    return colouringOf(caption, [{ label: "Not known", colour: GREY }], () => 0);
  }
  const hops = plan.gateways.length > 0 ? plan.hops(direction) : null;
  /** @type {Kind[]} */
  const bands = SEVERITIES.map(([least, colour], at) => {
    const most = at > 0 ? SEVERITIES[at - 1][0] - 1 : Infinity;
    const span = most === least ? "" : most < Infinity ? `–${most}` : " or more";
    return { label: `Cuts off ${least}${span}`, colour, shape: "large" };
  });
  const lost = { label: "Left out already", colour: "#55606f" };
  const kinds = [OFF, lost, ...bands, { label: "Not critical", colour: "#b9c1cb" }];
  return colouringOf(criticalCaption(plan, direction), kinds, (site) => {
    if (plan.isOff[site] || isCut[site]) return isCut[site];
    if (counts[site] === 0) return hops && !plan.allows(hops[site]) ? 1 : kinds.length - 1;
    return 2 + SEVERITIES.findIndex(([least]) => counts[site] >= least);
  });
}
