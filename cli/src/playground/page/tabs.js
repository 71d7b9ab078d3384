// @ts-check
// The tabs that pick a view, and the menu of that view's variants.

import { element, find } from "./dom.js";
import { keep, recall } from "./drafts.js";

/** @type {{name: string, title: string, choices?: Record<string, string>}[]} */
const VIEWS = [
  {
    name: "tree",
    title: "Tree",
    choices: { outline: "an outline", picture: "a picture", forest: "all trees in one picture" },
  },
  { name: "tokens", title: "Tokens" },
  { name: "class", title: "Class" },
  { name: "conflicts", title: "Conflicts" },
  { name: "diagrams", title: "Diagrams" },
  {
    name: "automata",
    title: "Automata",
    choices: {
      auto: "the automaton that suits the grammar",
      own: "the finite or pushdown automaton",
      dfa: "the minimal DFA",
      lexer: "the DFA of the tokens",
      lr: "the LR automaton",
    },
  },
  {
    name: "forms",
    title: "Normal forms",
    choices: {
      cnf: "Chomsky normal form",
      gnf: "Greibach normal form",
      reduced: "reduced",
      "non-recursive-start": "a start rule that is not recursive",
      "epsilon-free": "without ε",
      "unit-free": "without unit productions",
      productive: "productive",
      "no-left-recursion": "without left recursion",
      "left-factored": "left-factored",
      regular: "regular",
      linear: "linear",
      kuroda: "Kuroda normal form",
      revesz: "Révész normal form",
    },
  },
  {
    name: "trace",
    title: "Trace",
    choices: { own: "its own machine", lr: "an LR parser", earley: "Earley's sets", cyk: "CYK" },
  },
  { name: "rust", title: "Rust" },
];

export class Tabs {
  view = "";
  #menu = find("#choice", HTMLSelectElement);
  #buttons;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#buttons = VIEWS.map(({ name, title }, index) => {
      const attributes = { id: `tab-${name}`, type: "button", role: "tab", "aria-controls": "view" };
      const button = element("button", attributes, [title]);
      button.addEventListener("click", () => this.pick(index));
      button.addEventListener("keydown", (event) => this.#press(event, index));
      return button;
    });
    find("#tabs", HTMLElement).append(...this.#buttons);
    this.#menu.addEventListener("change", () => this.#changed());
    const keptIndex = VIEWS.findIndex(({ name }) => name === recall("tabs").view);
    this.#show(Math.max(keptIndex, 0));
  }

  /** @returns {string} */
  get choice() {
    return this.#menu.value;
  }

  /** @param {number} index */
  pick(index) {
    this.#show(index);
    this.#changed();
  }

  #changed() {
    keep("tabs", { ...recall("tabs"), view: this.view, [this.view]: this.choice });
    this.#onChange();
  }

  /** @param {number} index */
  #show(index) {
    const { name, choices = {} } = VIEWS[index];
    this.view = name;
    this.#buttons.forEach((button, at) => {
      button.setAttribute("aria-selected", String(at === index));
      button.tabIndex = at === index ? 0 : -1;
    });
    const kept = recall("tabs")[name];
    const entries = Object.entries(choices);
    this.#menu.replaceChildren(
      ...entries.map(([value, title]) => new Option(title, value, false, value === kept)),
    );
    find("#choice-bar", HTMLElement).hidden = entries.length === 0;
    find("#view", HTMLElement).setAttribute("aria-labelledby", `tab-${name}`);
  }

  /**
   * @param {KeyboardEvent} event
   * @param {number} index
   */
  #press(event, index) {
    /** @type {Record<string, number | undefined>} */
    const targets = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 };
    const target = targets[event.key];
    if (target === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const wrapped = (target + VIEWS.length) % VIEWS.length;
    this.#buttons[wrapped].focus();
    this.pick(wrapped);
  }
}
