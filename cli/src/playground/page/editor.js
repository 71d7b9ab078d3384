// @ts-check
// A text area with line numbers, underlined problems and one lit range.

import { element, find, renewed } from "./dom.js";

/**
 * @import {Problem, Range} from "./server.js"
 * @typedef {{range: Range, style: string}} Mark
 */

export class Editor {
  /** @type {Mark[]} */
  #underlines = [];
  /** @type {Range | null} */
  #lit = null;
  #lineCount = 0;
  #section;
  #gutter;
  #backdrop;
  #problems;

  /** @param {string} section The selector of the editor's section. */
  constructor(section) {
    this.area = find(`${section} textarea`, HTMLTextAreaElement);
    this.#section = find(section, HTMLElement);
    this.#gutter = find(`${section} .gutter`, HTMLElement);
    this.#backdrop = find(`${section} .backdrop`, HTMLElement);
    this.#problems = find(`${section} .problems`, HTMLElement);
    this.on("scroll", () => this.#follow());
    this.on("input", () => this.#clearMarks());
  }

  /**
   * Listens to the text area, whichever that is at the time.
   * @param {string} type
   * @param {() => void} listener
   */
  on(type, listener) {
    this.#section.addEventListener(type, (event) => event.target === this.area && listener(), true);
  }

  /** @param {string} text */
  load(text) {
    this.area = renewed(this.area, text);
    this.#problems.replaceChildren();
    this.#clearMarks();
  }

  /** @param {Problem[]} problems */
  report(problems) {
    this.#underlines = problems.flatMap(({ range, severity }) =>
      range ? [{ range, style: severity }] : [],
    );
    this.#problems.replaceChildren(...problems.map((problem) => this.#entry(problem)));
    this.#paint();
  }

  /** @param {Range | null} range */
  light(range) {
    this.#lit = range;
    this.#paint();
  }

  /** Scrolls to the start of the lit range, unless that is in sight. */
  reveal() {
    const lit = this.#backdrop.querySelector(".lit");
    if (!(lit instanceof HTMLElement)) return;
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.area;
    const margin = 20;
    if (lit.offsetTop < scrollTop || lit.offsetTop > scrollTop + clientHeight - margin) {
      this.area.scrollTop = lit.offsetTop - clientHeight / 3;
    }
    if (lit.offsetLeft < scrollLeft || lit.offsetLeft > scrollLeft + clientWidth - margin) {
      this.area.scrollLeft = lit.offsetLeft - clientWidth / 3;
    }
  }

  /**
   * @param {Problem} problem
   * @returns {HTMLElement}
   */
  #entry({ severity, message, details, range }) {
    const line = range && this.area.value.slice(0, range[0]).split("\n").length;
    const label = element("b", {}, [line ? `${severity} in line ${line}: ` : `${severity}: `]);
    const entry = element("details", { class: severity }, [
      element("summary", {}, [label, message]),
      element("pre", {}, [details]),
    ]);
    entry.addEventListener("toggle", () => {
      this.light(entry.open ? range : null);
      this.reveal();
    });
    return entry;
  }

  #clearMarks() {
    const lines = this.area.value.split("\n");
    if (lines.length !== this.#lineCount) this.#gutter.textContent = lines.map((_, index) => index + 1).join("\n");
    this.#lineCount = lines.length;
    this.#underlines = [];
    this.light(null);
  }

  #paint() {
    const lit = this.#lit ? [{ range: this.#lit, style: "lit" }] : [];
    // Without the extra line break, an empty last line would have no height.
    this.#backdrop.replaceChildren(...marked(this.area.value, [...this.#underlines, ...lit]), "\n");
    this.#follow();
  }

  #follow() {
    this.#backdrop.scrollTo(this.area.scrollLeft, this.area.scrollTop);
    this.#gutter.scrollTop = this.area.scrollTop;
  }
}

/**
 * Cuts a text wherever a mark begins or ends, because marks may overlap.
 * @param {string} text
 * @param {Mark[]} marks
 * @returns {(HTMLElement | string)[]}
 */
function marked(text, marks) {
  const cuts = [...new Set([0, text.length, ...marks.flatMap((mark) => mark.range)])];
  cuts.sort((one, other) => one - other);
  return cuts.flatMap((from, index) => {
    const to = cuts[index + 1] ?? from;
    const piece = text.slice(from, to);
    // A mark on nothing, or on just a line break, would not be seen.
    const points = marks.filter(
      ({ range }) => range[0] === from && /^\n?$/.test(text.slice(...range)),
    );
    const covering = marks.filter(({ range }) => range[0] <= from && from < range[1]);
    const styles = covering.map((mark) => mark.style).join(" ");
    return [
      ...points.map((mark) => element("span", { class: mark.style })),
      styles ? element("span", { class: styles }, [piece]) : piece,
    ];
  });
}
