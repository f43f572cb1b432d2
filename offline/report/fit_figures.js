// The calibration's own data beside its fit.

import {
  anchorLine,
  borderLayers,
  contours,
  countPoints,
  cutLayers,
  ratioPad,
  ratioPoints,
  steps,
  sumOf,
} from "../../core/plots/layers.js";
import { axesOf, eventsAxis, fitted, planeOf, varianceOf } from "./common.js";

const data = { label: "Data", colour: "ink" };

/** @type {(id: string, title: string, x: PlotAxis, bins: Binned, marks: Layer[]) => Figure} */
function projection(id, title, x, bins, marks) {
  const { edges, observed, expected } = bins;
  const weighted = (/** @type {Series} */ series) => {
    const errors = series.up?.map((error, i) => error * Math.sqrt(varianceOf(bins, i, 1)));
    return { ...series, down: errors, up: errors };
  };
  return {
    ...{ id, title, x, y: eventsAxis, log: id === "hits" },
    layers: [
      weighted(countPoints(edges, observed, data)),
      steps(edges, expected, fitted),
      ...marks,
    ],
    ratio: ratioPad(weighted(ratioPoints(edges, observed, expected, data))),
  };
}

/** @type {(part: ReportPart) => Figure[]} */
export function fitFigures({ calibration, validation: { projections }, borders }) {
  const { hits, energy } = axesOf(calibration);
  const marks = [
    ...(calibration.anchor > 0 ? [anchorLine(calibration.anchor)] : []),
    ...(energy ? [] : cutLayers(borders)),
  ];
  const caption = "The fit has no trigger, so where that loses events the ratio is its efficiency.";
  const ofHits = { ...projection("hits", hits.title, hits, projections.hits, marks), caption };
  if (!energy) return [ofHits];

  const { plane } = projections;
  /** @type {(id: string, title: string, over: Layer[], caption: string) => Figure} */
  const ofPlane = (id, title, over, caption) => ({
    ...{ id, title, caption, x: hits, y: energy, z: eventsAxis, log: true },
    layers: [{ kind: "cells", ...planeOf(plane, plane.observed), ...data }, ...over],
  });
  const ofEnergy = Object.entries({
    energy: "",
    energy_above_anchor: " above the anchor",
    energy_below_anchor: " below the anchor",
  })
    .filter(
      ([id]) => sumOf(projections[id].observed) > 0 && (id === "energy" || calibration.anchor > 0),
    )
    .map(([id, where]) => ({
      ...projection(id, energy.title + where, energy, projections[id], []),
      caption: "The fit has no trigger.",
    }));
  return [
    ofPlane(
      "plane",
      "The data and the fit",
      [contours(planeOf(plane, plane.expected), fitted, planeOf(plane, plane.observed).z)],
      "The contours are at 1/3 and 1/30 of the data's peak.",
    ),
    ofPlane(
      "classes",
      "Centrality classes",
      borderLayers(borders, calibration.classes),
      "The borders end where the model has no events.",
    ),
    ofHits,
    ...ofEnergy,
  ];
}
