// @ts-check
// Showing the blocks that a view is made of.

import { element } from "./dom.js";
import { stepper } from "./stepper.js";

/** @import {Block, Row} from "./server.js" */

/**
 * @param {Block} block
 * @param {(rows: Row[]) => HTMLElement} outline Makes an outline that is tied to the input.
 * @returns {HTMLElement}
 */
export function render(block, outline) {
  switch (block.kind) {
    case "heading":
      return element("h2", {}, [block.text]);
    case "note":
      return element("p", {}, [block.text]);
    case "code":
      return element("pre", {}, [block.text]);
    case "table":
      return element("table", {}, block.rows.map(tableRow));
    case "pictures":
      return element("div", { class: "pictures" }, block.pictures.map(picture));
    case "outline":
      return outline(block.rows);
    case "steps":
      return stepper(block.heading, block.steps);
  }
}

/**
 * @param {string[]} cells
 * @returns {HTMLElement}
 */
function tableRow([heading, ...cells]) {
  return element("tr", {}, [
    element("th", { scope: "row" }, [heading]),
    ...cells.map((cell) => element("td", {}, [cell])),
  ]);
}

/**
 * As an image, an SVG can neither run a script nor touch the page.
 * @param {[description: string, svg: string]} picture
 * @returns {HTMLElement}
 */
function picture([description, svg]) {
  const src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  const image = element("img", { src, alt: description, loading: "lazy" });
  const title = "Switch between a readable size and the whole picture";
  const button = element("button", { type: "button", title }, [image]);
  // With the size known beforehand, nothing moves when the image loads.
  const root = svg.slice(0, svg.indexOf(">", svg.indexOf("<svg")));
  const [width, height] = [/ width="([\d.]+)/, / height="([\d.]+)/].map((it) => Number(it.exec(root)?.[1]));
  Object.assign(image, { width, height });
  button.style.setProperty("--width", `${width}px`);
  // The choice is kept on the view, so that it outlasts an edit.
  button.addEventListener("click", () => button.closest("#view")?.classList.toggle("overview"));
  return button;
}
