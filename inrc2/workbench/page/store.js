/**
 * What the page knows of the ward. Changes go to the server one after another, in the order made.
 * @import { Grid, GridUpdate, Layer, Status } from "./types.js"
 */
import { call, Refusal } from "./api.js";
import { tell } from "./messages.js";

export const store = {
  /** @type {Status} */
  status: { version: -1, file: null },
  /** @type {Grid | null} Null while the ward has mistakes. */
  grid: null,
  /** @type {Grid | null} Shown in its place, while an offer is looked at or a search runs. */
  preview: null,
  /** @type {Layer} */
  layer: "shifts",
};

/** @typedef {"status" | "grid" | "change" | "selection"} Topic */
const events = new EventTarget();

/**
 * @param {Topic} topic
 * @param {() => void} listener
 */
export function subscribe(topic, listener) {
  events.addEventListener(topic, () => listener());
}

/** @param {Topic} topic */
export function publish(topic) {
  events.dispatchEvent(new Event(topic));
}

export const shownGrid = () => store.preview ?? store.grid;

/**
 * An update leaves out the ward and the rows that are as before.
 * @param {GridUpdate | null} update
 * @returns {Grid | null}
 */
export function updated(update) {
  const ward = update?.ward ?? store.grid?.ward;
  if (!update || !ward) return null;
  const rows = update.ward ? [] : [...(store.grid?.rows ?? [])];
  for (const [place, row] of Object.entries(update.rows)) rows[Number(place)] = row;
  return { ...update, ward, rows };
}

/** @param {Grid | null} grid */
export function setPreview(grid) {
  if (grid === store.preview) return;
  store.preview = grid;
  publish("grid");
}

/** @param {{status: Status, grid: GridUpdate | null}} reply */
export function take(reply) {
  store.grid = updated(reply.grid);
  store.preview = null;
  store.status = reply.status;
  publish("grid");
  publish("status");
  publish("change");
}

/** @type {Promise<unknown>} */
let lastInLine = Promise.resolve();
let waiting = 0;

/**
 * @template Result
 * @param {() => Promise<Result>} task
 * @returns {Promise<Result>}
 */
export function inTurn(task) {
  const result = lastInLine.then(task).catch(async (error) => {
    if (error instanceof Refusal && error.isOutOfDate) take(await call("whole"));
    throw error;
  });
  lastInLine = result.catch(() => {});
  return result;
}

/**
 * @param {string} action
 * @param {() => object} fields Called when the change's turn has come.
 * @param {(reply: any) => void} onDone Called before the next change's turn.
 */
export async function change(action, fields = () => ({}), onDone = () => {}) {
  document.body.setAttribute("aria-busy", String(++waiting > 0));
  try {
    return await inTurn(async () => {
      const reply = await call(action, { ...fields(), version: store.status.version });
      onDone(reply);
      tell(...reply.notes);
      take(reply);
      return reply;
    });
  } finally {
    document.body.setAttribute("aria-busy", String(--waiting > 0));
  }
}

/** Follows what another tab has changed, and what has happened to the file. */
export function catchUp() {
  return inTurn(async () => {
    /** @type {Status} */
    const status = await call("status");
    if (status.version === store.status.version) {
      store.status = status;
      publish("status");
    } else {
      take(await call("whole"));
    }
  });
}
