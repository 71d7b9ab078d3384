// @ts-check
// Ties the editors, the menu of documents and the views together.

import { render } from "./blocks.js";
import { element, find, renewed } from "./dom.js";
import { draftOf, freshDraft, keep, onKeptElsewhere, recall } from "./drafts.js";
import { Editor } from "./editor.js";
import { Outline } from "./outline.js";
import { fetchOriginals, Lane, reasonOf, saveFile } from "./server.js";
import { Tabs } from "./tabs.js";

/**
 * @import {Draft} from "./drafts.js"
 * @import {Failure, Original, Question, Row, Status, View} from "./server.js"
 */

/** How long typing must pause before the server is asked, in milliseconds. */
const PAUSE = 120;

const grammar = new Editor("#grammar-editor");
const input = new Editor("#input-editor");
let options = find("#options", HTMLInputElement);
const crlf = find("#crlf", HTMLInputElement);
const editors = find("#editors", HTMLElement);
const menu = find("#documents", HTMLSelectElement);
const saveButton = find("#save", HTMLButtonElement);
const notice = find("#notice", HTMLElement);
const view = find("#view", HTMLElement);
const tabs = new Tabs(switchView);

/** @type {Lane<Status>} */
const statusLane = new Lane();
/** @type {Lane<View>} */
const viewLane = new Lane();

/** @type {Original[]} */
let originals = [];
/** @type {Draft} */
let draft;
/** @type {Outline | null} */
let outline = null;
let timer = 0;

/** @returns {Original} */
function original() {
  return originals[menu.selectedIndex];
}

/**
 * @param {string} name
 * @returns {Question}
 */
function question(name) {
  const { grammar, options } = draft;
  const input = draft.input.replaceAll("\n", draft.lineBreak);
  return { grammar, input, options, isFile: original().isFile, view: name, choice: tabs.choice };
}

/** @param {Status | Failure} answer */
function showStatus(answer) {
  const status = "failure" in answer ? null : answer;
  const verdict = find("#verdict", HTMLElement);
  find("#summary", HTMLElement).textContent = status?.summary ?? "";
  verdict.textContent = "failure" in answer ? answer.failure : answer.verdict;
  verdict.title = verdict.textContent;
  verdict.classList.toggle("accepted", status?.isAccepted ?? false);
  grammar.report(status?.grammarProblems ?? []);
  input.report(status?.inputProblems ?? []);
  editors.setAttribute("aria-busy", "false");
}

/** @param {View | Failure} answer */
function showView(answer) {
  outline = null;
  /** @type {(rows: Row[]) => HTMLElement} */
  const tied = (rows) => (outline = new Outline(rows, input)).element;
  if ("failure" in answer) {
    const sentence = answer.failure.replace(/^(?!naur)./, (first) => first.toUpperCase());
    view.replaceChildren(element("p", {}, [`${sentence}${sentence.endsWith("?") ? "" : "."}`]));
  } else {
    view.replaceChildren(...answer.blocks.map((block) => render(block, tied)));
  }
  view.setAttribute("aria-busy", "false");
  input.light(null);
  followCaret();
}

function askForView() {
  view.setAttribute("aria-busy", "true");
  void viewLane.ask(question(tabs.view), showView);
}

function switchView() {
  outline = null;
  view.replaceChildren(element("p", {}, ["Working…"]));
  askForView();
}

function refresh() {
  void statusLane.ask(question("status"), showStatus);
  askForView();
}

function followCaret() {
  if (document.activeElement === input.area) outline?.selectAt(input.area.selectionStart);
}

/** @returns {boolean} */
function differsFromFile() {
  return draft.grammar !== draft.base || Boolean(original().trouble);
}

function showSaving() {
  const { canSave, trouble } = original();
  saveButton.hidden = !canSave;
  saveButton.disabled = !differsFromFile();
  if (trouble) complain(trouble);
  else notice.textContent = differsFromFile() && canSave ? "The edits are not saved." : "";
}

function keepDraft() {
  showSaving();
  if (!keep(original().key, draft)) notice.textContent = "The browser cannot keep this work across a reload.";
}

/** @param {number} pause */
function refreshAfter(pause) {
  // What is on its way, and the ranges of what is shown, belong to the text before the edit.
  statusLane.cancel();
  viewLane.cancel();
  outline = null;
  for (const part of [editors, view]) part.setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(refresh, pause);
}

function edited() {
  const texts = { grammar: grammar.area.value, input: input.area.value, options: options.value };
  draft = { ...draft, ...texts, lineBreak: crlf.checked ? "\r\n" : "\n" };
  keepDraft();
  refreshAfter(PAUSE);
}

/**
 * @param {Draft} shown
 * @param {Draft} [before] A field that has its text from this keeps its caret and its undo history.
 */
function show(shown, before) {
  draft = shown;
  if (draft.grammar !== before?.grammar) grammar.load(draft.grammar);
  if (draft.input !== before?.input) input.load(draft.input);
  if (draft.options !== before?.options) options = renewed(options, draft.options);
  crlf.checked = draft.lineBreak !== "\n";
}

/** @param {Draft} opened */
function open(opened) {
  show(opened);
  keep(`menu of ${originals[0].key}`, { key: original().key });
  keepDraft();
  view.scrollTo(0, 0);
  refreshAfter(0);
}

/**
 * Tabs on one document share its draft, so that neither writes an old one over the other's edits.
 * @param {string} key
 */
function followOtherTab(key) {
  if (key === originals[0].key && originals[0].isFile) void fetchOriginals().then(adopt, complain);
  if (key !== original().key) return;
  show({ ...draft, ...recall(key) }, draft);
  showSaving();
  refreshAfter(PAUSE);
}

/** @param {Original[]} fetched */
function adopt(fetched) {
  originals = fetched;
}

async function revert() {
  // A file has no input of its own, so it keeps the one that was typed.
  const { isFile, title } = original();
  const isEdited = draft.grammar !== draft.base || (!isFile && draft.input !== original().input);
  if (isEdited && !confirm(`Discard your edits to "${title}"?`)) return;
  adopt(await fetchOriginals());
  const fresh = freshDraft(original());
  open(isFile ? { ...fresh, input: draft.input, lineBreak: draft.lineBreak } : fresh);
}

async function save() {
  const file = original();
  const { grammar: text, base } = draft;
  if (!file.canSave) return;
  if (!(await saveFile({ grammar: text, base, overwrite: false }))) {
    if (!confirm(`"${file.title}" has changed on the disk, or is gone. Write it anyway?`)) return;
    await saveFile({ grammar: text, base, overwrite: true });
  }
  Object.assign(file, { grammar: text, trouble: null });
  if (file.key !== original().key) return;
  draft.base = text;
  keepDraft();
  notice.textContent ||= `Saved ${file.title}.`;
}

/** @param {unknown} error */
function complain(error) {
  notice.textContent = `Error: ${reasonOf(error)}`;
}

/** @param {KeyboardEvent} event */
function press(event) {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || !original().canSave) return;
  event.preventDefault();
  save().catch(complain);
}

async function start() {
  originals = await fetchOriginals();
  const keptKey = recall(`menu of ${originals[0].key}`).key;
  menu.append(...originals.map(({ title, key }) => new Option(title, key, false, key === keptKey)));
  open(draftOf(original()));
  editors.addEventListener("input", edited);
  onKeptElsewhere(followOtherTab);
  // Browsers differ in which of these tells that the caret has moved.
  for (const type of ["selectionchange", "keyup", "click"]) input.on(type, followCaret);
  menu.addEventListener("change", () => open(draftOf(original())));
  find("#revert", HTMLElement).addEventListener("click", () => revert().catch(complain));
  saveButton.addEventListener("click", () => save().catch(complain));
  document.addEventListener("keydown", press);
}

start().catch(complain);
