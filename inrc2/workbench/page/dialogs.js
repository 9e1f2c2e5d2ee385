/** The dialogs for planning, a sick call, finishing and help. */
import { askQuestion } from "./answers.js";
import { Refusal } from "./api.js";
import { counted, element, fill, find, onClick, part } from "./dom.js";
import { tellError } from "./messages.js";
import { selectedDays, selectedPeople, selection } from "./selection.js";
import { change, store } from "./store.js";
import { showView } from "./views.js";

/** @param {string} name */
export const dialog = (name) => find(`${name}-dialog`, HTMLDialogElement);
/** @param {string} id */
const choice = (id) => find(id, HTMLSelectElement);

/**
 * @param {string} name
 * @param {() => unknown} action
 */
export function onSubmit(name, action) {
  dialog(name).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

/**
 * @param {string} id
 * @param {{name: string}[]} items
 * @param {number} chosen
 */
function offer(id, items, chosen) {
  fill(choice(id), ...items.map(({ name }) => element("option", {}, name)));
  choice(id).selectedIndex = chosen;
}

for (const closer of document.querySelectorAll("[data-closes]")) {
  closer.addEventListener("click", () => closer.closest("dialog")?.close());
}

const only = find("plan-only", HTMLInputElement);
const ways = [...dialog("plan").querySelectorAll("input")].filter((input) => input.name === "how");
const chosenWay = () => ways.find((way) => way.checked)?.value;
const selectedNames = () => selectedPeople().map((person) => store.grid?.ward.people[person].name);

function showLimits() {
  part("plan-limits").hidden = !store.grid?.hasRoster || chosenWay() === "several";
}

onClick("plan", () => {
  if (!store.grid) return;
  const { ward, hasRoster } = store.grid;
  const names = selectedNames();
  for (const way of ways) way.checked = way.value === (hasRoster ? "keep" : "fresh");
  part("plan-keep-label").hidden = !hasRoster;
  offer("plan-from", ward.days, hasRoster ? (ward.today ?? 0) : 0);
  only.checked = false;
  const who = names.length > 3 ? `the ${names.length} selected people` : names.join(", ");
  part("plan-only-text").textContent = `Change only the days of ${who}`;
  showLimits();
  showView("roster");
  dialog("plan").showModal();
});

dialog("plan").addEventListener("change", showLimits);

onSubmit("plan", () => {
  dialog("plan").close();
  askQuestion("Planning", {
    question: chosenWay() === "several" ? "alternatives" : "plan",
    keep: chosenWay() === "keep",
    firstDay: choice("plan-from").selectedIndex,
    people: only.checked ? selectedNames().map((name) => ({ name })) : null,
  });
});

onClick("sick", () => {
  if (!store.grid) return;
  const { people, days } = store.grid.ward;
  offer("sick-who", people, selection.active.person);
  offer("sick-from", days, Math.min(...selectedDays()));
  offer("sick-to", days, Math.max(...selectedDays()));
  showView("roster");
  dialog("sick").showModal();
});

dialog("sick").addEventListener("change", () => {
  const [first, last] = [choice("sick-from"), choice("sick-to")];
  last.selectedIndex = Math.max(first.selectedIndex, last.selectedIndex);
});

onSubmit("sick", () => {
  dialog("sick").close();
  askQuestion("Looking for cover", {
    question: "sick",
    name: store.grid?.ward.people[choice("sick-who").selectedIndex].name,
    day: choice("sick-from").selectedIndex,
    lastDay: choice("sick-to").selectedIndex,
  });
});

onClick("finish", () => {
  const broken = store.grid?.findings.filter((finding) => finding.isBinding).length;
  part("finish-warning").textContent = broken
    ? `This roster breaks a rule that must hold, in ${counted(broken, "place")}.`
    : "";
  dialog("finish").showModal();
});

onClick("print", () => {
  const tab = window.open("print");
  tab?.addEventListener("load", () => tab.print());
  if (!tab) tellError(new Refusal("Allow this page to open a new tab, and press Print again."));
});

onClick("next-period", () => {
  dialog("finish").close();
  change("next-period").catch(tellError);
});

onClick("help", () => dialog("help").showModal());
