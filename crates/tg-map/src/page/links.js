// The links that `tg map` decided. The page only looks them up; `links.rs` has their format.

import { element, scene, siteCount } from "./scene.js";

/**
 * @typedef {object} Digraph
 * @property {Uint32Array} starts Where the successors of each site begin in `targets`.
 * @property {Uint32Array} targets
 * @property {Uint8Array} margins The whole dB that each link has to spare; empty without radios.
 */

/** Whether the page knows each link, and not only how many a site has. */
export let hasLinks = false;
/** Whether the links are few enough to be searched at each click. */
export let hasWhatIf = false;

const ZERO = 63;
const LINE_END = 10;

class Rows {
  bytes = new TextEncoder().encode(element("links").textContent);
  starts = new Uint32Array(siteCount + 1);
  /** The next byte to read. */
  at = 0;

  constructor() {
    for (let site = 0; site < siteCount; site++) {
      this.starts[site + 1] = this.bytes.indexOf(LINE_END, this.starts[site]) + 1;
    }
  }

  number() {
    for (let number = 0, shift = 0; ; shift += 5) {
      const digit = this.bytes[this.at++] - ZERO;
      number |= (digit & 31) << shift;
      if (digit < 32) return number;
    }
  }

  /**
   * @param {number} site
   * @param {(to: number) => void} visit
   */
  eachFrom(site, visit) {
    this.at = this.starts[site];
    for (let slot = 0, end = this.number(); slot < end;) {
      slot += this.number();
      for (let left = this.number(); left > 0; left--) visit(scene.order[slot++]);
    }
  }

  /**
   * Marks the sites that link to the one in a slot. It may read every row, so its loop is kept tight.
   * @param {number} slot
   */
  sendersTo(slot) {
    const { bytes, starts } = this;
    const isSender = new Uint8Array(siteCount);
    for (let site = 0; site < siteCount; site++) {
      this.at = starts[site];
      if (slot >= this.number()) continue;
      // Gaps and runs take turns, and the one that passes the slot holds it.
      let isRun = 1;
      for (let at = this.at, end = 0, shift = 0; end <= slot; at++) {
        const digit = bytes[at] - ZERO;
        if (shift === 0) isRun ^= 1;
        end += (digit & 31) << shift;
        shift = digit < 32 ? 0 : shift + 5;
      }
      isSender[site] = isRun;
    }
    return isSender;
  }
}

/** @type {Rows | undefined} They are read on first use, so that a large page opens at once. */
let rowsRead;

/**
 * The sites that a site has a link with: both ways, only to them, and only from them.
 * @param {number} site
 */
export function linkedWith(site) {
  const rows = (rowsRead ??= new Rows());
  const [isSender, isHearing] = [
    rows.sendersTo(scene.order.indexOf(site)),
    new Uint8Array(siteCount),
  ];
  rows.eachFrom(site, (to) => (isHearing[to] = 1));
  /** @type {number[][]} */
  const kinds = [[], [], []];
  for (let other = 0; other < siteCount; other++) {
    if (isSender[other]) kinds[isHearing[other] ? 0 : 2].push(other);
    else if (isHearing[other]) kinds[1].push(other);
  }
  return kinds;
}

/**
 * @param {Digraph} graph
 * @returns {Digraph}
 */
function reversed(graph) {
  const [starts, targets] = [new Uint32Array(siteCount + 1), new Uint32Array(graph.targets.length)];
  const margins = graph.margins.slice();
  graph.targets.forEach((to) => starts[to]++);
  for (let site = 0; site < siteCount; site++) starts[site + 1] += starts[site];
  for (let from = siteCount - 1; from >= 0; from--) {
    for (let at = graph.starts[from]; at < graph.starts[from + 1]; at++) {
      const back = --starts[graph.targets[at]];
      targets[back] = from;
      if (margins.length > 0) margins[back] = graph.margins[at];
    }
  }
  return { starts, targets, margins };
}

/** @type {{down: Digraph, up: Digraph} | undefined} */
let listed;

/** Follows a change of the scene's links. */
export function takeLinks() {
  hasLinks = scene.order.length === siteCount;
  hasWhatIf = scene.linkCount <= scene.mostForWhatIf;
  rowsRead = listed = undefined;
}
takeLinks();

/** Every link, as it leads (`down`) and reversed (`up`). This needs `hasWhatIf`. */
export function allLinks() {
  if (listed) return listed;
  const rows = (rowsRead ??= new Rows());
  const [starts, targets] = [new Uint32Array(siteCount + 1), new Uint32Array(scene.linkCount)];
  let count = 0;
  for (let site = 0; site < siteCount; site++) {
    rows.eachFrom(site, (to) => (targets[count++] = to));
    starts[site + 1] = count;
  }
  const margins = new TextEncoder().encode(scene.margins).map((letter) => letter - ZERO);
  const down = { starts, targets, margins };
  return (listed = { down, up: reversed(down) });
}

/**
 * @param {Digraph} graph
 * @param {number} site
 */
export function successors({ starts, targets }, site) {
  return targets.subarray(starts[site], starts[site + 1]);
}

/**
 * This needs `hasLinks`.
 * @param {number} from
 * @param {number} to
 */
export function isLinked(from, to) {
  if (hasWhatIf) return successors(allLinks().down, from).includes(to);
  let isFound = false;
  (rowsRead ??= new Rows()).eachFrom(from, (other) => (isFound ||= other === to));
  return isFound;
}

/**
 * The whole dB that the link between two sites has to spare, in the worse of the directions that
 * work. It is infinite if there is no such link, or no such figure.
 * @param {number} a
 * @param {number} b
 */
export function marginBetween(a, b) {
  if (scene.margins === "") return Infinity;
  const margins = Object.values(allLinks()).map((graph) => {
    const at = successors(graph, a).indexOf(b);
    return at < 0 ? Infinity : graph.margins[graph.starts[a] + at];
  });
  return Math.min(...margins);
}

/** @param {number} margin One that `marginBetween` gave. */
export function decibels(margin) {
  return `${margin}${margin === 63 ? "+" : ""} dB`;
}
