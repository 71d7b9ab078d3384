// @ts-check
// A trace to step through.

import { element } from "./dom.js";

/**
 * @param {string} heading
 * @param {string[]} steps
 * @returns {HTMLElement}
 */
export function stepper(heading, steps) {
  const lines = steps.map((step) => line(step, heading !== ""));
  const last = lines.length - 1;
  const back = element("button", { type: "button" }, ["Back"]);
  const next = element("button", { type: "button" }, ["Next"]);
  const slider = element("input", { type: "range", max: String(last), "aria-label": "Step" });
  const counter = element("output");
  let current = 0;

  /** @param {number} step */
  function goTo(step) {
    lines[current]?.removeAttribute("aria-current");
    current = Math.max(0, Math.min(step, last));
    lines[current]?.setAttribute("aria-current", "step");
    lines[current]?.scrollIntoView({ block: "nearest" });
    slider.value = String(current);
    counter.textContent = `step ${current + 1} of ${lines.length}`;
  }

  back.addEventListener("click", () => goTo(current - 1));
  next.addEventListener("click", () => goTo(current + 1));
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  lines.forEach((shown, step) => shown.addEventListener("click", () => goTo(step)));
  goTo(0);
  return element("div", { class: "steps" }, [
    element("div", { class: "controls" }, [back, next, slider, counter]),
    element("div", { class: "heading" }, [line(heading, true)]),
    ...lines,
  ]);
}

/**
 * A parser's step has a stack, an input and an action. Each wraps alone, so all stay in sight.
 * @param {string} text
 * @param {boolean} hasColumns
 * @returns {HTMLElement}
 */
function line(text, hasColumns) {
  const cells = text.split(/ {2,}/);
  if (!hasColumns || cells.length !== 3) return element("pre", {}, [text]);
  return element("pre", { class: "columns" }, cells.map((cell) => element("span", {}, [cell])));
}
