// @ts-check
// The page's only contact with the command, and the shapes of what passes between them.

/**
 * @typedef {[start: number, end: number]} Range
 * @typedef {{grammar: string, input: string, options: string}} Texts
 * @typedef {Texts & {key: string, title: string, isFile: boolean, canSave: boolean, trouble?: string | null, warning?: string | null}} Original
 *   `trouble` says why the file cannot be read now, and `warning` what its translation had to guess.
 * @typedef {Texts & {isFile: boolean, view: string, choice: string}} Question
 * @typedef {{severity: string, message: string, details: string, range: Range | null}} Problem
 * @typedef {{depth: number, kind: string, name: string, text: string, range: Range}} Row
 * @typedef {{failure: string}} Failure
 *
 * @typedef {object} Status The answer for the view `status`.
 * @property {string} summary
 * @property {string} verdict
 * @property {boolean} isAccepted
 * @property {Problem[]} grammarProblems
 * @property {Problem[]} inputProblems
 *
 * @typedef {{kind: "heading" | "note" | "code", text: string}
 *   | {kind: "table", rows: string[][]}
 *   | {kind: "pictures", pictures: [description: string, svg: string][]}
 *   | {kind: "outline", rows: Row[]}
 *   | {kind: "steps", heading: string, steps: string[]}} Block
 * @typedef {{blocks: Block[]}} View The answer for any other view.
 */

const CONFLICT = 409;

/**
 * @param {string} path
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
async function send(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const request = body && { method: "POST", headers, body: JSON.stringify(body), signal };
  const response = await fetch(path, request).catch(() => {
    throw new Error("there is no answer; is `naur playground` still running?");
  });
  if (!response.ok && response.status !== CONFLICT) throw new Error(await response.text());
  return response;
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function reasonOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @returns {Promise<Original[]>} The grammar's file, if there is one, and the examples. */
export async function fetchOriginals() {
  return (await send("documents")).json();
}

/**
 * @param {{grammar: string, base: string, overwrite: boolean}} request
 * @returns {Promise<boolean>} False if the file no longer has the text `base`.
 */
export async function saveFile(request) {
  return (await send("save", request)).ok;
}

/**
 * A series of questions of which only the last matters. The server drops the work on the others.
 * @template Answer
 */
export class Lane {
  #name = crypto.randomUUID();
  #pending = new AbortController();

  /** Hangs up on the answer that is on its way, because a browser has only a few connections for all tabs. */
  cancel() {
    this.#pending.abort();
  }

  /**
   * @param {Question} question
   * @param {(answer: Answer | Failure) => void} show
   * @returns {Promise<void>}
   */
  async ask(question, show) {
    this.cancel();
    this.#pending = new AbortController();
    const { signal } = this.#pending;
    const answer = await send("ask", { ...question, lane: this.#name }, signal)
      .then((response) => response.json())
      .catch((error) => ({ failure: reasonOf(error) }));
    if (signal.aborted) return;
    // An earlier question can reach the server after this one.
    if (answer.superseded) return this.ask(question, show);
    show(answer);
  }
}
