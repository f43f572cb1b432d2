// The top of the page: is all well?

import { brief, byId, element, fixed, whole } from "../../plots/dom.js";

/** Each state has a sign and a word of its own, so that its colour is never the only signal. */
const states = {
  no_data: ["…", "WAITING"],
  good: ["✓", "ALL WELL"],
  warning: ["▲", "WARNING"],
  bad: ["✖", "ALARM"],
  muted: ["⊘", "MUTED"],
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

/** The last window with a verdict: in a pause, not the last window.
 * @param {Snapshot} snapshot */
export const judgedPeriod = (snapshot) => snapshot.last_judged ?? snapshot.window;

/** Such as "7 s old", if what is shown is not the last window.
 * @type {(snapshot: Snapshot, age: number) => string} */
function judgedAge({ last_judged: judged, time, run }, age) {
  if (!judged) return "";
  const whose = judged.run === run ? "" : `, of run ${judged.run}`;
  return `${duration(age + time - judged.end)} old${whose}`;
}

/** @param {Check} check */
export function muteText({ muted }) {
  return muted ? `Muted until ${clock(muted.until)}${muted.note ? ` (${muted.note})` : ""}. ` : "";
}

/** @param {Snapshot} snapshot */
function selectedText({ setup, window: { counters } }) {
  const kept = counters.ledger.reduce((sum, entry) => sum + entry.judged + entry.rejected, 0);
  const events = kept + counters.events_removed;
  if (setup.selected_share == null || events === 0) return "";
  return `; ${fixed((100 * kept) / events, 0)}% selected (usual ${fixed(100 * setup.selected_share, 0)}%)`;
}

/** @type {(snapshot: Snapshot, age: number) => void} */
function showTiles(snapshot, age) {
  const { window, setup, run, sources } = snapshot;
  const remarks = [
    `${whole(snapshot.events_received)} events`,
    ...(snapshot.run_ended ? ["ended"] : []),
    ...(snapshot.incomplete ? ["incomplete"] : []),
    ...(snapshot.run_gains && snapshot.run_gains.run !== run
      ? [`with the gains of run ${snapshot.run_gains.run}`]
      : []),
  ];
  tile("run", run || snapshot.events_received ? String(run) : "–", remarks.join(", "));

  const seconds = window.end - window.start;
  const rate = seconds > 0 ? rateText(window.counters.events_received / seconds) : "–";
  const over =
    seconds > 0
      ? `over the last ${brief(+seconds.toFixed(1))} s window${selectedText(snapshot)}`
      : "";
  tile("rate", snapshot.paused ? "Pause" : rate, snapshot.paused ? `${rate} ${over}` : over);

  const fit = judgedPeriod(snapshot);
  const usual = `calibration ${fixed(setup.epsilon, 3)}`;
  const whose = setup.selected_trigger ? `, trigger ${setup.selected_trigger}` : "";
  const until = fit === window ? "" : `${judgedAge(snapshot, age)}; `;
  if (fit.state === "ok" && fit.epsilon) {
    const { value, error } = fit.epsilon;
    const decimals = error < 0.001 ? 4 : 3;
    tile("epsilon", `${fixed(value, decimals)} ± ${fixed(error, decimals)}`, until + usual + whose);
  } else {
    tile("epsilon", "–", `${noFit[fit.state]}; ${usual}`);
  }

  const last = Math.max(...sources.map((source) => source.last_time));
  if (sources.length === 0) tile("age", "–", `no events yet; updated ${clock(snapshot.time)}`);
  else tile("age", duration(age + Math.max(0, snapshot.time - last)), `last event ${clock(last)}`);
}

/** @type {(snapshot: Snapshot, age: number) => string[][]} */
function pauseLines(snapshot, age) {
  if (!snapshot.paused) return [];
  const silence = duration(age + snapshot.time - (snapshot.last_selected ?? snapshot.time));
  const old = judgedAge(snapshot, age);
  const shown = old && ` The last judged window is shown, ${old}.`;
  return [[`This is a pause: no selected event for ${silence}.${shown}`]];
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
    const rank = (/** @type {Check} */ a) => (a.muted ? 2 : Number(a.level !== "bad"));
    return [...alarms]
      .sort((a, b) => rank(a) - rank(b))
      .map((alarm) => [
        levelMark(alarm.level),
        element("b", {}, ` ${alarm.check} `),
        element("span", { class: "muted" }, muteText(alarm)),
        `${alarm.muted ? "Since" : "since"} ${clock(alarm.since)}: ${alarm.message}`,
      ]);
  }
  if (state === "no_data") {
    const why = checks.find(({ check }) => check === "judged")?.message;
    return [[snapshot.sources.length > 0 && why ? why : "Waiting for the first events."]];
  }
  const idle = checks.filter((check) => check.level === "no_data").length;
  const rest = idle > 0 ? `, and ${idle} have nothing to judge now` : "";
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
  const live = snapshot && state !== "lost" && state !== "stale";
  const lines = [
    ...alarmLines(state, snapshot),
    ...(live ? pauseLines(snapshot, snapshotAge) : []),
  ].map((line) => element("li", {}, ...line));
  // Only a line that has changed is replaced, so that the others can be selected and copied.
  const list = byId("alarms");
  if (list.children.length !== lines.length) list.replaceChildren(...lines);
  for (const [k, line] of lines.entries())
    if (list.children[k].textContent !== line.textContent) list.children[k].replaceWith(line);
}
