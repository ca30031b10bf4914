import { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import type { Rtc } from '../rtc';
import { isSerial, range } from '../scenarios/shared';
import { DAY_MS, digitsAt, getInStep, guarded, isPossible, modeName, momentOf, readAll, timeText } from './host';
import { inBatches, type Sweep, sweep, type SweepContext } from './sweep';

/** Then every pair that a possible time can hold has come, in all the seeds that were tried. */
const FRUITLESS_TIMES = 400;
/** Beside these, every write is tried, whether or not it brings a new pair. */
const WHOLE_TIMES = 12;

const anyMoment = (random: Random): number =>
  momentOf('00-01-01 00:00:00') + random.integer(0, 36_525 * 86_400 - 1) * 1000;

export interface Pairing {
  readonly moment: number;
  /** S1 to W, nothing for CD, and CE. */
  readonly contents: readonly number[];
  readonly writes: readonly (readonly [address: number, value: number])[];
}

/** Writes that put each value in each register beside each value of every other, and over each of its own. */
export function pairings(seed: number, hours24: boolean): Pairing[] {
  const random = new Random(seed);
  const addresses = [...range(R.S1, R.W), R.CE];
  const seen = new Uint8Array(1 << 16);
  const found: Pairing[] = [];
  for (let fruitless = 0; fruitless < FRUITLESS_TIMES; fruitless++) {
    const moment = anyMoment(random);
    const contents = [...digitsAt(moment, hours24), 0, random.integer(0, 15)];
    const writes = addresses.flatMap((address) =>
      range(0, address === R.CE ? 15 : Math.min(9, R.COUNTING_BITS[address])).flatMap((value) => {
        const pairs = addresses.map((other) => (address << 12) | (value << 8) | (other << 4) | contents[other]);
        if (
          (found.length >= WHOLE_TIMES && pairs.every((pair) => seen[pair])) ||
          !isPossible(contents.with(address, value), hours24)
        )
          return [];
        for (const pair of pairs) seen[pair] = 1;
        return [[address, value] as const];
      }),
    );
    if (writes.length === 0) continue;
    found.push({ moment, contents, writes });
    fruitless = 0;
  }
  return found;
}

async function pairs({ trial, seed }: SweepContext, hours24: boolean): Promise<void> {
  for (const [index, { moment, contents, writes }] of pairings(seed, hours24).entries()) {
    const time = timeText(moment, hours24);
    await trial(`single registers are written at ${time}`, async (rtc) => {
      await rtc.stopAt(time);
      await rtc.write(R.CE, contents[R.CE]);
      // The first times are also tried under HOLD, and with each harmless write to CD and CF.
      if (index < WHOLE_TIMES && index % 2 === 1 && !rtc.omits('hold')) await rtc.hold().then(() => rtc.writeF(0));
      for (const [address, value] of writes) {
        await rtc.write(address, value);
        await readAll(rtc);
        await rtc.write(address, contents[address]);
      }
      for (const bits of [R.STOP, R.STOP | R.RESET, R.STOP]) await rtc.writeF(bits).then(() => readAll(rtc));
      await rtc.write(R.CD, rtc.procedures.idleD ^ R.IRQ);
      await readAll(rtc);
    });
  }
}

/** The RTC-4513's spare bits, and its calendar as RAM. */
async function ram({ trial, seed }: SweepContext): Promise<void> {
  const random = new Random(seed);
  for (let round = 0; round < 64; round++) {
    await trial('the calendar is used as RAM', async (rtc) => {
      await rtc.stopAt(timeText(anyMoment(random), true));
      await rtc.write(R.CD, 0);
      await rtc.write(
        R.D1,
        ...range(R.D1, R.Y10).map((address) => (round * (2 * address + 1) + (round >> 4) * address) & 0xf),
      );
      for (let write = 0; write < 24; write++) {
        await rtc.write(random.integer(R.D1, R.Y10), random.integer(0, 15));
        await readAll(rtc);
      }
      await rtc.write(R.S1, 9, 5, 9, 5, 3, 2);
      await rtc.writeF(0);
      await rtc.wait('1.1s');
      await readAll(rtc);
    });
  }
}

interface Reordering {
  readonly from: number;
  readonly to: number;
  readonly hours24: boolean;
  readonly addresses: readonly number[];
  readonly byHold: boolean;
}

/** The eve of a day on which something other than the day's units changes. */
function anEve(random: Random, year: number = random.integer(0, 99)): number {
  const month = random.pick([2, 2, 2, 12, random.integer(1, 12), random.integer(1, 12)]);
  return Date.UTC(2000 + year, month, random.pick([1, 1, 1, 0, -1])) - 1000;
}

/** One date is reached by counting or by writing. Then only the digits that differ are written, in any order. */
function reorderings(seed: number, has12Hours: boolean): Reordering[] {
  const random = new Random(seed);
  const newYears = range(0, 99).map((year) => [
    Date.UTC(2000 + year, 0, 1) - 1000,
    Date.UTC(2000 + year, 1, 29) - 1000,
  ]);
  const others = range(1, 1500).map((index) => {
    const from = anEve(random);
    const sibling = new Date(from);
    // Often just the year, or just one of its digits, differs.
    sibling.setUTCFullYear(2000 + ((sibling.getUTCFullYear() + random.pick([1, 2, 10, 30, 99])) % 100));
    return [
      index % 2 === 0 ? from : sibling.getTime() - 2 * DAY_MS,
      index % 3 === 0 ? anEve(random) : sibling.getTime(),
    ];
  });
  return [...newYears, ...others].map(([from, to], index) => {
    const hours24 = !has12Hours || (index >> 4) % 3 !== 2;
    const [before, after] = [digitsAt(from + 1000, hours24), digitsAt(to, hours24)];
    const needed = range(R.S1, R.W).filter(
      (address) => address < R.D1 || before[address] !== after[address] || index % 5 === 4,
    );
    const shuffled = needed.map((address) => [random.between(0, 1), address]).sort(([a], [b]) => a - b);
    const addresses = [needed, needed.toReversed(), shuffled.map(([, address]) => address)][random.integer(0, 2)];
    return { from, to, hours24, addresses, byHold: index % 4 < 2 };
  });
}

async function reorder(rtc: Rtc, { from, to, hours24, addresses, byHold }: Reordering): Promise<void> {
  const digits = digitsAt(to, hours24);
  await rtc.setTime(timeText(from, hours24));
  await getInStep(rtc);
  await guarded(
    rtc,
    async () => {
      for (const address of addresses) await rtc.write(address, digits[address]);
    },
    byHold,
  );
  await rtc.wait('1s');
  await rtc.read(R.S1, R.DIGIT_COUNT);
}

export const WRITES: readonly Sweep[] = [
  ...[true, false].map((hours24) =>
    sweep(
      `writes/pairs-${modeName(hours24)}`,
      { uses: hours24 ? [] : ['12-hour'], reliesOn: ['HOUR', 'MODE', 'HOLD', 'RESET', 'IRQ', 'MASK'] },
      (context) => pairs(context, hours24),
    ),
  ),
  sweep('writes/ram', { when: isSerial, uses: ['cal-hw', 'ram'], reliesOn: ['RAM', 'HOUR'] }, ram),
  sweep('writes/dates-in-any-order', { reliesOn: ['HOUR', 'MODE', 'CAL', 'HOLD', 'BUSY'] }, ({ trial, seed, device }) =>
    inBatches(
      trial,
      reorderings(seed, !device.traits.omits.has('12-hour')),
      ({ from, to, hours24 }) =>
        `after ${timeText(from, hours24)} has passed, some digits are written to make it ${timeText(to, hours24)}`,
      reorder,
    ),
  ),
];
