import * as R from '../../../model/parts/registers';
import { type Rtc, SECOND } from '../rtc';
import { range } from '../scenarios/shared';
import { DAY_MS, digitsAt, getInStep, guarded, modeName, momentOf, timeText } from './host';
import { hasFailed, type Sweep, sweep, type SweepContext } from './sweep';

const YEARS_IN_A_SWEEP = 10;
/** In this many seconds the slowest legal crystal falls behind by a twentieth of one. */
const SECONDS_IN_STEP = 200;

/**
 * Makes `count` carries, one a second. After each, `read` registers are read and the time is moved on by writing
 * `written` from S1, which leaves the rest to count by itself. Returns how many carries it made.
 */
async function countOn(
  rtc: Rtc,
  start: string,
  count: number,
  written: readonly number[],
  read: number,
): Promise<number> {
  await rtc.setTime(start);
  for (let done = 0, dueNs = 0; done < count; done++) {
    if (done % SECONDS_IN_STEP === 0) {
      await guarded(rtc, () => rtc.write(R.S1, 0, 0));
      await getInStep(rtc);
      dueNs = rtc.elapsedNs;
    }
    await guarded(rtc, async () => {
      await rtc.read(R.S1, read);
      await rtc.write(R.S1, ...written);
    });
    if (hasFailed(rtc)) return done;
    await rtc.until((dueNs += SECOND));
  }
  await rtc.read(R.S1, R.DIGIT_COUNT);
  return count;
}

async function midnights({ trial }: SweepContext, hours24: boolean, firstYear: number): Promise<void> {
  // From the last day before, so that the first year is also reached by counting.
  const [first, end] = [firstYear, firstYear + YEARS_IN_A_SWEEP].map(
    (year) => Date.UTC(2000 + year, 0, 1) - DAY_MS / 2,
  );
  const lastSecond = digitsAt(momentOf('00-01-01 23:59:59'), hours24).slice(0, R.D1);
  let reached = first;
  const from = (start: number, days: number): Promise<void> =>
    trial(
      () =>
        `the date has counted from ${timeText(start, hours24).slice(0, 8)} to ${timeText(reached, hours24).slice(0, 8)} in ${modeName(hours24)} mode`,
      async (rtc) => {
        reached = start + DAY_MS * (await countOn(rtc, timeText(start, hours24), days, lastSecond, R.DIGIT_COUNT));
      },
    );
  try {
    await from(first, (end - first) / DAY_MS + 1);
  } catch (failure) {
    // No step can be dropped from a count, so a shorter replay has to begin later.
    const failed = reached;
    for (const days of [1, 2, 32, 64, 370].filter((some) => failed - some * DAY_MS > first))
      await from(failed - days * DAY_MS, days);
    throw failure;
  }
}

const traitsOf = (hours24: boolean): Partial<Sweep> => ({
  uses: hours24 ? [] : ['12-hour'],
  reliesOn: ['HOUR', 'MODE', 'CAL', 'HOLD', 'BUSY'],
});

export const CENTURY: readonly Sweep[] = [true, false].flatMap((hours24) => [
  sweep(`calendar/every-minute-${modeName(hours24)}`, traitsOf(hours24), async ({ trial }) => {
    for (const hour of range(0, 23)) {
      const start = timeText(momentOf('24-06-15 00:00:00') + hour * 3_600_000, hours24);
      await trial(
        `the minutes count on from ${start}`,
        async (rtc) => void (await countOn(rtc, start, 61, [9, 5], R.D10)),
      );
    }
  }),
  ...range(0, 100 / YEARS_IN_A_SWEEP - 1).map((index) => {
    const year = index * YEARS_IN_A_SWEEP;
    return sweep(`calendar/years-${index}0-${index}9-${modeName(hours24)}`, traitsOf(hours24), (context) =>
      midnights(context, hours24, year),
    );
  }),
]);
