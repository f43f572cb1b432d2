// How far the fit can be trusted: its pulls, ε against the anchor, and the simulation's bend.

import { anchorLine, centresOf, level, steps, sumOf } from "../../plots/layers.js";
import { axesOf, centralityAxis, fitted, line, planeOf, points, varianceOf } from "./common.js";
import { maskEfficiency } from "./turn_on.js";

const pullAxis = { title: "(Data − fit) / σ" };
const data = { label: "Data", colour: "ink" };

/** Whether the bin from `low` to `high` was fitted.
 * @type {(calibration: StoredCalibration, low: number, high: number) => boolean} */
const isFitted = ({ anchor, rises_with_b, fit_max }, low, high) =>
  high <= (fit_max ?? Infinity) && (rises_with_b || anchor === 0 || low >= anchor);

/** NaN where a bin was not fitted, or expects too few events for a normal distribution.
 * @type {(calibration: StoredCalibration, bins: Binned, edges: number[]) => number[]} */
function pullsOf(calibration, bins, edges) {
  const rows = bins.observed.length / (edges.length - 1);
  return bins.expected.map((ofAll, bin) => {
    const column = Math.floor(bin / rows);
    const expected = ofAll * maskEfficiency(calibration, (edges[column] + edges[column + 1]) / 2);
    const variance = varianceOf(bins, bin, expected);
    const usable = isFitted(calibration, edges[column], edges[column + 1]);
    return usable && expected ** 2 >= 5 * variance
      ? (bins.observed[bin] - expected) / Math.sqrt(variance)
      : NaN;
  });
}

/** @type {(pulls: number[]) => Figure} */
function pullDistribution(pulls) {
  const found = pulls.filter(Number.isFinite);
  const reach = Math.max(5, Math.ceil(Math.max(...found.map(Math.abs))));
  const edges = Array.from({ length: 41 }, (_, i) => ((i - 20) * reach) / 20);
  const counts = centresOf(edges).map(
    (_, i) => found.filter((pull) => pull >= edges[i] && pull < edges[i + 1]).length,
  );
  const x = Array.from({ length: 401 }, (_, i) => ((i - 200) * reach) / 200);
  const peak = (found.length * reach) / 20 / Math.sqrt(2 * Math.PI);
  const normal = x.map((pull) => peak * Math.exp(-(pull ** 2) / 2));
  return {
    ...{ id: "pull_distribution", title: "Pulls of the fitted bins", x: pullAxis },
    y: { title: "Bins", from: 0 },
    layers: [
      steps(edges, counts, data),
      line(x, normal, { ...fitted, label: "A perfect fit", loose: peak > 2 * Math.max(...counts) }),
    ],
    caption:
      "With millions of events every model has wide pulls; the misplaced share says if they matter.",
  };
}

/** @type {(part: ReportPart) => Figure[]} */
function pullFigures({ calibration, validation: { projections } }) {
  const { hits, energy } = axesOf(calibration);
  const ofHits = pullsOf(calibration, projections.hits, projections.hits.edges);
  /** @type {Figure} */
  const alongHits = {
    ...{ id: "pulls", title: "Pulls along the hits", x: hits, y: pullAxis },
    layers: [points(centresOf(projections.hits.edges), ofHits, [], data), ...[-2, 0, 2].map(level)],
    caption: "A wave is a smooth misfit, which moves ε and the classes.",
  };
  if (!energy) return [alongHits, pullDistribution(ofHits)];
  const { plane } = projections;
  const pulls = pullsOf(calibration, plane, plane.n_edges);
  return [
    alongHits,
    {
      ...{ id: "pull_map", title: "Pulls in the plane", x: hits, y: energy, z: pullAxis },
      layers: [{ kind: "cells", diverging: true, ...planeOf(plane, pulls), ...data }],
      caption: "Of the fitted bins that expect five events or more. The scale holds 99% of them.",
    },
    pullDistribution(pulls),
  ];
}

/** @type {(part: ReportPart) => Figure[]} */
function anchorFigures({ calibration, validation: { projections } }) {
  const { edges, observed, expected } = projections.hits;
  const { anchor, anchor_trials: trials, rises_with_b: rises, fit_max } = calibration;
  if (anchor === 0) return [];
  const epsilon = calibration.parameters.epsilon.value;
  const end = rises
    ? edges.length
    : edges.filter((edge) => edge <= (fit_max ?? Infinity)).length - 1;
  const within = (/** @type {number[]} */ counts, /** @type {number} */ i) =>
    sumOf(rises ? counts.slice(0, i) : counts.slice(i, end));
  const kept = edges.map((_, i) => i).filter((i) => within(observed, i) > 0.1 * sumOf(observed));
  const x = kept.map((i) => edges[i]);
  const plateau = calibration.turn_on?.plateau ?? 1;
  const held = kept.map((i) => (epsilon * plateau * within(expected, i)) / within(observed, i));
  const refits = points(
    trials.map((trial) => trial.anchor),
    trials.map((trial) => trial.epsilon),
    trials.map((trial) => trial.error),
    { label: "Refitted", colour: "ink" },
  );
  return [
    {
      ...{ id: "epsilon_anchor", title: "ε against the anchor" },
      x: { ...axesOf(calibration).hits, title: "Anchor" },
      y: { title: "ε" },
      layers: [
        ...(trials.length > 0 ? [refits] : []),
        line(x, held, { ...fitted, label: "With the fit's shape" }),
        level(epsilon),
        anchorLine(anchor),
      ],
      caption: "Where the trigger is fully efficient and the model right, ε is flat.",
    },
  ];
}

/** @type {(part: ReportPart) => Figure[]} */
function bendFigures({ calibration }) {
  const { bend } = calibration.model;
  if (!bend) return [];
  const { hits, energy } = axesOf(calibration);
  const percents = Array.from({ length: 101 }, (_, i) => i);
  /** @type {(series: number[], percent: number) => number} */
  const valueOf = (series, percent) =>
    sumOf(series.map((a, k) => a * Math.cos(k * Math.acos(2 * Math.sqrt(percent / 100) - 1))));
  const guessed = calibration.classes.find((c) => c.extrapolated)?.from_percent;
  /** @type {Layer[]} */
  const marks =
    guessed == null
      ? []
      : [{ kind: "guide", x: guessed, text: "extrapolated", colour: "faint", dashed: true }];
  /** @type {(id: string, title: string, centre: number[], width: number[]) => Figure} */
  const factors = (id, title, centre, width) => ({
    ...{ id, title: `${title}: the bend`, x: centralityAxis, y: { title: "Data / simulation" } },
    layers: [
      line(
        percents,
        percents.map((p) => Math.exp(2 * valueOf(centre, p))),
        { ...fitted, label: "Mean" },
      ),
      line(
        percents,
        percents.map((p) => Math.exp(valueOf(width, p))),
        { label: "Relative width", colour: "other" },
      ),
      level(1),
      ...marks,
    ],
    caption: "At fixed b, and beside the overall gain α.",
  });
  const figures = [factors("bend_hits", hits.title, bend.log_centre_n, bend.log_width_n)];
  if (!energy) return figures;
  const shear = line(
    percents,
    percents.map((p) => valueOf(bend.shear, p)),
    { colour: "model", label: "Shear" },
  );
  return [
    ...figures,
    factors("bend_energy", energy.title, bend.log_centre_e, bend.log_width_e),
    {
      ...{ id: "bend_shear", title: "Correlation: the bend", x: centralityAxis },
      y: { title: "σ of energy per σ of hits" },
      layers: [shear, level(0), ...marks],
    },
  ];
}

/** @type {(part: ReportPart) => Figure[]} */
export const trustFigures = (part) => [
  ...bendFigures(part),
  ...pullFigures(part),
  ...anchorFigures(part),
];
