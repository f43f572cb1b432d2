// The tables below the figures.

import { byId, className, element, fixed, table, whole, withError } from "../../plots/dom.js";
import { sumOf } from "../../plots/layers.js";
import { clock, levelMark, muteText } from "./status.js";

/** Leaves a table that has not changed alone, with its scrolling and the reader's selection.
 * @type {(id: string, ...parts: HTMLElement[]) => void} */
function fill(id, ...parts) {
  if (byId(id).textContent !== parts.map((part) => part.textContent).join(""))
    byId(id).replaceChildren(...parts);
}

/** @type {(heading: string, checks: Check[]) => HTMLElement} */
const checkTable = (heading, checks) =>
  table(
    [heading, "Check", "Level", "What was seen"],
    checks.map((c) => [
      c.since ? clock(c.since) : "",
      c.check,
      levelMark(c.level),
      muteText(c) + c.message,
    ]),
  );

/** @param {Scene} scene */
function classTable({ snapshot, period }) {
  const efficiencies = period.class_efficiencies;
  // The selected events, as in the figures.
  const counts = period.histograms.find(({ name }) => name === "classes")?.counts ?? [];
  return table(
    ["Class", ">Events", ">Share (%)", ">Trigger efficiency", ">⟨b⟩ (fm)", ">Spread of b (fm)"],
    snapshot.setup.classes.map((c, k) => [
      className(c) + (c.extrapolated ? " (extrapolated)" : ""),
      whole(counts[k]),
      fixed((100 * counts[k]) / sumOf(counts), 2),
      withError(efficiencies[k]?.value, efficiencies[k]?.error),
      fixed(c.b_mean, 2),
      fixed(c.b_sigma, 2),
    ]),
  );
}

/** @param {Snapshot} snapshot */
function ledgerTables({ ledger, events_pending: pending }) {
  const fates = /** @type {const} */ ([
    "arrived",
    "judged",
    "rejected",
    "not_selected",
    "late",
    "duplicate",
    "malformed",
  ]);
  /** @type {(name: string, entries: LedgerEntry[]) => string[]} */
  const row = (name, entries) => {
    const sums = fates.map((fate) => sumOf(entries.map((entry) => entry[fate])));
    return [name, ...sums.map(whole), fixed((100 * sums[1]) / sums[0], 1)];
  };
  const nameOf = (/** @type {LedgerEntry} */ { source, input }) =>
    (source || "(no name)") +
    (ledger.filter((entry) => entry.source === source).length > 1 ? `, input ${input}` : "");
  const headings = fates.map(
    (fate) => `>${fate[0].toUpperCase()}${fate.slice(1).replace("_", " ")}`,
  );
  const waiting = `${whole(pending)} more wait until it is clear which run goes on.`;
  return [
    table(
      ["Source", ...headings, ">Judged (%)"],
      [
        ...ledger.map((entry) => row(nameOf(entry), [entry])),
        ...(ledger.length === 1 ? [] : [row("All", ledger)]),
      ],
    ),
    ...(pending > 0 ? [element("p", {}, waiting)] : []),
  ];
}

/** @param {Scene} scene */
function sourceTables({ snapshot: s, period }) {
  const pairs = period.trigger_pairs.map(({ probe, reference, overall }) => [
    probe,
    reference,
    whole(overall.total[0]),
    withError(overall.efficiency[0], (overall.high[0] - overall.low[0]) / 2),
  ]);
  const counts = [
    s.events_received,
    s.events_rejected,
    s.events_late,
    s.batches_lost,
    s.messages_malformed,
  ];
  return [
    table(
      ["Source", ">Its run", ">Batches", ">Lost", ">Last heard"],
      s.sources.map((o) => [
        o.name || "(no name)",
        String(o.run || "–"),
        whole(o.batches_received),
        whole(o.batches_lost),
        clock(o.last_time),
      ]),
    ),
    table(
      ["Run", ">Events", ">Rejected", ">Late", ">Batches lost", ">Malformed"],
      [[String(s.run), ...counts.map(whole)]],
    ),
    ...(pairs.length > 0
      ? [table(["Trigger", "Reference", ">Its events", ">Efficiency by the masks"], pairs)]
      : []),
    element("p", {}, `Calibration ${s.setup.calibration_id}`),
  ];
}

/** @param {Scene} scene */
export function showTables(scene) {
  const { history, checks } = scene.snapshot;
  const newestFirst = [...history].reverse();
  fill(
    "history",
    history.length > 0 ? checkTable("Time", newestFirst) : element("p", {}, "No alarm so far."),
  );
  fill("checks", checkTable("Since", checks));
  fill("ledger", ...ledgerTables(scene.snapshot));
  fill("classes", classTable(scene));
  fill("sources", ...sourceTables(scene));
}
