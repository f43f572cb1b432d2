// Each class's impact parameter, and how well events are put in their class.

import { className } from "../../plots/dom.js";
import { binPoints, centresOf, classColour, level, sumOf } from "../../plots/layers.js";
import { bAxis, centralityAxis, fitted, line, middles, points, threeOf, truth } from "./common.js";

const density = { title: "P(b)", unit: "1/fm", from: 0 };
const meanB = { title: "⟨b⟩", unit: "fm", from: 0 };
const resolution = { title: "RMS of posterior mean − true b", unit: "fm", from: 0 };

/** @type {(edges: number[], shares: number[]) => number[]} */
const perFermi = (edges, shares) => shares.map((share, i) => share / (edges[i + 1] - edges[i]));

/**
 * P(b) as a curve, without the noise of the simulated events that it was summed from. The kernel,
 * a Gaussian of fourth order, keeps the mean and the width. P(b) is odd around b = 0.
 * @type {(c: StoredClass, edges: number[], style: LayerStyle) => Series}
 */
function smoothDensity({ b_probability: shares, b_sigma }, edges, style) {
  const centres = centresOf(edges);
  const width = Math.max(b_sigma / 3, (edges[edges.length - 1] - edges[0]) / centres.length);
  const kernel = (/** @type {number} */ distance) => {
    const square = (distance / width) ** 2;
    return ((3 - square) * Math.exp(-square / 2)) / (2 * width * Math.sqrt(2 * Math.PI));
  };
  const x = Array.from({ length: 401 }, (_, i) => (i / 400) * edges[edges.length - 1]);
  const at = (/** @type {number} */ b) =>
    sumOf(centres.map((centre, i) => shares[i] * (kernel(b - centre) - kernel(b + centre))));
  return line(
    x,
    x.map((b) => Math.max(0, at(b))),
    style,
  );
}

/** Up to where every class has all but a thousandth of its events.
 * @type {(calibration: StoredCalibration) => PlotAxis} */
function bAxisOf({ classes, b_edges }) {
  const ends = classes.map(({ b_probability }) => {
    let below = 0;
    return b_edges[1 + b_probability.findIndex((share) => (below += share) > 0.999)];
  });
  return { ...bAxis, to: Math.ceil(Math.max(...ends)) };
}

/** @type {(calibration: StoredCalibration) => Figure} */
const allDistributions = (calibration) => ({
  id: "b_per_class",
  title: "P(b) of each class",
  x: bAxisOf(calibration),
  y: density,
  caption: "Smoothed over a third of each class's width, in a way that keeps its mean and width.",
  layers: calibration.classes.map((c, k, classes) =>
    smoothDensity(c, calibration.b_edges, {
      label: className(c),
      colour: classColour(k, classes.length),
    }),
  ),
});

/** @type {(part: ReportPart) => Figure} */
const threeDistributions = ({ calibration, validation: { classes, events } }) => ({
  id: "b_against_truth",
  title: "P(b) against the truth",
  x: bAxisOf(calibration),
  y: density,
  caption: "Lines are the fit's; points are the true b of the events that were put in the class.",
  layers: threeOf(classes).flatMap((k) => {
    const { edges, observed, expected } = classes[k].b_distribution;
    const [name, colour] = [className(classes[k]), classColour(k, classes.length)];
    const errors = observed.map((share) => Math.sqrt(share / (events * classes[k].share)));
    return [
      binPoints(edges, perFermi(edges, observed), perFermi(edges, errors), {
        label: `${name}, truth`,
        colour,
      }),
      smoothDensity({ ...calibration.classes[k], b_probability: expected }, edges, {
        label: "fit",
        colour,
      }),
    ];
  }),
});

/** @type {(part: ReportPart) => Figure} */
function means({ calibration, validation: { classes } }) {
  const x = middles(calibration.classes);
  const y = calibration.classes.map((c) => c.b_mean);
  /** @type {Figure} */
  const figure = {
    ...{ id: "b_mean", title: "Mean impact parameter", x: centralityAxis, y: meanB },
    layers: [
      points(
        x,
        y,
        calibration.classes.map((c) => c.b_sigma),
        fitted,
      ),
    ],
    caption: "The bars are each class's standard deviation in b.",
  };
  if (classes.length === 0) return figure;
  figure.layers.push(
    points(
      x,
      classes.map((c) => c.true_b_mean.value),
      [],
      { ...truth, open: true },
    ),
  );
  const ratios = classes.map((c) => c.b_mean / c.true_b_mean.value);
  const errors = classes.map((c) => c.true_b_mean.error / c.true_b_mean.value);
  figure.ratio = {
    y: { title: "Fit / truth" },
    layers: [points(x, ratios, errors, fitted), ...[0.98, 1, 1.02].map(level)],
  };
  return figure;
}

/** @type {(validation: Validation) => Figure} */
function confusionMatrix({ classes, confusion }) {
  const edges = [0, ...classes.map((c) => c.to_percent)];
  const at = middles(classes);
  const z = confusion.map((row) => row.map((share) => 100 * share));
  const names = z.flatMap((row, i) =>
    row.flatMap((percent, j) =>
      percent >= 0.5 ? [{ x: at[i], y: at[j], text: percent.toFixed(0) }] : [],
    ),
  );
  return {
    ...{ id: "confusion", title: "Confusion matrix" },
    x: { title: "True class", unit: "%" },
    y: { title: "Assigned class", unit: "%" },
    z: { title: "Share of the true class", unit: "%" },
    layers: [
      { kind: "cells", xEdges: edges, yEdges: edges, z, ...truth },
      { kind: "names", names, colour: "ink" },
    ],
  };
}

/** @type {(validation: Validation, style: LayerStyle) => Series} */
const resolutionOf = ({ slices }, style) =>
  line(
    middles(slices),
    slices.map((s) => s.b_rms),
    style,
  );

/** @type {(part: ReportPart) => Figure[]} */
export function classFigures(part) {
  const { calibration, validation } = part;
  const judged = validation.classes.length > 0;
  const confusion = judged ? [confusionMatrix(validation)] : [];
  if (calibration.classes[0].b_mean == null) return confusion;
  const figures = [allDistributions(calibration), means(part), ...confusion];
  if (!judged) return figures;
  const layers = [resolutionOf(validation, { label: "Events", colour: "ink" })];
  return [
    ...figures,
    threeDistributions(part),
    {
      id: "resolution",
      title: "Resolution of one event",
      x: centralityAxis,
      y: resolution,
      layers,
    },
  ];
}

/** @type {(validations: Validation[]) => Figure[]} */
export function comparisonFigures(validations) {
  /** @type {(series: (validation: Validation, style: LayerStyle) => Series) => Series[]} */
  const each = (series) =>
    validations.map((v, i) =>
      series(v, {
        label: v.name,
        colour:
          i < 4 ? ["model", "other", "good", "reference"][i] : classColour(i, validations.length),
      }),
    );
  /** @type {(value: (c: TrueClass, k: number, validation: Validation) => number) => Series[]} */
  const perClass = (value) =>
    each((v, style) =>
      line(
        middles(v.classes),
        v.classes.map((c, k) => value(c, k, v)),
        style,
      ),
    );
  const x = centralityAxis;
  return [
    {
      ...{ id: "b_mean", title: "True ⟨b⟩ of each class's events", x, y: meanB },
      layers: perClass((c) => c.true_b_mean.value),
      ratio: {
        y: { title: "Over ideal" },
        layers: [...perClass((c) => (c.true_b_mean.value ?? NaN) / c.ideal_b_mean), level(1)],
      },
      caption: "An ideal class is cut on the true b itself.",
    },
    {
      ...{ id: "b_bias", title: "Predicted ⟨b⟩ over the true one", x, y: { title: "Ratio" } },
      layers: [...perClass((c) => (c.b_mean ?? NaN) / c.true_b_mean.value), level(1)],
    },
    {
      id: "resolution",
      title: "Resolution of one event",
      x,
      y: resolution,
      layers: each(resolutionOf),
    },
    {
      id: "diagonal",
      title: "Events in their true class",
      x,
      y: { title: "Share", unit: "%", from: 0, to: 100 },
      layers: perClass((_, k, v) => 100 * v.confusion[k][k]),
    },
  ];
}
