// The what-if as it changes: its past for Undo, its place in the address, and the scene that it needs.

import { takeLinks } from "./links.js";
import { element, scene, takeSites } from "./scene.js";
import { askTg, say } from "./server.js";

/** @import { Relay, WhatIf } from "./scene.js" */
/** @typedef {{whatIf: WhatIf, before: Step | null}} Step */

/** @type {(a: unknown, b: unknown) => boolean} */
const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {WhatIf} That of the command. Only `tg` can take the relays out of a saved copy. */
export const noWhatIf = {
  gateways: scene.roots.map((root) => scene.ids[root]),
  off: [],
  limit: scene.limit,
  relays: scene.relays,
};
/** @type {WhatIf} That of the page without an address to change it. */
const firstWhatIf = scene.saved?.whatIf ?? noWhatIf;

/** What the address says differently, as far as it makes sense. `tg` checks the relays. */
function whatIfOfAddress() {
  const whatIf = { ...firstWhatIf };
  try {
    const { gateways, off, limit, relays } = JSON.parse(
      decodeURIComponent(location.hash.slice(1) || "{}"),
    );
    if (Array.isArray(gateways)) whatIf.gateways = gateways;
    if (Array.isArray(off)) whatIf.off = off;
    if (limit === null || (Number.isInteger(limit) && limit >= 0)) whatIf.limit = limit;
    if (Array.isArray(relays) && scene.planner) whatIf.relays = relays;
  } catch {
    say(new Error("The what-ifs in the address are damaged, and were left out."));
  }
  return whatIf;
}

export class Session {
  /** @type {Step} What the page shows. */
  shown = { whatIf: firstWhatIf, before: null };
  /** What it will show once `tg` has answered. */
  wanted = this.shown;
  /** @type {object | null} The last scene that `tg` sent. */
  sites = null;
  /** The relays as a file for `--add`. */
  planFile = scene.saved?.plan ?? "";

  /** @param {() => void} changed Called when there is a new what-if to show, or the old one again. */
  constructor(changed) {
    this.changed = changed;
  }

  followAddress() {
    addEventListener("hashchange", () => this.change(whatIfOfAddress()));
    this.change(whatIfOfAddress());
  }

  /** @param {Partial<WhatIf>} changes */
  async change(changes) {
    const whatIf = { ...this.wanted.whatIf, ...changes };
    return !isSame(whatIf, this.wanted.whatIf) && this.goTo({ whatIf, before: this.wanted });
  }

  undo() {
    if (this.wanted.before) this.goTo(this.wanted.before);
  }

  get isUntouched() {
    return isSame(this.shown.whatIf, noWhatIf);
  }

  /**
   * @param {Step} step
   * @returns {Promise<boolean>} Whether it is shown: `tg` may refuse it, or a later one may come first.
   */
  async goTo(step) {
    const { relays } = (this.wanted = step).whatIf;
    say("");
    if (!isSame(relays, scene.relays)) {
      const answer = await askTg("scene", { relays }).catch(say);
      if (this.wanted !== step) return false;
      if (answer) this.take(answer, relays);
      else this.wanted = this.shown;
    }
    this.shown = this.wanted;
    const entries = Object.entries(this.shown.whatIf);
    const news = entries.filter(
      ([name, value]) => !isSame(value, firstWhatIf[/** @type {keyof WhatIf} */ (name)]),
    );
    const hash =
      news.length > 0 ? `#${encodeURIComponent(JSON.stringify(Object.fromEntries(news)))}` : "";
    this.changed();
    try {
      history.replaceState(null, "", location.href.split("#")[0] + hash);
    } catch {
      // A page in the preview of a mail has no address of its own.
    }
    return this.shown === step;
  }

  /**
   * @param {{scene: object, links: string, plan: string}} answer
   * @param {Relay[]} relays
   */
  take({ scene: sites, links, plan }, relays) {
    Object.assign(scene, sites, { relays });
    element("links").textContent = links;
    [this.sites, this.planFile] = [sites, plan];
    takeSites();
    takeLinks();
  }
}
