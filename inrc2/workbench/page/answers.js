/**
 * Asks the server a question, shows its progress, and then its answer in the side panel.
 * @import { Answer, Offer } from "./types.js"
 */
import { ask, call, Refusal } from "./api.js";
import { compare } from "./comparison.js";
import { button, element, fill, part } from "./dom.js";
import { tell, tellError } from "./messages.js";
import { accept, endPreview, offerCard, preview } from "./offers.js";
import { inTurn, setPreview, store, subscribe } from "./store.js";

const panel = part("answer");
const FIRST_OFFERS = 25;
const KEEP_THEIR_BEST = ["plan", "alternatives", "why", "sick"];

/** @type {AbortController | null} Of the search that is running. */
let running = null;

/** @param {...(Node | false)} children */
function showPanel(...children) {
  fill(panel, ...children);
  panel.hidden = false;
  part("overview").hidden = true;
  panel.focus();
}

export function closeAnswer() {
  if (running) call("stop").catch(tellError);
  running?.abort();
  running = null;
  const hadFocus = panel.contains(document.activeElement);
  panel.hidden = true;
  part("overview").hidden = false;
  endPreview();
  if (hadFocus) part("grid").focus();
}

export const isSearching = () => running !== null;

subscribe("change", () => {
  if (running) tell("The search was stopped, as the roster has changed");
  closeAnswer();
});

/**
 * @param {string} title What is shown while it runs.
 * @param {{question: string} & Record<string, unknown>} fields
 */
export async function askQuestion(title, fields) {
  // The question is about the roster with all changes so far.
  await inTurn(async () => {});
  running?.abort();
  const own = new AbortController();
  running = own;
  endPreview();
  tell();
  const progress = element("progress", { max: "1", "aria-label": title });
  const keepsBest = KEEP_THEIR_BEST.includes(fields.question);
  const stop = button("Stop", () => (keepsBest ? call("stop").catch(tellError) : closeAnswer()));
  showPanel(heading(`${title}…`, stop), progress);
  const showsRoster = fields.question === "plan" || fields.question === "alternatives";
  try {
    for await (const event of ask({ ...fields, version: store.status.version }, own.signal)) {
      if (event.progress !== undefined && showsRoster) progress.value = event.progress;
      if (event.cells && showsRoster) showSoFar(event.cells);
      if (event.answer) {
        running = null;
        await showAnswer(event.answer, fields.question);
        return;
      }
    }
    throw new Refusal("The search ended without an answer, and nothing was changed.");
  } catch (error) {
    if (own.signal.aborted) return;
    running = null;
    closeAnswer();
    tellError(error);
  }
}

/** @param {number[][]} cells */
function showSoFar(cells) {
  if (!store.grid) return;
  const { rows } = store.grid;
  setPreview({
    ...store.grid,
    rows: cells.map((values, person) => ({
      cells: values.map((value, day) => ({ value, isOutside: rows[person].cells[day].isOutside })),
      totals: null,
    })),
    cover: [],
    findings: [],
  });
}

/**
 * @param {string} text
 * @param {HTMLElement} action
 */
function heading(text, action) {
  return element("div", { class: "answer-head" }, element("h2", {}, text), action);
}

/**
 * @param {Answer} answer
 * @param {string} question
 */
async function showAnswer({ heading: title, lines, offers }, question) {
  // A first roster replaces nothing, so there is nothing to weigh it against.
  if (question === "plan" && !store.grid?.hasRoster) {
    await accept(offers[0]);
    return;
  }
  const isLong = question === "swaps" || question === "takers";
  const blocked = isLong && offers.length > 1 ? offers.filter((offer) => offer.broken.length) : [];
  const open = offers.filter((offer) => !blocked.includes(offer));
  const isChoice = question === "alternatives";
  showPanel(
    heading(title, button("Close", closeAnswer)),
    ...lines.map((line) => element("p", {}, line)),
    isChoice &&
      element(
        "div",
        { class: "buttons" },
        button("Compare side by side", () => compare(offers)),
      ),
    ...open.slice(0, FIRST_OFFERS).map(offerCard),
    folded(`${open.length - FIRST_OFFERS} more`, open.slice(FIRST_OFFERS)),
    folded(`${blocked.length} that a rule stops`, blocked),
  );
  endPreview();
  if (isChoice) compare(offers);
  else if (offers.length === 1 && (question === "plan" || !offers[0].broken.length)) {
    await preview(offers[0]);
  }
}

/**
 * Its cards are made only when it is opened, as there may be hundreds.
 * @param {string} label
 * @param {Offer[]} offers
 */
function folded(label, offers) {
  if (!offers.length) return false;
  const details = element("details", {}, element("summary", {}, label));
  details.addEventListener("toggle", () => details.append(...offers.map(offerCard)), {
    once: true,
  });
  return details;
}
