// The figures against time.

import { referenceStyle } from "./figures.js";

/** @param {Fit} point */
const middleOf = (point) => (point.start + point.end) / 2;

/** @type {(snapshot: Snapshot, id: string, title: string, y: PlotAxis, layers: Layer[]) => Figure} */
function trendFigure({ trend, time }, id, title, y, layers) {
  const from = Math.min(trend[0]?.start ?? time, time - 60);
  const starts = trend.filter((point, i) => i > 0 && point.run !== trend[i - 1].run);
  return {
    id: `trend_${id}`,
    title,
    x: { title: "Local time", unit: "h:min:s", time: true, from, to: time + (time - from) / 100 },
    y,
    layers: [
      ...layers,
      ...starts.map(
        ({ start, run }) =>
          /** @type {Layer} */ ({ kind: "guide", x: start, text: `run ${run}`, colour: "faint" }),
      ),
    ],
  };
}

/**
 * @param {Scene} scene
 * @param {"epsilon" | "alpha_n" | "alpha_e" | "pileup"} name
 * @param {Limit} limit
 * @param {number} unit What a limit of 1 is, in the parameter's units.
 * @returns {Layer[]}
 */
function parameterLayers(scene, name, limit, unit) {
  const { setup, trend, spills } = scene.snapshot;
  /** @type {(points: Fit[], style: LayerStyle) => Series} */
  const series = (points, style) => {
    const errors = points.map((point) => point[name]?.error ?? NaN);
    const y = points.map((point) => point[name]?.value ?? NaN);
    return { kind: "points", x: points.map(middleOf), y, down: errors, up: errors, ...style };
  };
  /** @type {(y: number, style: LayerStyle) => Layer} */
  const line = (y, style) => ({ kind: "guide", y, ...style });
  const usual = setup[name] ?? NaN;
  const theirs = scene.reference?.run_total[name]?.value;
  const perSpill = { ...series(spills, { label: "Spills", colour: "other" }), open: true };
  return [
    series(trend, { label: "Windows", colour: "ink" }),
    ...(spills.length > 0 ? [perSpill] : []),
    line(usual, { label: "Calibration", colour: "good" }),
    line(usual + limit.warning * unit, { label: "Warning", colour: "warning", dashed: true }),
    line(usual + limit.bad * unit, { label: "Bad", colour: "bad" }),
    // Less pile-up than usual is no fault.
    ...(name === "pileup"
      ? []
      : [
          line(usual - limit.warning * unit, { colour: "warning", dashed: true }),
          line(usual - limit.bad * unit, { colour: "bad" }),
        ]),
    ...(theirs != null ? [line(theirs, referenceStyle(scene))] : []),
  ];
}

/** @param {Snapshot} snapshot */
function rateFigure(snapshot) {
  const highest = Math.max(...snapshot.trend.map((point) => point.rate));
  const [unit, hertz] = highest > 2e6 ? ["MHz", 1e6] : highest > 2e3 ? ["kHz", 1e3] : ["Hz", 1];
  const x = snapshot.trend.map(middleOf);
  const y = snapshot.trend.map((point) => point.rate / hertz);
  const layer = /** @type {Layer} */ ({ kind: "points", x, y, label: "Windows", colour: "ink" });
  const axis = { title: "Rate", unit, from: 0 };
  return { ...trendFigure(snapshot, "rate", "Event rate", axis, [layer]), log: false };
}

/** @type {(scene: Scene) => Figure[]} */
function pileupFigures(scene) {
  const { pileup, limits } = scene.snapshot.setup;
  const limit = limits.find(({ check }) => check === "pileup")?.limit;
  if (pileup == null || !limit) return [];
  const axis = { title: "Two collisions", unit: "fraction" };
  return [
    trendFigure(
      scene.snapshot,
      "pileup",
      "Pile-up",
      axis,
      parameterLayers(scene, "pileup", limit, 1),
    ),
  ];
}

/** @type {(scene: Scene) => Figure[]} */
export function trendFigures(scene) {
  const { snapshot } = scene;
  const { efficiency_limit, gain_n_limit, gain_e_limit, alpha_n, alpha_e } = snapshot.setup;
  /** @type {(name: "alpha_n" | "alpha_e", title: string, limit: Limit, usual: number) => Figure} */
  const gain = (name, title, limit, usual) =>
    trendFigure(
      snapshot,
      name,
      title,
      { title: "α", unit: "data / simulation" },
      parameterLayers(scene, name, limit, usual),
    );
  return [
    trendFigure(
      snapshot,
      "epsilon",
      "Trigger efficiency ε",
      { title: "ε", unit: "fraction" },
      parameterLayers(scene, "epsilon", efficiency_limit, 1),
    ),
    gain("alpha_n", "Gain α of the hits", gain_n_limit, alpha_n),
    ...(alpha_e != null ? [gain("alpha_e", "Gain α of the energy", gain_e_limit, alpha_e)] : []),
    ...pileupFigures(scene),
    rateFigure(snapshot),
  ];
}
