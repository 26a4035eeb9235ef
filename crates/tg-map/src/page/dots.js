// The marks for sites.

import { INK } from "./colourings.js";
import { addCircle, addLine } from "./curves.js";
import { relays } from "./scene.js";

/** @import { Style } from "./colourings.js" */
/** @import { View } from "./view.js" */

let crowdImage = new ImageData(1, 1);

/**
 * Writes a crowd of dots straight into pixels, which is many times quicker than paths. It replaces
 * what was on the canvas.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {Uint32Array[]} layers
 * @param {Style[]} styles
 * @param {number} dot The radius of one.
 */
export function stampDots(context, view, layers, styles, dot) {
  const { width, height } = context.canvas;
  const { x, y } = view;
  const density = width / view.width;
  const radius = dot * density;
  // With a border around the image, no dot needs clipping.
  const border = Math.ceil(12 * density);
  const stride = width + 2 * border;
  if (crowdImage.width !== stride || crowdImage.height !== height + 2 * border) {
    crowdImage = new ImageData(stride, height + 2 * border);
  }
  const bytes = crowdImage.data.fill(0);
  const pixels = new Uint32Array(bytes.buffer);
  /** @type {number[]} */
  const offsets = [];
  const opacities = [];
  for (let row = -border; row <= border; row++) {
    for (let column = -border; column <= border; column++) {
      const opacity = Math.min(radius + 0.5 - Math.hypot(row, column), 1);
      if (opacity < 0.1) continue;
      offsets.push(row * stride + column);
      opacities.push(Math.round(255 * opacity));
    }
  }
  for (let layer = layers.length - 1; layer >= 0; layer--) {
    const colour = [1, 3, 5].map((at) => parseInt(styles[layer].colour.slice(at, at + 2), 16));
    const shades = new Uint32Array(new Uint8Array(opacities.flatMap((a) => [...colour, a])).buffer);
    const sites = layers[layer];
    const alphas = new Uint8Array(opacities);
    const solid = shades[offsets.indexOf(0)];
    for (let at = 0; at < sites.length; at++) {
      const row = Math.floor(y[sites[at]] * density) + border;
      const middle = row * stride + Math.floor(x[sites[at]] * density) + border;
      // In a crowd, most dots would fall on one of their own colour.
      if (pixels[middle] === solid) continue;
      for (let part = 0; part < offsets.length; part++) {
        const pixel = middle + offsets[part];
        if (alphas[part] >= bytes[4 * pixel + 3]) pixels[pixel] = shades[part];
      }
    }
  }
  context.putImageData(crowdImage, -border, -border);
}

/**
 * Adds a polygon whose corners lie at these distances from a pixel, evenly spread from the top.
 * @param {CanvasPath} path
 * @param {number} x
 * @param {number} y
 * @param {number[]} radii
 */
function addCorners(path, x, y, radii) {
  const turn = (2 * Math.PI) / radii.length;
  addLine(
    path,
    radii.map((radius, at) => [x + radius * Math.sin(at * turn), y - radius * Math.cos(at * turn)]),
  );
  path.closePath();
}

const STAR = [12, 5.5, 12, 5.5, 12, 5.5, 12, 5.5, 12, 5.5];
const DIAMOND = [10, 10, 10, 10];

/**
 * The dot of a site that does not relay is hollow.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {number} site
 * @param {Style} style
 * @param {number} dot The radius of a plain dot.
 */
export function drawMark(context, view, site, { colour, shape }, dot) {
  const [x, y] = [view.x[site], view.y[site]];
  context.beginPath();
  [context.fillStyle, context.strokeStyle, context.lineWidth] = [colour, "#fff", dot / 4];
  if (shape === "star") {
    addCorners(context, x, y, STAR);
    [context.strokeStyle, context.lineWidth] = [INK, 1.2];
  } else if (shape === "gateway") {
    addCorners(context, x, y, DIAMOND);
    context.lineWidth = 2;
  } else if (shape === "off") {
    addCircle(context, x, y, 8);
    for (const side of [-5.5, 5.5])
      addLine(context, [
        [x - 5.5, y + side],
        [x + 5.5, y - side],
      ]);
    [context.fillStyle, context.strokeStyle, context.lineWidth] = ["#fff", colour, 1.8];
  } else if (shape === "cut") {
    addCircle(context, x, y, dot + 2);
    [context.strokeStyle, context.lineWidth] = [INK, dot / 2.4];
  } else if (relays(site)) {
    addCircle(context, x, y, dot + (shape === "large" ? 1.8 : 0.3));
  } else {
    addCircle(context, x, y, 0.75 * dot + (shape === "large" ? 1.2 : 0));
    [context.fillStyle, context.strokeStyle, context.lineWidth] = ["#fff", colour, dot / 2.4];
  }
  context.fill();
  context.stroke();
}

/**
 * The square behind the mark of a relay that was added on the page.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {number} site
 */
export function drawPlate(context, view, site) {
  context.beginPath();
  context.rect(view.x[site] - 9, view.y[site] - 9, 18, 18);
  [context.fillStyle, context.strokeStyle, context.lineWidth] = ["#ffd21f", INK, 1.4];
  context.fill();
  context.stroke();
}
