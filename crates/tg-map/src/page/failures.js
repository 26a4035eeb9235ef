// What the failure of each site would do, as `tg critical` and `tg summary` count it.

import { dominatorsOf } from "./graph.js";
import { successors } from "./links.js";
import { relays, siteCount } from "./scene.js";

/** @import { Tree } from "./graph.js" */
/** @import { Digraph } from "./links.js" */
/** @typedef {{graph: Digraph, reverse: Digraph, tree: Tree}} Way From the roots, or to them. */

/**
 * @typedef {object} Losses
 * @property {Uint32Array} counts For each site, how many others lose a way that they need if it fails.
 * @property {Uint8Array} isSafe Marks those that no failure does that to.
 */

/** A forest in preorder, so that the sites below each follow it in a run. */
class Forest {
  /** @type {number[]} */
  order = [];
  ranks = new Int32Array(siteCount).fill(-1);
  /** Each site is counted in its own. */
  sizes = new Uint32Array(siteCount);

  /**
   * @param {Int32Array} parents
   * @param {(site: number) => boolean} isMember
   */
  constructor(parents, isMember) {
    const [firstChild, sibling] = [0, 1].map(() => new Int32Array(siteCount).fill(-1));
    const stack = [];
    for (let site = 0; site < siteCount; site++) {
      if (!isMember(site)) continue;
      if (parents[site] < 0) stack.push(site);
      else [sibling[site], firstChild[parents[site]]] = [firstChild[parents[site]], site];
    }
    for (let site = stack.pop(); site !== undefined; site = stack.pop()) {
      this.ranks[site] = this.order.push(site) - 1;
      for (let child = firstChild[site]; child >= 0; child = sibling[child]) stack.push(child);
    }
    for (const site of [...this.order].reverse()) {
      this.sizes[site]++;
      if (parents[site] >= 0) this.sizes[parents[site]] += this.sizes[site];
    }
  }

  /**
   * The first rank below a site, and the one after the last.
   * @param {number} site
   */
  below(site) {
    return [this.ranks[site] + 1, this.ranks[site] + Math.max(this.sizes[site], 1)];
  }
}

/**
 * For each site, how many marked ones lie below it in both forests. They enter a Fenwick tree in the
 * order of the first, which is asked where each run of the first begins and ends.
 * @param {Forest} first
 * @param {Forest} second
 * @param {Uint8Array} isMarked
 */
function belowInBoth(first, second, isMarked) {
  const [counts, sums] = [new Int32Array(siteCount), new Int32Array(siteCount + 1)];
  /** @param {number} site */
  const enteredBelow = (site) => {
    const [start, end] = second.below(site).map((rank) => {
      let sum = 0;
      for (let at = rank; at > 0; at &= at - 1) sum += sums[at];
      return sum;
    });
    return end - start;
  };
  const open = [];
  for (const [rank, site] of first.order.entries()) {
    if (isMarked[site]) {
      for (let at = second.ranks[site] + 1; at <= siteCount; at += at & -at) sums[at]++;
    }
    counts[site] -= enteredBelow(site);
    open.push(site);
    while (open.length > 0 && first.below(open[open.length - 1])[1] === rank + 1) {
      const ended = /** @type {number} */ (open.pop());
      counts[ended] += enteredBelow(ended);
    }
  }
  return counts;
}

/**
 * The sites that have no way within the limit once one has failed. Only those below it in the tree of
 * the search can lose theirs. They take their best links from outside, and then pass their hops on.
 * @param {Way} way
 * @param {Forest} forest Of that tree, within the limit.
 * @param {number} failed
 * @param {number} limit
 */
function lostWithout({ graph, reverse, tree: { hops } }, forest, failed, limit) {
  const [start, end] = forest.below(failed);
  const [sites, fewest] = [forest.order.slice(start, end), new Array(end - start).fill(limit + 1)];
  /** @type {number[][]} The sites that were last given each number of hops more than `failed` has. */
  const levels = [];
  /** @type {(site: number, count: number) => void} */
  const offer = (site, count) => {
    const at = forest.ranks[site] - start;
    if (at < 0 || at >= sites.length || count >= fewest[at]) return;
    fewest[at] = count;
    (levels[count - hops[failed]] ??= []).push(site);
  };
  for (const site of sites) {
    for (const sender of successors(reverse, site)) {
      const rank = forest.ranks[sender];
      const isOutside = rank >= 0 && (rank < start - 1 || rank >= end);
      if (isOutside && (hops[sender] === 0 || relays(sender))) offer(site, hops[sender] + 1);
    }
  }
  for (const [more, level = []] of levels.entries()) {
    const count = hops[failed] + more;
    for (const site of level) {
      if (fewest[forest.ranks[site] - start] < count || !relays(site)) continue;
      for (const to of successors(graph, site)) offer(to, count + 1);
    }
  }
  return sites.filter((_, at) => fewest[at] > limit);
}

/**
 * @param {Way[]} ways The one or two that a site needs.
 * @param {{roots: number[], isOff: Uint8Array, limit: number}} plan
 * @returns {Losses}
 */
export function lossesOf(ways, { roots, isOff, limit }) {
  /** @type {(way: Way, site: number) => boolean} */
  const has = ({ tree }, site) => tree.hops[site] >= 0 && tree.hops[site] <= limit;
  const isServed = isOff.map((_, site) => Number(ways.every((way) => has(way, site))));
  const [counts, isSafe] = [new Uint32Array(siteCount), isServed.slice()];
  // A root can fail too, unless it is the only one.
  const firm = roots.length === 1 ? roots[0] : -1;
  if (limit < siteCount) {
    const forests = ways.map((way) => new Forest(way.tree.parents, (site) => has(way, site)));
    for (let failed = 0; failed < siteCount; failed++) {
      if (forests.every(({ sizes }) => sizes[failed] <= 1)) continue;
      const lost = ways.flatMap((way, at) => lostWithout(way, forests[at], failed, limit));
      for (const site of new Set(lost)) {
        counts[failed] += isServed[site];
        if (failed !== firm) isSafe[site] = 0;
      }
    }
    return { counts, isSafe };
  }
  // Without a limit, a failure loses the sites that it dominates.
  const forests = ways.map((way) => {
    const parents = dominatorsOf(way.graph, way.reverse, roots, isOff);
    const forest = new Forest(parents, (site) => has(way, site));
    const below = new Uint32Array(siteCount);
    for (const site of [...forest.order].reverse()) {
      counts[site] += below[site];
      if (parents[site] < 0) continue;
      below[parents[site]] += below[site] + isServed[site];
      if (parents[site] !== firm) isSafe[site] = 0;
    }
    return forest;
  });
  if (forests.length === 2) {
    belowInBoth(forests[0], forests[1], isServed).forEach((twice, site) => (counts[site] -= twice));
  }
  return { counts, isSafe };
}
