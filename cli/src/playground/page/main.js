// @ts-check
// Ties the editors, the menu of documents and the views together.

import { render } from "./blocks.js";
import { element, find } from "./dom.js";
import { draftOf, freshDraft, keep, recall } from "./drafts.js";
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
const options = find("#options", HTMLInputElement);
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
  const { grammar, input, options } = draft;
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

function keepDraft() {
  const isKept = keep(original().key, draft);
  const isEdited = draft.grammar !== draft.base;
  saveButton.disabled = !isEdited;
  if (!isKept) notice.textContent = "The browser cannot keep this work across a reload.";
  else notice.textContent = isEdited && original().canSave ? "The edits are not saved." : "";
}

function edited() {
  draft = { ...draft, grammar: grammar.area.value, input: input.area.value, options: options.value };
  keepDraft();
  // What is on its way, and the ranges of what is shown, belong to the text before the edit.
  statusLane.cancel();
  viewLane.cancel();
  outline = null;
  view.setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE);
}

/** @param {Draft} opened */
function open(opened) {
  draft = opened;
  grammar.load(draft.grammar);
  input.load(draft.input);
  options.value = draft.options;
  saveButton.hidden = !original().canSave;
  keep(`menu of ${originals[0].key}`, { key: original().key });
  keepDraft();
  refresh();
}

async function revert() {
  const isEdited = draft.grammar !== draft.base;
  if (isEdited && !confirm(`Discard your edits to "${original().title}"?`)) return;
  originals = await fetchOriginals();
  const fresh = freshDraft(original());
  open(original().isFile ? { ...fresh, input: draft.input } : fresh);
}

async function save() {
  const file = original();
  const { grammar: text, base } = draft;
  if (!file.canSave || text === base) return;
  if (!(await saveFile({ grammar: text, base, overwrite: false }))) {
    if (!confirm(`"${file.title}" has changed on the disk. Overwrite it?`)) return;
    await saveFile({ grammar: text, base, overwrite: true });
  }
  file.grammar = text;
  if (file !== original()) return;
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
  for (const field of [grammar.area, input.area, options]) field.addEventListener("input", edited);
  // Browsers differ in which of these tells that the caret has moved.
  for (const type of ["selectionchange", "keyup", "click"]) {
    input.area.addEventListener(type, followCaret);
  }
  menu.addEventListener("change", () => open(draftOf(original())));
  find("#revert", HTMLElement).addEventListener("click", () => revert().catch(complain));
  saveButton.addEventListener("click", () => save().catch(complain));
  document.addEventListener("keydown", press);
}

start().catch(complain);
