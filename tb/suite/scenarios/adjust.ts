import { ADJ, CD, CF, MASK, MI1, RESET } from '../../../model/parts/registers';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { digitsOf, range, twelveHour, two } from './shared';
import { expectCarryASecondAfter, LATE_IN_THE_SECOND_NS } from './stop-reset';

const DAY_MS = 86_400_000;

/** The clock has just been started, so no carry is near. */
async function adjusts(rtc: Rtc, from: string, to: string): Promise<void> {
  await rtc.writeDigits(digitsOf(from));
  await rtc.adjust();
  await rtc.expectChange(from, to, `set ${from}; after ADJ it is`);
}

const on = (time: string): string => `24-06-15 ${time} W3`;

/** `Date` says what follows each day. */
function dayEnds(year: number, month: number, day: number): [string, string] {
  const text = (ms: number, time: string): string =>
    `${new Date(ms).toISOString().slice(2, 10)} ${time} W${new Date(ms).getUTCDay()}`;
  const ms = Date.UTC(2000 + year, month - 1, day);
  return [text(ms, '23:59:45'), text(ms + DAY_MS, '00:00:00')];
}

/** ADJ makes a carry in no time, so it can take the counters through all their states. */
function sweep(name: string, uses: Scenario['uses'], pairs: () => [string, string][]): Scenario {
  return scenario(
    `adjust/carries-through-${name}`,
    { covers: ['ADJ-2'], uses, level: 'full', grainNs: 50 * US },
    async (rtc) => {
      const all = pairs();
      await rtc.startAt(all[0][0]);
      for (const [from, to] of all) await adjusts(rtc, from, to);
    },
  );
}

export const ADJUST_SCENARIOS: readonly Scenario[] = [
  scenario('adjust/rounds-to-the-minute', { covers: ['ADJ-2', 'ADJ-1', 'ADJ-3'], grainNs: 2 * MS }, async (rtc) => {
    await rtc.startAt('12:00:00');
    for (const seconds of ['45', '30', '59']) await adjusts(rtc, on(`12:00:${seconds}`), on('12:01:00'));
    await adjusts(rtc, on('12:59:31'), on('13:00:00'));
    for (const seconds of ['15', '29', '00', '01'])
      await adjusts(rtc.about('ADJ-1'), on(`12:59:${seconds}`), on('12:59:00'));
    // Its length may depend on where the divider's fastest stages are.
    for (let i = 0; i < 8; i++) {
      await rtc.waitNs(i * 17 * US);
      await rtc.adjust();
      await rtc.about('ADJ-3').expect(CD, '0xxx', () => `${rtc.part.behaviour.adjustMaxNs / US} us after ADJ was set`);
    }
  }),

  scenario('adjust/clears-the-fraction', { covers: ['ADJ-4'], level: 'full' }, async (rtc) => {
    await rtc.until((await rtc.startAt('12:00:10')) + LATE_IN_THE_SECOND_NS);
    await rtc.writeD(ADJ);
    await expectCarryASecondAfter(rtc, 'ADJ', 0, rtc.part.behaviour.adjustMaxNs);
  }),

  scenario(
    'adjust/reset-cancels-it',
    { covers: ['ADJ-5'], uses: ['reset'], grainNs: 20 * US, level: 'full' },
    async (rtc) => {
      const idle = rtc.procedures.idleD;
      await rtc.startAt('12:00:00');
      const triedNs = rtc.elapsedNs;
      await rtc.writeD(ADJ);
      await rtc.waitNs(2 * rtc.accessNs);
      const lastsLongEnough = ((await rtc.read(CD))[0] & ADJ) !== 0;
      await rtc.wait('1ms');
      await rtc.writeDigits(digitsOf(on('12:00:45')));
      // At the same phase of the divider's fast stages, an adjustment takes as long as that one did.
      await rtc.until(triedNs + SECOND / 256);
      await rtc.write(CD, idle | ADJ, MASK, rtc.procedures.runningF | RESET);
      await rtc.expect(CD, '0xxx', () => 'RESET was set right after ADJ');
      await rtc.write(CF, rtc.procedures.runningF);
      await rtc.wait('1ms');
      if (lastsLongEnough) await rtc.expect(MI1, 0, () => 'RESET was set during an adjustment at 12:00:45');
    },
  ),

  sweep('every-second-and-minute', [], () =>
    range(0, 59).map((n) => [
      on(`12:${two(n)}:${two(30 + (n % 30))}`),
      on(n === 59 ? '13:00:00' : `12:${two(n + 1)}:00`),
    ]),
  ),
  sweep('every-12-hour', ['12-hour'], () =>
    range(0, 22).map((hour) => [on(twelveHour(hour, '59:30')), on(twelveHour(hour + 1, '00:00'))]),
  ),
  sweep('every-day', [], () => range(1, 365).map((day) => dayEnds(97, 1, day))),
  sweep('every-year', ['leap-year'], () =>
    range(0, 99).flatMap((year) => [dayEnds(year, 2, 28), dayEnds(year, 3, 0), dayEnds(year, 12, 31)]),
  ),
];
