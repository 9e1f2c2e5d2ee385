/**
 * A sheet that is a table. It always ends in an empty row, in which a new one is typed.
 * @import { Column, Sheet } from "./types.js"
 */
import { Refusal } from "./api.js";
import { button, element, fill, part } from "./dom.js";
import { tellError } from "./messages.js";
import { Field } from "./setup_input.js";
import { change } from "./store.js";

const WIDE =
  /^(Name|Skills|Groups|Who|With|Note|Day|Contract|Count|After|Then|Never|Not followed by)$/;
const body = part("setup-body");

/** @typedef {{number: number | null, row: HTMLElement, fields: Field[], remove: HTMLElement}} Line */

let title = "";
/** @type {Column[]} */
let columns = [];
/** @type {Line[]} */
let lines = [];
/** @type {Map<string, string[]>} By sheet: the columns that were asked for, and may still be empty. */
const added = new Map();
let rowGroup = element("tbody");
let offerLists = element("div");
/** @type {Sheet | undefined} */
let latest;

/** @param {Sheet} sheet */
export function drawTable(sheet) {
  latest = sheet;
  const stored = sheet.columns ?? [];
  const extra = (added.get(sheet.title) ?? []).filter((key) => sheet.moreColumns?.includes(key));
  const wanted = [...stored, ...extra.map((key) => ({ key, label: key, hint: "", offers: [] }))];
  const keys = (/** @type {Column[]} */ some) => some.map(({ key }) => key).join("\n");
  if (!body.firstChild || sheet.title !== title || keys(wanted) !== keys(columns)) {
    title = sheet.title;
    columns = wanted;
    drawFrame(sheet);
  }
  fill(offerLists, ...wanted.map(offerList));

  const rows = new Map((sheet.rows ?? []).map((row) => [row.number, row.cells]));
  for (const line of lines.filter(({ number }) => number !== null && !rows.has(number))) {
    if (line.row.contains(document.activeElement) && document.activeElement !== line.remove) {
      line.number = null; // It has been emptied, and is a new row again.
      for (const field of line.fields) field.show({ text: "" });
    } else {
      line.row.remove();
      lines.splice(lines.indexOf(line), 1);
    }
  }
  for (const [number, cells] of rows) {
    const line = lines.find((each) => each.number === number) ?? addLine(number);
    line.fields.forEach((field, place) => {
      field.show(cells[place] ?? { text: "" });
    });
  }
  keepEmptyLine();
}

/** @param {Sheet} sheet */
function drawFrame(sheet) {
  lines = [];
  rowGroup = element("tbody");
  offerLists = element("div");
  const titles = columns.map(({ label, hint }) =>
    element("th", { scope: "col", title: hint }, label),
  );
  const head = element("thead", {}, element("tr", {}, ...titles, element("td")));
  const more = (sheet.moreColumns ?? []).filter((key) => !columns.some((each) => each.key === key));
  const options = ["Add a column…", ...more].map((label) => element("option", {}, label));
  const adder = element("select", { id: "add-column", "aria-label": "Add a column" }, ...options);
  adder.addEventListener("change", () => {
    added.set(title, [...(added.get(title) ?? []), adder.value]);
    drawTable(latest ?? sheet);
    lines[0].fields.at(-1)?.input.focus();
  });
  fill(body, element("table", {}, head, rowGroup), more.length > 0 && adder, offerLists);
}

/**
 * @param {Column} column
 * @param {number} place
 */
function offerList({ offers }, place) {
  const options = offers.map((value) => element("option", { value }));
  return element("datalist", { id: `offers-${place}` }, ...options);
}

function keepEmptyLine() {
  const last = lines.at(-1);
  if (last?.number !== null || last.fields.some((field) => field.input.value)) addLine(null);
  for (const line of lines) line.remove.hidden = line.number === null;
}

/** @param {number | null} number */
function addLine(number) {
  const sheet = title;
  const remove = button("Remove", () =>
    change("setting", () => ({ sheet, row: line.number, remove: true })).catch(tellError),
  );
  /** @type {Line} */
  const line = { number, row: element("tr"), fields: [], remove };
  line.fields = columns.map((column, place) => makeField(line, column, place));
  line.row.append(...line.fields.map((field) => field.cell), element("td", {}, remove));
  const after = (/** @type {Line} */ other) =>
    number !== null && (other.number ?? Infinity) > number;
  const next = lines.find(after);
  rowGroup.insertBefore(line.row, next?.row ?? null);
  lines.splice(next ? lines.indexOf(next) : lines.length, 0, line);
  return line;
}

/**
 * @param {Line} line
 * @param {Column} column
 * @param {number} place
 */
function makeField(line, { key, label, hint, offers }, place) {
  const sheet = title;
  const field = new Field(
    label,
    hint,
    () => ({ sheet, row: line.number, column: key }),
    (now, row) => now.rows?.find(({ number }) => number === row)?.cells[place],
    (row) => {
      line.number = row;
    },
  );
  const { input } = field;
  field.cell.classList.toggle("wide", WIDE.test(key));
  if (offers.length) input.setAttribute("list", `offers-${place}`);
  input.addEventListener("input", keepEmptyLine);
  input.addEventListener("paste", (event) => paste(event, line, place));
  input.addEventListener("keydown", (event) => {
    // Where there is a list to choose from, the arrows are its own.
    const arrows = offers.length ? {} : { ArrowDown: 1, ArrowUp: -1 };
    /** @type {Record<string, number | undefined>} */
    const steps = { Enter: event.shiftKey ? -1 : 1, ...arrows };
    const step = steps[event.key];
    if (step) lines[lines.indexOf(line) + step]?.fields[place].input.focus();
  });
  return field;
}

/**
 * Several cells from a spreadsheet fill the table from here on.
 * @param {ClipboardEvent} event
 * @param {Line} line
 * @param {number} first The column.
 */
function paste(event, line, first) {
  const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/\r?\n$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const block = text.split(/\r?\n/).map((each) => each.split("\t"));
  if (block.some((texts) => first + texts.length > columns.length)) {
    tellError(new Refusal("That has more columns than fit here. Paste it further left."));
    return;
  }
  const [sheet, start] = [title, lines.indexOf(line)];
  const targets = block.map((_, step) => lines[start + step]);
  const cells = block.map((texts) =>
    texts.map((text, step) => ({ column: columns[first + step].key, text })),
  );
  const pasted = () => targets.map((target, step) => ({ row: target?.number, cells: cells[step] }));
  change("setting", () => ({ sheet, pasted: pasted() })).catch(tellError);
}
