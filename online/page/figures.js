// The figures of one window or run.

import { brief, className } from "../../plots/dom.js";
import {
  anchorLine,
  binPoints,
  borderLayers,
  classColour,
  contours,
  countPoints,
  cutLayers,
  level,
  ratioPad,
  ratioPoints,
  steps,
  sumOf,
} from "../../plots/layers.js";
import { noFit } from "./status.js";

const data = { label: "Data", colour: "ink" };
const model = { label: "Model", colour: "model" };
const untriggered = { label: "Model without trigger", colour: "other", dashed: true, loose: true };

/** @param {Axis} axis */
const edgesOf = ({ low, width, bins }) =>
  Array.from({ length: bins + 1 }, (_, i) => low + i * width);

/** @type {(period: Period | undefined, name: string) => Histogram | undefined} */
const histogramOf = (period, name) => period?.histograms.find((h) => h.name === name);

/** @type {(axis: Axis) => PlotAxis} A calibration need not name its units. */
const plotAxis = ({ title, unit }) => ({
  title,
  unit: unit || (/energy/i.test(title) ? "a.u." : "count"),
});

/** Without the overflows.
 * @type {(axes: Axis[], values: number[]) => Plane} */
function planeOf([x, y], values) {
  const rows = y.bins + Number(y.overflow);
  const z = Array.from({ length: x.bins }, (_, i) => values.slice(i * rows, i * rows + y.bins));
  return { xEdges: edgesOf(x), yEdges: edgesOf(y), z };
}

/** How many collisions a period's events come from: by its fit, or else by the calibration.
 * @param {Period} period */
const collisionsOf = (period) =>
  period.epsilon?.value ? period.events / period.epsilon.value : expectedCollisions(period);

/** @param {Period} period */
const expectedCollisions = (period) => sumOf(histogramOf(period, "hits")?.inelastic ?? []);

/** The model for as many collisions. A failing trigger then shows as a lack where it fails, and not
 * as an excess everywhere else.
 * @type {(period: Period, values: number[]) => number[]} */
function normalised(period, values) {
  const scale = collisionsOf(period) / expectedCollisions(period) || 1;
  return values.map((value) => value * scale);
}

/** @param {Scene} scene */
export const referenceStyle = ({ reference }) => ({
  label: `Run ${reference?.run}`,
  colour: "reference",
});

/** The reference's histogram, scaled to as many collisions and the same bin width.
 * @type {(scene: Scene, ours: Histogram) => Series[]} */
function referenceSteps(scene, ours) {
  const theirs = histogramOf(scene.reference?.run_total, ours.name);
  if (!theirs || !scene.reference?.run_total.events) return [];
  const [axis] = theirs.axes;
  const collisions = collisionsOf(scene.period) / collisionsOf(scene.reference.run_total);
  const scale = (collisions * ours.axes[0].width) / axis.width;
  const counts = theirs.counts.slice(0, axis.bins).map((count) => count * scale);
  return [steps(edgesOf(axis), counts, referenceStyle(scene))];
}

/** @type {(scene: Scene, h: Histogram) => Figure} */
function planeFigure(scene, h) {
  const { snapshot, borders, period } = scene;
  const theirs = histogramOf(scene.reference?.run_total, h.name);
  const gains = [snapshot.gain_n, snapshot.gain_e];
  return {
    id: h.name,
    title: "Hits against energy",
    x: plotAxis(h.axes[0]),
    y: plotAxis(h.axes[1]),
    z: { title: "Events per bin" },
    log: true,
    layers: [
      { kind: "cells", ...planeOf(h.axes, h.counts), ...data },
      ...(period.events > 0 ? [contours(planeOf(h.axes, h.expected), model)] : []),
      ...(theirs ? [contours(planeOf(theirs.axes, theirs.counts), referenceStyle(scene))] : []),
      ...(borders ? borderLayers(borders, snapshot.setup.classes, gains) : []),
    ],
  };
}

/** @type {(scene: Scene, h: Histogram, title: string, marks: Layer[]) => Figure} */
function projectionFigure(scene, h, title, marks) {
  const edges = edgesOf(h.axes[0]);
  const counts = h.counts.slice(0, h.axes[0].bins);
  const [expected, inelastic] = [h.expected, h.inelastic].map((values) =>
    normalised(scene.period, values.slice(0, counts.length)),
  );
  const references = referenceSteps(scene, h);
  const comparable = references.filter((layer) => String(layer.edges) === String(edges));
  return {
    id: h.name,
    title,
    x: plotAxis(h.axes[0]),
    y: { title: "Events per bin", from: 0 },
    log: h.name === "hits",
    layers: [
      countPoints(edges, counts, data),
      steps(edges, expected, model),
      steps(edges, inelastic, untriggered),
      ...references,
      ...marks,
    ],
    ratio: ratioPad(
      ratioPoints(edges, counts, expected, { ...data, label: "Data over model" }),
      ...comparable.map((layer) => ({
        ...layer,
        label: `${layer.label} over model`,
        y: layer.y.map((count, i) => (expected[i] >= 1 ? count / expected[i] : NaN)),
      })),
    ),
  };
}

/** @param {Snapshot} snapshot */
const classEdges = ({ setup: { classes } }) => [0, ...classes.map((c) => c.to_percent)];

/** @type {(scene: Scene, h: Histogram) => Figure} */
function sharesFigure(scene, h) {
  const { snapshot, period, reference } = scene;
  const edges = classEdges(snapshot);
  /** @type {(counts: number[], each?: number) => number[]} */
  const percent = (counts, each = 100 / sumOf(h.inelastic)) => counts.map((n) => n * each);
  const layers = [
    countPoints(edges, h.counts, data, 100 / collisionsOf(period)),
    steps(edges, percent(h.expected), model),
    steps(edges, percent(h.inelastic), { ...untriggered, loose: false }),
  ];
  const theirs = histogramOf(reference?.run_total, h.name);
  if (reference && theirs) {
    const shares = percent(theirs.counts, 100 / collisionsOf(reference.run_total));
    layers.push(steps(classEdges(reference), shares, referenceStyle(scene)));
  }
  return {
    id: "class_shares",
    title: "Class shares",
    x: { title: "Centrality class", unit: "%" },
    y: { title: "Of all collisions", unit: "%", from: 0 },
    log: false,
    layers,
  };
}

/**
 * A prescaled reference leaves a few events in each bin, so bins are joined into about 25. Their
 * errors are Wilson's 68% intervals.
 * @type {(shares: Proportions, style: LayerStyle) => Series}
 */
function maskPoints({ axis, passed, total }, style) {
  const group = Math.ceil(axis.bins / 25);
  const edges = edgesOf(axis).filter((_, i) => i % group === 0 || i === axis.bins);
  const joined = (/** @type {number[]} */ counts) =>
    edges
      .slice(1)
      .map((_, i) => sumOf(counts.slice(i * group, Math.min((i + 1) * group, axis.bins))));
  const [k, n] = [joined(passed), joined(total)];
  const y = k.map((count, i) => count / n[i]);
  const bound = (/** @type {number} */ side) =>
    y.map((p, i) =>
      Math.abs((k[i] + 0.5 + side * Math.sqrt(k[i] * (1 - p) + 0.25)) / (n[i] + 1) - p),
    );
  return { ...binPoints(edges, y, [], style), down: bound(-1), up: bound(1), open: true };
}

/** @type {(scene: Scene, h: Histogram, all: Histogram) => Figure} */
function impactFigure(scene, h, all) {
  const { classes } = scene.snapshot.setup;
  const { yEdges, z } = planeOf(h.axes, h.counts);
  return {
    id: h.name,
    title: "Impact parameter per class",
    x: { title: "Each event's estimate of b", unit: "fm" },
    y: { title: `Events per ${brief(h.axes[1].width)} fm`, from: 0 },
    log: false,
    layers: [
      ...z.map((counts, k) =>
        steps(yEdges, counts, { label: className(classes[k]), colour: classColour(k, z.length) }),
      ),
      ...referenceSteps(scene, all).map((layer) => ({ ...layer, dashed: true })),
    ],
  };
}

/**
 * @param {Scene} scene
 * @param {Histogram} h The histogram with the same x axis.
 * @param {Layer[]} marks
 * @returns {Figure}
 */
function turnOnFigure(scene, h, marks) {
  const { period } = scene;
  const curveOf = (/** @type {Period | undefined} */ of) =>
    of?.turn_ons.find(({ name }) => name === (h.name === "centrality" ? "c_b" : h.name));
  const [ours, theirs] = [curveOf(period), curveOf(scene.reference?.run_total)];
  const pairs = h.name === "energy" ? [] : period.trigger_pairs;
  const masks = pairs.map((pair, k) => {
    const p = h.name === "hits" ? pair.against_hits : pair.against_centrality;
    const label = `${pair.probe} over ${pair.reference} (masks)`;
    const colour = k === 0 ? "other" : classColour(k, pairs.length + 1);
    return maskPoints(p, { label, colour });
  });
  const edges = edgesOf(h.axes[0]);
  const fitted = { label: "Data over model", colour: "ink" };
  return {
    id: `turn_on_${h.name}`,
    title: `Trigger turn-on: ${h.name}`,
    x: { ...plotAxis(h.axes[0]), from: edges[0], to: edges.at(-1) },
    y: { title: "Efficiency", unit: "fraction", from: 0, to: 1.35 },
    empty: noFit[period.state],
    layers: [
      ...(ours ? [binPoints(edgesOf(ours.axis), ours.efficiency, ours.error, fitted)] : []),
      ...masks,
      ...(theirs ? [steps(edgesOf(theirs.axis), theirs.efficiency, referenceStyle(scene))] : []),
      level(1),
      ...marks,
    ],
  };
}

/** @type {(scene: Scene) => Figure[]} */
export function periodFigures(scene) {
  const { snapshot, period, borders } = scene;
  const [plane, hits, energy, classes, centrality, b, bPerClass] = [
    "hits_energy",
    "hits",
    "energy",
    "classes",
    "centrality",
    "b",
    "b_per_class",
  ].map((name) => histogramOf(period, name));
  const anchor = anchorLine(period.anchor || snapshot.setup.anchor);
  const cuts = borders && !plane ? cutLayers(borders, snapshot.gain_n) : [];
  const hasB = snapshot.setup.classes.some((c) => c.b_mean != null);
  return [
    plane && planeFigure(scene, plane),
    hits && projectionFigure(scene, hits, "Hits", [anchor, ...cuts]),
    energy && projectionFigure(scene, energy, "Energy", []),
    hasB && b && bPerClass && impactFigure(scene, bPerClass, b),
    !(hasB && plane) && centrality && projectionFigure(scene, centrality, "Centrality", []),
    classes && sharesFigure(scene, classes),
    hits && turnOnFigure(scene, hits, [anchor]),
    centrality && turnOnFigure(scene, centrality, []),
    energy && turnOnFigure(scene, energy, []),
  ]
    .filter((figure) => !!figure)
    .map((figure) => (period.events > 0 ? figure : { ...figure, empty: noFit.no_data }));
}
