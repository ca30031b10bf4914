import * as R from '../../../model/parts/registers';
import type { Rtc } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { countingOnly, range, twelveHour, two } from './shared';

const DAY = '24-06-15';
const NEXT_DAY = '24-06-16';

const on = (time: string): string => `${DAY} ${time} W3`;

function hourEnds(rtc: Rtc, hour: number, hours24: boolean): Promise<void> {
  const format = (of: number, rest: string): string => (hours24 ? `${two(of)}:${rest}` : twelveHour(of, rest));
  // W is left to the calendar's scenarios.
  return rtc.rollOver(
    `${DAY} ${format(hour, '59:59')}`,
    `${hour === 23 ? NEXT_DAY : DAY} ${format((hour + 1) % 24, '00:00')}`,
  );
}

async function hoursEnd(rtc: Rtc, hours: readonly number[], hours24: boolean): Promise<void> {
  for (const hour of hours) await hourEnds(rtc, hour, hours24);
}

/** The mode shows in what follows 12:59:59. The setting uses no RESET, which could change the mode. */
async function expectMode(rtc: Rtc, hours24: boolean, context: string): Promise<void> {
  await rtc.writeF(R.STOP);
  await rtc.waitNs(rtc.settleNs);
  await rtc.write(R.S1, 9, 5, 9, 5, 2, 1);
  await rtc.writeF(0);
  const later = await rtc.awaitStep(9);
  await rtc.expectTime(hours24 ? '13:00:00' : '01:00:00 AM', `${context}; set 12:59:59; ${later} it is`);
}

/** Starts in one mode and writes the other without RESET. */
async function writeModeAlone(rtc: Rtc, hours24: boolean): Promise<void> {
  await rtc.setTime(hours24 ? '12:00:00 AM' : '12:00:00');
  rtc.procedures.hours24 = hours24;
  await rtc.writeF(0);
}

function modeScenarios(hours24: boolean): Scenario[] {
  const [name, level] = hours24 ? ['24', undefined] : ['12', 'full' as const];
  const alone = `${name}-hour mode was written without RESET`;
  return [
    scenario(`mode/reset-sets-${name}-hour`, { covers: ['MODE-1', 'MODE-5'], level }, async (rtc) => {
      await rtc.setTime(hours24 ? '10:37:00 AM' : '10:37:00');
      rtc.procedures.hours24 = hours24;
      await rtc.writeF(R.RESET);
      await rtc.writeF(0);
      await rtc
        .about('MODE-5')
        .expect(R.MI1, [7, countingOnly(R.MI10, 3)], () => 'the minutes were 37 before the change');
      await expectMode(rtc.about('MODE-1'), hours24, `${name}-hour mode was written with RESET=1 and RESET=0`);
    }),
    scenario(`mode/${name}-hour-alone-is-ignored`, { covers: ['MODE-2'], level }, async (rtc) => {
      await writeModeAlone(rtc, hours24);
      await rtc.expect(R.CF, hours24 ? 'x0xx' : 'x1xx', () => alone);
      await expectMode(rtc, !hours24, alone);
    }),
    scenario(`mode/${name}-hour-alone-is-pending`, { covers: ['MODE-3'], level }, async (rtc) => {
      await writeModeAlone(rtc, hours24);
      await expectMode(rtc, !hours24, alone);
      await rtc.writeF(R.RESET);
      await rtc.writeF(0);
      await expectMode(rtc, hours24, `${alone}, and RESET came later`);
    }),
    scenario(`mode/${name}-hour-alone-switches`, { covers: ['MODE-4'], level }, async (rtc) => {
      await writeModeAlone(rtc, hours24);
      await expectMode(rtc, hours24, alone);
    }),
  ];
}

export const COUNTING_SCENARIOS: readonly Scenario[] = [
  scenario('seconds/carry-into-the-tens', { covers: ['CNT-1'] }, (rtc) => rtc.rollOver(on('12:34:09'), on('12:34:10'))),

  scenario('seconds/count-every-digit', { covers: ['CNT-1'], level: 'full' }, async (rtc) => {
    await rtc.setTime(on('23:59:50'));
    for (const second of range(51, 59)) {
      const from = on(`23:59:${second - 1}`);
      const later = await rtc.awaitStep((second - 1) % 10);
      await rtc.expectChange(from, on(`23:59:${second}`), `it was ${from}; ${later} it is`);
    }
    for (const tens of range(1, 4)) await rtc.rollOver(on(`23:59:${tens}9`), on(`23:59:${tens + 1}0`));
  }),

  scenario('minutes/carry-into-the-tens', { covers: ['CNT-2'] }, (rtc) => rtc.rollOver(on('12:09:59'), on('12:10:00'))),

  scenario('minutes/wrap-after-59', { covers: ['CNT-2'] }, (rtc) => rtc.rollOver(on('07:59:59'), on('08:00:00'))),

  scenario('minutes/count-every-digit', { covers: ['CNT-2'], level: 'full' }, async (rtc) => {
    for (const minute of [...range(50, 58), 19, 29, 39, 49])
      await rtc.rollOver(on(`23:${minute}:59`), on(`23:${minute + 1}:00`));
  }),

  scenario('hours/24-hour-tens', { covers: ['HOUR-1'] }, (rtc) => hoursEnd(rtc, [9, 19], true)),
  scenario('hours/24-hour-midnight', { covers: ['HOUR-1'] }, (rtc) => hourEnds(rtc, 23, true)),
  scenario('hours/24-hour-all-others', { covers: ['HOUR-1'], level: 'full' }, (rtc) =>
    hoursEnd(
      rtc,
      range(0, 22).filter((hour) => hour % 10 !== 9),
      true,
    ),
  ),

  scenario('hours/24-hour-has-no-pm', { covers: ['HOUR-2'] }, async (rtc) => {
    await rtc.stopAt('01:00:00');
    for (const tens of range(0, 2)) {
      await rtc.write(R.H10, R.PM | tens);
      await rtc.expect(R.H10, countingOnly(R.H10, tens), () => 'PM was written in 24-hour mode');
    }
  }),

  scenario('hours/12-is-followed-by-1', { covers: ['HOUR-3'] }, (rtc) => hourEnds(rtc, 12, false)),
  scenario('hours/12-hour-noon', { covers: ['HOUR-4'] }, (rtc) => hourEnds(rtc, 11, false)),
  scenario('hours/12-hour-midnight', { covers: ['HOUR-4'] }, (rtc) => hourEnds(rtc, 23, false)),
  scenario('hours/12-hour-all-others', { covers: ['HOUR-3'], level: 'full' }, (rtc) =>
    hoursEnd(
      rtc,
      range(0, 22).filter((hour) => hour !== 11 && hour !== 12),
      false,
    ),
  ),

  scenario('hours/h20-can-be-written', { covers: ['HOUR-5'] }, async (rtc) => {
    await rtc.stopAt('01:00:00 AM');
    await rtc.write(R.H10, R.H20);
    await rtc.expect(R.H10, 'x010');
  }),

  scenario('hours/h20-is-fixed', { covers: ['HOUR-6'] }, async (rtc) => {
    await rtc.stopAt('01:00:00 AM');
    await rtc.write(R.H10, R.PM | R.H20 | 1);
    await rtc.expect(R.H10, 'x101');
  }),

  ...modeScenarios(true),
  ...modeScenarios(false),
];
