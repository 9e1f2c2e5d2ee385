/** Starts the page, and says what is drawn when. */
import { closeAnswer, isSearching } from "./answers.js";
import { drawCellCard, forgetFirstOfTwo } from "./cell_card.js";
import { bySkill, drawCover } from "./cover.js";
import { part } from "./dom.js";
import { drawStatus } from "./file.js";
import { drawFindings } from "./findings.js";
import { drawGrid } from "./grid.js";
import { drawMarks, drawSelection } from "./marks.js";
import { tellError } from "./messages.js";
import { drawPalette } from "./palette.js";
import { select, selection } from "./selection.js";
import { catchUp, publish, store, subscribe } from "./store.js";
import { showView } from "./views.js";
import "./navigation.js";

const SECONDS_BETWEEN_LOOKS = 2;

subscribe("grid", () => {
  drawGrid();
  drawCover();
  drawMarks();
  drawPalette();
  select(selection.active, true);
});
subscribe("selection", () => {
  drawSelection();
  drawCellCard();
});
subscribe("status", drawStatus);
subscribe("change", () => {
  drawFindings();
  showView(part("setup").hidden ? "roster" : "setup");
});
bySkill.addEventListener("change", () => publish("grid"));

document.addEventListener("keydown", (event) => {
  // A long search is not to be lost by a stray key. Stop keeps its best.
  if (event.key !== "Escape" || document.querySelector("dialog[open]") || isSearching()) return;
  closeAnswer();
  forgetFirstOfTwo();
  if (store.grid) part("grid").focus();
});

async function keepUp() {
  if (!document.hidden || store.status.version < 0) await catchUp().catch(tellError);
  setTimeout(keepUp, 1000 * SECONDS_BETWEEN_LOOKS);
}

keepUp();
