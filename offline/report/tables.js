// The report's numbers.

import { brief, className, element, fixed, table, whole, withError } from "../../plots/dom.js";
import { typeset } from "../../plots/typeset.js";

/** @type {Record<string, string>} */
const greek = { alpha: "α", beta: "β", epsilon: "ε", mu: "μ", theta: "θ", sigma: "σ" };

/** "α_{N}" of "alpha_n", and "a_{1}" of "a1". Any other name stays as it is.
 * @param {string} name */
function symbolOf(name) {
  const [, letter = "", index = ""] = /^([a-z]+)_?([a-z]+|\d+)?$/.exec(name) ?? [];
  const symbol = greek[letter] ?? (letter === "n" ? "N" : letter);
  if (symbol.length !== 1) return name;
  return index ? `${symbol}_{${index.replace(/^[ne]$/, (c) => c.toUpperCase())}}` : symbol;
}

/** @type {(title: string, ...content: Node[]) => HTMLElement} */
const panel = (title, ...content) =>
  element("div", { class: "panel" }, element("h3", {}, title), ...content);

/** @type {(share: number | null, decimals?: number) => string} */
const percent = (share, decimals = 1) => fixed(share == null ? null : 100 * share, decimals);

/** @param {StoredCalibration} calibration */
function parameters(calibration) {
  const rows = Object.entries(calibration.parameters).map(
    ([name, { value, error, uncertainty: u }]) => [
      typeset(symbolOf(name)),
      error > 0 ? withError(value, error) : `${brief(value)} (fixed)`,
      ...[u.data, u.simulation, u.anchor, u.generator, u.model, u.total].map((part) =>
        part > 0 ? part.toPrecision(2) : "–",
      ),
    ],
  );
  const { chi2, ndf, events_fitted, events_recorded, anchor, misplaced_share } = calibration;
  const summary =
    `${whole(events_fitted)} of ${whole(events_recorded)} recorded events were fitted, with the anchor at ${brief(anchor)}. ` +
    `χ²/ndf is ${fixed(chi2 / ndf, 2)} (ndf ${ndf}), and ${percent(misplaced_share)}% of the events are misplaced.`;
  const { bend } = calibration.model;
  const bent = bend
    ? ` The data bent the simulation by ${bend.prior_scale}, on a scale from 0.01 (it matches) to 1 (it is far off).`
    : "";
  return panel(
    "Parameters, and their uncertainties by source",
    table(
      [
        "",
        ">Value ± statistical",
        ">Data",
        ">Simulation",
        ">Anchor",
        ">Generator",
        ">Model",
        ">Total",
      ],
      rows,
    ),
    element("p", {}, summary + bent),
  );
}

/** @param {ReportPart} part */
function classes({ calibration, validation, closure }) {
  /** @type {[string, (c: StoredClass, k: number) => string][]} */
  const all = [
    ["Class", (c) => className(c) + (c.extrapolated ? " *" : "")],
    [">Of all, %", (c) => percent(c.share)],
    [">Of recorded, %", (c) => percent(c.recorded_share)],
    [">From hits", (c) => (c.lower_cut == null ? "–" : brief(c.lower_cut))],
    [
      ">± total",
      (c) => (c.lower_cut_uncertainty?.total ? c.lower_cut_uncertainty.total.toPrecision(2) : "–"),
    ],
    [">⟨b⟩ ± total, fm", (c) => withError(c.b_mean, c.b_mean_uncertainty?.total)],
    [
      closure ? ">Simulated ⟨b⟩, fm" : ">True ⟨b⟩, fm",
      (_, k) => fixed(validation.classes[k]?.true_b_mean.value, 2),
    ],
    [">σ_{b}, fm", (c) => fixed(c.b_sigma, 2)],
    [">⟨N_{part}⟩", (c) => fixed(c.n_part, 1)],
    [">⟨N_{coll}⟩", (c) => fixed(c.n_coll, 1)],
  ];
  const columns = all.filter(([, cell]) => cell(calibration.classes[0], 0) !== "–");
  const rows = calibration.classes.map((c, k) => columns.map(([, cell]) => cell(c, k)));
  const of = calibration.shares === "recorded" ? "recorded events" : "inelastic cross-section";
  return panel(
    `Classes, as shares of the ${of}`,
    table(
      columns.map(([heading]) => heading),
      rows,
    ),
    ...(calibration.classes.some((c) => c.extrapolated)
      ? [element("p", {}, "* The class is extrapolated beyond the fitted events.")]
      : []),
  );
}

/** @param {StoredCalibration} calibration */
function origin({ id, provenance: { inputs, options, program_version } }) {
  const rows = inputs.map(({ role, name, rows, sha256 }) => [
    role,
    name,
    rows > 0 ? whole(rows) : "–",
    sha256.slice(0, 16),
  ]);
  const listed = Object.entries(options).map(([name, value]) => `${name} ${value}`);
  return panel(
    `Calibration ${id}, made by centmon ${program_version}`,
    table(["Role", "File", ">Rows", "SHA-256"], rows),
    element("p", {}, `Options: ${listed.join("; ")}.`),
  );
}

/** @param {ReportPart[]} parts */
export function scores(parts) {
  const headings = [
    "Calibration",
    ">ε ± total",
    ">True ε",
    ">Classified, %",
    ">In true class, %",
    ">RMS, fm",
    ">Coverage, %",
    ">Worst ⟨b⟩, % off",
  ];
  const rows = parts.map(
    ({
      calibration: {
        parameters: { epsilon },
      },
      validation: v,
    }) => [
      v.name,
      withError(epsilon.value, epsilon.uncertainty.total),
      fixed(v.true_epsilon, 3),
      percent(v.classified_share, 2),
      percent(v.true_class_share),
      fixed(v.b_rms, 3),
      percent(v.coverage),
      percent(v.largest_class_deviation),
    ],
  );
  return panel(parts[0].closure ? "Closure test" : "Against the truth", table(headings, rows));
}

/** @param {ReportPart} part */
export function tablesOf(part) {
  const judged = part.validation.classes.length > 0 ? [scores([part])] : [];
  return element(
    "div",
    { class: "panels" },
    parameters(part.calibration),
    classes(part),
    origin(part.calibration),
    ...judged,
  );
}
