// The calibration report: lays out the tables and the figures of the embedded data.

import { Card } from "../../plots/card.js";
import { byId, element } from "../../plots/dom.js";
import { canPlot, noPlots } from "../../plots/pad.js";
import { classFigures, comparisonFigures } from "./class_figures.js";
import { correctionFigures } from "./correction_figures.js";
import { fitFigures } from "./fit_figures.js";
import { kernelFigures, momentFigures } from "./kernel_figures.js";
import { trustFigures } from "./trust_figures.js";
import { scores, tablesOf } from "./tables.js";

/** @type {{truth: string, parts: ReportPart[]}} */
const { truth, parts } = JSON.parse(byId("data").textContent ?? "");
const report = byId("report");
/** @type {(() => Promise<void>)[]} */
const drawings = [];

/** @param {string} text */
const notice = (text) => element("p", { class: "notice" }, text);

/** @type {(title: string, figures: Figure[], prefix: string, stamp: string) => void} */
function addSection(title, figures, prefix, stamp) {
  if (figures.length === 0) return;
  const grid = element("div", { class: "figures" });
  report.append(element("h2", {}, title), grid);
  for (const figure of figures.map((f) => ({ ...f, id: prefix + f.id }))) {
    const card = new Card(figure);
    grid.append(card.element);
    drawings.push(() => card.show(figure, {}, { name: "calibration", stamp }));
  }
}

if (!canPlot) report.append(notice(noPlots));
if (parts.length > 1) {
  report.append(element("h1", {}, `${parts.length} calibrations against ${truth}`), scores(parts));
  addSection(
    "Side by side",
    comparisonFigures(parts.map((part) => part.validation)),
    "all-",
    `centmon, ${truth}`,
  );
}
for (const [index, part] of parts.entries()) {
  const { calibration, validation } = part;
  const warnings = [...calibration.warnings, ...validation.warnings];
  const against = part.closure
    ? `The comparisons with a truth are a closure test, on ${truth}. They check the algebra, and not that the simulation describes the data.`
    : `The truth is ${truth}.`;
  const about = truth
    ? against
    : "`centmon validate --report` adds the figures that need events with a true b.";
  const dataName = calibration.provenance.inputs.find((input) => input.role === "data")?.name;
  report.append(
    element("h1", {}, `Calibration ${validation.name}${dataName ? ` of ${dataName}` : ""}`),
    element(
      "p",
      {},
      `Method: ${validation.description}. ${about}${warnings.length > 0 ? "" : " There are no warnings."}`,
    ),
    ...warnings.map((warning) => notice(`Warning: ${warning}`)),
    tablesOf(part),
  );
  const place = /** @type {const} */ ([
    index > 0 ? `part${index + 1}-` : "",
    [dataName, `centmon calibration ${calibration.id}`].filter(Boolean).join(", "),
  ]);
  addSection("The fit", fitFigures(part), ...place);
  addSection("Selection and corrections", correctionFigures(part), ...place);
  addSection("How far the fit holds", trustFigures(part), ...place);
  const test = part.closure ? " (closure test)" : "";
  addSection(`The classes${test}`, classFigures(part), ...place);
  addSection(`Moments against centrality${test}`, momentFigures(part), ...place);
  addSection(`The kernel, in bins of the true centrality${test}`, kernelFigures(part), ...place);
}
for (const draw of drawings) await draw();
report.dataset.drawn = "";
