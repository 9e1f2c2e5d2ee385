/** Switches between the roster and the set-up. */
import { onClick, part } from "./dom.js";
import { loadSheet } from "./setup.js";
import { store } from "./store.js";

/** @param {"roster" | "setup"} wanted While the ward has mistakes, there is no roster to show. */
export function showView(wanted) {
  const shown = store.grid ? wanted : "setup";
  const isNew = part(shown).hidden;
  for (const view of ["roster", "setup"]) {
    part(view).hidden = view !== shown;
    part(`show-${view}`).setAttribute("aria-current", String(view === shown));
  }
  if (isNew && shown === "setup") loadSheet();
  if (isNew && shown === "roster") part("grid").focus();
}

onClick("show-roster", () => showView("roster"));
onClick("show-setup", () => showView("setup"));
