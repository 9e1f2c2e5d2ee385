/** The line at the bottom of the page. */
import { Refusal } from "./api.js";
import { part } from "./dom.js";

/** @param {string} text */
export function asSentence(text) {
  // A file's name keeps its own spelling.
  const start = /^\S*\.xls[xm]\b/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
  return /[.?!]$/.test(start) ? start : `${start}.`;
}

/** @param {string[]} sentences */
export function tell(...sentences) {
  part("message").className = "";
  part("message").textContent = sentences.map(asSentence).join(" ");
}

/** @param {unknown} error */
export function tellError(error) {
  if (!(error instanceof Refusal)) throw error;
  tell(error.message);
  part("message").className = "error";
}
