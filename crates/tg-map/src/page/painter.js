// Draws the map. The fewer sites are in view, the more is shown of each.

import { INK } from "./colourings.js";
import { addCircle, addLine, cleared, drawRange } from "./curves.js";
import { drawMark, drawPlate, stampDots } from "./dots.js";
import { drawGrid } from "./grid.js";
import { FONT, drawLabels } from "./labels.js";
import { drawAllLinks, drawSpokes, drawTree, sitesWithLinks, strokeBold } from "./lines.js";
import { newSites, scene, siteCount } from "./scene.js";

/** @import { Subject } from "./selection.js" */
/** @import { View } from "./view.js" */
/** @typedef {{area: boolean, links: boolean, grid: boolean}} Shown */

/** Up to this many sites in view, they have labels, and links or rings for their ranges. */
const FEW = 500;
/** Up to this many, links are drawn and dots have outlines. */
const SEVERAL = 3000;
/** So many sites that stand out are named before all others. */
const MOST_MARKED = 12;

export class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   */
  constructor(canvas, view) {
    this.canvas = canvas;
    this.view = view;
    this.context = cleared(canvas, view);
    this.inView = new Uint32Array();
    /** @type {number[][]} The links that were last drawn. */
    this.links = [];
  }

  /**
   * @param {Subject} subject
   * @param {Shown} shown
   * @returns {boolean} Whether there are links in view that are few enough to be drawn.
   */
  paint(subject, shown) {
    const { view } = this;
    const { selection, plan, colouring } = subject;
    const context = (this.context = cleared(this.canvas, view));
    if (this.inView.length !== siteCount) this.inView = new Uint32Array(siteCount);
    const layers = this.visible(subject.layers);
    const count = layers.reduce((sum, layer) => sum + layer.length, 0);
    const sites = count <= SEVERAL ? layers.flatMap((layer) => [...layer]) : null;
    const crowding = (count * 4e5) / (view.width * view.height);
    const dot = Math.min(Math.max(18 / crowding ** 0.27, 1), 4.8);
    if (!sites) stampDots(context, view, layers, colouring.styles, dot);
    context.font = `10px ${FONT}`;
    if (shown.grid) drawGrid(context, view);
    const linked = sites && sitesWithLinks(sites);
    const all = linked && shown.links ? drawAllLinks(context, view, linked, subject) : null;
    if (!all && count <= FEW && shown.area && !selection && scene.hasRanges)
      this.drawRings(layers, subject);
    const wantsTree = subject.view === "hops" || (subject.view === "service" && !linked);
    const hasTree = Boolean(sites) && wantsTree && plan.gateways.length > 0;
    const tree = hasTree && shown.links ? drawTree(context, view, layers, subject) : [];
    if (selection && scene.hasRanges) this.drawOwnRange(selection.site);
    // Beside the links of a selected site, the others are too faint to be meant by a click.
    this.links = selection ? drawSpokes(context, view, selection) : [...tree, ...(all ?? [])];
    if (subject.pair) strokeBold(context, view, subject.pair, [2, 4], INK);
    const marked = this.drawMarks(layers, subject, dot, Boolean(sites));
    const others = sites && count <= FEW ? sites : [];
    /** @param {number} site */
    const isPlain = (site) => Number(colouring.styles[colouring.classes[site]].shape === "dot");
    /** @param {number} site */
    const size = (site) => scene.masts[site]?.[1] ?? scene.radii[site];
    others.sort((a, b) => isPlain(a) - isPlain(b) || size(b) - size(a));
    drawLabels(context, view, marked, others);
    return Boolean(linked || hasTree || (selection && scene.margins));
  }

  /**
   * The part of each layer that is on the screen.
   * @param {Uint32Array[]} layers
   */
  visible(layers) {
    const { x, y, width, height } = this.view;
    const { inView } = this;
    let count = 0;
    return layers.map((layer) => {
      const first = count;
      for (let at = 0; at < layer.length; at++) {
        const site = layer[at];
        if (x[site] > -6 && x[site] < width + 6 && y[site] > -6 && y[site] < height + 6) {
          inView[count++] = site;
        }
      }
      return inView.subarray(first, count);
    });
  }

  /**
   * Begins a path that holds the range of a site.
   * @param {number} site
   */
  outline(site) {
    const { context } = this;
    context.beginPath();
    drawRange(this.view, site, {
      circle: (x, y, radius) => addCircle(context, x, y, radius),
      polygon: (line) => addLine(context, line),
    });
  }

  /**
   * @param {Uint32Array[]} layers
   * @param {Subject} subject
   */
  drawRings(layers, { colouring, area }) {
    const { context } = this;
    const isShaded = new Uint8Array(siteCount);
    area.sites.forEach((site) => (isShaded[site] = 1));
    context.lineWidth = 0.8;
    layers.forEach((layer, at) => {
      context.strokeStyle = `${colouring.styles[at].colour}29`;
      for (const site of layer.filter((site) => isShaded[site])) {
        this.outline(site);
        context.stroke();
      }
    });
  }

  /** @param {number} site */
  drawOwnRange(site) {
    const { context } = this;
    this.outline(site);
    [context.fillStyle, context.strokeStyle, context.lineWidth] = [`${INK}0a`, `${INK}b0`, 1.2];
    context.fill();
    context.stroke();
  }

  /**
   * @param {Uint32Array[]} layers
   * @param {Subject} subject
   * @param {number} dot
   * @param {boolean} drawsAll Otherwise the plain dots were stamped.
   * @returns {number[]} The sites that stand out, the foremost first.
   */
  drawMarks(layers, subject, dot, drawsAll) {
    const { colouring, plan, direction, selection, pair, beacon, view: name } = subject;
    const { context, view } = this;
    const { styles, classes } = colouring;
    /** @type {number[]} */
    let special = [];
    for (let layer = layers.length - 1; layer >= 0; layer--) {
      const [style, sites] = [styles[layer], layers[layer]];
      if (!drawsAll && (style.shape === "dot" || sites.length > SEVERAL)) continue;
      for (const site of sites) drawMark(context, view, site, style, dot);
      const isNamed =
        style.shape === "large" ? name === "critical" : !["dot", "cut"].includes(style.shape);
      if (isNamed) special = [...sites, ...special];
    }
    const counts = name === "critical" && plan.losses(direction)?.counts;
    if (counts) special.sort((a, b) => counts[b] - counts[a]);
    for (const site of newSites()) {
      drawPlate(context, view, site);
      drawMark(context, view, site, styles[classes[site]], 4.2);
    }
    if (beacon >= 0 && !plan.roots.includes(beacon)) {
      drawMark(context, view, beacon, { ...styles[classes[beacon]], shape: "star" }, dot);
      special.push(beacon);
    }
    for (const site of plan.roots) {
      const colour = name === "critical" ? styles[classes[site]].colour : INK;
      drawMark(context, view, site, { colour, shape: "gateway" }, dot);
    }
    const chosen = selection ? [selection.site, ...selection.path] : [];
    if (selection) {
      const { site } = selection;
      if (!drawsAll && !plan.roots.includes(site))
        drawMark(context, view, site, styles[classes[site]], 4.8);
      context.beginPath();
      addCircle(context, view.x[site], view.y[site], site < scene.fileCount ? 11 : 15);
      [context.strokeStyle, context.lineWidth] = [INK, 2.5];
      context.stroke();
    }
    return [
      ...new Set([...(pair ?? []), ...chosen, ...newSites(), ...plan.roots, ...special]),
    ].slice(0, MOST_MARKED);
  }
}
