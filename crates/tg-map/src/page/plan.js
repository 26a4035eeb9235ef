// The user's what-if: gateways, a hop limit and sites that are off, and what follows from them.

import { lossesOf } from "./failures.js";
import { breadthFirst, strongPieces } from "./graph.js";
import { allLinks, hasWhatIf } from "./links.js";
import { scene, siteCount } from "./scene.js";

/** @import { Tree } from "./graph.js" */
/** @import { Losses } from "./failures.js" */
/** @import { WhatIf } from "./scene.js" */
/** @typedef {"down" | "up" | "both"} Direction From the gateways, to them, or both. */

/** How a site stands with the gateways, as an index of `scene.standings`. */
export const [CANNOT_ANSWER, CANNOT_HEAR, NO_PATH, TOO_FAR, AT_RISK, SAFE] = [0, 1, 2, 3, 4, 5];

/**
 * @typedef {object} Choices
 * @property {number[]} gateways
 * @property {number[]} off
 * @property {number} limit The most hops that count.
 */

/**
 * The tree that `tg map` wrote, for a network whose links are too many to search here.
 * @param {(number | null)[]} written
 * @returns {Tree}
 */
function writtenTree(written) {
  const parents = Int32Array.from(written, (parent) => parent ?? -1);
  const hops = new Int32Array(siteCount).fill(-1);
  for (const root of scene.roots) hops[root] = 0;
  for (let site = 0; site < siteCount; site++) {
    const way = [];
    for (let at = site; hops[at] < 0 && parents[at] >= 0; at = parents[at]) way.push(at);
    for (const at of way.reverse()) hops[at] = hops[parents[at]] + 1;
  }
  return { hops, parents };
}

/**
 * A function that works out its answer once for each direction.
 * @template T
 * @param {(direction: Direction) => T} work
 * @returns {(direction: Direction) => T}
 */
function remembered(work) {
  /** @type {{down?: T, up?: T, both?: T}} */
  const answers = {};
  return (direction) => (answers[direction] ??= work(direction));
}

/** A plan never changes. Each answer is worked out when it is first asked for. */
export class Plan {
  /** @param {Choices} choices */
  constructor({ gateways, off, limit }) {
    this.gateways = gateways;
    this.off = off;
    this.limit = limit;
    this.isOff = new Uint8Array(siteCount);
    for (const site of off) this.isOff[site] = 1;
    /** The gateways that are on. */
    this.roots = gateways.filter((site) => !this.isOff[site]);
  }

  /** @param {Partial<Choices>} changes */
  with(changes) {
    return new Plan({ gateways: this.gateways, off: this.off, limit: this.limit, ...changes });
  }

  /** @param {number} hops */
  allows(hops) {
    return hops >= 0 && hops <= this.limit;
  }

  /**
   * The fewest hops, whatever the limit.
   * @type {(direction: "down" | "up") => Tree}
   */
  tree = remembered((direction) => {
    if (hasWhatIf)
      return breadthFirst(allLinks()[direction === "down" ? "down" : "up"], this.roots, this.isOff);
    return writtenTree(direction === "down" ? scene.parentsDown : scene.parentsUp);
  });

  /**
   * The same, and for both ways the more of the two. It is -1 where a way is missing.
   * @type {(direction: Direction) => Int32Array}
   */
  hops = remembered((direction) => {
    if (direction !== "both") return this.tree(direction).hops;
    const up = this.tree("up").hops;
    return this.tree("down").hops.map((down, site) =>
      down < 0 || up[site] < 0 ? -1 : Math.max(down, up[site]),
    );
  });

  /**
   * The number of sites that have these ways within the limit, among the first so many.
   * @param {Direction} direction
   */
  count(direction, among = siteCount) {
    const all = this.hops(direction).subarray(0, among);
    return all.reduce((sum, hops) => sum + Number(this.allows(hops)), 0);
  }

  /**
   * Where it is not known who is safe, every site that is served counts as at risk.
   * @param {number} site
   */
  standing(site) {
    const hops = this.hops("both")[site];
    if (this.allows(hops)) return this.losses("both")?.isSafe[site] ? SAFE : AT_RISK;
    if (hops >= 0) return TOO_FAR;
    if (this.hops("down")[site] >= 0) return CANNOT_ANSWER;
    return this.hops("up")[site] >= 0 ? CANNOT_HEAR : NO_PATH;
  }

  /**
   * Marks the sites that are on, and that have lost their way because others are off: to or from
   * the gateways, or without gateways to the largest piece that is left of their component.
   * @type {(direction: Direction) => Uint8Array}
   */
  cutOff = remembered((direction) => {
    const isCut = new Uint8Array(siteCount);
    if (this.off.length === 0) return isCut;
    if (this.gateways.length > 0) {
      const [before, now] = [this.with({ off: [] }), this].map((plan) => plan.hops(direction));
      return this.isOff.map((off, site) =>
        Number(!off && this.allows(before[site]) && !this.allows(now[site])),
      );
    }
    const kept = new Set();
    for (const piece of strongPieces(allLinks(), this.isOff).sort((a, b) => b.length - a.length)) {
      if (kept.has(scene.numbers[piece[0]])) for (const site of piece) isCut[site] = 1;
      kept.add(scene.numbers[piece[0]]);
    }
    return isCut;
  });

  /**
   * What each failure does. A page with too many links knows it only for the limit that it was made with.
   * @type {(direction: Direction) => Losses | null}
   */
  losses = remembered((direction) => {
    if (hasWhatIf && this.gateways.length > 0) {
      const { down, up } = allLinks();
      const ways = [];
      if (direction !== "up") ways.push({ graph: down, reverse: up, tree: this.tree("down") });
      if (direction !== "down") ways.push({ graph: up, reverse: down, tree: this.tree("up") });
      return lossesOf(ways, this);
    }
    if (this.gateways.length > 0 && this.limit !== (scene.limit ?? Infinity)) return null;
    const directed = { down: scene.criticalDown, up: scene.criticalUp, both: scene.criticalBoth };
    const counts = new Uint32Array(siteCount);
    for (const [site, count] of this.gateways.length > 0 ? directed[direction] : scene.critical) {
      counts[site] = count;
    }
    return { counts, isSafe: Uint8Array.from(scene.safe) };
  });

  /**
   * The direction in which the path of a site is shown.
   * @param {number} site
   * @param {Direction} direction
   */
  wayOf(site, direction) {
    if (direction !== "both") return direction;
    return this.gateways.length > 0 && !this.allows(this.hops("down")[site]) ? "up" : "down";
  }

  /**
   * A shortest path between a site and a gateway, in the order in which a message takes it. It is
   * empty if there is none within the limit.
   * @param {number} site
   * @param {Direction} direction
   */
  path(site, direction) {
    if (this.gateways.length === 0) return [];
    const way = this.wayOf(site, direction);
    const { hops, parents } = this.tree(way);
    const path = [];
    for (let at = site; at >= 0 && this.allows(hops[site]); at = parents[at]) path.push(at);
    return way === "down" ? path.reverse() : path;
  }
}

/**
 * The plan of a what-if, as far as the scene has its sites and allows it.
 * @param {WhatIf} whatIf
 */
export function planOf({ gateways, off, limit }) {
  const choices = {
    gateways: scene.roots,
    off: /** @type {number[]} */ ([]),
    limit: limit ?? Infinity,
  };
  if (!hasWhatIf) return new Plan(choices);
  const numbers = new Map(
    gateways.length + off.length > 0 ? scene.ids.map((id, site) => [id, site]) : [],
  );
  /** @param {string[]} ids */
  const sites = (ids) => [...new Set(ids)].flatMap((id) => numbers.get(id) ?? []);
  return new Plan({ ...choices, gateways: sites(gateways), off: sites(off) });
}
