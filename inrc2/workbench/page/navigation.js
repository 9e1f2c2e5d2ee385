/** Moves about the grid, by keys and by the mouse. */
import { askSwaps, askWhy } from "./cell_card.js";
import { part } from "./dom.js";
import { ARROWS, enterInSelection, finishTyping, openEditor } from "./editing.js";
import { showFindings } from "./findings.js";
import { cellAt, placeOf } from "./grid.js";
import { bringIntoView, findingsAt } from "./marks.js";
import { select, selection } from "./selection.js";

const grid = part("grid");
const PAGE = 15;
const FAR = 10_000;

/** @type {Record<string, [people: number, days: number]>} */
const STEPS = {
  ...ARROWS,
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -FAR],
  End: [0, FAR],
};

/** @type {Record<string, () => unknown>} */
const COMMANDS = {
  Enter: () => openEditor(),
  F2: () => openEditor(),
  Delete: () => enterInSelection(() => ""),
  Backspace: () => enterInSelection(() => ""),
  "?": askWhy,
  "/": askSwaps,
};

grid.addEventListener("keydown", (event) => {
  // On some keyboards, Ctrl with Alt types a letter.
  const isControl = (event.ctrlKey && !event.altKey) || event.metaKey;
  const step = STEPS[event.key];
  if (step) {
    const { person, day } = selection.active;
    const times = isControl ? FAR : 1;
    select({ person: person + times * step[0], day: day + times * step[1] }, event.shiftKey);
    bringIntoView(cellAt(selection.active));
  } else if (isControl && event.key === "a") {
    select({ person: FAR, day: FAR });
    select({ person: 0, day: 0 }, true);
  } else if (COMMANDS[event.key]) {
    COMMANDS[event.key]();
  } else if (!isControl && [...event.key].length === 1) {
    bringIntoView(cellAt(selection.active));
    openEditor(event.key.trim());
  } else if (event.key === "Dead" || event.key === "Process") {
    openEditor("");
    return;
  } else {
    return;
  }
  event.preventDefault();
});

let isDragging = false;

// A click on a name selects that person's days, and one on a date selects everyone's.
grid.addEventListener("mousedown", (event) => {
  finishTyping();
  const { person, day } = placeOf(event.target);
  if (person !== undefined && day !== undefined) {
    select({ person, day }, event.shiftKey);
    isDragging = event.button === 0;
  } else if (person !== undefined || day !== undefined) {
    if (!event.shiftKey) select({ person: person ?? FAR, day: day ?? FAR });
    select({ person: person ?? 0, day: day ?? 0 }, true);
  }
  showFindings(findingsAt(event.target));
});

grid.addEventListener("mouseover", (event) => {
  const { person, day } = placeOf(event.target);
  if (isDragging && person !== undefined && day !== undefined) select({ person, day }, true);
});

document.addEventListener("mouseup", () => {
  isDragging = false;
});

grid.addEventListener("dblclick", (event) => {
  const { person, day } = placeOf(event.target);
  if (person !== undefined && day !== undefined) openEditor();
});
