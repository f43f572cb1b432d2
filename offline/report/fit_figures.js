// The calibration's own data beside its fit.

import {
  anchorLine,
  centresOf,
  contours,
  countPoints,
  cutLayers,
  level,
  ratioPoints,
  steps,
  sumOf,
} from "../../plots/layers.js";
import { classMapLayers } from "./class_map.js";
import { axesOf, eventsAxis, fitted, line, planeOf, rowSums, varianceOf } from "./common.js";
import { turnOnOf } from "./turn_on.js";

const data = { label: "Data", colour: "ink" };
const triggered = { label: "Fit × turn-on", colour: "other" };

/**
 * As tall as the points need that are precise or significant. The sparse tails may run off it.
 * @type {(title: string, points: Series, ...more: Layer[]) => Pad}
 */
function ratioPad(title, points, ...more) {
  const all = points.y.map((y, i) => [y, points.up?.[i] ?? 0]).filter(([y]) => Number.isFinite(y));
  const usual = all.map(([, error]) => error).sort((a, b) => a - b)[all.length >> 1];
  const shown = all.filter(
    ([y, error]) => error <= 3 * usual || (y > 0 && Math.abs(y - 1) > 3 * error),
  );
  const low = Math.max(0, Math.min(0.99, ...shown.map(([y, error]) => y - error)));
  const high = Math.min(3, Math.max(1.01, ...shown.map(([y, error]) => y + error)));
  const margin = 0.12 * (high - low);
  return {
    y: { title, from: low - margin, to: high + margin },
    layers: [points, ...more, level(1)],
  };
}

/** @type {(bins: Binned, series: Series) => Series} */
function weighted(bins, series) {
  const errors = series.up?.map((error, i) => error * Math.sqrt(varianceOf(bins, i, 1)));
  return { ...series, down: errors, up: errors };
}

/** @type {(bins: Binned) => Series} */
const dataPoints = (bins) => weighted(bins, countPoints(bins.edges, bins.observed, data));

/** @type {(bins: Binned, expected: number[]) => Series} */
const dataOver = (bins, expected) =>
  weighted(bins, ratioPoints(bins.edges, bins.observed, expected, data));

/** @typedef {ReturnType<typeof turnOnOf>} TurnOn */

/** @type {(part: ReportPart, turnOn: TurnOn) => Figure} */
function hitsFigure({ calibration, validation: { projections }, borders }, turnOn) {
  const { hits, energy } = axesOf(calibration);
  const bins = projections.hits;
  const { edges, expected } = bins;
  const recorded = turnOn?.values.map((efficiency, i) => efficiency * expected[i]);
  const curve = turnOn && line(centresOf(edges), turnOn.values, { ...triggered, label: "Turn-on" });
  return {
    ...{ id: "hits", title: hits.title, x: hits, y: eventsAxis, log: true },
    layers: [
      dataPoints(bins),
      steps(edges, expected, fitted),
      ...(recorded ? [steps(edges, recorded, triggered)] : []),
      ...(calibration.anchor > 0 ? [anchorLine(calibration.anchor)] : []),
      ...(energy ? [] : cutLayers(borders)),
    ],
    ratio: ratioPad("Data / fit", dataOver(bins, expected), ...(curve ? [curve] : [])),
    caption: `The fit is of all collisions. ${turnOn?.origin ?? ""}`,
  };
}

/**
 * `recorded` is the fit times the turn-on, if the trigger loses any of these events.
 * @type {(id: string, title: string, x: PlotAxis, bins: Binned, recorded: number[]) => Figure}
 */
function energyFigure(id, title, x, bins, recorded) {
  const { edges, expected } = bins;
  const common = { id, title, x, y: eventsAxis, log: false };
  if (sumOf(recorded) > 0.999 * sumOf(expected)) {
    const layers = [dataPoints(bins), steps(edges, expected, fitted)];
    return { ...common, layers, ratio: ratioPad("Data / fit", dataOver(bins, expected)) };
  }
  return {
    ...common,
    layers: [
      dataPoints(bins),
      steps(edges, recorded, triggered),
      steps(edges, expected, { ...fitted, dashed: true, loose: true }),
    ],
    ratio: ratioPad("Ratio", dataOver(bins, recorded)),
    caption:
      "The ratio is to the fit times the turn-on in hits. Where the trigger loses events, the energy is not fitted, and the trigger may depend on it.",
  };
}

/** @type {(part: ReportPart) => Figure[]} */
export function fitFigures(part) {
  const { calibration } = part;
  const { projections } = part.validation;
  const { hits, energy } = axesOf(calibration);
  const turnOn = turnOnOf(calibration, projections.hits);
  if (!energy) return [hitsFigure(part, turnOn)];

  const observed = planeOf(projections.plane, projections.plane.observed);
  const model = planeOf(projections.plane, projections.plane.expected);
  const recorded = model.z.map((column, i) => column.map((n) => n * (turnOn?.values[i] ?? 1)));
  /** @type {(id: string, title: string, over: Layer[], caption: string) => Figure} */
  const ofPlane = (id, title, over, caption) => ({
    ...{ id, title, caption, x: hits, y: energy, z: eventsAxis, log: true },
    layers: [{ kind: "cells", ...observed, ...data }, ...over],
  });
  const cut = centresOf(model.xEdges).filter((n) => n < calibration.anchor).length;
  /** @type {[string, string, number[][]][]} */
  const ranges = [
    ["energy", "", recorded],
    ["energy_above_anchor", " above the anchor", recorded.slice(cut)],
    ["energy_below_anchor", " below the anchor", recorded.slice(0, cut)],
  ];
  const ofEnergy = ranges
    .filter(([id, , z]) => sumOf(projections[id].observed) > 0 && z.length > 0)
    .filter(([id]) => id === "energy" || calibration.anchor > 0)
    .map(([id, where, z]) =>
      energyFigure(id, energy.title + where, energy, projections[id], rowSums(z)),
    );
  const style = turnOn ? { ...fitted, label: triggered.label } : fitted;
  return [
    ofPlane(
      "plane",
      "The data and the fit",
      [contours({ ...model, z: recorded }, style, observed.z)],
      "The contours are at 1/3 and 1/30 of the data's peak.",
    ),
    ofPlane(
      "classes",
      "Centrality classes",
      classMapLayers(part, model),
      "The borders are drawn where the fit has 99.9% of its events. Enlarge or zoom for the names of narrow classes.",
    ),
    hitsFigure(part, turnOn),
    ...ofEnergy,
  ];
}
