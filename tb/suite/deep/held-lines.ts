import { allZ } from '../../../model/kernel/logic';
import { Random } from '../../../model/kernel/random';
import type { PinName } from '../../../model/parts/pins';
import * as R from '../../../model/parts/registers';
import { MS, type Rtc } from '../rtc';
import { isParallel, range, TIME_A } from '../scenarios/shared';
import { readAll } from './host';
import { hasFailed, type Sweep, sweep } from './sweep';

const TRIALS = 12;
const ADDRESSES_IN_A_TRIAL = 24;

/** Values that leave TIME_A a possible time, and the clock stopped. */
const HARMLESS: readonly (readonly [address: number, values: readonly number[]])[] = [
  ...[R.S1, R.MI1, R.H1, R.D1, R.Y1, R.Y10].map((address) => [address, range(0, 9)] as const),
  ...[R.S10, R.MI10, R.W].map((address) => [address, range(0, 5)] as const),
  [R.CD, [0, R.IRQ]],
  [R.CE, range(0, 7).map((bits) => (bits << 1) | R.MASK)],
  [R.CF, [R.HOURS_24 | R.STOP]],
];

async function set(rtc: Rtc, levels: Partial<Record<PinName, number>>): Promise<void> {
  for (const [pin, level] of Object.entries(levels)) await rtc.pin(pin as PinName, level);
  await rtc.waitNs(rtc.accessNs);
}

async function strobe(rtc: Rtc, values: readonly number[], random: Random): Promise<void> {
  const isWrite = random.integer(0, 1) === 0;
  const pin = isWrite ? 'wr_n' : 'rd_n';
  if (isWrite) await set(rtc, { d: random.pick(values) });
  await set(rtc, { [pin]: 0 });
  if (random.integer(0, 7) === 0) await rtc.waitNs(MS);
  await set(rtc, { [pin]: 1 });
  if (isWrite) await set(rtc, { d: allZ(0xf) });
}

async function play(rtc: Rtc, latches: boolean, random: Random): Promise<void> {
  await rtc.stopAt(TIME_A);
  await rtc.waitNs(rtc.accessNs);
  for (let left = ADDRESSES_IN_A_TRIAL; left > 0 && !hasFailed(rtc); left--) {
    const [a, values] = random.pick(HARMLESS);
    await set(rtc, { a, cs0_n: Number(random.integer(0, 4) === 0) });
    if (latches) await set(rtc, { ale: 0 });
    for (let strobes = random.integer(0, 3); strobes > 0; strobes--) {
      if (latches) await set(rtc, { a: random.integer(0, 15), cs0_n: random.integer(0, 1) });
      await strobe(rtc, values, random);
    }
    if (latches) await set(rtc, { ale: 1 });
    await rtc.bench.settle();
  }
  await set(rtc, { cs0_n: 1 });
  await readAll(rtc);
}

/** The masters give each strobe an address of its own. Here one address, held or latched, serves none or several. */
export const HELD_LINES: Sweep = sweep(
  'writes/several-strobes-an-address',
  { when: isParallel, needs: ['cs0'], uses: ['stop'], reliesOn: ['MASK'] },
  async ({ trial, seed, device }) => {
    const random = new Random(seed);
    for (const index of range(1, TRIALS)) {
      const latches = index % 2 === 0 && device.traits.has.has('ale');
      await trial(`one ${latches ? 'latched ' : ''}address serves several strobes`, (rtc) =>
        play(rtc, latches, random),
      );
    }
  },
);
