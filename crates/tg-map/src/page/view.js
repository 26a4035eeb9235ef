// Which part of the ground is on the screen, in CSS pixels.
//
// The globe is drawn in Lambert's azimuthal equal-area projection around the middle of the view.
// So there is no seam, and any place that the user zooms in on has its true shape.

import { arcOver, blend, compass, dot, travel } from "./ground.js";
import { EARTH_RADIUS, placeOf, pointAt, pointOf, points, scene, siteCount } from "./scene.js";

/** @import { Vector } from "./scene.js" */
/** @typedef {{centre: Vector, scale: number}} Vantage */

export class View {
  width = 1;
  height = 1;
  /** The pixels that the controls take at the sides, and at the top and the bottom. */
  margins = [0, 0];
  /** Pixels to a unit of length, in the middle of the view. */
  scale = 1;
  centre = pointAt(...scene.centre);
  /** The directions on the ground that point right and up on the screen. */
  axes = compass(this.centre);
  /** Whether the view shows every site, and so should follow the size of the window. */
  isHome = true;
  /** Where each site is on the screen, as of `placeSites`. */
  x = new Float64Array(siteCount);
  y = new Float64Array(siteCount);

  /** Pixels from the middle to a corner. */
  get reach() {
    return Math.hypot(this.width, this.height) / 2;
  }

  /** Pixels from the middle to the edge of the globe. */
  get rim() {
    return scene.isGlobe ? 2 * EARTH_RADIUS * this.scale : Infinity;
  }

  /** @returns {Vantage} */
  get vantage() {
    return { centre: this.centre, scale: this.scale };
  }

  get homeScale() {
    return this.scaleFor(scene.extent);
  }

  /**
   * The scale at which a box around the middle stays clear of the controls.
   * @param {number[]} extent Half its width and half its height.
   */
  scaleFor(extent) {
    const room = [this.width, this.height].map((size, axis) =>
      Math.max(size / 2 - this.margins[axis], size / 4),
    );
    return Math.min(room[0] / extent[0], room[1] / extent[1]);
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    [this.width, this.height] = [Math.max(width, 1), Math.max(height, 1)];
    if (this.isHome) this.goHome();
  }

  goHome() {
    this.goTo(pointAt(...scene.centre), this.homeScale);
    this.isHome = true;
  }

  /**
   * @param {Vector} point
   * @param {number} scale
   */
  goTo(point, scale) {
    [this.centre, this.axes] = [point, compass(point)];
    [this.scale, this.isHome] = [this.allowed(scale), false];
  }

  /**
   * Brings some sites into view, as large as they fit, but at a scale of at most `most`.
   * @param {ArrayLike<number> & Iterable<number>} sites
   * @param {number} most
   */
  show(sites, most) {
    const box = () => {
      this.placeSites();
      return [this.x, this.y].map((pixels, axis) => {
        let [low, high] = [Infinity, -Infinity];
        for (const site of sites)
          [low, high] = [Math.min(low, pixels[site]), Math.max(high, pixels[site])];
        return [low, high].map((end) => end - [this.width, this.height][axis] / 2);
      });
    };
    this.goTo(pointOf(sites[0]), this.scale);
    // On the globe the box changes with the middle of the view, but less each time.
    for (let round = 0; round < 3; round++) {
      const [right, down] = box().map(([low, high]) => (low + high) / 2);
      this.pan(right, down);
      this.goTo(this.centre, this.scale);
    }
    const extent = box().map(([low, high]) => Math.max(-low, high, 0) / this.scale);
    this.goTo(this.centre, Math.min(0.9 * this.scaleFor(extent), most));
  }

  /**
   * The nearest scale at which the sites can be seen and rounding cannot.
   * @param {number} scale
   */
  allowed(scale) {
    const size = Math.max(...this.centre.map(Math.abs), ...scene.extent);
    const whole = scene.isGlobe ? Math.min(this.width, this.height) / (4.4 * EARTH_RADIUS) : 0;
    const least = Math.max(this.homeScale / 64, Math.min(whole, this.homeScale));
    const most = Math.max(scene.isGlobe ? 200 : 1e13 / size, this.homeScale);
    return Math.min(Math.max(scale, least), most);
  }

  /**
   * Moves the middle of the view right and down by so many pixels.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    const pixels = Math.hypot(right, down);
    if (pixels === 0) return;
    const [from, distance] = [this.centre, pixels / this.scale];
    const direction = blend(right / pixels, this.axes[0], -down / pixels, this.axes[1]);
    [this.centre, this.isHome] = [travel(from, direction, distance), false];
    if (!scene.isGlobe) return;
    // Carry the axes along, and turn them back to north only so fast. Up to latitude 80 that
    // keeps north at the top, and at a pole it keeps the map from spinning.
    const angle = distance / EARTH_RADIUS;
    const change = blend(Math.cos(angle) - 1, direction, -Math.sin(angle) / EARTH_RADIUS, from);
    const carried = blend(1, this.axes[0], right / pixels, change);
    const [east, north] = compass(this.centre);
    const tilt = Math.atan2(dot(carried, north), dot(carried, east));
    const kept = Math.sign(tilt) * Math.max(Math.abs(tilt) - 6 * angle, 0);
    const [sin, cos] = [Math.sin(kept), Math.cos(kept)];
    this.axes = [blend(cos, east, sin, north), blend(-sin, east, cos, north)];
    this.centre = pointAt(...placeOf(this.centre));
  }

  /**
   * Zooms about a pixel.
   * @param {number} factor
   * @param {number} x
   * @param {number} y
   */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = this.allowed(this.scale * factor);
    const [right, down] = [x - this.width / 2, y - this.height / 2];
    const pixels = Math.hypot(right, down);
    /** @param {number} at A scale. The result is how far the pixel is along the ground. */
    const ground = (at) => (scene.isGlobe ? arcOver(pixels / at) : pixels / at);
    // What is under the pixel stays there, unless that is beyond the edge of the globe.
    const part = pixels > 0 ? ((ground(this.scale) - ground(scale)) * this.scale) / pixels : 0;
    if (pixels < this.rim) this.pan(right * part, down * part);
    [this.scale, this.isHome] = [scale, false];
  }

  /**
   * @param {Vector} point
   * @returns {[number, number]}
   */
  project(point) {
    const [x, y] = [[0], [0]];
    this.projectAll(point, x, y);
    return [x[0], y[0]];
  }

  /**
   * The point at a pixel, unless that is beyond the edge of the globe.
   * @param {number} x
   * @param {number} y
   */
  unproject(x, y) {
    const [right, up] = [x - this.width / 2, this.height / 2 - y];
    const pixels = Math.hypot(right, up);
    if (pixels === 0 || pixels > this.rim) return pixels === 0 ? this.centre : null;
    const direction = blend(right / pixels, this.axes[0], up / pixels, this.axes[1]);
    const chord = pixels / this.scale;
    return travel(this.centre, direction, scene.isGlobe ? arcOver(chord) : chord);
  }

  /**
   * Moves an image that was drawn from another vantage to about where it belongs now.
   * @param {HTMLElement} image
   * @param {Vantage} vantage
   * @returns {boolean} Whether it still fills most of the view.
   */
  slide(image, { centre, scale }) {
    const [x, y] = this.project(centre);
    const growth = this.scale / scale;
    const [right, down] = [x - this.width / 2, y - this.height / 2];
    image.style.transform = `translate(${right}px, ${down}px) scale(${growth})`;
    return Math.hypot(right, down) < (growth - 0.5) * this.reach && growth < 4;
  }

  placeSites() {
    if (this.x.length !== siteCount)
      [this.x, this.y] = [0, 1].map(() => new Float64Array(siteCount));
    this.projectAll(points, this.x, this.y);
  }

  /**
   * @param {ArrayLike<number>} list Points, three numbers each.
   * @param {number[] | Float64Array} xs
   * @param {number[] | Float64Array} ys
   */
  projectAll(list, xs, ys) {
    const { centre, axes, scale, width, height } = this;
    const right = axes[0];
    const up = axes[1];
    for (let at = 0; at < xs.length; at++) {
      const a = list[3 * at] - centre[0];
      const b = list[3 * at + 1] - centre[1];
      const c = list[3 * at + 2] - centre[2];
      const x = a * right[0] + b * right[1] + c * right[2];
      const y = a * up[0] + b * up[1] + c * up[2];
      // A point lies as far from the middle as its chord is long. In the plane that is no change.
      const chord = a * a + b * b + c * c;
      const aside = x * x + y * y;
      const stretch = aside > 0 ? scale * Math.sqrt(chord / aside) : 0;
      xs[at] = width / 2 + (aside > 0 ? x * stretch : scale * Math.sqrt(chord));
      ys[at] = height / 2 - y * stretch;
    }
  }

  /**
   * The site nearest to a pixel, if one is within so many pixels.
   * @param {number} x
   * @param {number} y
   * @param {number} within
   */
  siteNear(x, y, within) {
    let nearest = null;
    let least = within * within;
    for (let site = 0; site < siteCount; site++) {
      const square = (this.x[site] - x) ** 2 + (this.y[site] - y) ** 2;
      if (square < least) [nearest, least] = [site, square];
    }
    return nearest;
  }
}
