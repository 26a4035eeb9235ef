// The panel beside the map: the views, the legend, the what-if and the warnings.

import { button, showCard, siteList } from "./card.js";
import { hasLinks, hasWhatIf } from "./links.js";
import { AT_RISK } from "./plan.js";
import { create, element, nameOf, newSites, relays, scene, siteCount } from "./scene.js";
import { sitesWhere } from "./scene.js";
import { counted, grouped } from "./text.js";

/** @import { Actions } from "./card.js" */
/** @import { Subject } from "./selection.js" */

const VIEW_NAMES = /** @type {const} */ (["service", "hops", "critical", "components"]);
const DIRECTIONS = /** @type {const} */ (["both", "down", "up"]);
/** A file may have a notice for each of thousands of bad rows. */
const MOST_WARNINGS = 50;
/** A column may name thousands of gateways. The last so many are listed, and the map has all. */
const MOST_CHIPS = 40;

const limitField = /** @type {HTMLInputElement} */ (element("limit"));
/** @type {number | null} The site whose card was last shown. */
let cardSite = null;

/**
 * @param {Subject} subject
 * @param {Actions} actions
 */
function legendRows({ colouring, layers }, actions) {
  return colouring.legend.flatMap(({ label, note, classes }) => {
    const count = classes.reduce((sum, at) => sum + layers[at].length, 0);
    if (count === 0) return [];
    const styles = classes.map((at) => colouring.styles[at]);
    const isHollow = !classes.some((at) => layers[at].some(relays));
    const swatch = Object.assign(create("i"), { className: styles[0].shape });
    swatch.classList.toggle("hollow", isHollow && ["dot", "large"].includes(styles[0].shape));
    const turn = 1 / styles.length;
    const slices = styles.map(
      ({ colour }, at) => `${colour} ${at * turn}turn ${(at + 1) * turn}turn`,
    );
    swatch.style.background = `conic-gradient(${slices.join()})`;
    const zoom = () =>
      actions.zoomTo(sitesWhere((site) => classes.includes(colouring.classes[site])));
    const words = create("span", create("b", label), " ", create("small", note));
    const row = button(zoom, swatch, words, create("data", grouped(count)));
    return create(
      "li",
      Object.assign(row, { title: `${label}${note && `: ${note}`}. Click to zoom there.` }),
    );
  });
}

/**
 * The result of the what-if, in a sentence or two.
 * @param {Subject} subject
 */
function outcome({ plan, view, direction: chosen }) {
  const direction = view === "hops" || view === "critical" ? chosen : "both";
  const sentences = [];
  if (plan.gateways.length > 0) {
    const [count, all] = [plan.count(direction), counted(siteCount - plan.off.length, "site")];
    const [are, reach] = count === 1 ? ["is", "reaches"] : ["are", "reach"];
    const verb = {
      both: `${are} served`,
      down: `${are} reached from a gateway`,
      up: `${reach} a gateway`,
    };
    const limit = plan.limit < Infinity ? ` within ${counted(plan.limit, "hop")}` : "";
    const safe =
      direction === "both" ? plan.losses("both")?.isSafe.reduce((a, b) => a + b, 0) : undefined;
    const also =
      safe === undefined ? "" : `, and ${grouped(safe)} ${safe === 1 ? "is" : "are"} safe`;
    sentences.push(`${grouped(count)} of ${all} ${verb[direction]}${limit}${also}.`);
    if (scene.relays.length > 0 && hasWhatIf) {
      const before = plan.with({ off: [...plan.off, ...newSites()] }).count(direction);
      const gain = counted(plan.count(direction, scene.fileCount) - before, "other site");
      const added =
        scene.relays.length === 1
          ? "new relay, which gains"
          : `${scene.relays.length} new relays, which gain`;
      sentences.push(`That counts the ${added} ${gain}.`);
    }
  }
  if (plan.off.length > 0) {
    const cut = grouped(plan.cutOff(direction).reduce((a, b) => a + b, 0));
    const from = plan.gateways.length > 0 ? "" : " from their component";
    sentences.push(`Switching off ${counted(plan.off.length, "site")} cuts off ${cut}${from}.`);
  }
  return sentences.join(" ");
}

/**
 * The gateways, the new relays and the sites that are off, each with a way to undo that, and who is cut off.
 * @param {Subject} subject
 * @param {Actions} actions
 */
function showPlan({ plan, direction: chosen, view }, actions) {
  const direction = view === "service" ? "both" : chosen;
  /** @type {(kind: string, sites: number[], undo: (site: number) => void) => HTMLElement[]} */
  const chips = (kind, sites, undo) =>
    sites.slice(-MOST_CHIPS).map((site) => {
      const remove = Object.assign(
        button(() => undo(site), "×"),
        {
          ariaLabel: `${kind === "off" ? "Switch on" : `Remove ${kind}`} ${nameOf(site)}`,
          hidden: kind === "relay" ? !scene.planner : !hasWhatIf,
        },
      );
      const mark = Object.assign(create("i"), { className: kind });
      return create(
        "li",
        button(() => actions.visit(site), mark, create("span", nameOf(site))),
        remove,
      );
    });
  element("chosen").replaceChildren(
    ...chips("gateway", plan.gateways, actions.toggleGateway),
    ...chips("relay", newSites(), actions.remove),
    ...chips("off", plan.off, actions.togglePower),
  );
  const lists = [];
  const isCut = plan.cutOff(direction);
  const cut = plan.off.length > 0 ? sitesWhere((site) => isCut[site] > 0) : [];
  if (cut.length > 0)
    lists.push(siteList([`Cut off: ${grouped(cut.length)}`], cut, () => "", actions));
  if (view === "service" && plan.gateways.length > 0) {
    const sites = sitesWhere((site) => !plan.isOff[site] && plan.standing(site) < AT_RISK);
    /** @param {number} at */
    const why = (at) => scene.standings[plan.standing(sites[at])][0].toLowerCase();
    if (sites.length > 0)
      lists.push(siteList([`Left out: ${grouped(sites.length)}`], sites, why, actions));
  }
  const counts = view === "critical" && plan.losses(direction)?.counts;
  if (counts) {
    const sites = sitesWhere((site) => counts[site] > 0 && !plan.isOff[site]);
    sites.sort((a, b) => counts[b] - counts[a] || a - b);
    const heading = [
      create("span", `Critical sites: ${grouped(sites.length)}`),
      create("small", "cuts off"),
    ];
    lists.push(siteList(heading, sites, (at) => grouped(counts[sites[at]]), actions));
  }
  element("findings").replaceChildren(...lists);
}

/** @param {Subject} subject */
function hintFor({ selection }) {
  const verb = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
  if (selection && scene.planner && selection.site >= scene.fileCount)
    return "Drag the relay to move it.";
  if (selection && scene.relief) return `${verb} a second site for the ground between the two.`;
  if (selection) return `${verb} empty ground to let go of the site.`;
  if (scene.relief) return `${verb} a site for what-ifs, or a link for its profile.`;
  const more = hasWhatIf ? " and what-ifs" : "";
  return `${verb} a site for its links${more}, or a colour to zoom there.`;
}

/**
 * @param {Subject} subject
 * @param {Actions} actions
 */
export function showPanel(subject, actions) {
  const { selection, colouring, plan, area } = subject;
  for (const name of VIEW_NAMES)
    element(`view-${name}`).ariaPressed = String(name === subject.view);
  for (const way of DIRECTIONS) element(way).ariaPressed = String(way === subject.direction);
  element("ways").hidden = plan.gateways.length === 0;
  element("directions").hidden = subject.view === "service" || subject.view === "components";
  if (
    (limitField.value && limitField.validity.valid ? limitField.valueAsNumber : Infinity) !==
    plan.limit
  ) {
    limitField.value = plan.limit < Infinity ? String(plan.limit) : "";
  }
  element("description").textContent = scene.description;
  element("too-many").hidden = hasWhatIf;
  element("link-kinds").hidden = !hasLinks;
  element("caption").textContent = colouring.caption;
  element("legend").className = colouring.legend.some((row) => row.note) ? "" : "short";
  element("legend").replaceChildren(...legendRows(subject, actions));
  element("outcome").textContent = outcome(subject);
  element("area-key").hidden = area.label === "";
  const isKeyed = subject.view === "components" && !selection;
  element("star-key").hidden = isKeyed || subject.beacon < 0;
  element("hollow-key").hidden = isKeyed || !scene.numbers.includes(null);
  element("hint").textContent = hintFor(subject);
  element("site").hidden = !selection;
  if (selection) showCard(selection, subject, actions);
  showPlan(subject, actions);
  if (subject.site !== cardSite) element("details").scrollTop = 0;
  cardSite = subject.site;
}

function showWarnings() {
  const { outsized, notices } = scene;
  const advice = "They inflate the shaded area, and --max-radius caps them.";
  const warnings = [
    ...(outsized ? [`${outsized.replace("\n", ": ")}. ${advice}`] : []),
    ...notices,
  ];
  const items = warnings.slice(0, MOST_WARNINGS);
  if (warnings.length > items.length) items.push(`and ${warnings.length - items.length} more`);
  element("warning-count").textContent = counted(warnings.length, outsized ? "warning" : "note");
  element("first-warning").textContent = warnings[0] ?? "";
  element("warning-list").replaceChildren(...items.map((item) => create("li", item)));
  // A small screen has room for the first line only.
  const open = getComputedStyle(document.body).getPropertyValue("--cramped") === "";
  Object.assign(element("warnings"), { hidden: warnings.length === 0, open });
}

/** @param {Actions} actions */
export function followPanel(actions) {
  for (const view of VIEW_NAMES) element(`view-${view}`).onclick = () => actions.ask({ view });
  for (const direction of DIRECTIONS) element(direction).onclick = () => actions.ask({ direction });
  limitField.oninput = () =>
    actions.limit(limitField.value && limitField.validity.valid ? limitField.valueAsNumber : null);
  const margins = scene.marginKinds.map(([, label, colour]) => {
    const line = Object.assign(create("i"), { className: "line" });
    line.style.color = colour;
    return create("span", line, ` ${label}`);
  });
  element("margins").replaceChildren(...margins);
  if (scene.relief) {
    element("hills-label").textContent = scene.relief.label;
    element("hills-swatch").style.background = `linear-gradient(90deg, ${scene.relief.tints})`;
    element("area-key").title = `Where a receiver hears one, in cells of ${scene.relief.cell}`;
    element("area-key").classList.add("cells");
    element("hills-key").hidden = false;
  }
  element("too-many").textContent =
    `This network has ${grouped(scene.linkCount)} links, and what-if takes up to ` +
    `${grouped(scene.mostForWhatIf)}. Choose gateways with tg map --from ID, and switch sites ` +
    "off with --without ID.";
  showWarnings();
}
