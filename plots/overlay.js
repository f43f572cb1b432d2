// The layers that are only marks. They go straight onto JSROOT's frame, because a thousand short
// lines as ROOT objects would take longer to draw than all the rest.

import { colourOf } from "./dom.js";
import { isSeries } from "./ranges.js";
import { svgText, widthOf } from "./typeset.js";

const textSize = 11;
const tickLength = 8;

/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box In pixels. */

/**
 * Points along all that is drawn, in pixels.
 * @type {(frame: any, layers: Layer[]) => number[][]}
 */
function obstaclesOf(frame, layers) {
  const [width, height] = [frame.getFrameWidth(), frame.getFrameHeight()];
  /** @type {(from: number[], to: number[]) => number[][]} */
  const along = ([a, b], [c, d]) => {
    const steps = Math.min(300, Math.ceil(Math.hypot(c - a, d - b) / 4)) || 1;
    return Array.from({ length: steps }, (_, i) => [
      a + ((c - a) * i) / steps,
      b + ((d - b) * i) / steps,
    ]);
  };
  /** @type {(x: number, y: number) => number[]} */
  const pixel = (x, y) => [frame.grx(x), frame.gry(y)];
  return layers.flatMap((layer) => {
    if (layer.kind === "segments")
      return layer.segments.flatMap(([a, b, c, d]) => along(pixel(a, b), pixel(c, d)));
    if (layer.kind === "guide") {
      return layer.x != null
        ? along([frame.grx(layer.x), 0], [frame.grx(layer.x), height])
        : along([0, frame.gry(layer.y)], [width, frame.gry(layer.y)]);
    }
    if (!isSeries(layer)) return [];
    const all = layer.y.map((y, i) => pixel(layer.x[i], y));
    return layer.kind === "points" ? all : all.slice(1).flatMap((to, i) => along(all[i], to));
  });
}

/**
 * Writes texts that cover no other and stay in the frame. One that has no room is left out; zooming
 * in makes room for it.
 * @type {(frame: any, parent: Element, layers: Layer[]) => {at: (text: string, x: number, y: number) => void, clear: (text: string, places: number[][], mayTurn: boolean) => void}}
 */
function writer(frame, parent, layers) {
  const [width, height] = [frame.getFrameWidth(), frame.getFrameHeight()];
  /** @type {Box[]} */
  const taken = [];
  /** @type {number[][] | undefined} */
  let obstacles;
  /** @type {(box: Box, margin: number) => boolean} */
  const isFree = ({ x, y, halfWidth, halfHeight }, margin) =>
    x - halfWidth >= margin &&
    x + halfWidth <= width &&
    y - halfHeight >= 0 &&
    y + halfHeight <= height - margin &&
    taken.every(
      (other) =>
        Math.abs(x - other.x) >= halfWidth + other.halfWidth + 3 ||
        Math.abs(y - other.y) >= halfHeight + other.halfHeight + 2,
    );
  /** @type {(text: string, box: Box, turned: boolean) => void} */
  const write = (text, box, turned) => {
    taken.push(box);
    const transform = `translate(${box.x.toFixed(1)},${box.y.toFixed(1)})${turned ? " rotate(-90)" : ""}`;
    const halo = { stroke: colourOf("paper"), "stroke-width": 3, "stroke-linejoin": "round" };
    const ink = { fill: colourOf("ink"), "paint-order": "stroke", class: "mark-name" };
    svgText(
      parent,
      text,
      { size: textSize },
      { transform, y: 4, "text-anchor": "middle", ...halo, ...ink },
    );
  };
  return {
    at(text, x, y) {
      const box = { x, y, halfWidth: widthOf(text, textSize) / 2, halfHeight: 5 };
      if (isFree(box, 0)) write(text, box, false);
    },
    /** At the first of `places` with room to spare from the ticks and lines, or else the best. */
    clear(text, places, mayTurn) {
      const ample = 7;
      const lines = (obstacles ??= obstaclesOf(frame, layers).filter(([x, y]) => isFinite(x + y)));
      const half = widthOf(text, textSize) / 2;
      let best = { room: 0.5, act: () => {} };
      for (const turned of mayTurn ? [false, true] : [false]) {
        const [halfWidth, halfHeight] = turned ? [5, half] : [half, 5];
        for (const [x, y] of places) {
          const box = { x, y, halfWidth, halfHeight };
          if (best.room >= (turned ? ample / 2 : ample) || !isFree(box, tickLength + 1)) continue;
          let room = ample;
          for (const [a, b] of lines) {
            room = Math.min(
              room,
              Math.max(Math.abs(a - x) - halfWidth, Math.abs(b - y) - halfHeight),
            );
            if (room <= best.room) break;
          }
          if (room > best.room) best = { room, act: () => write(text, box, turned) };
        }
      }
      best.act();
    },
  };
}

/**
 * @param {any} frame JSROOT's frame painter.
 * @param {Layer[]} layers
 */
export function drawOverlay(frame, layers) {
  const group = frame.getFrameSvg().select(".main_layer").append("g");
  group.attr("pointer-events", "none").attr("fill", "none").attr("stroke-linecap", "round");
  const [width, height] = [frame.getFrameWidth(), frame.getFrameHeight()];
  /** @type {(x: number, y: number) => string} */
  const place = (x, y) => `${frame.grx(x).toFixed(1)},${frame.gry(y).toFixed(1)}`;
  /** @type {(path: string, colour: string | number, thickness: number) => any} */
  const stroke = (path, colour, thickness) =>
    group
      .append("path")
      .attr("d", path)
      .attr("stroke", colourOf(colour))
      .attr("stroke-width", thickness);
  const write = writer(frame, group.node(), layers);

  for (const layer of layers) {
    if (layer.kind === "segments") {
      const path = layer.segments.map(([a, b, c, d]) => `M${place(a, b)}L${place(c, d)}`).join("");
      if (layer.halo) stroke(path, "paper", 2.6).attr("opacity", 0.6);
      stroke(path, layer.colour, layer.halo ? 1 : 1.4);
    } else if (layer.kind === "names") {
      for (const { text, x, y, places } of layer.names) {
        const pixels = places?.map(([a, b]) => [frame.grx(a), frame.gry(b)]);
        if (pixels) write.clear(text, pixels, true);
        else write.at(text, frame.grx(x), frame.gry(y));
      }
    } else if (layer.kind === "guide") {
      const at = layer.x != null ? frame.grx(layer.x) : frame.gry(layer.y);
      if (!Number.isFinite(at)) continue;
      const path = layer.x != null ? `M${at},0V${height}` : `M0,${at}H${width}`;
      stroke(path, layer.colour, 1.2).attr("stroke-dasharray", layer.dashed ? "5 4" : null);
      if (!layer.text) continue;
      const aside = widthOf(layer.text, textSize) / 2 + 7.5;
      const heights = Array.from({ length: height / 6 }, (_, i) => height - 20 - 6 * i);
      const beside = [aside, -aside].flatMap((dx) => heights.map((y) => [at + dx, y]));
      write.clear(layer.text, beside, false);
    }
  }
}
