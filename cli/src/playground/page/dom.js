// @ts-check
// Making and finding elements. A string only ever becomes a text node, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, children = []) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) made.append(child);
  return made;
}

/**
 * @template {Element} Found
 * @param {string} selector
 * @param {new () => Found} type
 * @returns {Found}
 */
export function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * Puts a fresh copy with this text in the place of a field. Only setting its value would leave the
 * browser's undo history, which would then mix the old text into the new.
 * @template {HTMLInputElement | HTMLTextAreaElement} Field
 * @param {Field} field
 * @param {string} text
 * @returns {Field}
 */
export function renewed(field, text) {
  const copy = /** @type {Field} */ (field.cloneNode());
  const hasFocus = document.activeElement === field;
  copy.value = text;
  copy.setSelectionRange(0, 0);
  field.replaceWith(copy);
  if (hasFocus) copy.focus();
  return copy;
}
