/**
 * Marks the broken rules, and the selection, on the grid's cells.
 * @import { Finding } from "./types.js"
 */
import { coverCellsOf } from "./cover.js";
import { part } from "./dom.js";
import { cellAt, cellFacts, headingOf, nameOf, totalsOf } from "./grid.js";
import { selectedPlaces, selection } from "./selection.js";
import { shownGrid } from "./store.js";

/** @type {Map<HTMLElement, Finding[]>} */
let findingsOn = new Map();
/** @type {Map<string, number>} Each person's place. */
let places = new Map();
/** @type {Map<string, Set<HTMLElement>>} By class: the cells that have it. */
const marked = new Map();

/**
 * @param {string} name
 * @param {HTMLElement[]} cells Only these then have that class.
 */
function mark(name, cells) {
  const now = new Set(cells);
  for (const cell of marked.get(name) ?? []) if (!now.has(cell)) cell.classList.remove(name);
  for (const cell of now) if (!cell.classList.contains(name)) cell.classList.add(name);
  marked.set(name, now);
}

/** @param {Finding} finding */
export function peopleOf(finding) {
  return finding.people.map((name) => places.get(name) ?? 0);
}

/**
 * @param {Finding} finding
 * @param {number[]} days
 * @returns {HTMLElement[]}
 */
export function cellsOf(finding, days = finding.days) {
  const people = peopleOf(finding);
  if (!people.length) {
    const cover = coverCellsOf(finding);
    return cover.length ? cover : days.map(headingOf);
  }
  if (!days.length) return people.flatMap((person) => totalsOf(person) ?? []);
  return people.flatMap((person) => days.map((day) => cellAt({ person, day })));
}

/** @param {EventTarget | null | undefined} target */
export function findingsAt(target) {
  const cell = target instanceof Element ? target.closest(".cell, .totals") : null;
  return (cell instanceof HTMLElement && findingsOn.get(cell)) || [];
}

export function drawMarks() {
  const shown = shownGrid();
  if (!shown) return;
  places = new Map(shown.ward.people.map(({ name }, place) => [name, place]));
  findingsOn = new Map();
  for (const finding of shown.findings) {
    for (const cell of cellsOf(finding)) {
      findingsOn.set(cell, [...(findingsOn.get(cell) ?? []), finding]);
    }
  }
  const binding = shown.findings.filter((finding) => finding.isBinding);
  const others = shown.findings.filter((finding) => !finding.isBinding);
  mark(
    "broken",
    binding.flatMap((finding) => cellsOf(finding, finding.days.slice(-1))),
  );
  mark(
    "involved",
    binding.flatMap((finding) => cellsOf(finding)),
  );
  mark(
    "noted",
    others.flatMap((finding) => cellsOf(finding)),
  );
  mark("found", []);
}

/** @param {Finding | undefined} finding */
export function pointOut(finding) {
  mark("found", finding ? cellsOf(finding) : []);
}

/** @type {HTMLElement[]} */
let selected = [];

export function drawSelection() {
  const shown = shownGrid();
  const { person, day } = selection.active;
  const active = cellAt(selection.active);
  if (!shown || !active) return;
  for (const cell of selected) {
    cell.removeAttribute("aria-selected");
    cell.removeAttribute("aria-label");
  }
  selected = selectedPlaces().map(cellAt);
  for (const cell of selected) cell.setAttribute("aria-selected", "true");
  mark("active", [active]);
  mark("current", [nameOf(person), headingOf(day)]);

  const facts = cellFacts(shown.ward, shown.rows[person].cells[day]);
  const broken = findingsAt(active).map((finding) => finding.sentence);
  active.setAttribute("aria-label", [...facts, ...broken].join(" "));
  part("grid").setAttribute("aria-activedescendant", active.id);
}

/** @param {HTMLElement | undefined} cell */
export function bringIntoView(cell) {
  cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
