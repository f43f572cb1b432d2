// The trigger's efficiency against the hits, and the fit as that trigger would record it.

import { centresOf } from "../../plots/layers.js";

/** The standard normal distribution function, to 1.5e-7: Abramowitz and Stegun, 7.1.26.
 * @param {number} score */
function normalBelow(score) {
  const t = 1 / (1 + (0.3275911 * Math.abs(score)) / Math.SQRT2);
  const terms = [0.254829592, -0.284496736, 1.421413741, -1.453152027, 1.061405429];
  const tail = (terms.reduceRight((sum, a) => (sum + a) * t, 0) * Math.exp(-(score ** 2) / 2)) / 2;
  return score > 0 ? 1 - tail : tail;
}

/** The curve that the fit took from the trigger masks; 1 if it had none.
 * @type {(calibration: StoredCalibration, hits: number) => number} */
export const maskEfficiency = ({ turn_on: curve }, hits) =>
  curve
    ? curve.plateau * normalBelow(curve.offset + curve.slope * Math.sqrt(Math.max(hits, 0)))
    : 1;

/** The rising ratios that are nearest to the observed ones: isotonic regression, by pooling.
 * @type {(observed: number[], expected: number[]) => number[]} */
function risingRatios(observed, expected) {
  /** @type {{seen: number, due: number, bins: number}[]} */
  const pools = [];
  for (const [i, seen] of observed.entries()) {
    let pool = { seen, due: expected[i], bins: 1 };
    for (let last; (last = pools.at(-1)) && last.seen * pool.due >= pool.seen * last.due;) {
      pool = { seen: last.seen + pool.seen, due: last.due + pool.due, bins: last.bins + pool.bins };
      pools.pop();
    }
    pools.push(pool);
  }
  return pools.flatMap(({ seen, due, bins }) => Array(bins).fill(due > seen ? seen / due : 1));
}

/**
 * The efficiency in each bin of hits, and where it comes from. None if the fit has no anchor.
 * @type {(calibration: StoredCalibration, hits: Binned) => {values: number[], origin: string} | undefined}
 */
export function turnOnOf(calibration, hits) {
  const { anchor, rises_with_b: rises } = calibration;
  const centres = centresOf(hits.edges);
  if (calibration.turn_on) {
    const values = centres.map((n) => maskEfficiency(calibration, n));
    return { values, origin: "The turn-on is that of the trigger masks." };
  }
  if (anchor === 0) return undefined;
  // From the most peripheral bin to the anchor.
  const lossy = [...centres.keys()].filter((i) => centres[i] > anchor === rises);
  if (rises) lossy.reverse();
  const ratios = risingRatios(
    lossy.map((i) => hits.observed[i]),
    lossy.map((i) => hits.expected[i]),
  );
  const values = centres.map(() => 1);
  lossy.forEach((bin, k) => (values[bin] = ratios[k]));
  const side = rises ? "above" : "below";
  return {
    values,
    origin: `The turn-on is the data over the fit ${side} the anchor, made monotonic.`,
  };
}
