// How far a pad's axes reach.

/** @type {(layer: Layer) => layer is Series} */
export const isSeries = (layer) => ["points", "line", "steps"].includes(layer.kind);

/** @type {(values: number[]) => number[]} */
const extent = (values) =>
  values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

/** @type {(figure: Figure) => number[]} */
export function xRange({ x, layers }) {
  const all = layers.flatMap((layer) => {
    if (layer.kind === "cells") return layer.xEdges;
    return isSeries(layer) ? (layer.edges ?? layer.x) : [];
  });
  const [low, high] = extent(all.filter(Number.isFinite));
  const range = [x.from ?? low, x.to ?? high];
  return range[0] < range[1] ? range : [0, 1];
}

/**
 * Enough for all that lies between the ends of `x`, with a margin.
 * @type {(pad: Pad, x: number[], log: boolean) => number[]}
 */
export function yRange({ y, layers }, x, log) {
  if (layers[0]?.kind === "cells") return extent(layers[0].yEdges);
  const inside = (/** @type {number} */ at) => at >= x[0] && at <= x[1];
  const valuesOf = (/** @type {Layer} */ layer) => {
    if (layer.kind === "guide") return [layer.y ?? NaN];
    if (!isSeries(layer) || (layer.loose && !log)) return [];
    return layer.y.flatMap((value, i) => {
      if (!inside(layer.x[i])) return [];
      return log ? [value] : [value - (layer.down?.[i] ?? 0), value + (layer.up?.[i] ?? 0)];
    });
  };
  const values = layers.flatMap(valuesOf).filter((v) => Number.isFinite(v) && (v > 0 || !log));
  const [low, high] = values.length > 0 ? extent(values) : [1, 1];
  if (log) {
    // A model's tails go on for ever, so the first layer, the data, sets the floor.
    const [least] = extent(
      layers
        .slice(0, 1)
        .flatMap(valuesOf)
        .filter((v) => v > 0),
    );
    return [Math.min(Number.isFinite(least) ? least : low, high / 10) / 2, high * 2];
  }
  const from = y.from ?? low;
  const margin = 0.08 * (high - from || Math.abs(high) || 1);
  const range = [y.from ?? low - margin, y.to ?? high + margin];
  return range[0] < range[1] ? range : [range[0], range[0] + 1];
}

/**
 * The bins of a plane that reach into the ranges.
 * @type {(plane: Plane, x: number[], y: number[]) => Plane}
 */
export function cropped({ xEdges, yEdges, z }, x, y) {
  /** @type {(edges: number[], range: number[]) => number[]} */
  const span = (edges, [from, to]) => {
    const below = edges.filter((edge) => edge <= from).length;
    const first = Math.min(Math.max(below - 1, 0), edges.length - 2);
    const end = Math.min(edges.filter((edge) => edge < to).length, edges.length - 1);
    return [first, Math.max(end, first + 1)];
  };
  const [[i, iEnd], [j, jEnd]] = [span(xEdges, x), span(yEdges, y)];
  return {
    xEdges: xEdges.slice(i, iEnd + 1),
    yEdges: yEdges.slice(j, jEnd + 1),
    z: z.slice(i, iEnd).map((column) => column.slice(j, jEnd)),
  };
}
