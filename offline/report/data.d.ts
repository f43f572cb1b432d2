// What report.cpp embeds: the JSON of `inspect` and of `validate`. NaN is null in both.

interface Measured {
  value: number;
  error: number;
}

type Sources = Record<"data" | "simulation" | "anchor" | "generator" | "model" | "total", number>;
type MomentName = "mean_n" | "variance_n" | "mean_e" | "variance_e" | "covariance";
type Moments = Record<MomentName, number>;

interface PercentRange {
  from_percent: number;
  to_percent: number;
}

interface StoredClass extends PercentRange {
  b_mean: number;
  b_sigma: number;
  b_mean_uncertainty?: Sources;
  b_probability: number[];
  share: number;
  recorded_share: number;
  n_part?: number;
  n_coll?: number;
  lower_cut?: number;
  lower_cut_uncertainty?: Sources;
  extrapolated: boolean;
}

type Bend = Record<`log_${"centre" | "width"}_${"n" | "e"}` | "shear", number[]> & {
  prior_scale: number;
};

type GainName = "gain_n" | "gain_e";

interface StoredCalibration {
  id: string;
  parameters: Record<string, Measured & { uncertainty: Sources }>;
  chi2: number;
  ndf: number;
  misplaced_share: number;
  anchor: number;
  anchor_trials: { anchor: number; epsilon: number; error: number }[];
  fit_max?: number;
  turn_on?: { offset: number; slope: number; plateau: number; limit: number };
  rises_with_b: boolean;
  events_recorded: number;
  events_fitted: number;
  warnings: string[];
  observables: { n_hits: PlotAxis; e_sp?: PlotAxis };
  shares: string;
  classes: StoredClass[];
  b_edges: number[];
  model: { kernel: string; bend?: Bend };
  corrections?: {
    where: string;
    selected_share: number;
    removed?: { n_edges: number[]; e_edges: number[]; counts: number[] };
    curves: (Record<"x" | GainName, number[]> & {
      column: string;
      residuals: (Record<GainName, Measured> & { x: number })[];
    })[];
  };
  runs?: (Record<GainName | "epsilon", Measured> & { run: number; borrowed: boolean })[];
  provenance: {
    program_version: string;
    inputs: { role: string; name: string; sha256: string; rows: number }[];
    options: Record<string, string>;
  };
}

/** `edges` on one axis, or `n_edges` and `e_edges` on two. */
interface Binned {
  edges: number[];
  n_edges: number[];
  e_edges: number[];
  observed: number[];
  expected: number[];
  variances_per_count?: number[];
}

interface CentralityBin extends PercentRange {
  measured: Moments;
  errors: Moments;
  b_rms: number;
  phi: number;
  correlation: Measured;
  rotated_correlation: Measured;
  events: Binned;
  kernels: Record<string, { chi2: number; ndf: number; expected: number[] }>;
}

interface TrueClass extends PercentRange {
  share: number;
  b_mean: number;
  true_b_mean: Measured;
  ideal_b_mean: number;
  b_distribution: Binned;
}

interface Validation {
  name: string;
  description: string;
  true_epsilon: number;
  events: number;
  classified_share: number;
  true_class_share: number;
  b_rms: number;
  coverage: number;
  largest_class_deviation: number;
  warnings: string[];
  confusion: number[][];
  classes: TrueClass[];
  slices: CentralityBin[];
  curves: (Moments & { percent: number; b: number; phi: number })[];
  projections: Record<string, Binned>;
}

interface ReportPart {
  calibration: StoredCalibration;
  validation: Validation;
  /** Whether the truth is only the fit's own simulation. */
  closure: boolean;
  /** By column and row, on an even grid from zero to the data's ends; -1 outside the model. */
  class_map: number[][];
  borders: import("../../plots/layers.js").Borders;
}
