/**
 * Draws the roster: people by days, with totals beside them. Only rows that differ are drawn anew.
 * @import { Cell, Grid, Place, Row, Ward } from "./types.js"
 */
import { element, fill, part } from "./dom.js";
import { shownGrid, store } from "./store.js";

const grid = part("grid");
export const foot = element("div", { role: "rowgroup", class: "foot" });

/** @type {HTMLElement[][]} By person: the name, each day, and the totals. */
let people = [];
/** @type {HTMLElement[]} */
let headings = [];
/** @type {{row: Row, before: Row | undefined, layer: string}[]} What each row shows. */
let drawn = [];
let drawnFrame = "";

/** A preview is about the shifts, whatever is being entered. */
const shownLayer = () => (store.preview ? "shifts" : store.layer);

/** @param {Place} place */
export const cellAt = ({ person, day }) => people[person]?.[day + 1];
/** @param {number} person */
export const nameOf = (person) => people[person]?.[0];
/** @param {number} person */
export const totalsOf = (person) => people[person]?.at(-1);
/** @param {number} day */
export const headingOf = (day) => headings[day];

/**
 * @param {EventTarget | null} target
 * @returns {Partial<Place>} A name has no day, and a day's heading no person.
 */
export function placeOf(target) {
  const cell = target instanceof Element ? target.closest("[data-person], [data-day]") : null;
  if (!(cell instanceof HTMLElement) || foot.contains(cell)) return {};
  const { person, day } = cell.dataset;
  return { person: person ? Number(person) : undefined, day: day ? Number(day) : undefined };
}

/**
 * @param {Ward} ward
 * @param {number} day
 */
export function dayClasses(ward, day) {
  const { isWeekend, holiday, startsWeek } = ward.days[day];
  return `cell${isWeekend || holiday ? " weekend" : ""}${startsWeek ? " starts-week" : ""}`;
}

export function drawGrid() {
  const shown = shownGrid();
  if (!shown) return;
  const frame = JSON.stringify(shown.ward);
  if (frame !== drawnFrame) drawFrame(shown.ward);
  drawnFrame = frame;
  shown.rows.forEach((row, person) => {
    const before = store.preview && store.grid?.hasRoster ? store.grid.rows[person] : undefined;
    const now = { row, before: before === row ? undefined : before, layer: shownLayer() };
    const old = drawn[person];
    if (old?.row !== row || old.before !== now.before || old.layer !== now.layer) {
      drawRow(shown, person, now.before);
      drawn[person] = now;
    }
  });
}

/** @param {Ward} ward */
function drawFrame(ward) {
  headings = ward.days.map((day, index) => {
    const label = day.holiday ? `${day.name}, ${day.holiday}` : day.name;
    const classes = dayClasses(ward, index) + (index === ward.today ? " today" : "");
    const attributes = { role: "columnheader", class: classes, title: label, "aria-label": label };
    const letters = element("small", {}, day.holiday ? "Hol" : day.letters);
    return element("div", { ...attributes, "data-day": `${index}` }, letters, `${day.number}`);
  });
  const titles = ["Hours", "Shifts", "Nights", "Wknds"].map((title) => element("span", {}, title));
  const corner = element("span", { class: "unseen" }, "Name");
  const head = row([
    element("div", { role: "columnheader", class: "name" }, corner),
    ...headings,
    element("div", { role: "columnheader", class: "totals" }, ...titles),
  ]);
  people = ward.people.map(({ name, about }, person) => {
    const own = { "data-person": `${person}` };
    const title = about ? `${name}: ${about}` : name;
    const days = ward.days.map((_, day) =>
      element("div", {
        role: "gridcell",
        id: `cell-${person}-${day}`,
        class: dayClasses(ward, day),
        "data-day": `${day}`,
        ...own,
      }),
    );
    return [
      element("div", { role: "rowheader", class: "name", title, ...own }, name),
      ...days,
      element("div", { role: "gridcell", class: "totals", ...own }),
    ];
  });
  drawn = [];
  grid.style.setProperty("--names", `${widthOfNames(ward)}px`);
  grid.style.setProperty("--days", `${ward.days.length}`);
  fill(
    grid,
    element("div", { role: "rowgroup", class: "head" }, head),
    element("div", { role: "rowgroup", class: "people" }, ...people.map(row)),
    foot,
  );
}

/** @param {Ward} ward */
function widthOfNames({ people }) {
  const longest = Math.max(...people.map(({ name }) => name.length));
  return Math.min(Math.max(20 + 7 * longest, 120), 260);
}

/** @param {HTMLElement[]} cells */
export function row(cells) {
  return element("div", { role: "row", class: "row" }, ...cells);
}

/**
 * @param {Grid} shown
 * @param {number} person
 * @param {Row} [before] The row that a preview is set against.
 */
function drawRow({ ward, rows }, person, before) {
  const { cells, totals } = rows[person];
  cells.forEach((cell, day) => {
    const old = before?.cells[day] ?? cell;
    // A roster that is still being searched for has no totals, and no roles.
    const differs = old.value !== cell.value || (totals !== null && old.role !== cell.role);
    drawCell(cellAt({ person, day }), ward, cell, differs);
  });
  const target = totals?.target && element("small", {}, `/${totals.target}`);
  const counts = totals ? [totals.shifts, totals.nights, totals.weekends] : [];
  fill(
    people[person][cells.length + 1],
    element("span", {}, totals?.hours, target),
    ...counts.map((count) => element("span", {}, `${count}`)),
  );
}

/** @type {WeakMap<HTMLElement, string>} What each cell shows, so that most need no work. */
const contents = new WeakMap();

/**
 * @param {HTMLElement} box
 * @param {Ward} ward
 * @param {Cell} cell
 * @param {boolean} differs
 */
function drawCell(box, ward, cell, differs) {
  const content = JSON.stringify([cell, differs, shownLayer()]);
  if (contents.get(box) === content) return;
  contents.set(box, content);

  const value = ward.values[cell.value];
  const wishes = cell.wishes ?? [];
  const showsWish = shownLayer() === "wishes" && wishes.length > 0;
  const showsPin = shownLayer() === "pins" && cell.pin !== undefined;
  const isFaint = shownLayer() !== "shifts" && value.kind !== "absence" && !showsWish && !showsPin;
  const isRefused = wishes.some((wish) => wish.isGranted === false);
  const states = {
    absence: value.kind === "absence",
    outside: cell.isOutside,
    pinned: cell.pin !== undefined,
    wished: wishes.some((wish) => wish.isGranted === null),
    granted: !isRefused && wishes.some((wish) => wish.isGranted),
    refused: isRefused,
    changed: cell.was !== undefined,
    asked: showsWish || (showsPin && !value.code),
    faint: isFaint,
    differs,
  };
  for (const [name, isOn] of Object.entries(states)) box.classList.toggle(name, Boolean(isOn));
  box.style.setProperty("--tint", isFaint || showsWish ? "" : value.tint);
  if (showsWish) fill(box, wishes.map((wish) => wish.code).join(" "));
  else if (showsPin && !value.code) fill(box, cell.pin);
  else fill(box, value.code, cell.role && element("sup", {}, ward.roleCodes[cell.role]));
}

/**
 * @param {Ward} ward
 * @param {Cell} cell
 * @returns {string[]} What it holds, in sentences.
 */
export function cellFacts(ward, cell) {
  const { name, times } = ward.values[cell.value];
  const holds = [name, cell.role && `as ${cell.role}`, times && `(${times})`].filter(Boolean);
  const facts = [cell.isOutside ? "Not employed on this day." : `${holds.join(" ")}.`];
  if (cell.pin) facts.push(`Pinned to ${cell.pin}.`);
  if (cell.was) facts.push(`Before the last change: ${cell.was}.`);
  for (const { sentence, isGranted } of cell.wishes ?? []) {
    const outcome = isGranted === null ? "" : isGranted ? ": granted" : ": refused";
    facts.push(`They ${sentence.replace(/^has /, "have ")}${outcome}.`);
  }
  return facts;
}
