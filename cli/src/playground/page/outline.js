// @ts-check
// A tree or a list of tokens, whose rows and the input's text light each other up.

import { element } from "./dom.js";

/**
 * @import {Editor} from "./editor.js"
 * @import {Row} from "./server.js"
 */

/** Deeper rows are indented no further, so that they stay in sight. */
const MAX_INDENT = 40;

export class Outline {
  #rows;
  #items;
  /** @type {Editor | null} */
  #input;
  #selected = -1;

  /**
   * @param {Row[]} rows In the order of the text, each before its children.
   * @param {Editor} input
   */
  constructor(rows, input) {
    this.#rows = rows;
    this.#input = input;
    this.#items = rows.map((row, index) => this.#item(row, index));
    const style = rows.some((row) => row.kind === "rule") ? "outline" : "outline flat";
    const attributes = { class: style, role: "tree", tabindex: "0", "aria-label": "The input" };
    this.element = element("div", attributes, this.#items);
    this.element.addEventListener("keydown", (event) => this.#press(event));
    this.element.addEventListener("focus", () => {
      if (this.#selected < 0 && this.element.matches(":focus-visible")) this.#pick(0);
    });
    this.element.addEventListener("mouseleave", () => {
      this.#input?.light(rows[this.#selected]?.range ?? null);
    });
  }

  /** Stops lighting the input, because the rows belong to an earlier text. */
  detach() {
    this.#input = null;
  }

  /**
   * Selects the deepest row in sight that has the character at an offset, or else ends there.
   * @param {number} offset
   */
  selectAt(offset) {
    /** @type {(at: number) => number} */
    const around = (at) =>
      this.#rows.findLastIndex(
        ({ range }, index) => range[0] <= at && at < range[1] && !this.#items[index].hidden,
      );
    const index = around(offset) < 0 ? around(offset - 1) : around(offset);
    this.#select(index);
  }

  /**
   * @param {Row} row
   * @param {number} index
   * @returns {HTMLElement}
   */
  #item({ depth, kind, name, text, range }, index) {
    const fold = element("span", { class: "fold" });
    const item = element(
      "div",
      { id: `row-${index}`, class: kind, role: "treeitem", "aria-level": String(depth + 1) },
      [fold, element("span", { class: "name" }, [name]), element("span", { class: "text" }, [text])],
    );
    item.style.setProperty("--depth", String(Math.min(depth, MAX_INDENT)));
    if (this.#rows[index + 1]?.depth > depth) item.setAttribute("aria-expanded", "true");
    fold.addEventListener("click", () => this.#toggle(index));
    item.addEventListener("click", () => this.#pick(index));
    item.addEventListener("mouseenter", () => this.#input?.light(range));
    return item;
  }

  /** @param {number} index A row, or -1 for none. */
  #select(index) {
    this.#items[this.#selected]?.removeAttribute("aria-selected");
    this.#selected = index;
    const item = this.#items[index];
    item?.setAttribute("aria-selected", "true");
    item?.firstElementChild?.scrollIntoView({ block: "nearest" });
    this.element.setAttribute("aria-activedescendant", item?.id ?? "");
    this.#input?.light(this.#rows[index]?.range ?? null);
  }

  /** @param {number} index A row, or -1 to stay where the selection is. */
  #pick(index) {
    if (index < 0) return;
    this.#select(index);
    this.#input?.reveal();
  }

  /** @param {number} index */
  #toggle(index) {
    const state = this.#items[index].getAttribute("aria-expanded");
    if (state === null) return;
    this.#items[index].setAttribute("aria-expanded", String(state === "false"));
    let foldedDepth = Infinity;
    this.#rows.forEach(({ depth }, at) => {
      const item = this.#items[at];
      item.hidden = depth > foldedDepth;
      if (item.hidden) return;
      foldedDepth = item.getAttribute("aria-expanded") === "false" ? depth : Infinity;
    });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const items = this.#items;
    const here = Math.max(this.#selected, 0);
    const state = items[here].getAttribute("aria-expanded");
    const next = () => this.#pick(items.findIndex((item, at) => at > here && !item.hidden));
    const parent = () =>
      this.#rows.findLastIndex(({ depth }, at) => at < here && depth < this.#rows[here].depth);
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowDown: next,
      ArrowUp: () => this.#pick(items.findLastIndex((item, at) => at < here && !item.hidden)),
      ArrowRight: () => (state === "false" ? this.#toggle(here) : next()),
      ArrowLeft: () => (state === "true" ? this.#toggle(here) : this.#pick(parent())),
      Home: () => this.#pick(0),
      End: () => this.#pick(items.findLastIndex((item) => !item.hidden)),
    };
    const action = actions[event.key];
    if (!action || event.altKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}
