// The search box.

import { create, element, nameOf, scene, sitesWhere } from "./scene.js";

const MOST_MATCHES = 8;

/**
 * A site's name, with its id if that is another, since names may repeat.
 * @param {number} site
 */
export function nameAndId(site) {
  const [name, id] = [nameOf(site), scene.ids[site]];
  return name === id ? [name] : [name, " ", create("small", id)];
}

/** @type {string[][] | undefined} The ids, and the labels if there are any. */
let foldedColumns;
/** @type {string[] | undefined} The ids that those are of. */
let foldedIds;

/**
 * Text without its letter case and accents.
 * @param {string} text
 */
function folded(text) {
  return text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
}

/**
 * The sites whose ids or labels are the text, then those that begin with it, or contain it.
 * @param {string} text
 */
function matching(text) {
  if (foldedIds !== scene.ids) [foldedColumns, foldedIds] = [undefined, scene.ids];
  const columns = (foldedColumns ??= [scene.ids, scene.labels]
    .filter((column) => column.length > 0)
    .map((column) => column.map(folded)));
  const sought = folded(text.trim());
  if (sought === "") return [];
  /** @type {((site: number) => boolean)[]} */
  const tests = [
    (site) => scene.ids[site] === text,
    (site) => columns.some((column) => column[site] === sought),
    (site) => columns.some((column) => column[site].startsWith(sought)),
    (site) => columns.some((column) => column[site].includes(sought)),
  ];
  const found = tests.flatMap((test) => [...sitesWhere(test).subarray(0, MOST_MATCHES)]);
  return [...new Set(found)].slice(0, MOST_MATCHES);
}

/** @param {(site: number) => void} choose */
export function followSearch(choose) {
  const [search, list] = [/** @type {HTMLInputElement} */ (element("search")), element("matches")];
  /** @type {number[]} */
  let matches = [];
  let active = 0;

  /** @param {boolean} isOpen */
  function open(isOpen) {
    list.hidden = !isOpen;
    search.ariaExpanded = String(isOpen);
    search.setAttribute("aria-activedescendant", isOpen ? `match-${active}` : "");
  }

  /** @param {number} site */
  function accept(site) {
    open(false);
    search.value = "";
    // A phone's keyboard would hide the map.
    if (matchMedia("(pointer: coarse)").matches) search.blur();
    choose(site);
  }

  function showMatches() {
    const options = matches.map((site, at) =>
      Object.assign(create("li", ...nameAndId(site)), {
        id: `match-${at}`,
        role: "option",
        ariaSelected: String(at === active),
        onclick: () => accept(site),
      }),
    );
    const none = Object.assign(create("li", "No site has such a name"), { ariaDisabled: "true" });
    list.replaceChildren(...(options.length > 0 ? options : [none]));
    open(search.value.trim() !== "");
  }

  function update() {
    [matches, active] = [matching(search.value), 0];
    showMatches();
  }

  search.addEventListener("input", update);
  search.addEventListener("focus", update);
  search.addEventListener("blur", () => open(false));
  // A press on the list would take the focus, and so close the list before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  search.addEventListener("keydown", (event) => {
    if (list.hidden || matches.length === 0 || event.isComposing) return;
    if (event.key === "Enter") accept(matches[active]);
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    active = (active + (event.key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length;
    showMatches();
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    search.focus();
  });
}
