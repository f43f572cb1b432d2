// The layers that are only marks. They go straight onto JSROOT's frame, because a thousand short
// lines as ROOT objects would take longer to draw than all the rest.

import { colourOf } from "./dom.js";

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

  /** @type {DOMRect[]} */
  const taken = [];
  /** Leaves out a text that would cover another, or leave the frame. Zooming in makes room for it.
   * @type {(text: string, x: number, y: number, anchor: string) => void} */
  const write = (text, x, y, anchor) => {
    if (!Number.isFinite(x + y)) return;
    const made = group.append("text").text(text).attr("x", x).attr("y", y);
    made.attr("text-anchor", anchor).attr("dy", "0.35em").attr("font-size", 11);
    made.attr("font-family", "Arial, sans-serif").attr("paint-order", "stroke");
    made.attr("fill", colourOf("ink")).attr("stroke", colourOf("paper")).attr("stroke-width", 3);
    made.attr("stroke-linejoin", "round");
    const box = made.node().getBBox();
    const covers = (/** @type {DOMRect} */ other) =>
      box.x < other.x + other.width + 3 &&
      other.x < box.x + box.width + 3 &&
      Math.abs(box.y - other.y) < box.height;
    if (box.x < 0 || box.x + box.width > width || taken.some(covers)) made.remove();
    else taken.push(box);
  };

  for (const layer of layers) {
    if (layer.kind === "segments") {
      const path = layer.segments.map(([a, b, c, d]) => `M${place(a, b)}L${place(c, d)}`).join("");
      if (layer.halo) stroke(path, "paper", 2.6).attr("opacity", 0.6);
      stroke(path, layer.colour, layer.halo ? 1 : 1.4);
    } else if (layer.kind === "names") {
      for (const { text, x, y } of layer.names) write(text, frame.grx(x), frame.gry(y), "middle");
    } else if (layer.kind === "guide") {
      const at = layer.x != null ? frame.grx(layer.x) : frame.gry(layer.y);
      if (!Number.isFinite(at)) continue;
      const path = layer.x != null ? `M${at},0V${height}` : `M0,${at}H${width}`;
      stroke(path, layer.colour, 1.2).attr("stroke-dasharray", layer.dashed ? "5 4" : null);
      if (layer.text) write(layer.text, at + 4, height - 16, "start");
    }
  }
}
