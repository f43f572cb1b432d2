// The dashboard: ties the daemon's snapshots and the reader's choices to what is shown.

import { Card } from "../../plots/card.js";
import { byId, whole } from "../../plots/dom.js";
import { canPlot, noPlots } from "../../plots/pad.js";
import { Feed } from "./feed.js";
import { periodFigures } from "./figures.js";
import { Reference } from "./reference.js";
import { clock, judgedPeriod, showStatus } from "./status.js";
import { showTables } from "./tables.js";
import { trendFigures } from "./trends.js";
import { choose, chosen, keepView, viewOf } from "./view.js";

const feed = new Feed();
const reference = new Reference();
/** @type {Map<string, Card>} */
const cards = new Map();
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

const isDark = () => (chosen("theme") ? chosen("theme") === "dark" : prefersDark.matches);
const periodName = () => (chosen("period") === "run" ? "run" : "window");

function showChoices() {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  byId("theme").textContent = isDark() ? "Light" : "Dark";
  for (const name of ["window", "run"])
    byId(`show-${name}`).setAttribute("aria-pressed", String(periodName() === name));
  const notice = [canPlot ? "" : noPlots, reference.remark].join(" ").trim();
  byId("notice").textContent = notice;
  byId("notice").hidden = !notice;
}

/** @param {Scene} scene */
async function showFigures(scene) {
  const { snapshot, period } = scene;
  const figures = [...periodFigures(scene), ...trendFigures(scene)];
  const shown = figures.map((figure) => {
    const card = cards.get(figure.id) ?? new Card(figure, (view) => keepView(figure.id, view));
    cards.set(figure.id, card);
    return card;
  });
  // A reload can bring a calibration with other observables.
  const grid = byId("figures");
  if ([...grid.children].map((child) => child.id).join() !== figures.map((f) => f.id).join())
    grid.replaceChildren(...shown.map((card) => card.element));

  const end = new Date(1000 * (period.end || snapshot.time)).toISOString().slice(0, 19);
  const run = period.run || snapshot.run;
  const origin = {
    name: `run${run}-${periodName()}`,
    stamp: `centmon, run ${run}, ${periodName()} until ${end}Z, ${whole(period.events)} events`,
  };
  for (const [k, figure] of figures.entries()) {
    await shown[k].show(figure, viewOf(figure.id), origin);
    // Lets clicks through between figures.
    await new Promise((resolve) => setTimeout(resolve));
  }
}

async function showAll() {
  const { snapshot, borders } = feed;
  if (!snapshot) return;
  if (feed.state !== "lost") await reference.update(snapshot);
  showChoices();
  const period = periodName() === "run" ? snapshot.run_total : judgedPeriod(snapshot);
  const span = period.end > period.start ? `, ${clock(period.start)} to ${clock(period.end)}` : "";
  const kept = period === snapshot.last_judged ? "The last judged window: " : "";
  byId("period").textContent = `${kept}${whole(period.events)} events${span}`;
  const scene = { snapshot, period, borders, reference: reference.snapshot };
  showTables(scene);
  await showFigures(scene);
}

let due = false;
let busy = false;

/** A slow machine skips snapshots rather than fall behind, and a hidden page draws none. */
async function refresh() {
  showChoices();
  due = true;
  if (busy) return;
  busy = true;
  while (due && !document.hidden) {
    due = false;
    await showAll().catch(reportError);
  }
  busy = false;
}

/** @type {(id: string, event: string, choice: () => Record<string, string>) => void} */
function control(id, event, choice) {
  byId(id).addEventListener(event, () => {
    choose(choice());
    refresh();
  });
}

control("show-window", "click", () => ({ period: "" }));
control("show-run", "click", () => ({ period: "run" }));
control("theme", "click", () => ({ theme: isDark() ? "light" : "dark" }));
control("reference", "change", () => ({
  reference: /** @type {HTMLSelectElement} */ (byId("reference")).value,
}));
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", refresh);
prefersDark.addEventListener("change", refresh);

showChoices();
feed.follow((fresh) => {
  showStatus(feed);
  if (fresh) refresh();
});
