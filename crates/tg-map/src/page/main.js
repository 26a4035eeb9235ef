// Joins the parts of the page.

import { sitesOnSpot } from "./card.js";
import { followSearch } from "./finder.js";
import { SLACK, followGestures } from "./gestures.js";
import { linkNear } from "./lines.js";
import { hasWhatIf } from "./links.js";
import { followPanel, showPanel } from "./panel.js";
import { planOf } from "./plan.js";
import { showProfile } from "./profile.js";
import { savePage, savePicture, savePlan } from "./saving.js";
import { element, nameOf, pointOf, scene, spans } from "./scene.js";
import { subjectOf } from "./selection.js";
import { Session, noWhatIf } from "./session.js";
import { baseMap, followStage, map, painter, placeSites, redraw } from "./stage.js";
import { slide, stage, view } from "./stage.js";
import { Tools } from "./tools.js";

/** @import { Actions } from "./card.js" */
/** @import { Question } from "./selection.js" */

const session = new Session(showWhatIf);
const tools = new Tools(session, (site) => {
  ask({ site });
  placeSites();
  const [x, y] = [view.x[site], view.y[site]];
  if (x < 0 || y < 0 || x > view.width || y > view.height) view.goTo(pointOf(site), view.scale);
  redraw();
});
let subject = subjectOf({
  view: session.shown.whatIf.gateways.length > 0 ? "service" : "components",
  direction: "both",
  plan: planOf(session.shown.whatIf),
  site: null,
  pair: null,
});
/** The ids that the sites of the subject had. Removing a relay renumbers those after it. */
let subjectIds = scene.ids;

function showSubject() {
  showPanel(subject, actions);
  stage(subject);
  element("reset").hidden = session.isUntouched;
  Object.assign(element("undo"), { disabled: session.shown.before === null });
  element("save-plan").hidden = scene.relays.length === 0;
}

/** @param {Partial<Question>} changes */
function ask(changes) {
  subject = subjectOf({ ...subject, ...changes });
  showSubject();
  if (changes.pair === undefined) return;
  showProfile(changes.pair);
  if (changes.pair) placeSites();
  // The profile keeps to the half of the map that its path is not in.
  const isLow = changes.pair && view.y[changes.pair[0]] + view.y[changes.pair[1]] > view.height;
  element("profile").className = isLow ? "high" : "";
}

function showWhatIf() {
  const plan = planOf(session.shown.whatIf);
  const isNews =
    subject.view === "components" && plan.gateways.length > subject.plan.gateways.length;
  const [[site = null], pair] = [
    subject.site === null ? [] : [subject.site],
    subject.pair ?? [],
  ].map((sites) =>
    sites.map((site) => scene.ids.indexOf(subjectIds[site])).filter((site) => site >= 0),
  );
  subjectIds = scene.ids;
  ask({
    plan,
    site,
    pair: pair.length === 2 ? pair : null,
    view: isNews ? "service" : subject.view,
  });
}

/**
 * The scale at which a site's range, or else its links, take half of the view.
 * @param {number} site
 */
function scaleAround(site) {
  const neighbours = subject.site === site ? (subject.selection?.neighbours.flat() ?? []) : [];
  const farthest = neighbours.reduce((most, { length }) => Math.max(most, length), 0);
  const size = (scene.hasRanges && spans[site]) || farthest;
  const fitting = Math.min(view.width, view.height) / (4 * size);
  return Math.min(fitting, (size > 0 ? 200 : 8) * view.homeScale);
}

/**
 * Puts a site on a list of the what-if that lacks it, or takes it off one that has it.
 * @param {"gateways" | "off"} list
 * @param {number} site
 */
function toggle(list, site) {
  const [ids, id] = [session.wanted.whatIf[list], scene.ids[site]];
  session.change({ [list]: ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id] });
}

/** @type {Actions} */
const actions = {
  ask,
  visit(site) {
    ask({ site, pair: null });
    const [path, scale] = [subject.selection?.path ?? [], Math.max(view.scale, scaleAround(site))];
    if (path.length > 1) view.show(path, scale);
    else view.goTo(pointOf(site), scale);
    redraw();
  },
  zoomTo(sites) {
    // Sites that lie close together are not enlarged until their surroundings are lost.
    const most = scaleAround(sites[0]) * (sites.length > 1 ? 8 : 1);
    view.show(sites, Math.max(most, view.homeScale));
    redraw();
  },
  toggleGateway: (site) => toggle("gateways", site),
  togglePower: (site) => toggle("off", site),
  limit: (limit) => session.change({ limit }),
  remove: (site) => tools.edit(site, null),
};

/**
 * The selected site's successor on the spot of `site`, or else `site`.
 * @param {number} site
 */
function nextOnSpot(site) {
  const spot = sitesOnSpot(site);
  const at = spot.indexOf(subject.site ?? -1);
  return at < 0 ? site : spot[(at + 1) % spot.length];
}

followGestures(map, view, {
  moved: slide,
  picked(x, y, within, hasShift) {
    if (tools.isAdding) return tools.addAt(x, y);
    placeSites();
    // The mark of a gateway hides the sites around it.
    const root = subject.plan.roots.find(
      (site) => Math.hypot(view.x[site] - x, view.y[site] - y) < 6,
    );
    const [near, first] = [root ?? view.siteNear(x, y, within), subject.site];
    if (near === null) {
      const pair = scene.relief && linkNear(view, painter.links, [x, y], within / 2.5);
      return ask({ site: pair ? first : null, pair });
    }
    if (hasShift && hasWhatIf) return actions.toggleGateway(near);
    const site = nextOnSpot(near);
    const isSecond = scene.relief && first !== null && !sitesOnSpot(site).includes(first);
    ask({ site, pair: isSecond ? [first, site] : null });
  },
  hovered(pixel) {
    placeSites();
    const site = pixel && view.siteNear(...pixel, SLACK);
    const link = pixel && scene.relief && linkNear(view, painter.links, pixel, SLACK / 2.5);
    const tip = element("tip");
    tip.hidden = site === null;
    map.classList.toggle("over-site", site !== null || link !== null);
    if (site === null) return;
    tip.textContent = nameOf(site);
    Object.assign(tip.style, { left: `${view.x[site]}px`, top: `${view.y[site]}px` });
  },
  grabbed: (x, y, within) => tools.grab(x, y, within),
  dragged: (x, y) => tools.drag(x, y),
  dropped: (isMeant) => tools.drop(isMeant),
});
followSearch(actions.visit);
followPanel(actions);
tools.followFields(() => subject.site);

const BUTTONS = {
  "zoom-in": () => view.zoom(2),
  "zoom-out": () => view.zoom(0.5),
  home: () => view.goHome(),
  base: () => baseMap?.turn(!baseMap.isOn),
  close: () => ask({ site: null }),
  "close-profile": () => ask({ pair: null }),
  next: () => subject.site !== null && ask({ site: nextOnSpot(subject.site) }),
  add() {
    // The profile may lie over the place.
    ask({ pair: null });
    tools.arm(!tools.isAdding);
  },
  best: () => tools.addBest(subject.plan),
  undo: () => session.undo(),
  reset: () => session.change(noWhatIf),
  "save-plan": () => savePlan(session),
  "save-page": () => savePage(session),
  "save-picture": () => savePicture(Boolean(baseMap?.isWhole && !baseMap.isOpaque)),
};
for (const [id, act] of Object.entries(BUTTONS)) {
  element(id).addEventListener("click", () => {
    act();
    redraw();
  });
}
addEventListener("click", ({ target }) => {
  if (target !== element("save").firstElementChild) element("save").removeAttribute("open");
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    tools.arm(false);
    ask({ site: null, pair: null });
  }
  if (event.target instanceof HTMLInputElement && event.target.type !== "checkbox") return;
  if (event.key === "z" && (event.ctrlKey || event.metaKey)) session.undo();
  const { site } = subject;
  if (event.key === "Delete" && scene.planner && site !== null && site >= scene.fileCount)
    actions.remove(site);
});
showSubject();
followStage();
session.followAddress();
