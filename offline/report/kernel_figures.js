// The observables at fixed impact parameter: their moments, and the kernel's shape.

import { className } from "../../plots/dom.js";
import { contours, countPoints, level, steps, sumOf } from "../../plots/layers.js";
import {
  axesOf,
  bAxis,
  centralityAxis,
  eventsAxis,
  fitted,
  line,
  middles,
  planeOf,
  points,
  rowSums,
  threeOf,
  truth,
} from "./common.js";

/** @type {Record<string, LayerStyle>} */
const kernelStyles = {
  "rotated-gamma": { label: "Gamma", colour: "model" },
  "gamma-copula": { label: "Gamma copula", colour: "good" },
  normal: { label: "Normal", colour: "other", dashed: true },
  mixture: { label: "Mixture", colour: "reference" },
};

/** @type {(part: ReportPart) => Figure[]} */
export function momentFigures({ calibration, validation: { curves, slices } }) {
  const { hits, energy } = axesOf(calibration);
  const percents = curves.map((point) => point.percent);
  /** @type {(id: MomentName, title: string, y: PlotAxis) => Figure} */
  const moment = (id, title, y) => {
    const measured = points(
      middles(slices),
      slices.map((s) => s.measured[id]),
      slices.map((s) => s.errors[id]),
      truth,
    );
    const curve = line(
      percents,
      curves.map((point) => point[id]),
      { ...fitted, label: calibration.model.bend ? "Bent mixture" : "Polynomial" },
    );
    return {
      id,
      title,
      x: centralityAxis,
      y,
      layers: slices.length > 0 ? [measured, curve] : [curve],
    };
  };
  /** @type {(axis: PlotAxis, mean: MomentName, variance: MomentName) => Figure[]} */
  const both = ({ title, unit }, mean, variance) => [
    moment(mean, `${title}: mean`, { title: "Mean", unit, from: 0 }),
    moment(variance, `${title}: variance`, {
      title: "Variance at fixed b",
      unit: `${unit}²`,
      from: 0,
    }),
  ];
  const figures = both(hits, "mean_n", "variance_n");
  if (!energy) return figures;
  const b = curves.map((point) => point.b);
  /** @type {(sigmas: number, style: LayerStyle) => Series} */
  const band = (sigmas, style) =>
    line(
      b,
      curves.map((p) => p.mean_e + sigmas * Math.sqrt(p.variance_e)),
      style,
    );
  return [
    ...figures,
    moment("covariance", "Covariance", {
      title: "Covariance at fixed b",
      unit: `${hits.unit} · ${energy.unit}`,
    }),
    ...both(energy, "mean_e", "variance_e"),
    {
      ...{
        id: "energy_b",
        title: `${energy.title} against b`,
        x: bAxis,
        y: { ...energy, from: 0 },
      },
      layers: [
        band(0, { ...fitted, label: "Mean" }),
        band(1, { label: "± σ", colour: "faint", dashed: true }),
        band(-1, { colour: "faint", dashed: true }),
      ],
    },
  ];
}

/** @type {(bin: CentralityBin, calibration: StoredCalibration) => Figure[]} */
function binFigures(bin, calibration) {
  const { hits, energy } = axesOf(calibration);
  const { events, kernels } = bin;
  const own = calibration.model.kernel in kernels ? calibration.model.kernel : "rotated-gamma";
  /** @type {(id: string, x: PlotAxis, edges: number[], project: (values: number[]) => number[]) => Figure} */
  const projection = (id, x, edges, project) => ({
    ...{
      id: `${id}_${bin.from_percent}`,
      title: `${x.title}, ${className(bin)}`,
      x,
      y: eventsAxis,
      log: false,
    },
    layers: [
      countPoints(edges, project(events.observed), truth),
      ...[...new Set([own, "normal"])].map((name) =>
        steps(edges, project(kernels[name].expected), kernelStyles[name]),
      ),
    ],
  });
  if (!energy) return [projection("hits", hits, events.edges, (values) => values)];
  return [
    projection("hits", hits, events.n_edges, (values) => planeOf(events, values).z.map(sumOf)),
    projection("energy", energy, events.e_edges, (values) => rowSums(planeOf(events, values).z)),
    {
      ...{
        id: `plane_${bin.from_percent}`,
        title: `Both, ${className(bin)}`,
        x: hits,
        y: energy,
        z: eventsAxis,
        log: false,
      },
      layers: [
        { kind: "cells", ...planeOf(events, events.observed), ...truth },
        contours(planeOf(events, kernels[own].expected), { ...kernelStyles[own], colour: "model" }),
      ],
    },
  ];
}

/** @type {(part: ReportPart) => Figure[]} */
export function kernelFigures({ calibration, validation: { curves, slices } }) {
  if (slices.length === 0) return [];
  const [x, at] = [centralityAxis, middles(slices)];
  /** @type {Figure[]} */
  const figures = threeOf(slices).flatMap((k) => (k < 0 ? [] : binFigures(slices[k], calibration)));
  figures.push({
    ...{
      id: "chi2",
      title: "How well each kernel fits",
      x,
      y: { title: "χ²/ndf", from: 0 },
      log: true,
    },
    layers: [
      ...Object.keys(slices[0].kernels).map((name) =>
        line(
          at,
          slices.map(({ kernels }) => kernels[name].chi2 / kernels[name].ndf),
          kernelStyles[name],
        ),
      ),
      level(1),
    ],
    caption: "All take the calibration's moments; none is fitted to the bin.",
  });
  if (!calibration.observables.e_sp || calibration.model.kernel === "mixture") return figures;
  /** @type {(key: "correlation" | "rotated_correlation", style: LayerStyle) => Series} */
  const correlation = (key, style) =>
    points(
      at,
      slices.map((s) => s[key].value),
      slices.map((s) => s[key].error),
      style,
    );
  return [
    ...figures,
    {
      ...{ id: "phi", title: "Angle of rotation", x, y: { title: "φ", unit: "mrad" } },
      layers: [
        points(
          at,
          slices.map((s) => 1000 * s.phi),
          [],
          truth,
        ),
        line(
          curves.map((p) => p.percent),
          curves.map((p) => 1000 * p.phi),
          fitted,
        ),
      ],
      caption: "The kernel scales the energy before it rotates, which keeps the angle small.",
    },
    {
      ...{
        id: "correlation",
        title: "Correlation at fixed b",
        x,
        y: { title: "Correlation coefficient" },
      },
      layers: [
        correlation("correlation", { label: "Before rotation", colour: "ink" }),
        correlation("rotated_correlation", { label: "After", colour: "model" }),
        level(0),
      ],
    },
  ];
}
