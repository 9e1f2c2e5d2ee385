/**
 * Tells of the active cell, and asks the questions about it.
 * @import { Cell, Ward } from "./types.js"
 */
import { askQuestion } from "./answers.js";
import { element, fill, find, onClick, part } from "./dom.js";
import { cellAt, cellFacts } from "./grid.js";
import { findingsAt } from "./marks.js";
import { tell } from "./messages.js";
import { selection } from "./selection.js";
import { store } from "./store.js";

const want = find("want", HTMLSelectElement);

/** @type {{name: string, day: number} | null} The first of two cells that are to be checked. */
let firstOfTwo = null;

function activeCell() {
  const { person, day } = selection.active;
  return { name: store.grid?.ward.people[person].name ?? "", day };
}

export function drawCellCard() {
  if (!store.grid) return;
  const { ward, rows, hasRoster } = store.grid;
  const { name, day } = activeCell();
  const cell = rows[selection.active.person].cells[day];
  const broken = store.preview ? [] : findingsAt(cellAt(selection.active));
  part("cell-title").textContent = `${name}, ${ward.days[day].name}`;
  fill(
    part("cell-facts"),
    element("p", {}, cellFacts(ward, cell).join(" ")),
    ...broken.map(({ sentence, isBinding }) =>
      element("p", { class: isBinding ? "error" : "soft" }, sentence),
    ),
  );
  part("cell-questions").hidden = !hasRoster || ward.values[cell.value].kind === "absence";
  fill(want, ...wantable(ward, cell));
  part("swap-two").textContent = firstOfTwo
    ? `Check the swap with ${firstOfTwo.name}`
    : "Swap with another cell…";
}

/**
 * A refused wish comes first. Its value is empty, as the server knows it best.
 * @param {Ward} ward
 * @param {Cell} cell
 */
function wantable(ward, cell) {
  const refused = cell.wishes?.find((wish) => wish.isGranted === false);
  const others = ward.values.filter(
    ({ kind }, place) => kind !== "absence" && place !== cell.value,
  );
  return [
    ...(refused ? [element("option", { value: "" }, `${refused.word}, as wished`)] : []),
    ...others.map(({ word, name }) => element("option", { value: word }, name)),
  ];
}

export function askWhy() {
  const cell = activeCell();
  // Days that are over stay as they are, unless the question is about one of them.
  const today = store.grid?.ward.today ?? 0;
  const firstDay = cell.day >= today ? today : 0;
  askQuestion("Looking for a way", {
    question: "why",
    ...cell,
    want: want.value || null,
    firstDay,
  });
}

export function askSwaps() {
  askQuestion("Looking for swaps", { question: "swaps", ...activeCell() });
}

export function forgetFirstOfTwo() {
  firstOfTwo = null;
  drawCellCard();
}

onClick("why", askWhy);
onClick("swap", askSwaps);
onClick("swap-two", () => {
  if (firstOfTwo) {
    askQuestion("Checking the swap", { question: "swaps", ...firstOfTwo, other: activeCell() });
    forgetFirstOfTwo();
    return;
  }
  firstOfTwo = activeCell();
  tell('Now select the other cell, and press "Check the swap". Esc cancels');
  drawCellCard();
  part("grid").focus();
});
