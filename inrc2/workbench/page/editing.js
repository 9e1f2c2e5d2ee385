/**
 * Enters text into the selected cells: from the keyboard, the palette or the clipboard.
 * @import { Cell, Place, Ward } from "./types.js"
 */
import { Refusal } from "./api.js";
import { find, part } from "./dom.js";
import { cellAt } from "./grid.js";
import { tellError } from "./messages.js";
import { select, selectedDays, selectedPeople, selectedPlaces, selection } from "./selection.js";
import { change, setPreview, store } from "./store.js";

const grid = part("grid");
const editor = find("editor", HTMLInputElement);

/** @param {(Place & {text: string})[]} typed */
function send(typed) {
  const people = store.grid?.ward.people ?? [];
  const cells = typed.map(({ person, day, text }) => ({ name: people[person].name, day, text }));
  const fields = { layer: store.layer, must: find("must", HTMLInputElement).checked, cells };
  // A wish or a pin has the whole workbook read again, so what was typed shows meanwhile.
  const boxes = typed.map(cellAt);
  boxes.forEach((box, place) => {
    box.dataset.typed = typed[place].text;
  });
  return change("cells", () => fields).finally(() => {
    for (const box of boxes) delete box.dataset.typed;
  });
}

/** @param {(place: Place) => string} textFor */
export function enterInSelection(textFor) {
  return send(selectedPlaces().map((place) => ({ ...place, text: textFor(place) }))).catch(
    tellError,
  );
}

/**
 * @param {Ward} ward
 * @param {Cell} cell
 */
export function shiftWord(ward, cell) {
  return ward.values[cell.value].word + (cell.role ? `:${cell.role}` : "");
}

/**
 * What the cell holds in the layer that is being edited.
 * @param {Place} place
 */
function wordAt({ person, day }) {
  if (!store.grid) return "";
  const { ward, rows } = store.grid;
  const cell = rows[person].cells[day];
  if (store.layer === "pins") return cell.pin ?? "";
  if (store.layer === "wishes" && ward.values[cell.value].kind !== "absence") {
    return cell.wishes?.[0].word ?? "";
  }
  return cell.value === 0 ? "" : shiftWord(ward, cell);
}

/** @param {string} [text] By default, what the active cell holds. */
export function openEditor(text) {
  setPreview(null);
  const { left, top } = cellAt(selection.active).getBoundingClientRect();
  editor.style.left = `${left}px`;
  editor.style.top = `${top}px`;
  editor.value = text ?? wordAt(selection.active);
  editor.hidden = false;
  editor.focus();
  if (text === undefined) editor.select();
}

function closeEditor() {
  const hadFocus = document.activeElement === editor;
  editor.hidden = true;
  if (hadFocus) grid.focus();
}

/** If the text is refused, the editor comes back with it, on the same cells. */
function commit() {
  const text = editor.value;
  const { anchor, active } = selection;
  closeEditor();
  send(selectedPlaces().map((place) => ({ ...place, text }))).catch((error) => {
    tellError(error);
    if (!editor.hidden || !store.grid) {
      tellError(new Refusal(`"${text}" was not entered: ${error.message}`));
      return;
    }
    select(anchor);
    select(active, true);
    openEditor(text);
  });
}

/** @type {Record<string, [people: number, days: number]>} */
export const ARROWS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

editor.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const tab = event.key === "Tab" ? [0, event.shiftKey ? -1 : 1] : undefined;
  const step = ARROWS[event.key] ?? tab;
  if (event.key === "Escape") closeEditor();
  else if (step || event.key === "Enter") commit();
  else return;
  event.preventDefault();
  event.stopPropagation();
  const { person, day } = selection.active;
  if (step) select({ person: person + step[0], day: day + step[1] });
});

/** As in a spreadsheet, a click elsewhere enters what was typed. */
export function finishTyping() {
  if (!editor.hidden) commit();
}

editor.addEventListener("blur", () => document.hasFocus() && finishTyping());

/** @param {ClipboardEvent} event */
function copy(event) {
  if (document.activeElement !== grid) return false;
  const days = selectedDays();
  const rows = selectedPeople().map((person) => days.map((day) => wordAt({ person, day })));
  event.clipboardData?.setData("text/plain", `${rows.map((row) => row.join("\t")).join("\n")}\n`);
  event.preventDefault();
  return true;
}

document.addEventListener("copy", copy);
document.addEventListener("cut", (event) => copy(event) && enterInSelection(() => ""));

// A block that is smaller than the selection is repeated over it.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain");
  if (document.activeElement !== grid || !store.grid || !text) return;
  event.preventDefault();
  const block = text
    .replace(/\r?\n$/, "")
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  const [people, days] = [selectedPeople(), selectedDays()];
  const height = Math.max(block.length, people.length);
  const width = Math.max(...block.map((line) => line.length), days.length);
  const { ward } = store.grid;
  if (people[0] + height > ward.people.length || days[0] + width > ward.days.length) {
    tellError(new Refusal("That does not fit here. Paste it further up or further left."));
    return;
  }
  select({ person: people[0] + height - 1, day: days[0] + width - 1 });
  select({ person: people[0], day: days[0] }, true);
  enterInSelection(({ person, day }) => {
    const line = block[(person - people[0]) % block.length];
    return line[(day - days[0]) % line.length];
  });
});
