/**
 * The view Set up: one sheet of the workbook at a time.
 * @import { Sheet } from "./types.js"
 */
import { call } from "./api.js";
import { button, element, fill, part } from "./dom.js";
import { asSentence, tellError } from "./messages.js";
import { drawPeriod, drawRules } from "./setup_forms.js";
import { setup } from "./setup_input.js";
import { drawTable } from "./setup_table.js";
import { inTurn, store, subscribe } from "./store.js";

/** @type {Record<string, Record<string, string>>} By heading and sheet: what it is for. */
const PARTS = {
  Needed: {
    Period: "The days to plan. Fill in Period, Shifts, Staff and Demand, and the ward is ready.",
    Shifts: "One row for each shift. It needs a name, a start and an end.",
    Staff:
      "One row for each person. Only the name is needed. You can paste rows from a spreadsheet.",
    Demand: "How many people each shift needs. A row without a day holds on every day.",
  },
  Rules: {
    Rules:
      "How much each rule matters. A higher weight matters more, Must never gives way, and 0 is off.",
    Contracts:
      "Hours and limits that several people share. Give each person their contract under Staff.",
    Limits: "Your own rules on totals, such as at most 48 hours in any 7 days.",
    Sequences: "Your own rules on days in a row, such as two free days after nights.",
    Together: "Your own rules on who works together, such as a senior on every shift.",
  },
  More: {
    Wishes: "All wishes and leave, as a list. You can also enter them in the roster's grid.",
    Fixed: "What people worked before the first day, and the pins from then on.",
    Holidays: "Public holidays. Other tables know them by the word Holiday.",
    "Days off": "Kinds of free day that you tell apart, such as a day in lieu.",
    Codes: "Your own letters for shifts and leave. The roster then shows them.",
  },
};

const tabs = new Map(
  Object.values(PARTS)
    .flatMap(Object.keys)
    .map((title) => [title, button(title, () => loadSheet(title))]),
);
for (const [heading, sheets] of Object.entries(PARTS)) {
  const own = Object.keys(sheets).flatMap((title) => tabs.get(title) ?? []);
  part("sheets").append(element("h2", {}, heading), ...own);
}

function drawTabs() {
  for (const [title, tab] of tabs) {
    const count = store.status.mistakes?.[title] ?? 0;
    fill(tab, title, count > 0 && element("span", { class: "error" }, ` ${count} to mend`));
    tab.setAttribute("aria-current", String(title === setup.title));
  }
}

/** @param {string} title */
export async function loadSheet(title = setup.title) {
  if (!store.status.file) return;
  try {
    await inTurn(async () => {
      const sheet = await call("sheet", { sheet: title });
      if (title !== setup.title) fill(part("setup-body"));
      setup.title = title;
      drawSheet(sheet);
    });
  } catch (error) {
    tellError(error);
  }
}

/** @param {Sheet} sheet */
function drawSheet(sheet) {
  if (sheet.title !== setup.title) return;
  drawTabs();
  part("setup-title").textContent = sheet.title;
  part("setup-intro").textContent = Object.assign({}, ...Object.values(PARTS))[sheet.title];
  const mistakes = sheet.mistakes.map((cause) =>
    element("li", { class: "error" }, asSentence(cause)),
  );
  const remarks = (store.status.remarks ?? []).filter((remark) => remark.startsWith(sheet.title));
  fill(
    part("setup-mistakes"),
    ...mistakes,
    ...remarks.map((remark) => element("li", {}, asSentence(remark))),
  );
  if (sheet.fields) drawPeriod(sheet);
  else if (sheet.rules) drawRules(sheet);
  else drawTable(sheet);
}

subscribe("status", drawTabs);
subscribe("change", () => part("setup").hidden || loadSheet());
