// What the selection removed, and each gain before and after its correction.

import { fixed } from "../../plots/dom.js";
import { level, steps, sumOf } from "../../plots/layers.js";
import { axesOf, eventsAxis, fitted, line, points } from "./common.js";

/** @type {(calibration: StoredCalibration) => [GainName, string][]} */
function gainsOf(calibration) {
  const { hits, energy } = axesOf(calibration);
  return energy
    ? [
        ["gain_n", hits.title],
        ["gain_e", energy.title],
      ]
    : [["gain_n", hits.title]];
}

/** @type {(part: ReportPart) => Figure[]} */
function removedFigures({ calibration, validation: { projections } }) {
  const { removed, where, selected_share: share } = calibration.corrections ?? {};
  if (!removed) return [];
  const { hits, energy } = axesOf(calibration);
  const rows = Math.max(1, removed.e_edges.length - 1);
  const z = removed.n_edges.slice(1).map((_, i) => removed.counts.slice(i * rows, (i + 1) * rows));
  const { edges, observed } = projections.hits;
  const caption = `${where} keeps ${fixed(100 * (share ?? 1), 1)}% of the events. The removed ones are not corrected.`;
  // The two may be in different bins, so both are per unit of hits.
  /** @type {(at: number[], counts: number[]) => number[]} */
  const density = (at, counts) => counts.map((count, i) => count / (at[i + 1] - at[i]));
  /** @type {Figure} */
  const alongHits = {
    ...{ id: "removed", title: "What the selection removed", x: hits, log: true, caption },
    y: { ...eventsAxis, title: "Events per unit" },
    layers: [
      steps(edges, density(edges, observed), { label: "Kept", colour: "ink" }),
      steps(removed.n_edges, density(removed.n_edges, z.map(sumOf)), {
        label: "Removed",
        colour: "other",
      }),
    ],
  };
  if (!energy) return [alongHits];
  return [
    alongHits,
    {
      ...{
        id: "removed_plane",
        title: "The removed events",
        x: hits,
        y: energy,
        z: eventsAxis,
        log: true,
      },
      layers: [
        {
          kind: "cells",
          xEdges: removed.n_edges,
          yEdges: removed.e_edges,
          z,
          label: "Removed",
          colour: "ink",
        },
      ],
    },
  ];
}

/** @type {(xs: number[], ys: number[], x: number) => number} */
function interpolated(xs, ys, x) {
  const place = Math.min(Math.max((x - xs[0]) / (xs[1] - xs[0]), 0), xs.length - 1);
  const i = Math.min(Math.floor(place), xs.length - 2);
  return ys[i] + (place - i) * (ys[i + 1] - ys[i]);
}

/** @type {(calibration: StoredCalibration) => Figure[]} */
const curveFigures = (calibration) =>
  (calibration.corrections?.curves ?? []).flatMap((curve, k) =>
    gainsOf(calibration).map(([name, title]) => {
      const x = curve.residuals.map((residual) => residual.x);
      const after = curve.residuals.map((residual) => residual[name].value);
      const errors = curve.residuals.map((residual) => residual[name].error);
      const before = after.map((gain, i) => gain * interpolated(curve.x, curve[name], x[i]));
      return {
        ...{ id: `curve_${k + 1}_${name}`, title: `${title} against ${curve.column}` },
        ...{ x: { title: curve.column }, y: { title: "Gain" } },
        layers: [
          points(x, before, errors, { label: "Before", colour: "ink" }),
          line(curve.x, curve[name], { ...fitted, label: "The curve" }),
          points(x, after, errors, { label: "After", colour: "other", open: true }),
          level(1),
        ],
        caption: "Both are with all other corrections made.",
      };
    }),
  );

/** @type {(calibration: StoredCalibration) => Figure[]} */
function runFigures(calibration) {
  const runs = calibration.runs ?? [];
  if (runs.length === 0) return [];
  /** @type {(name: GainName | "epsilon", borrowed: boolean, style: LayerStyle & {open?: boolean}) => Series[]} */
  const series = (name, borrowed, style) => {
    const own = runs.filter((run) => run.borrowed === borrowed);
    const [y, errors] = [own.map((run) => run[name].value), own.map((run) => run[name].error)];
    return own.length > 0
      ? [
          points(
            own.map(({ run }) => run),
            y,
            errors,
            style,
          ),
        ]
      : [];
  };
  const margin = Math.max(1, (runs[runs.length - 1].run - runs[0].run) / 30);
  /** @type {(name: GainName | "epsilon", title: string, y: string, usual: number, caption: string) => Figure} */
  const figure = (name, title, y, usual, caption) => ({
    ...{ id: `runs_${name}`, title, y: { title: y }, caption },
    x: { title: "Run", from: runs[0].run - margin, to: runs[runs.length - 1].run + margin },
    layers: [
      ...series(name, false, { label: "Fitted", colour: "ink" }),
      ...series(name, true, { label: "Too small to fit", colour: "other", open: true }),
      level(usual),
    ],
  });
  return [
    ...gainsOf(calibration).map(([name, title]) =>
      figure(
        name,
        `${title} by run`,
        "Gain",
        1,
        "Before the correction. After it, each run is at 1 within its error.",
      ),
    ),
    figure(
      "epsilon",
      "ε by run",
      "ε",
      calibration.parameters.epsilon.value,
      "The line is the period's.",
    ),
  ];
}

/** @type {(part: ReportPart) => Figure[]} */
export const correctionFigures = (part) => [
  ...removedFigures(part),
  ...runFigures(part.calibration),
  ...curveFigures(part.calibration),
];
