// A figure with its title, legend and buttons.

import { colourOf, element } from "./dom.js";
import { csvOf, pngOf, save, svgOf } from "./download.js";
import { canPlot, drawPad } from "./pad.js";
import { xRange, yRange } from "./ranges.js";
import { typeset } from "./typeset.js";

/** @param {Layer} layer */
function legendEntry(layer) {
  const line = layer.dashed ? "- - -" : "—";
  const sign = layer.kind === "points" ? (layer.open ? "○" : "●") : line;
  const mark = element("span", { class: "mark", "aria-hidden": "true" }, sign);
  mark.style.color = colourOf(layer.colour);
  return element("li", {}, mark, element("span", {}, layer.label ?? ""));
}

export class Card {
  /** @type {Figure} */
  #figure;
  /** @type {FigureView} */
  #view = {};
  #origin = { name: "", stamp: "" };
  #onChange;
  #title = element("h3");
  #legend = element("ul", { class: "legend" });
  #main = element("div", { class: "pad" });
  #ratio = element("div", { class: "pad ratio" });
  #empty = element("p", { class: "empty" });
  #caption = element("figcaption");
  #buttons;
  /** What was drawn last, so that an update that changes nothing costs nothing. */
  #drawn = "";
  #drawing = Promise.resolve();
  #dragging = false;

  /**
   * @param {Figure} figure
   * @param {(view: FigureView) => void} onChange Called when the reader has changed the view.
   */
  constructor(figure, onChange = () => {}) {
    this.#figure = figure;
    this.#onChange = onChange;
    /** @type {(text: string, title: string, act: () => void) => HTMLElement} */
    const button = (text, title, act) => {
      const made = element("button", { type: "button", title }, text);
      made.addEventListener("click", act);
      return made;
    };
    const file = () => `${this.#origin.name}-${this.#figure.id}`;
    this.#buttons = {
      unzoom: button("Unzoom", "Show all of it", () => this.#zoom()),
      log: button("Log", "Logarithmic scale", () => this.#change({ log: !this.#log })),
      large: button("Large", "Across the page", () => this.#change({ large: !this.#view.large })),
      png: button("PNG", "Download the picture", async () =>
        save(await pngOf(this.element, this.#origin.stamp), `${file()}.png`),
      ),
      svg: button("SVG", "Download the drawing", () =>
        save(svgOf(this.element, this.#origin.stamp), `${file()}.svg`),
      ),
      csv: button("CSV", "Download the numbers", () => save(csvOf(this.#figure), `${file()}.csv`)),
    };
    this.#buttons.svg.classList.add("vector");
    const pads = element("div", { class: "pads" }, this.#main, this.#ratio, this.#empty);
    const header = element("header", {}, this.#title, ...Object.values(this.#buttons));
    this.element = element("figure", { id: figure.id }, header, this.#legend, pads, this.#caption);

    new ResizeObserver(() => this.draw()).observe(pads);
    // An update would take the frame away from under the mouse.
    pads.addEventListener("pointerdown", () => (this.#dragging = true), true);
    for (const end of ["pointerup", "pointercancel", "blur"]) {
      addEventListener(end, () => {
        if (this.#dragging) setTimeout(() => this.draw());
        this.#dragging = false;
      });
    }
  }

  /**
   * @param {Figure} figure
   * @param {FigureView} view
   * @param {{name: string, stamp: string}} origin For downloads: their names' start, and a footer.
   */
  show(figure, view, origin) {
    [this.#figure, this.#view, this.#origin] = [figure, view, origin];
    return this.draw();
  }

  /** Draws after what is being drawn. A failure is reported, and does not stop the next. */
  draw() {
    this.#drawing = this.#drawing.then(() => this.#drawNow()).catch(reportError);
    return this.#drawing;
  }

  get #log() {
    return this.#figure.log !== undefined && (this.#view.log ?? this.#figure.log);
  }

  /** @param {FigureView} change */
  #change(change) {
    this.#view = { ...this.#view, ...change };
    this.#onChange(this.#view);
    // Later, because JSROOT goes on using its frame after it has reported a zoom.
    setTimeout(() => this.draw());
  }

  /** @type {(x?: number[], y?: number[]) => void} */
  #zoom = (x, y) =>
    this.#change(x || y ? { x: x ?? this.#view.x, y: y ?? this.#view.y } : { x, y });

  #dress() {
    const [figure, view, buttons] = [this.#figure, this.#view, this.#buttons];
    this.#title.replaceChildren(typeset((this.#title.title = figure.title)));
    this.#caption.textContent = figure.caption ?? "";
    this.#empty.textContent = canPlot ? (figure.empty ?? "") : "No JSROOT in this build";
    const named = figure.layers.filter((layer) => layer.label && layer.kind !== "cells");
    this.#legend.replaceChildren(...named.map(legendEntry));
    this.#ratio.hidden = !figure.ratio;
    this.element.classList.toggle("large", Boolean(view.large));
    buttons.unzoom.hidden = !view.x && !view.y;
    buttons.log.hidden = figure.log === undefined || !canPlot;
    buttons.png.hidden = buttons.svg.hidden = buttons.large.hidden = !canPlot;
    buttons.log.setAttribute("aria-pressed", String(this.#log));
    buttons.large.setAttribute("aria-pressed", String(Boolean(view.large)));
  }

  async #drawNow() {
    const [figure, view, log] = [this.#figure, this.#view, this.#log];
    const state = () =>
      JSON.stringify([
        figure,
        view,
        colourOf("paper"),
        this.#main.clientWidth,
        this.#main.clientHeight,
      ]);
    if (this.#dragging || !this.element.isConnected || state() === this.#drawn) return;
    this.#dress();
    this.#drawn = state();
    if (!canPlot || this.#main.clientWidth < 150) return;

    const x = view.x ?? xRange(figure);
    const logY = log && !figure.z;
    const whole = yRange(figure, x, logY);
    const y = view.y && (view.y[0] > 0 || !logY) ? view.y : whole;
    const { ratio } = figure;
    const common = { axis: figure.x, x };
    await drawPad(this.#main, figure, { ...common, y, log, upper: !!ratio, zoom: this.#zoom });
    if (!ratio) return;
    await drawPad(this.#ratio, ratio, {
      ...common,
      y: yRange(ratio, x, false),
      log: false,
      upper: false,
      zoom: (x, y) => (x || !y) && this.#zoom(x),
    });
  }
}
