/** Fewer intervals share a divisor too easily. */
const FEWEST_INTERVALS = 10;
/** So many times settle a grid. */
export const GRID_TIMES = 1000;
/** Analysers print their times to a nanosecond or finer. */
const COARSEST_ROUNDING_PS = 1000;
const PS_PER_SECOND = 1e12;
/** The rates tried: four digits, from 1 kHz to 10 GHz. */
const RATE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/** Rounding or cutting moves the times off the grid, but all within one band as wide as its step. */
function fits(spans: readonly number[], periodPs: number, roundingPs: number): boolean {
  let [early, late] = [0, 0];
  return spans.every((span) => {
    const error = span - Math.round(span / periodPs) * periodPs;
    [early, late] = [Math.min(early, error), Math.max(late, error)];
    return late - early <= 1.01 * roundingPs + 4 * Number.EPSILON * span;
  });
}

/**
 * The longest sample period, in ns, that explains a capture's first times although they are rounded.
 * `timesPs` ascend, and are whole. Nothing if they are too few.
 */
export function inferGridNs(timesPs: readonly number[]): number | undefined {
  // A recording begins and ends anywhere; only the edges between lie on the grid.
  const [first, ...times] = [...new Set(timesPs.filter(Number.isSafeInteger))].slice(1, -1);
  if (times.length < FEWEST_INTERVALS) return undefined;
  const spans = times.map((time) => Math.abs(time - first));
  const divisor = spans.reduce(greatestCommonDivisor);
  let roundingPs = COARSEST_ROUNDING_PS;
  while (divisor % roundingPs !== 0) roundingPs /= 10;
  // Times that were rounded share no divisor above their last digit.
  if (divisor > roundingPs) return divisor / 1000;
  for (const step of RATE_STEPS) {
    const fitting: number[] = [];
    for (let digits = 1000; digits < 10_000; digits++) {
      const periodPs = PS_PER_SECOND / (digits * step);
      if (periodPs > 2 * roundingPs && fits(spans, periodPs, roundingPs)) fitting.push(digits);
    }
    // A short capture also fits the neighbours of its rate.
    const near = fitting.filter((digits) => digits < 1.01 * fitting[0]);
    const [roundest] = [1000, 100, 10, 1].flatMap((unit) => near.filter((digits) => digits % unit === 0));
    if (roundest) return 1e9 / (roundest * step);
  }
  return divisor / 1000;
}
