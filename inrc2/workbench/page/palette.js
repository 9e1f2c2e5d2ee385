/**
 * The buttons above the grid: what is being entered, and the words for it.
 * @import { Layer, Value } from "./types.js"
 */
import { button, element, fill, part } from "./dom.js";
import { enterInSelection, openEditor, shiftWord } from "./editing.js";
import { tell } from "./messages.js";
import { publish, store } from "./store.js";

/** @type {Record<Layer, string>} */
const HINTS = {
  shifts: "Select cells, and type a shift or click its button",
  wishes: 'Select cells, and type a wish such as Off or "Not Night", or click its button',
  pins: "No plan changes a pinned cell. Select cells, and pin them as they are or to a shift",
};

let drawn = "";

export function drawPalette() {
  const ward = store.grid?.ward;
  const content = JSON.stringify([ward?.values, store.layer]);
  if (!ward || content === drawn) return;
  drawn = content;
  const { layer } = store;
  const shifts = ward.values.filter((value) => value.kind === "shift");
  const others = ward.values.filter(
    ({ kind, name }) =>
      kind === "off" || (kind === "absence" && layer !== "pins" && name !== "Sick"),
  );
  fill(
    part("palette"),
    layer === "pins" && action("Pin as it is", () => enterInSelection(shiftAt)),
    ...[...shifts, ...others].map(valueButton),
    layer === "wishes" && button("Not…", () => openEditor("Not ")),
    layer !== "shifts" &&
      action(layer === "pins" ? "Unpin" : "Clear", () => enterInSelection(() => "")),
  );
  part("must-label").hidden = layer !== "wishes";
}

/** @param {{person: number, day: number}} place */
function shiftAt({ person, day }) {
  if (!store.grid) return "";
  const { ward, rows } = store.grid;
  const cell = rows[person].cells[day];
  return ward.values[cell.value].kind === "absence" || cell.isOutside ? "" : shiftWord(ward, cell);
}

/**
 * @param {string} label
 * @param {() => unknown} act
 */
function action(label, act) {
  return button(label, () => {
    act();
    part("grid").focus();
  });
}

/** @param {Value} value */
function valueButton({ name, word, code, times, tint }) {
  const made = action(name, () => enterInSelection(() => word));
  if (code && code !== name) made.prepend(element("b", { "aria-hidden": "true" }, code), " ");
  made.title = times;
  made.style.setProperty("--tint", tint);
  return made;
}

part("layers").addEventListener("change", (event) => {
  if (!(event.target instanceof HTMLInputElement)) return;
  store.layer = /** @type {Layer} */ (event.target.value);
  publish("grid");
  tell(HINTS[store.layer]);
});
