// What the page reads of /snapshot.json and /healthz. proto/centmon/v1/monitoring.proto describes the
// members. Where the daemon has NaN, a number here is null.

interface Estimate {
  value: number;
  error: number;
}

interface Axis {
  title: string;
  unit: string;
  low: number;
  width: number;
  bins: number;
  overflow: boolean;
}

interface Histogram {
  name: string;
  axes: Axis[];
  counts: number[];
  expected: number[];
  inelastic: number[];
}

interface Proportions {
  axis: Axis;
  passed: number[];
  total: number[];
  efficiency: number[];
  low: number[];
  high: number[];
}

interface Fit {
  start: number;
  end: number;
  events: number;
  state: "no_data" | "too_few_events" | "failed" | "ok";
  epsilon?: Estimate;
  alpha_n?: Estimate;
  alpha_e?: Estimate;
  pileup?: Estimate;
  run: number;
}

interface Period extends Fit {
  anchor: number;
  counters: Record<string, number> & { ledger: LedgerEntry[] };
  histograms: Histogram[];
  turn_ons: { name: string; axis: Axis; efficiency: number[]; error: number[] }[];
  class_counts: number[];
  class_efficiencies: Estimate[];
  trigger_pairs: ({ probe: string; reference: string } & Record<
    "overall" | "against_hits" | "against_centrality",
    Proportions
  >)[];
}

interface TrendPoint extends Fit {
  rate: number;
}

type Level = "no_data" | "good" | "warning" | "bad";

interface Check {
  check: string;
  level: Level;
  message: string;
  since: number;
  muted?: { until: number; note: string };
}

interface LedgerEntry {
  source: string;
  input: number;
  arrived: number;
  judged: number;
  rejected: number;
  not_selected: number;
  late: number;
  duplicate: number;
  malformed: number;
}

interface Limit {
  warning: number;
  bad: number;
}

interface Snapshot {
  time: number;
  run: number;
  run_ended: boolean;
  incomplete: boolean;
  origin: { instance: string; sequence: number };
  setup: {
    calibration_id: string;
    anchor: number;
    epsilon: number;
    alpha_n: number;
    alpha_e?: number;
    classes: {
      from_percent: number;
      to_percent: number;
      b_mean: number;
      b_sigma: number;
      extrapolated: boolean;
    }[];
    gain_n_limit: Limit;
    gain_e_limit: Limit;
    efficiency_limit: Limit;
    selected_trigger: string;
    pileup?: number;
    limits: { check: string; limit: Limit }[];
    selection?: string;
    selected_share?: number;
  };
  events_received: number;
  events_rejected: number;
  events_late: number;
  messages_malformed: number;
  batches_lost: number;
  ledger: LedgerEntry[];
  events_pending: number;
  paused: boolean;
  last_selected?: number;
  sources: {
    name: string;
    input: number;
    run: number;
    batches_received: number;
    batches_lost: number;
    last_time: number;
  }[];
  window: Period;
  last_judged?: Period;
  run_total: Period;
  trend: TrendPoint[];
  spills: TrendPoint[];
  alarms: Check[];
  checks: Check[];
  history: Check[];
  gain_n: number;
  gain_e: number;
  run_gains?: { run: number };
}

/** An entry of /runs/overview.json. */
interface RunOverview {
  run: number;
  start: number;
  events: number;
  epsilon: Estimate;
  gain_n: Estimate;
  gain_e: Estimate;
  verdict: "good" | "open" | "incomplete" | "not_judged" | "warning" | "bad";
  alarms: Check[];
  note: string;
}

interface Health {
  state: Level | "muted" | "stale";
  snapshot_age_seconds: number;
  instance: string;
  sequence: number;
}

/** All that the figures are made from. */
interface Scene {
  snapshot: Snapshot;
  period: Period;
  borders?: import("../../plots/layers.js").Borders;
  reference?: Snapshot;
}
