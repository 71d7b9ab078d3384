// @ts-check
// Asks the command about the open document, and shows its answers.

import { render } from "./blocks.js";
import { Documents } from "./documents.js";
import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { Outline } from "./outline.js";
import { Lane } from "./server.js";
import { Tabs } from "./tabs.js";

/** @import {Failure, Question, Row, Status, View} from "./server.js" */

/** How long typing must pause before the server is asked, in milliseconds. */
const PAUSE = 120;

const grammar = new Editor("#grammar-editor");
const input = new Editor("#input-editor");
const editors = find("#editors", HTMLElement);
const view = find("#view", HTMLElement);
const tabs = new Tabs(switchView);
const documents = new Documents(grammar, input, {
  opened() {
    view.scrollTo(0, 0);
    refreshAfter(0);
  },
  edited: () => refreshAfter(PAUSE),
});

/** @type {Lane<Status>} */
const statusLane = new Lane();
/** @type {Lane<View>} */
const viewLane = new Lane();

/** @type {Outline | null} */
let outline = null;
let timer = 0;

/**
 * @param {string} name
 * @returns {Question}
 */
function question(name) {
  return { ...documents.current(), view: name, choice: tabs.choice };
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

/** @param {number} pause */
function refreshAfter(pause) {
  // What is on its way, and the ranges of what is shown, belong to the text before the edit.
  statusLane.cancel();
  viewLane.cancel();
  outline?.detach();
  outline = null;
  for (const part of [editors, view]) part.setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(refresh, pause);
}

// Browsers differ in which of these tells that the caret has moved.
for (const type of ["selectionchange", "keyup", "click"]) input.on(type, followCaret);
documents.start();
