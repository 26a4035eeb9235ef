// The network that `tg map` wrote into the page.

/** @typedef {[number, number, number]} Vector */
/** @typedef {{label: string, note: string, classes: number[]}} LegendRow */

/**
 * @typedef {object} TileSource
 * @property {string} address With {z}, {x}, and {y} or {-y}.
 * @property {string} provider
 * @property {string} credit
 * @property {string | null} licence The address that the credit links to.
 * @property {boolean} needsReferer
 */

/**
 * @typedef {object} Raster
 * @property {number[]} bounds West, south, east and north, in degrees.
 * @property {string} image
 */

/**
 * @typedef {object} Elevations
 * @property {string} levels Of the cells, as `relief.rs` packs them.
 * @property {number} columns
 * @property {number} low The metres of level 1,
 * @property {number} unit and from each level to the next.
 * @property {string} label
 * @property {string[]} tints Of low and high ground.
 * @property {string} cell The size of a cell of the coverage.
 */

/** @typedef {Raster & Elevations} Relief */
/** @typedef {Raster & {senders: number[], relays?: Relay[]}} Cover Of these, among those relays. */

/**
 * @typedef {object} Relay
 * @property {number} number Its id is `relay-` and this.
 * @property {number[]} at In the coordinates of the file.
 * @property {number | null} radius
 * @property {number | null} height
 */

/**
 * @typedef {object} WhatIf Sites go by their ids, which a new relay does not change.
 * @property {string[]} gateways
 * @property {string[]} off
 * @property {number | null} limit
 * @property {Relay[]} relays
 */

/**
 * @typedef {object} Setting All that a new relay does not change.
 * @property {boolean} isGlobe Whether x and y are longitude and latitude.
 * @property {[number, number] | null} origin With `--project`, the place of x = y = 0.
 * @property {number} dimension The number of coordinates that a site has.
 * @property {string} unit Of lengths; it may be empty.
 * @property {[number, number]} centre Of the view that shows every site.
 * @property {[number, number]} extent Half the width and half the height of that view.
 * @property {TileSource | null} tiles Null if the sites are nowhere on the Earth.
 * @property {boolean} showsTiles From the start.
 * @property {boolean} hasRanges Whether the ranges decide the links.
 * @property {string | null} outsized The warning on ranges that dwarf the rest.
 * @property {string[]} notices Those of the reader.
 * @property {number} mostForWhatIf
 * @property {number[]} roots The sites of `--from`.
 * @property {number | null} limit That of `--max-hops`.
 * @property {number} fileCount The number of sites before the page's own relays.
 * @property {string[]} ramp The colours for hops.
 * @property {string[][]} standings The label, note and colour of each of `standing.rs`.
 * @property {[number, string, string][]} marginKinds The least dB, label and colour of each.
 * @property {{frequency: number | null, clutter: number, step: number} | null} radios Over terrain.
 * @property {Relief | null} relief
 * @property {Cover | null} cover The last that was worked out.
 * @property {Pick<Relay, "radius" | "height"> | null} planner A first relay, if `tg` can be asked.
 * @property {{whatIf: WhatIf, plan: string} | null} saved What a copy of the page was saved with.
 */

/**
 * @typedef {object} Sites
 * @property {string} description
 * @property {string[]} ids
 * @property {string[]} labels Empty without `--label`.
 * @property {number[]} x
 * @property {number[]} y
 * @property {number[]} z Empty with fewer than three dimensions.
 * @property {number[]} radii
 * @property {number[][]} masts Over terrain, the metres of the ground, and of the antenna above it.
 * @property {string[]} keptNames
 * @property {string[]} kept The cells of the kept columns, row by row.
 */

/**
 * @typedef {object} Links
 * @property {number} linkCount
 * @property {string} margins A letter for each link by radio.
 * @property {number[]} order The site in each slot; empty if the page does not carry the links.
 * @property {number[]} outgoing In that case, the number of links out of each site,
 * @property {number[]} incoming and into it.
 * @property {number[]} departures The vertex of the DAG that each site's messages leave from.
 * @property {number[]} arrivals The one at which they arrive; empty if all sites relay.
 * @property {number[]} starts Where the successors of each vertex begin in `targets`.
 * @property {number[]} targets Each is greater than the vertex that leads to it.
 */

/**
 * @typedef {object} Answers
 * @property {(number | null)[]} numbers Of each site's component; null if it does not relay.
 * @property {number[]} sizes Of the components.
 * @property {number | null} source The component that reaches every site.
 * @property {number[]} classes Of each site, by component. Class 0 reaches everyone, alone.
 * @property {string[]} palette The colour of each class.
 * @property {LegendRow[]} legend
 * @property {string} caption
 * @property {number[][]} critical Sites with the counts of `tg critical` without gateways.
 * @property {(number | null)[]} parentsDown This and the lists below are about the roots, and are
 *   empty where the page can search by itself.
 * @property {(number | null)[]} parentsUp
 * @property {number[][]} criticalDown
 * @property {number[][]} criticalUp
 * @property {number[][]} criticalBoth
 * @property {number[]} safe
 */

/** @typedef {Sites & Links & Answers} Scene */

export const EARTH_RADIUS = 6371008.8;
export const DEGREE = Math.PI / 180;

/** @param {string} id */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * A new element. The user's words only ever go into the page this way, or as `textContent`.
 * @param {string} tag
 * @param {...(string | Node)} children
 */
export function create(tag, ...children) {
  const created = document.createElement(tag);
  created.append(...children);
  return created;
}

/** The document before the script has touched it, from which a copy is saved. */
export const blank = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
/** @type {Setting} */
export const setting = JSON.parse(element("setting").textContent);
/** @type {Setting & Scene & {relays: Relay[]}} The relays are the last of its sites. */
export const scene = {
  ...setting,
  ...JSON.parse(element("scene").textContent),
  relays: setting.saved?.whatIf.relays ?? [],
};
export let siteCount = 0;

/**
 * The point in space for the user's coordinates.
 * @param {number} x
 * @param {number} y
 * @returns {Vector}
 */
export function pointAt(x, y) {
  if (!scene.isGlobe) return [x, y, 0];
  const aside = EARTH_RADIUS * Math.cos(y * DEGREE);
  const above = EARTH_RADIUS * Math.sin(y * DEGREE);
  return [aside * Math.cos(x * DEGREE), aside * Math.sin(x * DEGREE), above];
}

/**
 * The longitude and latitude of a point, or its x and y.
 * @param {Vector} point
 * @returns {[number, number]}
 */
export function placeOf([x, y, z]) {
  if (!scene.isGlobe) return [x, y];
  return [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];
}

/** The points of the sites, three numbers each. */
export let points = new Float64Array();
/** Each range as a straight line, which on the globe is a chord. */
export let spans = new Float64Array();

/** Follows a change of the scene's sites. */
export function takeSites() {
  siteCount = scene.ids.length;
  [points, spans] = [new Float64Array(3 * siteCount), new Float64Array(scene.radii)];
  for (let site = 0; site < siteCount; site++) {
    points.set(pointAt(scene.x[site], scene.y[site]), 3 * site);
    if (scene.isGlobe) {
      spans[site] = 2 * EARTH_RADIUS * Math.sin(Math.min(spans[site] / EARTH_RADIUS, Math.PI) / 2);
    }
  }
}
takeSites();

/** The sites that were added on the page. */
export function newSites() {
  return scene.relays.map((_, at) => scene.fileCount + at);
}

/**
 * @param {number} site
 * @returns {Vector}
 */
export function pointOf(site) {
  return [points[3 * site], points[3 * site + 1], points[3 * site + 2]];
}

/**
 * The sites that pass a test, in the order of the file.
 * @param {(site: number) => boolean} test
 */
export function sitesWhere(test) {
  const sites = new Uint32Array(siteCount);
  let count = 0;
  for (let site = 0; site < siteCount; site++) if (test(site)) sites[count++] = site;
  return sites.subarray(0, count);
}

/** @param {number} site */
export function relays(site) {
  return scene.numbers[site] !== null;
}

/** @param {number} site */
export function nameOf(site) {
  return scene.labels[site] || scene.ids[site];
}
