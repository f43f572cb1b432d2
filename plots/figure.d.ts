// What the dashboard and the reports hand to a Card.

interface PlotAxis {
  title: string;
  unit?: string;
  /** Each end that is left out follows the layers. */
  from?: number;
  to?: number;
  /** The values are seconds since 1970. */
  time?: boolean;
}

interface LayerStyle {
  /** Without one, the layer is in neither the legend nor the CSV. */
  label?: string;
  /** A variable of style.css without its dashes, or a place from 0 to 1 on the classes' scale. */
  colour: string | number;
  dashed?: boolean;
  /** Whether it may run off a linear y axis. */
  loose?: boolean;
}

/** `down` and `up` are the errors' lengths. A value that is not finite is a gap. */
type Series = LayerStyle & { y: number[]; down?: number[]; up?: number[]; open?: boolean } & (
    | { kind: "points" | "line"; x: number[]; edges?: number[] }
    | { kind: "steps"; x: number[]; edges: number[] }
  );

/** `z[i][j]` is the bin in column i and row j. */
interface Plane {
  xEdges: number[];
  yEdges: number[];
  z: number[][];
}

type Layer =
  | Series
  /** `diverging` values have a sign, and a scale around zero. Where they are NaN nothing is painted. */
  | (LayerStyle & { kind: "cells"; diverging?: boolean } & Plane)
  | (LayerStyle & { kind: "segments"; segments: number[][]; halo?: boolean })
  /** A name with `places`, the best first, goes to one of those that is clear of all lines. */
  | (LayerStyle & {
      kind: "names";
      names: { x: number; y: number; text: string; places?: number[][] }[];
    })
  /** A line across the frame. The y axis reaches each horizontal one. */
  | (LayerStyle & { kind: "guide"; x?: number; y?: number; text?: string });

interface Pad {
  y: PlotAxis;
  /** Of the layer of cells, which must be the first. */
  z?: PlotAxis;
  layers: Layer[];
}

interface Figure extends Pad {
  id: string;
  title: string;
  x: PlotAxis;
  /** Whether it starts with a logarithmic y or z. If absent, it has no such choice. */
  log?: boolean;
  /** A lower pad with the same x axis. */
  ratio?: Pad;
  /** Why there is nothing to see. */
  empty?: string;
  caption?: string;
}

/** What the reader has chosen for one figure. */
interface FigureView {
  log?: boolean;
  x?: number[];
  y?: number[];
  large?: boolean;
}
