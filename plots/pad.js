// Drawing one pad with JSROOT.

import { axisName, colourOf } from "./dom.js";
import { drawOverlay } from "./overlay.js";
import { cropped, isSeries } from "./ranges.js";
import { svgElement, svgText } from "./typeset.js";

export const canPlot = typeof JSROOT !== "undefined";

export const noPlots =
  "This build of centmon has no JSROOT, so it has no plots. To get them, build with " +
  "tools/build.sh, or run tools/setup.sh and build again.";

if (canPlot) {
  // Without TLatex a name is only ever text. The wheel and a finger scroll the page.
  Object.assign(JSROOT.settings, {
    Latex: JSROOT.constants.Latex.Off,
    Palette: 112,
    SmallPad: { width: 0, height: 0 },
    AutoStat: false,
    CanEnlarge: false,
    ContextMenu: false,
    DragGraphs: false,
    HandleKeys: false,
    MoveResize: false,
    ToolBar: false,
    ZoomTouch: false,
    ZoomWheel: false,
  });
  Object.assign(JSROOT.gStyle, { fOptStat: 0, fOptTitle: 0, fEndErrorSize: 0 });
}

/** @type {Map<string, object>} */
const rootColours = new Map();

/** ROOT knows a colour by its number in a list that comes with the canvas.
 * @param {string | number} name */
function rootColour(name) {
  const hex = colourOf(name);
  if (!rootColours.has(hex)) {
    const [fRed, fGreen, fBlue] = [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16) / 255);
    const fNumber = 1000 + rootColours.size;
    rootColours.set(hex, { _typename: "TColor", fNumber, fRed, fGreen, fBlue, fAlpha: 1 });
  }
  return 1000 + [...rootColours.keys()].indexOf(hex);
}

/** @type {(made: any, axis: PlotAxis, fNdivisions: number) => void} */
function styleAxis(made, axis, fNdivisions) {
  // Font 43 is Helvetica with its size in pixels.
  Object.assign(made, { fLabelFont: 43, fLabelSize: 12, fTitle: "", fNdivisions });
  made.fAxisColor = rootColour("faint");
  made.fLabelColor = rootColour("ink");
  if (axis.time) Object.assign(made, { fTimeDisplay: true, fTimeFormat: "%H:%M:%S%F0" });
}

/** @type {(plane: Plane, log: boolean) => any} */
function rootPlane({ xEdges, yEdges, z }, log) {
  const made = JSROOT.createHistogram("TH2D", xEdges.length - 1, yEdges.length - 1);
  Object.assign(made.fXaxis, { fXbins: xEdges, fXmin: xEdges[0], fXmax: xEdges.at(-1) });
  Object.assign(made.fYaxis, { fXbins: yEdges, fXmin: yEdges[0], fXmax: yEdges.at(-1) });
  z.forEach((column, i) =>
    column.forEach((value, j) => (made.fArray[made.getBin(i + 1, j + 1)] = value || 0)),
  );
  const least = z.flat().reduce((low, value) => (value > 0 && value < low ? value : low), Infinity);
  if (least === Infinity) Object.assign(made, { fMinimum: log ? 1 : 0, fMaximum: 10 });
  else if (log) made.fMinimum = 0.9 * least;
  return made;
}

/** ROOT paints no bin that is under the minimum, so the others are kept within the scale.
 * @type {(made: any, plane: Plane) => void} */
function setAroundZero(made, { z }) {
  const sizes = z
    .flat()
    .filter(Number.isFinite)
    .map(Math.abs)
    .sort((a, b) => a - b);
  const reach = Math.max(3, Math.ceil(sizes[Math.floor(0.99 * sizes.length)] ?? 0));
  const within = (/** @type {number} */ value) =>
    Number.isFinite(value) ? Math.max(-0.999 * reach, Math.min(0.999 * reach, value)) : -2 * reach;
  z.forEach((column, i) =>
    column.forEach((value, j) => (made.fArray[made.getBin(i + 1, j + 1)] = within(value))),
  );
  Object.assign(made, { fMinimum: -reach, fMaximum: reach });
}

/** From blue through grey to red, in ROOT's 20 levels, as a canvas carries its palette. */
function divergingPalette() {
  const [blue, grey, red] = [
    [0.13, 0.35, 0.7],
    [0.92, 0.92, 0.92],
    [0.72, 0.09, 0.15],
  ];
  const arr = Array.from({ length: 20 }, (_, i) => {
    const [end, way] = [i < 10 ? blue : red, Math.abs(i - 9.5) / 9.5];
    const [fRed, fGreen, fBlue] = grey.map((part, k) => part + way * (end[k] - part));
    return { _typename: "TColor", fNumber: 2000 + i, fRed, fGreen, fBlue, fAlpha: 1 };
  });
  return { _typename: "TObjArray", name: "CurrentColorPalette", arr };
}

/**
 * JSROOT sets a title at a fixed distance from its axis, whatever the labels, and without TLatex it
 * has no subscripts. These stand at the pad's edges, and shrink to fit.
 * @type {(box: HTMLElement, margins: Record<string, number>, axes: Record<string, PlotAxis | undefined>) => void}
 */
function drawTitles(box, { left, right, top, bottom }, { x, y, z }) {
  const drawing = box.querySelector("svg.root_canvas");
  if (!drawing) return;
  for (const label of drawing.querySelectorAll("text")) {
    if (label.childElementCount > 0 || !/^(#times|-\d)/.test(label.textContent ?? "")) continue;
    label.textContent = (label.textContent ?? "").replace("#times", "×").replace(/^-/, "−");
  }
  const { clientWidth: width, clientHeight: height } = box;
  const group = svgElement(
    "g",
    { class: "titles", fill: colourOf("ink"), "text-anchor": "middle" },
    drawing,
  );
  const middle = (top + height - bottom) / 2;
  /** @type {(axis: PlotAxis | undefined, room: number, transform: string) => unknown} */
  const write = (axis, room, transform) =>
    axis?.title && svgText(group, axisName(axis), { size: 13, room }, { transform });
  const upright = 2 * Math.min(middle, height - middle) - 4;
  write(
    x,
    width - Math.abs(left - right) - 8,
    `translate(${(left + width - right) / 2},${height - 7})`,
  );
  write(y, upright, `translate(17,${middle}) rotate(-90)`);
  write(z, upright, `translate(${width - 9},${middle}) rotate(-90)`);
}

/**
 * A graph for each unbroken stretch of a line, or one for all points.
 * @type {(layer: Series, floor: number) => any[]} `floor` is above 0 on a logarithmic axis.
 */
function rootGraphs(layer, floor) {
  const points = layer.kind === "points";
  /** @type {number[][][]} */
  const stretches = [[]];
  layer.y.forEach((value, i) => {
    const last = stretches[stretches.length - 1];
    const y = Math.max(value, floor);
    if (!Number.isFinite(value) || (points && value < floor)) {
      if (!points) stretches.push([]);
    } else if (layer.kind === "steps") {
      last.push([layer.edges[i], y], [layer.edges[i + 1], y]);
    } else {
      last.push([layer.x[i], y, Math.min(layer.down?.[i] || 0, y - floor), layer.up?.[i] || 0]);
    }
  });
  const colour = rootColour(layer.colour);
  const graphOf = (/** @type {number[][]} */ stretch) => {
    const [fX, fY, fEYlow, fEYhigh] = [0, 1, 2, 3].map((k) => stretch.map((p) => p[k] ?? 0));
    const none = fX.map(() => 0);
    return Object.assign(JSROOT.create(points ? "TGraphAsymmErrors" : "TGraph"), {
      ...{ fName: layer.label ?? "", fNpoints: fX.length, fX, fY },
      ...(points ? { fEYlow, fEYhigh, fEXlow: none, fEXhigh: none } : {}),
      ...{ fLineColor: colour, fLineWidth: points ? 1 : 2, fLineStyle: layer.dashed ? 2 : 1 },
      ...{ fMarkerColor: colour, fMarkerStyle: layer.open ? 24 : 20 },
      fMarkerSize: (fX.length > 45 ? 0.45 : 0.7) * (layer.open ? 1.4 : 1),
    });
  };
  return stretches.filter((stretch) => stretch.length > 0).map(graphOf);
}

/**
 * @typedef {object} PadSetting
 * @property {PlotAxis} axis The x axis.
 * @property {number[]} x The ranges to show.
 * @property {number[]} y
 * @property {boolean} log
 * @property {boolean} upper Whether a pad below has the x axis's labels.
 * @property {(x?: number[], y?: number[]) => void} zoom With nothing, zooms out.
 *
 * @param {HTMLElement} box
 * @param {Pad} pad
 * @param {PadSetting} setting
 */
export async function drawPad(box, pad, { axis, x, y, log, upper, zoom }) {
  const { clientWidth: width, clientHeight: height } = box;
  const cells = pad.layers[0]?.kind === "cells" ? pad.layers[0] : null;
  const blank = { xEdges: x, yEdges: y, z: [[0]] };
  const shown = cells ? cropped(cells, x, y) : blank;
  const frame = rootPlane(shown, log);
  if (cells?.diverging) setAroundZero(frame, shown);
  frame.fName = cells?.label ?? "";
  styleAxis(frame.fXaxis, axis, axis.time ? Math.max(2, Math.floor(width / 130)) : 507);
  styleAxis(frame.fYaxis, pad.y, height < 150 ? 504 : 506);
  styleAxis(frame.fZaxis, pad.z ?? { title: "" }, 505);
  // ROOT takes these as shares of the pad, so they would grow with it.
  for (const [made, size] of [
    [frame.fXaxis, height],
    [frame.fYaxis, width],
    [frame.fZaxis, width],
  ])
    Object.assign(made, { fLabelOffset: 4 / height, fTickLength: 8 / size });
  if (upper) Object.assign(frame.fXaxis, { fLabelSize: 0 });

  const margins = {
    left: 72,
    right: cells ? 88 : 20,
    top: upper || height >= 150 ? 18 : 8,
    bottom: upper ? 8 : 42,
  };
  const canvas = Object.assign(JSROOT.create("TCanvas"), {
    fLeftMargin: margins.left / width,
    fRightMargin: margins.right / width,
    fTopMargin: margins.top / height,
    fBottomMargin: margins.bottom / height,
    fFillColor: rootColour("paper"),
    fFrameFillColor: rootColour("paper"),
    fFrameLineColor: rootColour("faint"),
    fBorderMode: 0,
    [cells ? "fLogz" : "fLogy"]: Number(log),
  });
  const floor = log && !cells ? y[0] / 10 : -Infinity;
  // The data come first in the legend, and lie on top.
  const series = pad.layers.filter(isSeries).reverse();
  const graphs = series.flatMap((layer) => rootGraphs(layer, floor));
  const colours = { _typename: "TObjArray", name: "ListOfColors", arr: [...rootColours.values()] };
  canvas.fPrimitives.Add(colours, "");
  if (cells?.diverging) canvas.fPrimitives.Add(divergingPalette(), "");
  canvas.fPrimitives.Add(frame, cells ? "colz" : "axis");
  for (const graph of graphs) canvas.fPrimitives.Add(graph, graph.fEYlow ? "pz" : "l");

  // Drawn anew each time, since JSROOT's own update keeps the old axes and number of graphs.
  JSROOT.cleanup(box);
  const painter = (await JSROOT.draw(box, canvas, "")).getFramePainter();
  drawOverlay(painter, pad.layers);
  drawTitles(box, margins, { x: upper ? undefined : axis, y: pad.y, z: cells ? pad.z : undefined });
  // The card keeps the zoom, so that it outlives this drawing and goes into links.
  /** @type {(...ends: any[]) => Promise<boolean>} */
  painter.zoom = async (...ends) => {
    const range = (/** @type {number} */ k) =>
      ends[k] < ends[k + 1] ? [Number(ends[k]), Number(ends[k + 1])] : undefined;
    if (range(0) || range(2)) zoom(range(0), range(2));
    return true;
  };
  painter.unzoom = async () => (zoom(), true);
}
