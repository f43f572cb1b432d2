// The top of the page: is all well?

import { brief, byId, element, fixed, whole } from "../../core/plots/dom.js";

/** Each state has a sign and a word of its own, so that its colour is never the only signal. */
const states = {
  no_data: ["…", "WAITING"],
  good: ["✓", "ALL WELL"],
  warning: ["▲", "WARNING"],
  bad: ["✖", "ALARM"],
  stale: ["?", "STALE DATA"],
  lost: ["?", "NO CONNECTION"],
};

const levels = { no_data: "– no data", good: "✓ good", warning: "▲ warning", bad: "✖ bad" };

/** @param {Level} level */
export const levelMark = (level) => element("span", { class: `level ${level}` }, levels[level]);

/** The time of day where the reader is, with the date unless it is today.
 * @param {number} seconds Since 1970. */
export function clock(seconds) {
  const [date, time] = new Date(1000 * seconds).toLocaleString("sv-SE").split(" ");
  return new Date().toLocaleString("sv-SE").startsWith(date) ? time : `${date} ${time}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${fixed(seconds / 3600, 1)} h`;
}

export const noFit = {
  no_data: "No events",
  too_few_events: "Too few events for a fit",
  failed: "The fit failed",
  ok: "",
};

/** @param {number} hertz */
function rateText(hertz) {
  const power = Math.min(2, Math.max(0, Math.floor(Math.log10(hertz) / 3)));
  return `${Number((hertz / 1000 ** power).toPrecision(3))} ${["Hz", "kHz", "MHz"][power]}`;
}

/** @type {(id: string, text: string) => void} */
function write(id, text) {
  // A screen reader would announce the state again.
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** @type {(id: string, value: string, note: string) => void} */
function tile(id, value, note) {
  write(id, value);
  write(`${id}-note`, note);
}

/** @type {(snapshot: Snapshot, age: number) => void} */
function showTiles(snapshot, age) {
  const { window, setup, run, sources } = snapshot;
  const remarks = [
    `${whole(snapshot.events_received)} events`,
    ...(snapshot.run_ended ? ["ended"] : []),
    ...(snapshot.incomplete ? ["incomplete"] : []),
  ];
  tile("run", run || snapshot.events_received ? String(run) : "–", remarks.join(", "));

  const seconds = window.end - window.start;
  const rate = seconds > 0 ? rateText(window.counters.events_received / seconds) : "–";
  tile("rate", rate, seconds > 0 ? `over the last ${brief(+seconds.toFixed(1))} s window` : "");

  // Windows that are too small to fit are pooled, and their fit is only in the trend.
  const pooled = snapshot.trend.at(-1);
  const fit = window.state === "too_few_events" && pooled?.run === run ? pooled : window;
  const usual = `calibration ${fixed(setup.epsilon, 3)}`;
  const whose = setup.selected_trigger ? `, trigger ${setup.selected_trigger}` : "";
  const until = fit === window ? "" : `until ${clock(fit.end)}; `;
  if (fit.state === "ok" && fit.epsilon) {
    const { value, error } = fit.epsilon;
    const decimals = error < 0.001 ? 4 : 3;
    tile("epsilon", `${fixed(value, decimals)} ± ${fixed(error, decimals)}`, until + usual + whose);
  } else {
    tile("epsilon", "–", `${noFit[window.state]}; ${usual}`);
  }

  const last = Math.max(...sources.map((source) => source.last_time));
  if (sources.length === 0) tile("age", "–", `no events yet; updated ${clock(snapshot.time)}`);
  else tile("age", duration(age + Math.max(0, snapshot.time - last)), `last event ${clock(last)}`);
}

/** @type {(state: keyof states, snapshot: Snapshot | undefined) => (Node | string)[][]} */
function alarmLines(state, snapshot) {
  if (state === "lost" || state === "stale" || !snapshot) {
    const what =
      state === "stale" ? "The daemon has stopped updating." : "The daemon does not answer.";
    const shown = snapshot ? ` All that is shown is from ${clock(snapshot.time)}.` : "";
    return [[element("b", {}, what), `${shown} This page keeps trying, and recovers by itself.`]];
  }
  const { alarms, checks } = snapshot;
  if (alarms.length > 0) {
    const worstFirst = ["bad", "warning"].flatMap((l) => alarms.filter((a) => a.level === l));
    return worstFirst.map(({ level, check, message, since }) => [
      levelMark(level),
      element("b", {}, ` ${check} `),
      `since ${clock(since)}: ${message}`,
    ]);
  }
  if (state === "no_data") return [["Waiting for the first events."]];
  const idle = checks.filter((check) => check.level === "no_data").length;
  const rest = idle > 0 ? `, and ${idle} have nothing to judge yet` : "";
  return [[`No alarms. ${checks.length - idle} checks pass${rest}.`]];
}

/** @param {import("./feed.js").Feed} feed */
export function showStatus({ state, snapshot, snapshotAge }) {
  if (!state) return;
  const [sign, word] = states[state];
  document.body.dataset.state = state;
  document.body.classList.toggle("frozen", state === "lost" || state === "stale");
  document.title = `${sign} ${word}${snapshot?.run ? ` · run ${snapshot.run}` : ""} · centmon`;
  write("sign", sign);
  write("word", word);
  if (snapshot) showTiles(snapshot, snapshotAge);
  const lines = alarmLines(state, snapshot).map((line) => element("li", {}, ...line));
  if (byId("alarms").textContent !== lines.map((line) => line.textContent).join(""))
    byId("alarms").replaceChildren(...lines);
}
