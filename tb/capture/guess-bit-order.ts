import { COUNTING_BITS, DIGIT_COUNT, Y10 } from '../../model/parts/registers';

/** One access as the channels showed it: their levels when the address counted, and when the data did. */
export type RawAccess = readonly [addressWord: number, dataWord: number];

/** The channels of each bus, least significant first. There may be fewer than four. */
export interface BitOrder {
  readonly address: readonly number[];
  readonly data: readonly number[];
}

/** Distinct accesses beyond these add time and little evidence. */
const MOST_ACCESSES = 128;

/** Each way to line up `count` of the items. */
function arrangements(items: readonly number[], count: number): number[][] {
  if (count === 0) return [[]];
  return items.flatMap((item) =>
    arrangements(
      items.filter((other) => other !== item),
      count - 1,
    ).map((rest) => [item, ...rest]),
  );
}

const valueOf = (word: number, channels: readonly number[]): number =>
  channels.reduce((value, channel, bit) => value | (((word >> channel) & 1) << bit), 0);

/** People clip probes on in a row. */
function tidiness(channels: readonly number[]): number {
  const stepsBy = (step: number): number => channels.filter((channel, i) => channel - channels[i - 1] === step).length;
  return Math.max(stepsBy(1) * 0.6, stepsBy(-1) * 0.5);
}

/** Drivers go through the digits in a row. */
function runs(pairs: readonly (readonly [number, number])[], channels: readonly number[]): number {
  const steps = pairs.map((pair) => pair.map((word) => valueOf(word, channels)));
  return new Set(steps.filter(([from, to]) => Math.abs(to - from) === 1).map(([from, to]) => from + to)).size;
}

/** Some systems keep Y10 above 9. */
const isImpossible = (address: number, value: number): boolean =>
  address < DIGIT_COUNT && address !== Y10 && (value > 9 || (value & ~COUNTING_BITS[address]) !== 0);

const distinct = <T extends readonly [number, number]>(pairs: readonly T[], mask: number): T[] =>
  [...new Map(pairs.map((pair) => [`${pair[0] & mask} ${pair[1] & mask}`, pair])).values()].slice(0, MOST_ACCESSES);

/**
 * Chooses the order in which addresses run in a row and digits are possible ones. `steady` channels may be of either
 * bus, and `moving` ones are data. With `shared`, the address is on the data's channels.
 */
export function guessBitOrder(
  accesses: readonly RawAccess[],
  steady: readonly number[],
  moving: readonly number[],
  shared: boolean,
): BitOrder {
  const all = [...steady, ...moving];
  const mask = all.reduce((bits, channel) => bits | (1 << channel), 0);
  const samples = distinct(accesses, mask);
  const pairs = distinct(
    accesses.slice(1).map(([word], i) => [accesses[i][0], word] as const),
    mask,
  );
  // Reads move every data bit sooner or later. Without them, the channels are taken to be shared out evenly.
  const addressBits = Math.min(4, shared || moving.length > 0 ? steady.length : Math.ceil(steady.length / 2));
  let best = { address: [] as number[], data: [] as number[], score: -Infinity };
  for (const address of arrangements(steady, addressBits)) {
    const addressScore = runs(pairs, address) + tidiness(address);
    const addresses = samples.map(([word]) => valueOf(word, address));
    const rest = all.filter((channel) => !address.includes(channel));
    for (const data of shared ? [address] : arrangements(rest, Math.min(4, rest.length))) {
      let score = addressScore + tidiness(data);
      for (let i = 0; i < samples.length && addressBits === 4 && score > best.score; i++) {
        if (isImpossible(addresses[i], valueOf(samples[i][1], data))) score -= 2;
      }
      if (score > best.score) best = { address, data, score };
    }
  }
  return best;
}
