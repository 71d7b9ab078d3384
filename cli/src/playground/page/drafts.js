// @ts-check
// Keeping work across a reload, in the browser's storage.

/**
 * @import {Original, Texts} from "./server.js"
 * @typedef {Texts & {base: string, baseOptions: string, lineBreak: string}} Draft
 *   `base` and `baseOptions` are the grammar and the options that the edits began from.
 *   `lineBreak` is what each line break of the input stands for.
 */

/** @type {Map<string, string>} This serves until a reload if the storage is full or turned off. */
const unstored = new Map();

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether it will outlast a reload.
 */
export function keep(key, value) {
  const text = JSON.stringify(value);
  try {
    localStorage.setItem(`naur:${key}`, text);
    unstored.delete(key);
    return true;
  } catch {
    unstored.set(key, text);
    return false;
  }
}

/**
 * @param {string} key
 * @returns {Record<string, string>} The fields that were kept, if any.
 */
export function recall(key) {
  try {
    return JSON.parse(unstored.get(key) ?? localStorage.getItem(`naur:${key}`) ?? "{}") ?? {};
  } catch {
    return {};
  }
}

/**
 * @param {(key: string) => void} listener Is told of what another tab keeps.
 */
export function onKeptElsewhere(listener) {
  addEventListener("storage", ({ key }) => listener(key?.replace(/^naur:/, "") ?? ""));
}

/**
 * @param {Texts} original
 * @returns {Draft}
 */
export function freshDraft({ grammar, input, options }) {
  return { grammar, input, options, base: grammar, baseOptions: options, lineBreak: "\n" };
}

/**
 * The work on a document. What was not edited follows the original, which may have changed.
 * @param {Original} original
 * @returns {Draft}
 */
export function draftOf(original) {
  const fresh = freshDraft(original);
  const kept = { ...fresh, ...recall(original.key) };
  const hasOwnEdits = kept.grammar !== kept.base && kept.grammar !== fresh.grammar;
  const { grammar, base } = hasOwnEdits ? kept : fresh;
  const { options } = kept.baseOptions === fresh.baseOptions ? kept : fresh;
  return { ...fresh, input: kept.input, lineBreak: kept.lineBreak, grammar, base, options };
}
