/** Fewer intervals share a divisor too easily. */
const FEWEST_INTERVALS = 10;
/** So many times settle a grid. */
export const GRID_TIMES = 1000;
/** Analysers print their times to a nanosecond or finer. */
const COARSEST_ROUNDING_PS = 1000;
/** The shortest interval is tried as up to this many samples. */
const MOST_SAMPLES = 4096;
const MOST_RANGES = 64;
/** In steps of the rounding. Any times fit a grid of two. */
const FINEST_GRID = 2.05;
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

/** Periods that fit the spans so far, and the chance that they do so by accident. */
type Range = readonly [shortest: number, longest: number, chance: number];

/** The parts of `range` at which `span` is a whole number of samples, longest first. */
function narrow(range: Range, span: number, errorPs: number): Range[] {
  const [shortest, longest, chance] = range;
  const [fewest, most] = [Math.ceil((span - errorPs) / longest), Math.floor((span + errorPs) / shortest)];
  // So long a span fits whatever the period is.
  if (most - fewest > 2) return [range];
  return Array.from({ length: most - fewest + 1 }, (_, index) => {
    const count = fewest + index;
    const odds = Math.min(1, (2 * errorPs + count * (longest - shortest)) / shortest);
    return [Math.max(shortest, (span - errorPs) / count), Math.min(longest, (span + errorPs) / count), chance * odds];
  });
}

/** The period at which the first of the ascending `spans` is so many samples, if the others bear it out. */
function fit(spans: readonly number[], samples: number, errorPs: number): number | undefined {
  const shortest = Math.max((spans[0] - errorPs) / samples, FINEST_GRID * errorPs);
  let ranges: Range[] = [[shortest, (spans[0] + errorPs) / samples, samples]];
  for (let i = 1; i < spans.length && ranges.length > 0; i++) {
    ranges = ranges.flatMap((range) => narrow(range, spans[i], errorPs)).slice(0, MOST_RANGES);
  }
  const found = ranges.find(([, , chance]) => chance < ACCEPTED_CHANCE);
  return found && roundestPeriod(found[0], found[1]);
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
  // Two ties that were rounded apart make a whole step, which must not be lost to floating point.
  const errorPs = roundingPs * 1.01;
  const mostSamples = Math.min(MOST_SAMPLES, (distinct[0] + errorPs) / (FINEST_GRID * errorPs));
  for (let samples = 1; samples <= mostSamples; samples++) {
    const period = fit(distinct, samples, errorPs);
    if (period !== undefined) return period / 1000;
  }
  return divisor / 1000;
}
