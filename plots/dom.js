// Making elements. Every string becomes a text node, so no name can ever be markup.

import { typeset } from "./typeset.js";

/** @typedef {Node | string} Content */

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {Content[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {string[]} headings One that starts with ">" is of a column of numbers.
 * @param {Content[][]} rows
 */
export function table(headings, rows) {
  /** @type {(tag: string, cells: Content[]) => HTMLElement} */
  const row = (tag, cells) =>
    element(
      "tr",
      {},
      ...cells.map((cell, i) =>
        element(tag, headings[i].startsWith(">") ? { class: "number" } : {}, cell),
      ),
    );
  const names = headings.map((heading) => typeset(heading.replace(/^>/, "")));
  const body = element("tbody", {}, ...rows.map((cells) => row("td", cells)));
  const head = element("thead", {}, row("th", names));
  return element("div", { class: "scrolls" }, element("table", {}, head, body));
}

/** @type {(value: number | null | undefined, decimals: number) => string} */
export const fixed = (value, decimals) =>
  value != null && Number.isFinite(value) ? value.toFixed(decimals).replace("-", "−") : "–";

/** @param {number} count */
export const whole = (count) => Math.round(count).toLocaleString("en-US");

/** @param {number} value */
export const brief = (value) => String(Number(value.toPrecision(4)));

/**
 * A value to the place of its error's second digit, or of its first if that is 3 or more.
 * @type {(value: number | null | undefined, error: number | null | undefined) => string}
 */
export function withError(value, error) {
  if (value == null || !Number.isFinite(value)) return "–";
  if (!error || !Number.isFinite(error)) return brief(value);
  const decimals = Math.min(12, Math.max(0, -Math.floor(Math.log10(error / 3))));
  return `${fixed(value, decimals)} ± ${fixed(error, decimals)}`;
}

/** @param {{from_percent: number, to_percent: number}} range */
export const className = (range) => `${brief(range.from_percent)}–${brief(range.to_percent)}%`;

/** @param {PlotAxis} axis */
export const axisName = (axis) => (axis.unit ? `${axis.title} (${axis.unit})` : axis.title);

/** @param {string | number} name As `LayerStyle.colour`. The result is #rrggbb. */
export function colourOf(name) {
  const style = getComputedStyle(document.documentElement);
  if (typeof name === "string") return style.getPropertyValue(`--${name}`).trim();
  const scale = style.getPropertyValue("--classes").trim().split(/\s+/);
  return scale[Math.round(name * (scale.length - 1))];
}
