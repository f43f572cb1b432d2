// What the report's figures share.

import { sumOf, withGaps } from "../../plots/layers.js";

export const fitted = { label: "Fit", colour: "model" };
export const truth = { label: "Truth", colour: "ink" };
export const centralityAxis = { title: "Centrality", unit: "%", from: 0, to: 100 };
export const bAxis = { title: "Impact parameter b", unit: "fm", from: 0 };
export const eventsAxis = { title: "Events per bin", from: 0 };

/** @param {StoredCalibration} calibration */
export function axesOf({ observables: { n_hits, e_sp } }) {
  return {
    hits: { title: n_hits.title, unit: n_hits.unit || "count" },
    energy: e_sp && { title: e_sp.title, unit: e_sp.unit || "a.u." },
  };
}

/** Of `count` in one of `bins`, whose events may have weights.
 * @type {(bins: Binned, bin: number, count: number) => number} */
export const varianceOf = (bins, bin, count) => count * (bins.variances_per_count?.[bin] ?? 1);

/** @param {PercentRange[]} ranges */
export const middles = (ranges) => ranges.map((r) => (r.from_percent + r.to_percent) / 2);

/** @type {(x: number[], y: number[], style: LayerStyle) => Series} */
export const line = (x, y, style) => ({ kind: "line", x, y: withGaps(y), ...style });

/** @type {(x: number[], y: number[], errors: number[], style: LayerStyle & {open?: boolean}) => Series} */
export const points = (x, y, errors, style) => ({
  kind: "points",
  x,
  y: withGaps(y),
  down: errors,
  up: errors,
  ...style,
});

/** @type {(bins: Binned, values: number[]) => Plane} */
export function planeOf({ n_edges, e_edges }, values) {
  const rows = e_edges.length - 1;
  const z = n_edges.slice(1).map((_, i) => values.slice(i * rows, (i + 1) * rows));
  return { xEdges: n_edges, yEdges: e_edges, z };
}

/** @type {(z: number[][]) => number[]} */
export const rowSums = (z) => z[0].map((_, j) => sumOf(z.map((column) => column[j])));

/** A central, a mid-central and a peripheral one of `ranges`.
 * @type {(ranges: PercentRange[]) => number[]} */
export const threeOf = (ranges) => [
  ...new Set([5, 25, 75].map((percent) => ranges.findIndex((r) => r.to_percent > percent))),
];
