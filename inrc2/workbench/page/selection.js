/**
 * The selected cells: a rectangle between an anchor and the active cell.
 * @import { Place } from "./types.js"
 */
import { publish, store } from "./store.js";

export const selection = { anchor: { person: 0, day: 0 }, active: { person: 0, day: 0 } };

/**
 * @param {Place} place It is moved into the grid, if it lies outside.
 * @param {boolean} extend Whether the anchor stays.
 */
export function select(place, extend = false) {
  selection.active = inside(place);
  selection.anchor = extend ? inside(selection.anchor) : selection.active;
  publish("selection");
}

/** @param {Place} place */
function inside({ person, day }) {
  const ward = store.grid?.ward;
  return {
    person: Math.max(Math.min(person, (ward?.people.length ?? 1) - 1), 0),
    day: Math.max(Math.min(day, (ward?.days.length ?? 1) - 1), 0),
  };
}

/**
 * @param {number} one
 * @param {number} other
 */
function between(one, other) {
  return Array.from(
    { length: Math.abs(one - other) + 1 },
    (_, step) => Math.min(one, other) + step,
  );
}

export const selectedPeople = () => between(selection.anchor.person, selection.active.person);
export const selectedDays = () => between(selection.anchor.day, selection.active.day);

/** @returns {Place[]} */
export function selectedPlaces() {
  const days = selectedDays();
  return selectedPeople().flatMap((person) => days.map((day) => ({ person, day })));
}
