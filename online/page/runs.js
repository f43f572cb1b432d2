// The page of an archive's runs: their trends, and a table.

import { Card } from "../../plots/card.js";
import { byId, element, table, whole, withError } from "../../plots/dom.js";
import { choose, chosen, keepView, viewOf } from "./view.js";

const rowsAtOnce = 100;
/** Beyond this many runs, a figure has no error bars, which would hide the points. */
const mostBars = 500;

/** @type {RunOverview[]} */
let all = [];
let firstRow = 0;
/** @type {Map<string, Card>} */
const cards = new Map();

/** The highest first. */
function wanted() {
  const [from, to] = [chosen("from") || 0, chosen("to") || Infinity].map(Number);
  const only = chosen("verdicts");
  return all
    .filter(({ run }) => run >= from && run <= to)
    .filter(({ verdict }) => !only || (verdict === "good") === (only === "good"))
    .reverse();
}

/** @type {(runs: RunOverview[], id: string, title: string, y: PlotAxis, pick: (run: RunOverview) => Estimate) => Figure} */
function figure(runs, id, title, y, pick) {
  const known = runs.filter((run) => pick(run).value != null).reverse();
  /** @type {(label: string, colour: string, verdicts: string[]) => Layer[]} */
  const layer = (label, colour, verdicts) => {
    const own = known.filter(({ verdict }) => verdicts.includes(verdict));
    const errors = known.length > mostBars ? undefined : own.map((run) => pick(run).error);
    const values = { x: own.map(({ run }) => run), y: own.map((run) => pick(run).value) };
    return own.length > 0
      ? [{ kind: "points", label, colour, ...values, down: errors, up: errors }]
      : [];
  };
  const [low, high] = [runs.at(-1)?.run ?? 0, runs[0]?.run ?? 0];
  const margin = Math.max(1, (high - low) / 50);
  return {
    id,
    title,
    x: { title: "Run", from: low - margin, to: high + margin },
    y,
    layers: [
      ...layer("Good", "good", ["good"]),
      ...layer("No verdict", "other", ["open", "incomplete", "not_judged"]),
      ...layer("Warning", "warning", ["warning"]),
      ...layer("Bad", "bad", ["bad"]),
    ],
    empty: known.length > 0 ? undefined : "No run has this.",
  };
}

/** @param {RunOverview[]} runs */
async function showFigures(runs) {
  const gain = { title: "Gain", unit: "run / calibration" };
  const figures = [
    figure(
      runs,
      "epsilon",
      "Trigger efficiency ε",
      { title: "ε", unit: "fraction" },
      (run) => run.epsilon,
    ),
    figure(runs, "gain_n", "Gain of the hits", gain, (run) => run.gain_n),
    figure(runs, "gain_e", "Gain of the energy", gain, (run) => run.gain_e),
    figure(runs, "events", "Events", { title: "Events", from: 0 }, (run) => ({
      value: run.events,
      error: 0,
    })),
  ];
  for (const shown of figures) {
    const card = cards.get(shown.id) ?? new Card(shown, (view) => keepView(shown.id, view));
    if (!cards.has(shown.id)) byId("figures").append(card.element);
    cards.set(shown.id, card);
  }
  for (const shown of figures) {
    await cards.get(shown.id)?.show(shown, viewOf(shown.id), {
      name: "runs",
      stamp: `centmon, ${whole(runs.length)} runs`,
    });
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** @param {number} seconds */
const dateText = (seconds) => (seconds ? new Date(1000 * seconds).toLocaleString("sv") : "–");

/** @param {RunOverview[]} runs */
function showTable(runs) {
  if (firstRow >= runs.length) firstRow = 0;
  const shown = runs.slice(firstRow, firstRow + rowsAtOnce);
  const rows = shown.map((run) => [
    element("a", { href: `runs/${run.run}/snapshot.json` }, String(run.run)),
    dateText(run.start),
    whole(run.events),
    ...[run.epsilon, run.gain_n, run.gain_e].map(({ value, error }) => withError(value, error)),
    element("span", { class: `level ${run.verdict}` }, run.verdict.replace("_", " ")),
    element(
      "div",
      {},
      ...run.alarms.map((a) => element("div", {}, `${dateText(a.since)} ${a.check}: ${a.message}`)),
      run.note,
    ),
  ]);
  byId("runs").replaceChildren(
    table(
      [
        ">Run",
        "Start",
        ">Events",
        ">ε",
        ">Gain of the hits",
        ">Gain of the energy",
        "Verdict",
        "Alarms",
      ],
      rows,
    ),
  );
  byId("rows").textContent =
    runs.length > 0
      ? `${whole(firstRow + 1)} to ${whole(firstRow + shown.length)} of ${whole(runs.length)}`
      : "No runs.";
  byId("higher").toggleAttribute("disabled", firstRow === 0);
  byId("lower").toggleAttribute("disabled", firstRow + rowsAtOnce >= runs.length);
}

let drawing = Promise.resolve();

function show() {
  const runs = wanted();
  showTable(runs);
  drawing = drawing.then(() => showFigures(runs)).catch(reportError);
  return drawing;
}

/** @param {string} text */
function notify(text) {
  byId("notice").textContent = text;
  byId("notice").hidden = !text;
}

async function follow() {
  for (let last = ""; ;) {
    let wait = 10_000;
    try {
      const answer = await fetch("runs/overview.json", { signal: AbortSignal.timeout(20_000) });
      if (!answer.ok) throw new Error(await answer.text());
      const text = await answer.text();
      const { runs, unread } = /** @type {{runs: RunOverview[], unread: number}} */ (
        JSON.parse(text)
      );
      all = runs;
      const good = runs.filter(({ verdict }) => verdict === "good").length;
      byId("period").textContent =
        `${whole(runs.length)} runs, ${whole(good)} good, at ${dateText(Date.now() / 1000)}`;
      const none =
        runs.length > 0 ? "" : "There are no runs yet. The daemon keeps them only with --archive.";
      notify(unread > 0 ? `Reading the archive: ${whole(unread)} runs to go.` : none);
      if (unread > 0) wait = 0;
      // The figures wait for the last run, as drawing thousands takes as long as reading them.
      if (unread > 0) showTable(wanted());
      else if (text !== last) await show();
      last = text;
    } catch (error) {
      notify(`The daemon does not answer, so this list may be out of date. ${error}`);
    }
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
}

for (const id of ["verdicts", "from", "to"]) {
  const control = /** @type {HTMLInputElement} */ (byId(id));
  control.value = chosen(id);
  control.addEventListener("change", () => {
    choose({ [id]: control.value });
    firstRow = 0;
    show();
  });
}
for (const [id, step] of /** @type {const} */ ([
  ["higher", -1],
  ["lower", 1],
])) {
  byId(id).addEventListener("click", () => {
    firstRow += step * rowsAtOnce;
    showTable(wanted());
  });
}
const dark = matchMedia("(prefers-color-scheme: dark)").matches;
document.documentElement.dataset.theme = chosen("theme") || (dark ? "dark" : "light");
follow();
