/**
 * Several rosters side by side, with what each does better.
 * @import { Offer } from "./types.js"
 */
import { button, counted, element, fill, find, part } from "./dom.js";
import { accept, preview } from "./offers.js";
import { store } from "./store.js";

const dialog = find("compare-dialog", HTMLDialogElement);
const BLOCK = 8; // Pixels for a cell.

/** @param {Offer[]} offers */
export function compare(offers) {
  /**
   * @param {string} label
   * @param {(offer: Offer) => Node | string} content
   */
  const line = (label, content) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, label),
      ...offers.map((offer) => element("td", {}, content(offer))),
    );
  const rules = new Set(offers.flatMap((offer) => Object.keys(offer.pointsByRule ?? {})));
  const titles = offers.map((offer) => element("th", { scope: "col" }, offer.title));
  const body = [
    line("At a glance", picture),
    line("Rules that must hold", ({ broken }) =>
      broken.length ? `! Broken in ${counted(broken.length, "place")}` : "✓ All hold",
    ),
    line("Does best on", ({ bestAt }) => element("b", {}, bestAt?.join(", ") || "–")),
    line("Points in all (fewer is better)", ({ points }) => `${Math.round(points ?? 0)}`),
    ...[...rules].map((rule) =>
      line(rule, (offer) => `${Math.round(offer.pointsByRule?.[rule] ?? 0)}`),
    ),
    line("Choose", choices),
  ];
  const head = element("tr", {}, element("td"), ...titles);
  fill(
    part("comparison"),
    element("table", {}, element("thead", {}, head), element("tbody", {}, ...body)),
  );
  dialog.showModal();
}

/** @param {Offer} offer */
function choices(offer) {
  /** @param {(offer: Offer) => unknown} act */
  const closing = (act) => () => {
    dialog.close();
    act(offer);
  };
  return element(
    "div",
    { class: "buttons" },
    button("Show in the grid", closing(preview)),
    button(`Use ${offer.title.toLowerCase()}`, closing(accept), { class: "primary" }),
  );
}

/** @param {Offer} offer */
function picture({ title, cells = [] }) {
  const canvas = element("canvas", { role: "img", "aria-label": `${title}, small` });
  canvas.width = BLOCK * cells[0].length;
  canvas.height = BLOCK * cells.length;
  const context = canvas.getContext("2d");
  const values = store.grid?.ward.values ?? [];
  cells.forEach((row, person) => {
    row.forEach((place, day) => {
      if (!context) return;
      context.fillStyle =
        values[place].tint || (values[place].kind === "absence" ? "#aab1ba" : "#fff");
      context.fillRect(BLOCK * day, BLOCK * person, BLOCK, BLOCK);
    });
  });
  return canvas;
}
