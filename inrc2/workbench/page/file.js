/** The workbook's state: starting one, undo and redo, saving, drafts, and changes on disk. */
import { call, Refusal } from "./api.js";
import { dialog, onSubmit } from "./dialogs.js";
import { find, onClick, part } from "./dom.js";
import { asSentence, tell, tellError } from "./messages.js";
import { change, inTurn, store, take } from "./store.js";
import { showView } from "./views.js";

export function drawStatus() {
  const { file, isSaved, hasChangedOnDisk, undo, redo, draftFrom } = store.status;
  const ward = store.grid?.ward;
  part("ward-name").textContent = ward?.name ?? file ?? "inrc2";
  part("period").textContent = ward?.period ?? "";
  document.title = `${isSaved === false ? "• " : ""}${ward?.name ?? file ?? "inrc2"}`;
  part("saved").textContent = !file
    ? ""
    : isSaved
      ? `Saved in ${file}`
      : `Not yet saved in ${file}`;

  const mistakesFirst = "Mend the mistakes under Set up first";
  const rosterFirst = ward ? "There is no roster yet" : mistakesFirst;
  enable("undo", undo, `Undo ${undo}`, "Nothing to undo");
  enable("redo", redo, `Redo ${redo}`, "Nothing to redo");
  enable("show-roster", ward, "", mistakesFirst);
  enable("plan", ward, "", mistakesFirst);
  enable("sick", store.grid?.hasRoster, "", rosterFirst);
  enable("finish", store.grid?.hasRoster, "", rosterFirst);

  part("disk").hidden = !hasChangedOnDisk;
  part("disk-text").textContent =
    `Another program has changed ${file}. Whichever version you go on with, the other is kept.`;
  part("draft-text").textContent =
    `Changes to ${file} from ${draftFrom} were never saved. Do you want to go on with them?`;
  keepOpen("draft", Boolean(draftFrom));
  keepOpen("start", !file);
}

/**
 * @param {string} id
 * @param {unknown} isPossible
 * @param {string} hint
 * @param {string} whyNot
 */
function enable(id, isPossible, hint, whyNot) {
  const button = find(id, HTMLButtonElement);
  button.disabled = !isPossible;
  button.title = isPossible ? hint : whyNot;
}

/**
 * @param {string} name
 * @param {boolean} isOpen
 */
function keepOpen(name, isOpen) {
  if (isOpen && !dialog(name).open) dialog(name).showModal();
  if (!isOpen) dialog(name).close();
}

// These two ask what must be answered.
for (const name of ["draft", "start"]) {
  dialog(name).addEventListener("cancel", (event) => event.preventDefault());
}

/** @param {boolean} isExample */
async function start(isExample) {
  const name = find("start-name", HTMLInputElement).value;
  try {
    take(await inTurn(() => call("start", { name, isExample })));
    showView("roster");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    part("start-error").textContent = asSentence(error.message);
  }
}

onSubmit("start", () => start(false));
onClick("start-example", () => start(true));

/** @param {"undo" | "redo"} action */
async function step(action) {
  let label = store.status[action];
  await change(action, () => {
    label = store.status[action];
    return {};
  });
  tell(
    label ? `${action === "undo" ? "Took back" : "Brought back"} ${label}` : `Nothing to ${action}`,
  );
}

async function save() {
  // A cell that is still being typed is part of what is saved.
  const typing = document.activeElement;
  if (typing instanceof HTMLInputElement) {
    typing.blur();
    typing.focus();
  }
  const { notes } = await change("save");
  tell("Saved", ...notes);
}

onClick("undo", () => step("undo").catch(tellError));
onClick("redo", () => step("redo").catch(tellError));
onClick("save", () => save().catch(tellError));
for (const action of ["restore-draft", "discard-draft", "take-file", "keep-mine"]) {
  onClick(action, () => change(action).catch(tellError));
}

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog[open]"))
    return;
  const key = event.key.toLowerCase();
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
  if (key === "s") save().catch(tellError);
  else if (key === "z" && !isTyping) step(event.shiftKey ? "redo" : "undo").catch(tellError);
  else if (key === "y" && !isTyping) step("redo").catch(tellError);
  else return;
  event.preventDefault();
});
