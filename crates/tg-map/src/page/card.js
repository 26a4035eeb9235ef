// What the panel says of the selected site.

import { RELATIONS } from "./colourings.js";
import { nameAndId } from "./finder.js";
import { MOST_SPOKES } from "./lines.js";
import { decibels, hasLinks, hasWhatIf, marginBetween } from "./links.js";
import { AT_RISK } from "./plan.js";
import { create, element, nameOf, scene } from "./scene.js";
import { distanceBetween } from "./selection.js";
import { counted, degrees, grouped, roughly, tidy, withUnit } from "./text.js";

/** @import { Question, Selection, Subject } from "./selection.js" */

/**
 * What the user can do from the panel.
 * @typedef {object} Actions
 * @property {(changes: Partial<Question>) => void} ask
 * @property {(site: number) => void} visit Selects a site, and brings it and its path into view.
 * @property {(sites: Uint32Array) => void} zoomTo
 * @property {(site: number) => void} toggleGateway
 * @property {(site: number) => void} togglePower
 * @property {(hops: number | null) => void} limit
 * @property {(site: number) => void} remove A relay that was added on the page.
 */

/** A list of sites shows so many at first, and so many more at each request. */
const [FIRST_ROWS, MORE_ROWS] = [6, 200];
const LINK_KINDS = ["Two-way links", "One-way links out", "One-way links in"];

/**
 * The sites that no zoom can tell from this one, itself included.
 * @param {number} site
 */
export function sitesOnSpot(site) {
  const { x, y } = scene;
  const sites = [];
  for (let other = x.indexOf(x[site]); other >= 0; other = x.indexOf(x[site], other + 1)) {
    if (y[other] === y[site]) sites.push(other);
  }
  return sites;
}

/**
 * @param {() => void} onclick
 * @param {...(string | Node)} children
 */
export function button(onclick, ...children) {
  return Object.assign(create("button", ...children), { onclick });
}

/**
 * A heading over sites, each with a figure. A click on one leads to it.
 * @param {(string | Node)[]} heading
 * @param {ArrayLike<number>} sites
 * @param {(at: number) => string} figure
 * @param {Actions} actions
 */
export function siteList(heading, sites, figure, actions) {
  const list = create("ul");
  const more = button(() => extend(MORE_ROWS));
  /** @param {number} count */
  function extend(count) {
    const end = Math.min(list.children.length + count, sites.length);
    for (let at = list.children.length; at < end; at++) {
      const cells = [create("span", ...nameAndId(sites[at])), create("data", figure(at))];
      list.append(
        create(
          "li",
          button(() => actions.visit(sites[at]), ...cells),
        ),
      );
    }
    [more.hidden, more.textContent] = [end === sites.length, `${grouped(sites.length - end)} more`];
  }
  extend(sites.length > FIRST_ROWS + 2 ? FIRST_ROWS : sites.length);
  return Object.assign(create("div", create("h3", ...heading), list, more), { className: "list" });
}

/**
 * @param {number} site
 * @param {Subject} subject
 */
function planFacts(site, { plan, direction, view }) {
  const facts = [];
  if (plan.isOff[site]) return [];
  if (plan.gateways.length > 0) {
    const standing = plan.standing(site);
    const isSettled = standing < AT_RISK || plan.losses("both");
    facts.push(["State", isSettled ? scene.standings[standing][0] : "Served"]);
  }
  for (const way of plan.gateways.length > 0 ? /** @type {const} */ (["down", "up"]) : []) {
    const hops = plan.tree(way).hops[site];
    const beyond = plan.allows(hops) ? "" : ", over the limit";
    const name = way === "down" ? "Hops from a gateway" : "Hops to a gateway";
    facts.push([name, hops < 0 ? "no path" : grouped(hops) + beyond]);
  }
  const counts = plan.losses(view === "hops" || view === "critical" ? direction : "both")?.counts;
  if (counts && (plan.gateways.length > 0 || plan.off.length === 0)) {
    facts.push(["If it fails, it cuts off", counted(counts[site], "site")]);
  }
  return facts;
}

/**
 * @param {number} site
 * @param {Subject} subject
 */
function siteFacts(site, { plan }) {
  const [x, y, z, number] = [scene.x[site], scene.y[site], scene.z[site], scene.numbers[site]];
  const size = counted(number === null ? 0 : scene.sizes[number], "site");
  const facts = [
    number === null
      ? ["Component", "none: it does not relay"]
      : ["Component", `${number} (${size}${plan.off.length > 0 ? " with all on" : ""})`],
  ];
  if (nameOf(site) !== scene.ids[site]) facts.unshift(["Id", scene.ids[site]]);
  if (scene.hasRanges || (scene.radios && scene.radii[site] > 0))
    facts.push(["Range", withUnit(scene.radii[site])]);
  if (scene.radios) {
    const [ground, height] = scene.masts[site];
    facts.push(["Antenna height", `${height} m`], ["Elevation", `${Math.round(ground)} m`]);
  }
  if (scene.isGlobe) facts.push(["Latitude", degrees(y, 1)], ["Longitude", degrees(x, 0)]);
  else
    facts.push(...[x, y, z].slice(0, scene.dimension).map((at, axis) => ["xyz"[axis], tidy(at)]));
  const { keptNames, kept } = scene;
  return [...facts, ...keptNames.map((name, at) => [name, kept[site * keptNames.length + at]])];
}

/**
 * @param {Selection} selection
 * @param {Actions} actions
 */
function linkLists({ site, neighbours }, actions) {
  if (!hasLinks) {
    const text =
      `It links to ${counted(scene.outgoing[site], "site")}, and hears ` +
      `${grouped(scene.incoming[site])}. The network has too many links for a page, ` +
      "but tg links lists those of any site.";
    return [create("p", text)];
  }
  const lists = neighbours.flatMap((others, kind) => {
    if (others.length === 0) return [];
    const line = Object.assign(create("i"), { className: kind === 0 ? "line" : "line dashed" });
    if (scene.margins === "") line.style.color = RELATIONS[kind].colour;
    const drawn = others.length > MOST_SPOKES ? `nearest ${MOST_SPOKES} drawn` : "";
    const title = create("span", `${LINK_KINDS[kind]}: ${grouped(others.length)}`);
    const sites = others.map((other) => other.site);
    /** @param {number} at */
    const figure = (at) => {
      const margin = marginBetween(site, sites[at]);
      return roughly(others[at].length) + (margin < Infinity ? `, ${decibels(margin)}` : "");
    };
    return siteList([line, title, create("small", drawn)], sites, figure, actions);
  });
  return lists.length > 0 || neighbours.length === 0 ? lists : [create("p", "It has no links.")];
}

/**
 * @param {Selection} selection
 * @param {Subject} subject
 * @param {Actions} actions
 */
export function showCard(selection, subject, actions) {
  const { site, reaches, reachedBy, path } = selection;
  const { plan, direction } = subject;
  element("site-id").textContent = nameOf(site);
  element("reaches").textContent = grouped(reaches);
  element("reached-by").textContent = grouped(reachedBy);
  element("counts").hidden = plan.isOff[site] === 1;
  const relay = scene.planner && scene.relays[site - scene.fileCount];
  element("changes").hidden = !hasWhatIf && !relay;
  [element("gateway").hidden, element("relay").hidden] = [!hasWhatIf, !relay];
  if (relay) {
    const values = { radius: relay.radius, height: relay.height, z: relay.at[2] };
    for (const [id, value] of Object.entries(values))
      Object.assign(element(id), { value: value ?? "" });
  }
  Object.assign(element("gateway"), {
    textContent: plan.gateways.includes(site) ? "Remove gateway" : "Make gateway",
    onclick: () => actions.toggleGateway(site),
  });
  Object.assign(element("power"), {
    textContent: relay ? "Remove relay" : plan.isOff[site] ? "Switch on" : "Switch off",
    onclick: () => (relay ? actions.remove(site) : actions.togglePower(site)),
  });
  const facts = [...planFacts(site, subject), ...siteFacts(site, subject)];
  const rows = facts.flatMap(([name, value]) => [create("dt", name), create("dd", value)]);
  element("facts").replaceChildren(...rows);
  const spot = sitesOnSpot(site);
  const place = grouped(spot.indexOf(site) + 1);
  element("next").hidden = spot.length === 1;
  element("next").textContent = `${place} of ${grouped(spot.length)} on this spot: show the next`;
  const heading = [
    `A shortest path ${plan.wayOf(site, direction) === "down" ? "from" : "to"} a gateway`,
  ];
  /** @param {number} at */
  const hop = (at) => (at > 0 ? roughly(distanceBetween(path[at - 1], path[at])) : "");
  element("path").replaceChildren(path.length > 1 ? siteList(heading, path, hop, actions) : "");
  element("neighbours").replaceChildren(...linkLists(selection, actions));
}
