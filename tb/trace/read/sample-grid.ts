/** Fewer intervals share a divisor too easily. */
const FEWEST_INTERVALS = 10;
/** So many times settle a grid. */
export const GRID_TIMES = 1000;
/** Analysers print their times to a nanosecond or finer. */
const COARSEST_ROUNDING_PS = 1000;
/** The shortest interval is tried as up to this many samples. */
const MOST_SAMPLES = 4096;
const ACCEPTED_CHANCE = 1e-4;
const PS_PER_SECOND = 1e12;

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/** The period of the rate with the fewest digits. */
function roundestPeriod(shortestPs: number, longestPs: number): number {
  const [slowest, fastest] = [PS_PER_SECOND / longestPs, PS_PER_SECOND / shortestPs];
  for (let step = PS_PER_SECOND; step >= 1; step /= 10) {
    const rate = Math.ceil(slowest / step) * step;
    if (rate <= fastest) return PS_PER_SECOND / rate;
  }
  return (shortestPs + longestPs) / 2;
}

/** The period at which the first of the ascending `spans` is so many samples, if the others bear it out. */
function fit(spans: readonly number[], samples: number, roundingPs: number): number | undefined {
  let [shortest, longest] = [(spans[0] - roundingPs) / samples, (spans[0] + roundingPs) / samples];
  let chance = samples;
  for (const span of spans.slice(1)) {
    const count = Math.ceil((span - roundingPs) / longest);
    const most = Math.floor((span + roundingPs) / shortest);
    if (most < count) return undefined;
    // So long a span fits whatever the period is.
    if (most > count) continue;
    chance *= Math.min(1, (2 * roundingPs + count * (longest - shortest)) / shortest);
    shortest = Math.max(shortest, (span - roundingPs) / count);
    longest = Math.min(longest, (span + roundingPs) / count);
  }
  return chance < ACCEPTED_CHANCE ? roundestPeriod(shortest, longest) : undefined;
}

/**
 * The longest sample period, in ns, that explains a capture's first times although they are rounded.
 * `timesPs` ascend, and are whole. Nothing if they are too few.
 */
export function inferGridNs(timesPs: readonly number[]): number | undefined {
  // A recording begins and ends anywhere; only the edges between lie on the grid.
  const times = [...new Set(timesPs.filter(Number.isSafeInteger))].slice(1, -1);
  if (times.length <= FEWEST_INTERVALS) return undefined;
  const spans = [1, 2, 5, 20, 100].flatMap((lag) => times.slice(lag).map((time, i) => Math.abs(time - times[i])));
  const distinct = [...new Set(spans)].sort((a, b) => a - b);
  const divisor = distinct.reduce(greatestCommonDivisor);
  let roundingPs = COARSEST_ROUNDING_PS;
  while (divisor % roundingPs !== 0) roundingPs /= 10;
  if (divisor > roundingPs) return divisor / 1000;
  for (let samples = 1; samples <= MOST_SAMPLES && distinct[0] / samples > 2 * roundingPs; samples++) {
    const period = fit(distinct, samples, roundingPs);
    if (period !== undefined) return period / 1000;
  }
  return divisor / 1000;
}
