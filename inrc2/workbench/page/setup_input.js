/**
 * One cell of a sheet, as a field. It is checked while it is typed, and entered when it is left.
 * @import { Sheet, SheetCell } from "./types.js"
 */
import { call, Refusal } from "./api.js";
import { element, part } from "./dom.js";
import { asSentence, tellError } from "./messages.js";
import { change, inTurn, store } from "./store.js";

const PAUSE = 600; // Milliseconds without a key, after which a cell is checked.

export const setup = { title: "Period" };

/** @typedef {{sheet: string, column: string, row?: number | null}} Target */

let fieldsMade = 0;

export class Field {
  /** What the server last said that the cell holds. */
  #known = "";
  #changesUnderWay = 0;
  #timer = 0;

  /**
   * @param {string} label
   * @param {string} hint Shown under the table, while the field has the focus.
   * @param {() => Target} target
   * @param {(sheet: Sheet, row: number) => SheetCell | undefined} pick Finds it in a sheet.
   * @param {(row: number) => void} onEntered
   */
  constructor(label, hint, target, pick, onEntered = () => {}) {
    this.target = target;
    this.pick = pick;
    this.onEntered = onEntered;
    this.message = element("p", { class: "mistake", id: `mistake-${++fieldsMade}` });
    this.input = element("input", {
      "aria-label": label,
      "aria-describedby": this.message.id,
      autocomplete: "off",
    });
    this.cell = element("td", {}, this.input, this.message);
    this.input.addEventListener("focus", () => {
      part("setup-hint").textContent = this.input.readOnly
        ? "This cell holds a formula. Change it in your spreadsheet."
        : hint;
    });
    this.input.addEventListener("input", () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#check(), PAUSE);
    });
    this.input.addEventListener("change", () => this.#enter());
  }

  /** @param {SheetCell} cell What is being typed stays as it is. */
  show({ text, mistake, isFormula }) {
    const isBeingTyped = this.input.value !== this.#known || this.#changesUnderWay > 0;
    if (isBeingTyped) return;
    this.#known = text;
    this.input.value = text;
    this.input.readOnly = Boolean(isFormula);
    this.#showMistake(mistake);
  }

  /** @param {string | undefined} mistake */
  #showMistake(mistake) {
    this.message.textContent = mistake ? asSentence(mistake) : "";
    this.input.setAttribute("aria-invalid", String(Boolean(mistake)));
  }

  async #check() {
    const text = this.input.value;
    const fields = () => ({ ...this.target(), text, version: store.status.version });
    try {
      const { sheet, row } = await inTurn(() => call("check-setting", fields()));
      const isStillTyped = this.input.value === text && text !== this.#known;
      if (isStillTyped) this.#showMistake(this.pick(sheet, row)?.mistake);
    } catch (error) {
      tellError(error);
    }
  }

  async #enter() {
    clearTimeout(this.#timer);
    const text = this.input.value;
    this.#changesUnderWay += 1;
    try {
      await change(
        "setting",
        () => ({ ...this.target(), text }),
        ({ row }) => {
          this.#known = text;
          this.onEntered(row);
        },
      );
    } catch (error) {
      tellError(error);
      if (error instanceof Refusal) this.#showMistake(`Not entered: ${error.message}`);
    } finally {
      this.#changesUnderWay -= 1;
    }
  }
}
