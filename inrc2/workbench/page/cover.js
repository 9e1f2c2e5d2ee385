/**
 * The rows under the roster, which count the people on each shift.
 * @import { CoverRow, Finding, Ward } from "./types.js"
 */
import { element, fill, find, part } from "./dom.js";
import { dayClasses, foot, row } from "./grid.js";
import { shownGrid } from "./store.js";

export const bySkill = find("by-skill", HTMLInputElement);

/** @type {{parts: CoverRow[], cells: HTMLElement[]}[]} A line adds up one shift's skills. */
let lines = [];

export function drawCover() {
  const shown = shownGrid();
  if (!shown) return;
  /** @type {Map<string, CoverRow[]>} */
  const byLabel = new Map();
  for (const cover of shown.cover) {
    const label = bySkill.checked ? `${cover.shift} ${cover.skill}`.trim() : cover.shift;
    byLabel.set(label, [...(byLabel.get(label) ?? []), cover]);
  }
  const { ward } = shown;
  lines = [];
  fill(foot);
  for (const [label, parts] of byLabel) {
    const cells = ward.days.map((_, day) => coverCell(ward, parts, day, shown.hasRoster));
    const name = element("div", { role: "rowheader", class: "name", title: label }, label);
    foot.append(row([name, ...cells, element("div", { role: "gridcell", class: "totals" })]));
    lines.push({ parts, cells });
  }
  part("grid").style.setProperty("--foot", `${19 * lines.length + 4}px`);
}

/**
 * A shift that is short shows how many are wanted, too.
 * @param {Ward} ward
 * @param {CoverRow[]} parts
 * @param {number} day
 * @param {boolean} hasRoster
 */
function coverCell(ward, parts, day, hasRoster) {
  let present = 0;
  let wanted = 0;
  let isShort = false;
  const details = [];
  for (const { skill, cells } of parts) {
    const [there, minimum, ideal] = cells[day];
    present += there;
    wanted += ideal;
    isShort ||= there < ideal;
    if (there || ideal)
      details.push(`${skill || "Staff"}: ${there}, of ${minimum} to ${ideal} wanted`);
  }
  const classes = dayClasses(ward, day) + (isShort && hasRoster ? " short" : "");
  const attributes = { role: "gridcell", class: classes, title: details.join("\n") };
  const text = isShort ? `${present}/${wanted}` : present ? `${present}` : "";
  return element("div", attributes, hasRoster || !wanted ? text : `${wanted}`);
}

/** @param {Finding} finding */
export function coverCellsOf({ shift, skill, days }) {
  return lines
    .filter(({ parts }) => parts.some((each) => each.shift === shift && each.skill === skill))
    .flatMap(({ cells }) => days.map((day) => cells[day]));
}
