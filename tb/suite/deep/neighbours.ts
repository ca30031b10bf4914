import { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import type { Rtc } from '../rtc';
import { range } from '../scenarios/shared';
import { EVES } from './eves';
import { digitsAt, guarded, isPossible, timeCarry, timeText } from './host';
import { inBatches, type Sweep, sweep } from './sweep';

/** An eve, and a time that differs from it in one digit. */
interface Neighbours {
  readonly eve: number;
  readonly hours24: boolean;
  readonly address: number;
  readonly other: number;
  /** Whether the write makes the eve, or undoes it. */
  readonly makes: boolean;
  readonly byHold: boolean;
  readonly byAdjust: boolean;
}

function neighboursOf(seed: number, modes: readonly boolean[], adjusts: boolean): Neighbours[] {
  const random = new Random(seed);
  return modes.flatMap((hours24) =>
    EVES.flatMap((eve) => {
      const digits = digitsAt(eve, hours24);
      return range(R.S1, R.W).flatMap((address) => {
        const others = range(0, Math.min(9, R.COUNTING_BITS[address])).filter(
          (value) => value !== digits[address] && isPossible(digits.with(address, value), hours24),
        );
        return (others.length > 0 ? [true, false] : []).map((makes) => ({
          ...{ eve, hours24, address, makes, other: random.pick(others) },
          ...{ byHold: random.integer(0, 2) > 0, byAdjust: adjusts && random.integer(0, 3) === 0 },
        }));
      });
    }),
  );
}

async function play(rtc: Rtc, { eve, hours24, address, other, makes, byHold, byAdjust }: Neighbours): Promise<void> {
  const digits = digitsAt(eve, hours24);
  const before = makes ? digits.with(address, other) : digits;
  // A second is counted first, so that whatever the clone works out ahead has been worked out.
  await rtc.setTime(timeText(eve, hours24), before.with(R.S1, Math.max(0, before[R.S1] - 1)));
  await timeCarry(rtc);
  await guarded(rtc, () => rtc.write(address, makes ? digits[address] : other), byHold);
  await (byAdjust ? rtc.adjust() : rtc.wait('1.01s'));
  await rtc.read(R.S1, R.DIGIT_COUNT);
}

/** Finds a flag such as "the minutes are 59" that a write to one digit leaves stale. */
export const NEIGHBOURS: Sweep = sweep(
  'writes/one-digit-from-a-carry',
  { reliesOn: ['HOUR', 'MODE', 'CAL', 'HOLD', 'BUSY', 'ADJ'] },
  ({ trial, seed, device: { traits } }) =>
    inBatches(
      trial,
      neighboursOf(seed, traits.omits.has('12-hour') ? [true] : [true, false], !traits.omits.has('adjust')),
      ({ eve, hours24, address, other, makes }) =>
        makes
          ? `${R.REGISTER_NAMES[address]} alone is written to make the time ${timeText(eve, hours24)}`
          : `at ${timeText(eve, hours24)}, ${R.REGISTER_NAMES[address]} alone is written with ${other}`,
      play,
    ),
);
