/**
 * An offer is a change that the server has found. It can be looked at in the grid, and accepted.
 * @import { Offer } from "./types.js"
 */
import { call } from "./api.js";
import { button, counted, element, inPoints, list, onClick, part } from "./dom.js";
import { bringIntoView } from "./marks.js";
import { tell, tellError } from "./messages.js";
import { change, inTurn, setPreview, store, subscribe, updated } from "./store.js";

/** @type {Offer | null} */
let previewed = null;

/** @param {Offer} offer */
export function offerCard(offer) {
  const { title, changes, broken, suffers, takesBack = [], changedCells } = offer;
  const suffering = element("summary", {}, "What would suffer");
  const acceptLabel = broken.length ? "Accept anyway" : "Accept";
  return element(
    "div",
    { class: "offer", "data-offer": `${offer.number}` },
    element("h3", {}, title),
    element("p", { class: "soft" }, pointsSentence(offer)),
    typeof changedCells === "number" &&
      element("p", {}, `${counted(changedCells, "cell")} would change.`),
    list(changes),
    takesBack.length > 0 && element("p", { class: "error" }, "It takes back a granted wish:"),
    list(takesBack),
    broken.length > 0 && element("p", { class: "error" }, "It breaks what must hold:"),
    list(broken),
    suffers.length > 0 && element("details", {}, suffering, list(suffers)),
    element(
      "div",
      { class: "buttons" },
      button("Show", () => preview(offer), { "aria-label": `Show: ${title}` }),
      button(acceptLabel, () => accept(offer), {
        "aria-label": `${acceptLabel}: ${title}`,
        class: broken.length ? "" : "primary",
      }),
    ),
  );
}

/** @param {Offer} offer */
function pointsSentence({ points, pointsChange, broken }) {
  const total = points === undefined ? "" : `${inPoints(points)}. `;
  // The points leave out the rules that must hold, so they would flatter an offer that breaks one.
  if (pointsChange === null || broken.length) return total;
  if (Math.abs(pointsChange) < 0.05) return `${total}As good as now.`;
  return `${total}${inPoints(Math.abs(pointsChange))} ${pointsChange > 0 ? "worse" : "better"} than now.`;
}

/** @param {Offer} offer */
export async function preview(offer) {
  try {
    await inTurn(async () => {
      const reply = await call("preview", { offer: offer.number, version: store.status.version });
      previewed = offer;
      setPreview(updated(reply.grid));
    });
    const first = document.querySelector("#grid .differs");
    if (first instanceof HTMLElement) bringIntoView(first);
  } catch (error) {
    tellError(error);
  }
}

export function endPreview() {
  previewed = null;
  setPreview(null);
}

/** @param {Offer} offer */
export async function accept(offer) {
  try {
    await change("accept", () => ({ offer: offer.number }));
    tell("Done. Undo takes it back");
    part("grid").focus();
  } catch (error) {
    tellError(error);
  }
}

subscribe("grid", () => {
  if (!store.preview) previewed = null;
  part("previewing").hidden = !previewed;
  part("toolbar").hidden = Boolean(previewed);
  const frames = store.grid?.hasRoster ? " The cells that would change have a frame." : "";
  part("preview-text").textContent = `This is a preview.${frames}`;
  for (const card of document.querySelectorAll(".offer")) {
    card.setAttribute(
      "aria-current",
      String(card.getAttribute("data-offer") === `${previewed?.number}`),
    );
  }
});

onClick("preview-accept", () => previewed && accept(previewed));
onClick("preview-close", () => {
  endPreview();
  part("answer").focus();
});
