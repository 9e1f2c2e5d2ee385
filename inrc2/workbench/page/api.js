/** Talks to the server. The addresses are relative, and so carry the page's secret. */

const GONE =
  "inrc2 is not running any more. Start it again with inrc2 open, and it offers your unsaved work.";

/** Something that was not done, with a sentence that says what to do about it. */
export class Refusal extends Error {
  /** @param {string} sentence */
  constructor(sentence, isOutOfDate = false) {
    super(sentence);
    this.isOutOfDate = isOutOfDate;
  }
}

/**
 * @param {string} action
 * @param {object} fields
 * @param {AbortSignal} [signal]
 */
async function post(action, fields, signal) {
  const body = JSON.stringify(fields);
  const response = await fetch(`api/${action}`, { method: "POST", body, signal }).catch((error) => {
    throw signal?.aborted ? error : new Refusal(GONE);
  });
  if (response.status === 403) throw new Refusal(GONE);
  if (response.status === 413) throw new Refusal("That is too much at once. Select fewer cells.");
  if (!response.ok) {
    throw new Refusal(
      "Something went wrong inside inrc2, and nothing was changed. Save your work.",
    );
  }
  return response;
}

/** @param {string} text */
function parsed(text) {
  const reply = JSON.parse(text);
  if (reply?.error) throw new Refusal(reply.error, reply.isOutOfDate);
  return reply;
}

/** @param {string} action */
export async function call(action, fields = {}) {
  return parsed(await (await post(action, fields)).text());
}

/**
 * Gives each event of a search as it comes.
 * @param {object} fields
 * @param {AbortSignal} signal
 */
export async function* ask(fields, signal) {
  const { body } = await post("ask", fields, signal);
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  while (reader) {
    const { value, done } = await reader.read().catch((error) => {
      throw signal.aborted ? error : new Refusal(GONE);
    });
    const lines = (rest + (value ?? "")).split("\n");
    rest = done ? "" : (lines.pop() ?? "");
    for (const line of lines) if (line) yield parsed(line);
    if (done) return;
  }
}
