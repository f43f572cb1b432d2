// A figure as a file.

import { axisName, colourOf, element } from "./dom.js";
import { isSeries } from "./ranges.js";
import { svgElement, svgText } from "./typeset.js";

/** A spreadsheet would run a text that starts like a formula, so that gets a `'`.
 * @param {string | number | undefined} value */
function csvField(value) {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  return `"${value.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
}

/** Every named layer in full, whatever the zoom.
 * @param {Figure} figure */
export function csvOf(figure) {
  const x = figure.x.time ? "Time (s since 1970)" : axisName(figure.x);
  const [first] = figure.layers;
  /** @type {(string | number | undefined)[][]} */
  let rows;
  if (first?.kind === "cells") {
    const { xEdges, yEdges, z } = first;
    const y = axisName(figure.y);
    rows = [
      [`${x} from`, `${x} to`, `${y} from`, `${y} to`, figure.z && axisName(figure.z)],
      ...z.flatMap((column, i) =>
        column.map((value, j) => [xEdges[i], xEdges[i + 1], yEdges[j], yEdges[j + 1], value]),
      ),
    ];
  } else {
    rows = [["series", "quantity", x, "from", "to", "value", "error_down", "error_up"]];
    for (const pad of figure.ratio ? [figure, figure.ratio] : [figure]) {
      for (const { label, x, edges, y, down, up } of pad.layers.filter(isSeries)) {
        if (!label) continue;
        y.forEach((value, i) => {
          const errors = Number.isFinite(value) ? [down?.[i], up?.[i]] : [NaN, NaN];
          rows.push([label, axisName(pad.y), x[i], edges?.[i], edges?.[i + 1], value, ...errors]);
        });
      }
    }
  }
  const text = rows.map((row) => row.map(csvField).join(",") + "\n").join("");
  return new Blob([text], { type: "text/csv" });
}

/**
 * The card as it stands, with `stamp` below, as one drawing that needs no style sheet.
 * @type {(card: HTMLElement, stamp: string) => {text: string, width: number, height: number}}
 */
function drawingOf(card, stamp) {
  const origin = card.getBoundingClientRect();
  const placed = (/** @type {Element} */ part) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    return { x: x - origin.x, y: y - origin.y, width, height };
  };
  const pads = placed(card.querySelector(".pads") ?? card);
  const [width, height] = [Math.ceil(origin.width), Math.ceil(pads.y + pads.height + 22)];
  const whole = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  svgElement("rect", { width, height, fill: colourOf("paper") }, whole);
  for (const part of card.querySelectorAll("h3, .legend span")) {
    const [style, { x, y, height }] = [getComputedStyle(part), placed(part)];
    const size = parseFloat(style.fontSize);
    const text = part.getAttribute("title") ?? part.textContent ?? "";
    const font = { size, weight: style.fontWeight, room: width - x - 4 };
    svgText(whole, text, font, { x, y: y + height / 2 + 0.35 * size, fill: style.color });
  }
  const footer = { x: 10, y: height - 8, fill: colourOf("muted") };
  svgText(whole, stamp, { size: 10, room: width - 20 }, footer);
  for (const pad of card.querySelectorAll(".pad:not([hidden]) svg.root_canvas")) {
    const copy = /** @type {Element} */ (pad.cloneNode(true));
    copy.removeAttribute("style");
    for (const [name, value] of Object.entries(placed(pad))) copy.setAttribute(name, String(value));
    whole.append(copy);
  }
  // Not all programs that read SVG know paint-order, so each name is written again over its halo.
  for (const name of whole.querySelectorAll(".mark-name")) {
    const over = /** @type {Element} */ (name.cloneNode(true));
    over.removeAttribute("stroke");
    name.after(over);
  }
  return { text: new XMLSerializer().serializeToString(whole), width, height };
}

/** @type {(card: HTMLElement, stamp: string) => Blob} */
export const svgOf = (card, stamp) =>
  new Blob([drawingOf(card, stamp).text], { type: "image/svg+xml" });

/**
 * The same, at twice its size.
 * @type {(card: HTMLElement, stamp: string) => Promise<Blob | null>}
 */
export async function pngOf(card, stamp) {
  const { text, width, height } = drawingOf(card, stamp);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [2 * width, 2 * height];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** @type {(blob: Blob | null, name: string) => void} */
export function save(blob, name) {
  if (!blob) return;
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
