// @ts-check
// The menu of documents, the edits to the open one, and saving and reverting it.

import { find, renewed } from "./dom.js";
import { draftOf, freshDraft, keep, onKeptElsewhere, recall } from "./drafts.js";
import { fetchOriginals, reasonOf, saveFile } from "./server.js";

/**
 * @import {Draft} from "./drafts.js"
 * @import {Editor} from "./editor.js"
 * @import {Original, Texts} from "./server.js"
 * @typedef {{opened: () => void, edited: () => void}} Listener
 */

export class Documents {
  #grammar;
  #input;
  #listener;
  #options = find("#options", HTMLInputElement);
  #crlf = find("#crlf", HTMLInputElement);
  #menu = find("#documents", HTMLSelectElement);
  #saveButton = find("#save", HTMLButtonElement);
  #notice = find("#notice", HTMLElement);
  /** @type {Original[]} */
  #originals = [];
  #draft = freshDraft({ grammar: "", input: "", options: "" });
  #isSaving = false;

  /**
   * @param {Editor} grammar
   * @param {Editor} input
   * @param {Listener} listener
   */
  constructor(grammar, input, listener) {
    this.#grammar = grammar;
    this.#input = input;
    this.#listener = listener;
  }

  /** Opens the document that was last open, or else the first. */
  start() {
    this.#attempt(async () => {
      this.#originals = await fetchOriginals();
      const keptKey = recall(this.#menuKey).key;
      this.#menu.append(...this.#originals.map(({ title, key }) => new Option(title, key, false, key === keptKey)));
      this.#open(draftOf(this.#original));
      find("#editors", HTMLElement).addEventListener("input", () => this.#edit());
      onKeptElsewhere((key) => this.#followOtherTab(key));
      this.#menu.addEventListener("change", () => this.#attempt(() => this.#switch()));
      find("#revert", HTMLElement).addEventListener("click", () => this.#attempt(() => this.#revert()));
      this.#saveButton.addEventListener("click", () => this.#attempt(() => this.#save()));
      document.addEventListener("keydown", (event) => this.#press(event));
    });
  }

  /** @returns {Texts & {isFile: boolean}} The open document, as the command is to read it. */
  current() {
    const { grammar, input, options, lineBreak } = this.#draft;
    return { grammar, input: input.replaceAll("\n", lineBreak), options, isFile: this.#original.isFile };
  }

  /** @returns {Original} */
  get #original() {
    return this.#originals[this.#menu.selectedIndex];
  }

  /** @returns {string} */
  get #menuKey() {
    return `menu of ${this.#originals[0].key}`;
  }

  /** @param {() => Promise<void>} work */
  #attempt(work) {
    work().catch((error) => {
      this.#notice.textContent = `Error: ${reasonOf(error)}`;
    });
  }

  #showSaving() {
    const { canSave, trouble, warning } = this.#original;
    const differsFromFile = this.#draft.grammar !== this.#draft.base || Boolean(trouble);
    this.#saveButton.hidden = !canSave;
    this.#saveButton.disabled = !differsFromFile;
    if (trouble) this.#notice.textContent = `Error: ${trouble}`;
    else if (warning) this.#notice.textContent = `Warning: ${warning}`;
    else this.#notice.textContent = differsFromFile && canSave ? "The edits are not saved." : "";
  }

  #keepDraft() {
    this.#showSaving();
    if (keep(this.#original.key, this.#draft)) return;
    this.#notice.textContent = "The browser cannot keep this work across a reload.";
  }

  #edit() {
    const texts = { grammar: this.#grammar.area.value, input: this.#input.area.value, options: this.#options.value };
    this.#draft = { ...this.#draft, ...texts, lineBreak: this.#crlf.checked ? "\r\n" : "\n" };
    this.#keepDraft();
    this.#listener.edited();
  }

  /**
   * @param {Draft} draft
   * @param {Draft} [before] A field that has its text from this keeps its caret and its undo history.
   */
  #show(draft, before) {
    this.#draft = draft;
    if (draft.grammar !== before?.grammar) this.#grammar.load(draft.grammar);
    if (draft.input !== before?.input) this.#input.load(draft.input);
    if (draft.options !== before?.options) this.#options = renewed(this.#options, draft.options);
    this.#crlf.checked = draft.lineBreak !== "\n";
  }

  /**
   * @param {Draft} draft
   * @param {Draft} [before]
   */
  #open(draft, before) {
    this.#show(draft, before);
    keep(this.#menuKey, { key: this.#original.key });
    this.#keepDraft();
    this.#listener.opened();
  }

  async #switch() {
    this.#open(draftOf(this.#original));
    if (!this.#original.isFile) return;
    // The file may have changed while an example was open.
    this.#originals = await fetchOriginals();
    this.#open(draftOf(this.#original), this.#draft);
  }

  /**
   * Tabs on one document share its draft, so that neither writes an old one over the other's edits.
   * @param {string} key
   */
  #followOtherTab(key) {
    if (key === this.#originals[0].key && this.#originals[0].isFile) {
      this.#attempt(async () => {
        this.#originals = await fetchOriginals();
      });
    }
    if (key !== this.#original.key) return;
    this.#show({ ...this.#draft, ...recall(key) }, this.#draft);
    this.#showSaving();
    this.#listener.edited();
  }

  async #revert() {
    // A file has no input of its own, so it keeps the one that was typed.
    const { isFile, title, input: ownInput } = this.#original;
    const { grammar, base, options, baseOptions, input, lineBreak } = this.#draft;
    const isEdited = grammar !== base || options !== baseOptions || (!isFile && input !== ownInput);
    if (isEdited && !confirm(`Discard your edits to "${title}"?`)) return;
    this.#originals = await fetchOriginals();
    const fresh = freshDraft(this.#original);
    this.#open(isFile ? { ...fresh, input, lineBreak } : fresh);
  }

  async #save() {
    if (!this.#original.canSave || this.#isSaving) return;
    this.#isSaving = true;
    await this.#write(this.#original, this.#draft).finally(() => (this.#isSaving = false));
  }

  /**
   * @param {Original} file
   * @param {Draft} draft
   */
  async #write(file, { grammar, base }) {
    if (!(await saveFile({ grammar, base, overwrite: false }))) {
      if (!confirm(`"${file.title}" has changed on the disk, or is gone. Write it anyway?`)) return;
      await saveFile({ grammar, base, overwrite: true });
    }
    Object.assign(file, { grammar, trouble: null });
    if (file.key !== this.#original.key) return;
    this.#draft.base = grammar;
    this.#keepDraft();
    this.#notice.textContent ||= `Saved ${file.title}.`;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const isSave = event.key.toLowerCase() === "s" && (event.ctrlKey || event.metaKey) && !event.shiftKey;
    if (!isSave || !this.#original.canSave) return;
    event.preventDefault();
    this.#attempt(() => this.#save());
  }
}
