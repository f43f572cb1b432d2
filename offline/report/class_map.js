// The classes' borders and names in the plane, where there are events.

import { className } from "../../plots/dom.js";
import { sumOf } from "../../plots/layers.js";

/** The share of the model's events that lie where no border is drawn. */
const outskirts = 0.001;

/** @type {(plane: Plane) => (x: number, y: number) => number} The density, or 0 in the outskirts. */
function densityOf({ xEdges, yEdges, z }) {
  const rising = z.flat().sort((a, b) => a - b);
  let left = outskirts * sumOf(rising);
  const least = rising.find((value) => (left -= value) < 0) ?? 0;
  return (x, y) => {
    const column = z[xEdges.findIndex((edge) => edge > x) - 1];
    const value = column?.[yEdges.findIndex((edge) => edge > y) - 1] ?? 0;
    return value >= least ? value : 0;
  };
}

/** Takes out the steps of the classifier's cells. Ends and junctions stay where they are.
 * @param {number[][]} segments */
function smoothed(segments) {
  /** @typedef {{at: number[], neighbours: Corner[]}} Corner */
  /** @type {Map<string, Corner>} */
  const corners = new Map();
  const cornerAt = (/** @type {number[]} */ at) => {
    const corner = corners.get(String(at)) ?? { at, neighbours: [] };
    corners.set(String(at), corner);
    return corner;
  };
  const ends = segments.map((s) => [cornerAt(s.slice(0, 2)), cornerAt(s.slice(2))]);
  for (const [a, b] of ends.filter(([a, b]) => a !== b)) {
    a.neighbours.push(b);
    b.neighbours.push(a);
  }
  const inner = [...corners.values()].filter((corner) => corner.neighbours.length === 2);
  for (let pass = 0; pass < 24; ++pass) {
    const moved = inner.map(({ at, neighbours: [a, b] }) =>
      at.map((value, k) => (2 * value + a.at[k] + b.at[k]) / 4),
    );
    inner.forEach((corner, i) => (corner.at = moved[i]));
  }
  return ends.map(([a, b]) => [...a.at, ...b.at]);
}

/** @type {(part: ReportPart, model: Plane) => Layer[]} */
export function classMapLayers({ borders, class_map: map, calibration: { classes } }, model) {
  const density = densityOf(model);
  const segments = smoothed(borders.segments).filter(
    ([a, b, c, d]) => density(a, b) * density(c, d),
  );
  const [right, top] = [model.xEdges, model.yEdges].map((edges) => edges[edges.length - 1]);
  /** @type {number[][][]} */
  const areas = classes.map(() => []);
  map.forEach((column, i) =>
    column.forEach((found, j) => {
      const [x, y] = [((i + 0.5) / map.length) * right, ((j + 0.5) / column.length) * top];
      if (found >= 0 && density(x, y) > 0) areas[found].push([x, y, density(x, y)]);
    }),
  );
  const names = areas.map((area, k) => ({
    ...{ x: NaN, y: NaN, text: className(classes[k]).replace("%", "") },
    places: area.sort((a, b) => b[2] - a[2]),
  }));
  return [
    { kind: "segments", segments, label: "Classes (%)", colour: "ink", halo: true },
    { kind: "names", names, colour: "ink" },
  ];
}
