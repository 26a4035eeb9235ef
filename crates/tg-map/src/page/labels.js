// The names beside the sites.

import { INK } from "./colourings.js";
import { nameOf, scene } from "./scene.js";

/** @import { View } from "./view.js" */

export const FONT = 'system-ui, "Segoe UI", Helvetica, Arial, sans-serif';
/** The pixels down to which the buttons may cover the right edge of the map. */
const BUTTONS_END = 140;

/**
 * Names the marked sites, even over a dot, and then the others in turn where there is room.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {number[]} marked
 * @param {number[]} others
 */
export function drawLabels(context, view, marked, others) {
  const dots = [...marked, ...others];
  /** @type {number[][]} The middle and half the width of each. */
  const labels = [];
  [context.textAlign, context.strokeStyle, context.lineWidth] = ["center", "#ffffffd9", 3];
  for (const site of new Set([...marked, ...others])) {
    const isMarked = marked.includes(site);
    const letters = [...nameOf(site)];
    const text = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : nameOf(site);
    context.font = isMarked ? `700 12px ${FONT}` : `11px ${FONT}`;
    const [x, y, half] = [view.x[site], view.y[site], context.measureText(text).width / 2];
    const gap = site >= scene.fileCount ? 19 : isMarked ? 15 : 10;
    const places = [
      [x + half + gap, y],
      [x - half - gap, y],
      [x, y - gap - 6],
      [x, y + gap + 6],
    ];
    const clear = places.filter(
      ([x, y]) =>
        x > half &&
        x < view.width - half - (y < BUTTONS_END ? view.margins[0] - 8 : 0) &&
        y > 24 &&
        y < view.height - view.margins[1] &&
        labels.every(
          ([u, v, other]) => Math.abs(x - u) > half + other + 20 || Math.abs(y - v) > 28,
        ),
    );
    const free = clear.find(([x, y]) =>
      dots.every((dot) => Math.abs(x - view.x[dot]) > half + 9 || Math.abs(y - view.y[dot]) > 10),
    );
    const place = free ?? (isMarked ? clear[0] : undefined);
    if (!place) continue;
    context.fillStyle = isMarked ? INK : "#2c3949";
    context.strokeText(text, place[0], place[1]);
    context.fillText(text, place[0], place[1]);
    labels.push([...place, half]);
  }
}
