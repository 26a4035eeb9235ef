// The hills and their coverage, which `tg` has drawn, and the page's copy of the elevations.

import { cleared } from "./curves.js";
import { drawSquare } from "./mercator.js";
import { element, placeOf, pointAt, scene } from "./scene.js";
import { askTg, say } from "./server.js";

/** @import { Cover, Raster, Relay, Relief, Vector } from "./scene.js" */
/** @import { View } from "./view.js" */

/** @type {(senders: ArrayLike<number>, relays?: Relay[]) => string} */
const coverKey = (senders, relays = []) => JSON.stringify([Array.from(senders), relays]);

/** An image in degrees, on a canvas of its own. */
class Layer {
  /** @type {{image: HTMLImageElement, bounds: number[]} | null} */
  shown = null;
  /** @type {unknown[]} What the canvas was last painted from. Most changes leave the ground alone. */
  painted = [];

  /** @param {string} id */
  constructor(id) {
    this.canvas = /** @type {HTMLCanvasElement} */ (element(id));
  }

  /** @param {Raster} raster */
  async load({ image: src, bounds }) {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    this.shown = { image, bounds };
  }

  /**
   * @param {View} view
   * @param {boolean} isWanted
   */
  paint(view, isWanted) {
    this.canvas.hidden = !isWanted;
    const state = [this.shown, view.centre, view.scale, view.width, view.height, devicePixelRatio];
    if (!isWanted || !this.shown || state.every((part, at) => part === this.painted[at])) return;
    this.painted = state;
    const [{ image, bounds }, whole] = [this.shown, { z: 0, x: 0, y: 0 }];
    const [west, south, east, north] = bounds;
    /** @type {(x: number, y: number) => Vector} */
    const locate = (x, y) => pointAt(west + x * (east - west), north - y * (north - south));
    drawSquare(cleared(this.canvas, view), view, whole, { ...whole, image, locate });
  }
}

export class Terrain {
  hills = new Layer("hills");
  cells = new Layer("cells");
  /** What the coverage should be of, and what it is of. */
  wanted = "";
  covered = "";
  loading = 0;

  /**
   * @param {Relief} relief
   * @param {() => void} changed Called when there is something new to paint.
   */
  constructor(relief, changed) {
    this.changed = changed;
    this.during(this.hills.load(relief));
    if (scene.cover) this.during(this.take(scene.cover));
  }

  /** @param {Promise<void>} work */
  async during(work) {
    this.loading++;
    await work.catch(say);
    this.loading--;
    this.changed();
  }

  /** @param {Cover} cover */
  async take(cover) {
    [scene.cover, this.covered] = [cover, coverKey(cover.senders, cover.relays)];
    await this.cells.load(cover);
  }

  /**
   * Asks for the coverage of these sites, if that is new and `tg` is there to be asked.
   * @param {Uint32Array} sites
   */
  follow(sites) {
    const [key, { relays }] = [coverKey(sites, scene.relays), scene];
    if (key === this.wanted) return;
    this.wanted = key;
    if (key === this.covered || !scene.planner) return;
    const answer = askTg("cover", { senders: [...sites] });
    this.during(
      answer.then((cover) => cover && this.wanted === key && this.take({ ...cover, relays })),
    );
  }

  /** Whether the coverage is not that of the plan, and no other is on its way. */
  get isOutdated() {
    return this.covered !== this.wanted && this.loading === 0;
  }

  /**
   * @param {View} view
   * @param {{hills: boolean, area: boolean}} shown
   */
  paint(view, shown) {
    this.hills.paint(view, shown.hills);
    this.cells.paint(view, shown.area && !this.isOutdated);
  }
}

/** @type {Promise<Uint16Array> | undefined} They are unpacked for the first profile. */
let unpackedLevels;

/** @param {string} text */
async function unpackLevels(text) {
  const packed = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  const stream = packed.stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const levels = new Uint16Array(bytes.length / 2);
  for (let at = 0, last = 0; at < levels.length; last = levels[at++]) {
    levels[at] = last + bytes[at] + 256 * bytes[levels.length + at] - 128;
  }
  return levels;
}

/**
 * The metres of the ground at some points, between the four nearest cells. They are NaN where it is missing.
 * @param {Relief} relief
 * @param {Vector[]} spots
 */
export async function groundAt({ bounds, columns, low, unit, levels: text }, spots) {
  const levels = await (unpackedLevels ??= unpackLevels(text));
  const [[west, south, east, north], rows] = [bounds, levels.length / columns];
  /** @type {(part: number, count: number) => number[]} The two cells, and the share of the second. */
  const between = (part, count) => {
    const at = Math.min(Math.max(part * count - 0.5, 0), count - 1);
    return [Math.floor(at), Math.ceil(at), part < 0 || part > 1 ? NaN : at % 1];
  };
  return spots.map(placeOf).map(([lon, lat]) => {
    const [left, right, across] = between(((lon - west + 720) % 360) / (east - west), columns);
    const [top, bottom, down] = between((north - lat) / (north - south), rows);
    const [upper, lower] = [top, bottom].map((row) => {
      const [a, b] = [left, right].map((column) => levels[row * columns + column] || NaN);
      return a + (b - a) * across;
    });
    return low + unit * (upper + (lower - upper) * down - 1);
  });
}
