/**
 * The period's dates, and the rules with their weights.
 * @import { Sheet } from "./types.js"
 */
import { element, fill, list, part } from "./dom.js";
import { Field } from "./setup_input.js";

const body = part("setup-body");

/** @type {Map<string, {field: Field, words: HTMLElement}>} */
let lines = new Map();

/**
 * The fields stay while the same ones are shown, so that the focus does.
 * @param {string[]} keys
 */
function areDrawn(keys) {
  return body.firstChild !== null && keys.join("\n") === [...lines.keys()].join("\n");
}

/** @param {Sheet} sheet */
export function drawPeriod({ fields = [] }) {
  if (!areDrawn(fields.map(({ label }) => label))) {
    lines = new Map();
    const rows = fields.map(({ label, hint }) => {
      const target = () => ({ sheet: "Period", column: label });
      const field = new Field(label, "", target, (now) =>
        now.fields?.find((each) => each.label === label),
      );
      const words = element("td", { class: "soft" }, hint);
      lines.set(label, { field, words });
      return element("tr", {}, element("th", { scope: "row" }, label), field.cell, words);
    });
    fill(body, element("table", { class: "form" }, element("tbody", {}, ...rows)));
  }
  for (const cell of fields) lines.get(cell.label)?.field.show(cell);
}

/** @param {NonNullable<Sheet["rules"]>[number]} rule */
const keyOf = ({ name, sheet, row }) => [name, sheet, row].join();

/** @param {Sheet} sheet */
export function drawRules({ rules = [] }) {
  if (!areDrawn(rules.map(keyOf))) {
    lines = new Map();
    const rows = rules.map(ruleRow);
    const inUse = rows.filter((_, place) => rules[place].isInUse);
    const others = rows.filter((row) => !inUse.includes(row));
    const summary = element(
      "summary",
      {},
      `${others.length} rules that apply to nobody in this ward`,
    );
    fill(body, ruleTable(inUse), element("details", {}, summary, ruleTable(others)));
  }
  for (const rule of rules) {
    const line = lines.get(keyOf(rule));
    line?.field.show(rule);
    const [first, ...more] = rule.sentences;
    const summary = element("summary", { class: "soft" }, `and ${more.length} more`);
    if (line) {
      fill(
        line.words,
        element("p", {}, rule.sheet ? `Your own rule, in ${rule.sheet}.` : `${rule.meaning}.`),
        list(first ? [first] : []),
        more.length > 0 && element("details", {}, summary, list(more)),
      );
    }
  }
}

/** @param {NonNullable<Sheet["rules"]>[number]} rule */
function ruleRow(rule) {
  const { name, sheet, row } = rule;
  const target = () =>
    sheet ? { sheet, row, column: "Weight" } : { sheet: "Rules", column: name };
  const hint = "Type a number, or Must. Then press Plan, to change as little as possible.";
  const field = new Field(`Weight of ${name}`, hint, target, (now) =>
    now.rules?.find((each) => keyOf(each) === keyOf(rule)),
  );
  const words = element("td");
  lines.set(keyOf(rule), { field, words });
  return element("tr", {}, element("th", { scope: "row" }, name), field.cell, words);
}

/** @param {HTMLElement[]} rows */
function ruleTable(rows) {
  const titles = ["Rule", "Weight", "What it counts, and what it says in this period"];
  const head = element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title)));
  return element(
    "table",
    { class: "form rules" },
    element("thead", {}, head),
    element("tbody", {}, ...rows),
  );
}
