// A figure as a file.

import { axisName, colourOf, element } from "./dom.js";
import { isSeries } from "./ranges.js";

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
 * The card as it stands, at twice its size, with `stamp` below.
 * @type {(card: HTMLElement, stamp: string) => Promise<Blob | null>}
 */
export async function pngOf(card, stamp) {
  const origin = card.getBoundingClientRect();
  const placed = (/** @type {Element} */ part) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    return { x: x - origin.x, y: y - origin.y, width, height };
  };
  const pads = placed(card.querySelector(".pads") ?? card);
  const bottom = pads.y + pads.height;
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [2 * origin.width, 2 * (bottom + 22)];
  const pen = canvas.getContext("2d");
  if (!pen) return null;
  pen.scale(2, 2);
  pen.fillStyle = colourOf("paper");
  pen.fillRect(0, 0, origin.width, bottom + 22);
  pen.textBaseline = "middle";
  for (const part of card.querySelectorAll("h3, .legend span")) {
    const [style, { x, y, height }] = [getComputedStyle(part), placed(part)];
    pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    pen.fillStyle = style.color;
    pen.fillText(part.textContent ?? "", x, y + height / 2);
  }
  pen.font = "11px sans-serif";
  pen.fillStyle = colourOf("muted");
  pen.fillText(stamp, 10, bottom + 10, origin.width - 20);

  // All are copied before the first wait, during which an update may replace them.
  const drawings = [...card.querySelectorAll(".pad svg.root_canvas")].map((svg) => {
    const { width, height } = placed(svg);
    const copy = /** @type {Element} */ (svg.cloneNode(true));
    copy.removeAttribute("style");
    copy.setAttribute("width", String(width));
    copy.setAttribute("height", String(height));
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
    return { image, ...placed(svg) };
  });
  for (const { image, x, y, width, height } of drawings) {
    await image.decode();
    pen.drawImage(image, x, y, width, height);
  }
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** @type {(blob: Blob | null, name: string) => void} */
export function save(blob, name) {
  if (!blob) return;
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
