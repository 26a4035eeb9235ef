// New relays: adding them, dragging them, changing them, and asking for the best place.

import { anglesOf } from "./mercator.js";
import { DEGREE, EARTH_RADIUS, element, newSites, placeOf, points, scene } from "./scene.js";
import { takeSites } from "./scene.js";
import { askTg, say } from "./server.js";
import { map, placeSites, redraw, view } from "./stage.js";

/** @import { Plan } from "./plan.js" */
/** @import { Relay } from "./scene.js" */
/** @import { Session } from "./session.js" */

/**
 * The coordinates of the file at a pixel, in no more digits than tell it from the next.
 * @param {number} x
 * @param {number} y
 */
function coordinatesAt(x, y) {
  const point = view.unproject(x, y);
  if (!point) return null;
  const isOnEarth = scene.isGlobe || scene.origin !== null;
  const place = isOnEarth ? anglesOf(point).map((angle) => angle / DEGREE) : placeOf(point);
  if (isOnEarth) place[0] = ((place[0] + 540) % 360) - 180;
  const pixel = 1 / view.scale / (isOnEarth ? EARTH_RADIUS * DEGREE : 1);
  const digits = Math.min(Math.max(Math.ceil(-Math.log10(pixel / 2)), 0), 100);
  return place.map((value) => Number(value.toFixed(digits))).slice(0, scene.dimension);
}

export class Tools {
  isAdding = false;
  /** @type {{site: number, at: number[] | null} | null} The relay in hand, and where it has come to. */
  held = null;

  /**
   * @param {Session} session
   * @param {(site: number) => void} select
   */
  constructor(session, select) {
    this.session = session;
    this.select = select;
    /** A new relay is like the one that was last changed. */
    this.model = { radius: scene.planner?.radius ?? null, height: scene.planner?.height ?? null };
  }

  get relays() {
    return this.session.wanted.whatIf.relays;
  }

  /** @param {boolean} isAdding */
  arm(isAdding) {
    this.isAdding = isAdding;
    element("add").ariaPressed = String(isAdding);
    map.classList.toggle("adding", isAdding);
    say(isAdding ? "Choose its place on the map." : "");
  }

  /**
   * Adds relays at these coordinates, and selects the last.
   * @param {number[][]} places
   */
  async add(places) {
    const relays = [...this.relays];
    let number = 0;
    for (const at of places) {
      do number++;
      while (
        scene.ids.includes(`relay-${number}`) ||
        relays.some((other) => other.number === number)
      );
      relays.push({ number, at: [...at, 0].slice(0, scene.dimension), ...this.model });
    }
    const isShown = await this.session.change({ relays });
    if (isShown) this.select(scene.ids.length - 1);
    return isShown;
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  addAt(x, y) {
    const at = coordinatesAt(x, y);
    this.arm(false);
    if (at) this.add([at]);
  }

  /**
   * The site of a relay goes by the scene, which may be a change behind, so it is found by its number.
   * @param {number} site
   * @param {Partial<Relay> | null} changes Null removes it.
   */
  edit(site, changes) {
    const { number } = scene.relays[site - scene.fileCount];
    const relays = this.relays.flatMap((relay) =>
      relay.number !== number ? relay : changes ? { ...relay, ...changes } : [],
    );
    // The next relay may get its id, and must not get its part with it.
    const { gateways, off } = this.session.wanted.whatIf;
    /** @param {string[]} ids */
    const rest = (ids) => ids.filter((id) => changes || id !== scene.ids[site]);
    return this.session.change({ relays, gateways: rest(gateways), off: rest(off) });
  }

  /** @param {Plan} plan */
  async addBest({ roots, off, limit }) {
    this.arm(false);
    say("Looking for the best place…");
    const asked = this.session.wanted;
    const answer = await askTg("place", { roots, off, limit, ...this.model }).catch(say);
    if (!answer || this.session.wanted !== asked) return;
    if (answer.places.length === 0 || (await this.add(answer.places))) say(answer.words);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} within
   */
  grab(x, y, within) {
    placeSites();
    /** @param {number} site */
    const away = (site) => Math.hypot(view.x[site] - x, view.y[site] - y);
    const [site] = newSites()
      .filter((site) => away(site) < within)
      .sort((a, b) => away(a) - away(b));
    this.held = scene.planner && site !== undefined ? { site, at: null } : null;
    return this.held !== null;
  }

  /**
   * The mark follows the pointer. Its links are those of its last place, until it is dropped.
   * @param {number} x
   * @param {number} y
   */
  drag(x, y) {
    const point = view.unproject(x, y);
    if (!this.held || !point || this.held.site >= scene.ids.length) return;
    points.set(point, 3 * this.held.site);
    this.held.at = coordinatesAt(x, y);
    redraw();
  }

  /** @param {boolean} isMeant */
  async drop(isMeant) {
    const { site = 0, at = null } = this.held ?? {};
    const relay = scene.relays[site - scene.fileCount];
    this.held = null;
    if (!at || !relay) return;
    if (isMeant && (await this.edit(site, { at: [...at, ...relay.at.slice(2)] })))
      return this.select(site);
    takeSites();
    redraw();
  }

  /** @param {() => number | null} selected */
  followFields(selected) {
    for (const name of /** @type {const} */ (["radius", "height", "z"])) {
      const field = /** @type {HTMLInputElement} */ (element(name));
      const isUsed = { radius: true, height: scene.radios !== null, z: scene.dimension === 3 }[
        name
      ];
      element(`${name}-field`).hidden = !isUsed;
      // Only a radio can do without a range.
      field.required = name !== "radius" || !scene.radios?.frequency;
      field.onchange = async () => {
        const [site, value] = [selected() ?? 0, field.value === "" ? null : field.valueAsNumber];
        const relay = scene.relays[site - scene.fileCount];
        if (!relay || !field.reportValidity()) return;
        const changes =
          name === "z" ? { at: [...relay.at.slice(0, 2), value ?? 0] } : { [name]: value };
        if ((await this.edit(site, changes)) && name !== "z") this.model[name] = value;
      };
    }
    element("radius-unit").textContent = scene.unit;
    element("add").hidden = element("best").hidden = scene.planner === null;
  }
}
