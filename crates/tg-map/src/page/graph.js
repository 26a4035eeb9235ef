// Searches along the links, for the questions that the user asks after the page was written.
//
// As in the commands, a root always sends, and any other site only if it relays.

import { successors } from "./links.js";
import { relays, siteCount } from "./scene.js";

/** @import { Digraph } from "./links.js" */

/**
 * @typedef {object} Tree
 * @property {Int32Array} hops The fewest from a root, or -1.
 * @property {Int32Array} parents The site one hop nearer to a root, or -1. Of radios, the one
 *   with the most to spare.
 */

/**
 * @param {Digraph} graph
 * @param {number[]} roots None of them is off.
 * @param {Uint8Array} isOff
 * @returns {Tree}
 */
export function breadthFirst({ starts, targets, margins }, roots, isOff) {
  const [hops, parents] = [0, 1].map(() => new Int32Array(siteCount).fill(-1));
  const [queue, spare] = [[...roots], new Uint8Array(siteCount)];
  for (const root of roots) hops[root] = 0;
  for (const from of queue) {
    if (hops[from] > 0 && !relays(from)) continue;
    for (let at = starts[from]; at < starts[from + 1]; at++) {
      const to = targets[at];
      const isBetter =
        hops[to] === hops[from] + 1 && at < margins.length && margins[at] > spare[to];
      if ((hops[to] >= 0 && !isBetter) || isOff[to]) continue;
      if (!isBetter) queue.push(to);
      [hops[to], parents[to]] = [hops[from] + 1, from];
      if (at < margins.length) spare[to] = margins[at];
    }
  }
  return { hops, parents };
}

/**
 * The sites in the order in which a depth-first search enters them, and in which it leaves them.
 * @param {Digraph} graph
 * @param {Iterable<number>} roots
 * @param {Uint8Array} isBarred
 * @param {(site: number) => boolean} sends
 */
function depthFirst({ starts, targets }, roots, isBarred, sends) {
  const [isSeen, next] = [isBarred.slice(), starts.slice()];
  const parents = new Int32Array(siteCount).fill(-1);
  /** @type {number[][]} */
  const [entered, left] = [[], []];
  for (const root of roots) {
    if (isSeen[root]) continue;
    isSeen[root] = 1;
    entered.push(root);
    for (let site = root; site >= 0;) {
      if (next[site] === starts[site + 1] || !sends(site)) {
        left.push(site);
        site = parents[site];
        continue;
      }
      const to = targets[next[site]++];
      if (isSeen[to]) continue;
      [isSeen[to], parents[to]] = [1, site];
      entered.push((site = to));
    }
  }
  return { entered, left, parents };
}

/**
 * The strong components of the relays that are on, by Kosaraju's two searches.
 * @param {{down: Digraph, up: Digraph}} links
 * @param {Uint8Array} isOff
 */
export function strongPieces({ down, up }, isOff) {
  const isBarred = isOff.map((off, site) => off || Number(!relays(site)));
  const order = depthFirst(down, isOff.keys(), isBarred, relays).left.reverse();
  const { entered, parents } = depthFirst(up, order, isBarred, relays);
  /** @type {number[][]} */
  const pieces = [];
  for (const site of entered) {
    if (parents[site] < 0) pieces.push([]);
    pieces[pieces.length - 1].push(site);
  }
  return pieces;
}

/**
 * For each site, the nearest other that lies on all its paths from the roots, or -1. That is its parent
 * in the dominator tree, found by the Semi-NCA method of Georgiadis and Tarjan.
 * @param {Digraph} graph
 * @param {Digraph} reverse
 * @param {number[]} roots None of them is off.
 * @param {Uint8Array} isOff
 */
export function dominatorsOf(graph, reverse, roots, isOff) {
  const isRoot = new Uint8Array(siteCount);
  for (const root of roots) isRoot[root] = 1;
  /** @param {number} site */
  const sends = (site) => isRoot[site] === 1 || relays(site);
  const { entered, parents } = depthFirst(graph, roots, isOff, sends);
  // From here on a site is its rank in the search, and 0 stands above all roots.
  const ranks = new Uint32Array(siteCount);
  entered.forEach((site, at) => (ranks[site] = at + 1));
  const dominators = Uint32Array.from([-1, ...entered], (site) => ranks[parents[site]] ?? 0);
  const [ancestors, semi, least] = [0, 1, 2].map(() => dominators.slice());
  /** @type {number[]} */
  const way = [];
  for (let rank = entered.length; rank > 0; rank--) {
    const site = entered[rank - 1];
    if (isRoot[site]) semi[rank] = 0;
    for (const sender of successors(reverse, site)) {
      const from = ranks[sender];
      if (from === 0 || !sends(sender)) continue;
      for (let at = from; ancestors[at] > rank; at = ancestors[at]) way.push(at);
      for (let at = way.pop(); at !== undefined; at = way.pop()) {
        least[at] = Math.min(least[at], least[ancestors[at]]);
        ancestors[at] = ancestors[ancestors[at]];
      }
      semi[rank] = Math.min(semi[rank], from < rank ? from : least[from]);
    }
    least[rank] = semi[rank];
  }
  for (let rank = 1; rank <= entered.length; rank++) {
    while (dominators[rank] > semi[rank]) dominators[rank] = dominators[dominators[rank]];
  }
  return Int32Array.from(ranks, (rank) => entered[dominators[rank] - 1] ?? -1);
}
