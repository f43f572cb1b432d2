// Layers that the dashboard and the reports both make from binned numbers.

import { className } from "./dom.js";

/** @param {number[]} edges */
export const centresOf = (edges) => edges.slice(1).map((high, i) => (edges[i] + high) / 2);

/** @param {number[]} values */
export const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

/** JSON has null for NaN, and arithmetic would take that for 0.
 * @param {(number | null)[]} values */
export const withGaps = (values) => values.map((value) => value ?? NaN);

/** @type {(edges: number[], y: number[], style: LayerStyle) => Series} */
export const steps = (edges, y, style) => ({
  kind: "steps",
  x: centresOf(edges),
  edges,
  y: withGaps(y),
  ...style,
});

/** @type {(edges: number[], y: number[], errors: number[], style: LayerStyle) => Series} */
export const binPoints = (edges, y, errors, style) => ({
  kind: "points",
  x: centresOf(edges),
  edges,
  y: withGaps(y),
  down: errors,
  up: errors,
  ...style,
});

/** @type {(edges: number[], counts: number[], style: LayerStyle, scale?: number) => Series} */
export const countPoints = (edges, counts, style, scale = 1) =>
  binPoints(
    edges,
    counts.map((count) => count * scale),
    counts.map((count) => Math.sqrt(count) * scale),
    style,
  );

/**
 * Counts over what is expected, where at least one event is.
 * @type {(edges: number[], counts: number[], expected: number[], style: LayerStyle) => Series}
 */
export const ratioPoints = (edges, counts, expected, style) =>
  binPoints(
    edges,
    counts.map((count, i) => (expected[i] >= 1 ? count / expected[i] : NaN)),
    counts.map((count, i) => Math.sqrt(Math.max(count, 1)) / expected[i]),
    style,
  );

/**
 * A pad for ratios: from 0.5 to 1.5, or from 0 to 2 if several points lie clearly beyond that.
 * @type {(points: Series, ...more: Layer[]) => Pad}
 */
export function ratioPad(points, ...more) {
  const beyond = points.y.filter((y, i) => Math.abs(y - 1) - 2 * (points.up?.[i] ?? 0) > 0.5);
  const reach = beyond.length > 2 ? 1.05 : 0.55;
  return {
    y: { title: "Ratio", from: 1 - reach, to: 1 + reach },
    layers: [points, ...more, { ...level(1), colour: "model" }],
  };
}

/** @type {(y: number) => Layer} */
export const level = (y) => ({ kind: "guide", y, colour: "faint", dashed: true });

/** @type {(x: number) => Layer} */
export const anchorLine = (x) => ({
  kind: "guide",
  x,
  text: "anchor",
  colour: "faint",
  dashed: true,
});

/** @type {(index: number, count: number) => number} */
export const classColour = (index, count) => index / Math.max(1, count - 1);

/**
 * The lines on which a plane has 1/3 and 1/30 of the highest bin of `scale`, by marching squares.
 * @type {(plane: Plane, style: LayerStyle, scale?: number[][]) => Layer}
 */
export function contours({ xEdges, yEdges, z }, style, scale = z) {
  const [x, y] = [centresOf(xEdges), centresOf(yEdges)];
  const highest = Math.max(...scale.map((column) => Math.max(...column)));
  const segments = [];
  for (const height of [3, 30].map((fall) => highest / fall)) {
    for (let i = 0; i + 1 < x.length; ++i) {
      for (let j = 0; j + 1 < y.length; ++j) {
        const corners = [0, 1, 3, 2].map((k) => [i + (k & 1), j + (k >> 1)]);
        const crossings = corners.flatMap(([a, b], k) => {
          const [c, d] = corners[(k + 1) % 4];
          if (z[a][b] < height === z[c][d] < height) return [];
          const way = (height - z[a][b]) / (z[c][d] - z[a][b]);
          return [x[a] + way * (x[c] - x[a]), y[b] + way * (y[d] - y[b])];
        });
        while (crossings.length > 0) segments.push(crossings.splice(0, 4));
      }
    }
  }
  return { kind: "segments", segments, ...style };
}

/**
 * @typedef {{segments: number[][], centres: (number | null)[][]}} Borders As `ClassBorders`.
 * @param {Borders} borders
 * @param {{from_percent: number, to_percent: number}[]} classes
 * @param {number[]} gains What the events are divided by before they are classified.
 * @returns {Layer[]}
 */
export function borderLayers(borders, classes, gains = [1, 1]) {
  const segments = borders.segments.map((ends) => ends.map((value, k) => value * gains[k % 2]));
  const names = borders.centres.map(withGaps).map(([x, y], k) => ({
    x: x * gains[0],
    y: y * gains[1],
    text: className(classes[k]).replace("%", ""),
  }));
  return [
    { kind: "segments", segments, label: "Classes (%)", colour: "ink", halo: true },
    { kind: "names", names, colour: "ink" },
  ];
}

/**
 * The borders of classes of one observable.
 * @type {(borders: Borders, gain?: number) => Layer[]}
 */
export const cutLayers = (borders, gain = 1) =>
  borders.segments.map(([x], k) => ({
    kind: "guide",
    x: x * gain,
    colour: "faint",
    label: k === 0 ? "Class borders" : undefined,
  }));
