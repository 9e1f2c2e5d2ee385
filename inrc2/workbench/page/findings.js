/**
 * The verdict, and the broken rules in sentences. A click on one finds its cells.
 * @import { Finding, Grid } from "./types.js"
 */
import { askQuestion } from "./answers.js";
import { button, counted, element, fill, inPoints, list, part } from "./dom.js";
import { bringIntoView, cellsOf, peopleOf, pointOut } from "./marks.js";
import { asSentence } from "./messages.js";
import { select } from "./selection.js";
import { store } from "./store.js";

const FIRST_LISTED = 60;

/** @type {Map<Finding, HTMLElement>} */
let entries = new Map();

export function drawFindings(most = FIRST_LISTED) {
  if (!store.grid) return;
  drawVerdict(store.grid);
  const { findings } = store.grid;
  const binding = findings.filter((finding) => finding.isBinding);
  const others = findings.filter((finding) => !finding.isBinding);
  others.sort((one, other) => other.points - one.points);
  entries = new Map();
  const isCut = Math.max(binding.length, others.length) > most;
  fill(
    part("findings"),
    binding.length > 0 && element("h2", {}, "Must be mended"),
    element("ul", {}, ...binding.slice(0, most).map(entry)),
    others.length > 0 && element("h2", {}, "Could be better"),
    element("ul", {}, ...others.slice(0, most).map(entry)),
    isCut && button(`Show all ${findings.length}`, () => drawFindings(Infinity)),
  );
  part("findings").hidden = !findings.length;
}

/** @param {Grid} grid */
function drawVerdict({ hasRoster, findings, points, idleRemark }) {
  const broken = findings.filter((finding) => finding.isBinding).length;
  const remarks = (store.status.remarks ?? []).map(asSentence);
  const about = element("summary", {}, `${counted(remarks.length, "remark")} on the workbook`);
  let headline = element("h2", { class: "holds" }, "✓ Nothing to mend");
  if (broken) {
    headline = element("h2", { class: "error" }, `! ${counted(broken, "place")} to mend`);
  } else if (!hasRoster) {
    headline = element("h2", {}, "No roster yet");
  }
  fill(
    part("verdict"),
    headline,
    hasRoster && !broken && element("p", {}, "Every rule that must hold is kept."),
    element(
      "p",
      { class: "soft" },
      hasRoster
        ? `${inPoints(points)} for the rules that gave way. Fewer is better.`
        : "Enter leave and wishes, and then press Plan.",
    ),
    idleRemark && element("p", {}, idleRemark),
    remarks.length > 0 && element("details", {}, about, list(remarks)),
  );
}

/** @param {Finding} finding */
function entry(finding) {
  const classes = finding.isBinding ? "finding binding" : "finding";
  const made = button(finding.sentence, () => findCells(finding), { class: classes });
  const weight = finding.isBinding ? "must hold" : inPoints(finding.points);
  made.append(element("small", {}, `${finding.rule}, ${weight}`));
  entries.set(finding, made);
  const { shift, skill, days } = finding;
  const question = { question: "takers", day: days[0], shift, skill };
  const ask = () => askQuestion("Looking for who could take it", question);
  return element("li", {}, made, finding.isShortage && button("Who could take it?", ask));
}

/** @param {Finding} finding */
function findCells(finding) {
  const [person] = peopleOf(finding);
  if (person !== undefined) select({ person, day: finding.days.at(-1) ?? 0 });
  showFindings([finding]);
  pointOut(finding);
  bringIntoView(cellsOf(finding).at(-1));
}

/** @param {Finding[]} findings Only these are then highlighted in the list. */
export function showFindings(findings) {
  if (store.preview) return;
  if (findings.some((finding) => !entries.has(finding))) drawFindings(Infinity);
  for (const [finding, made] of entries) {
    made.setAttribute("aria-current", String(findings.includes(finding)));
  }
  pointOut(undefined);
  bringIntoView(entries.get(findings[0]));
}
