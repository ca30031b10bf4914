import { S1, W, Y1 } from '../../../model/parts/registers';
import type { Rtc } from '../rtc';
import { type Scenario, scenario, type ScenarioTraits } from '../scenario';
import { countingOnly, digitsOf, range, two } from './shared';

type Days = readonly (readonly [from: string, to: string])[];

function days(name: string, traits: ScenarioTraits, pairs: Days): Scenario {
  return scenario(`calendar/${name}`, traits, async (rtc) => {
    for (const [from, to] of pairs) await rtc.rollOver(`${from} 23:59:59`, `${to} 00:00:00`);
  });
}

const monthEnds = (months: readonly number[], last: number): Days =>
  months.map((month) => [`97-${two(month)}-${last}`, `97-${two(month + 1)}-01`]);
const nextDays = (months: readonly number[], day: number): Days =>
  months.map((month) => [`97-${two(month)}-${two(day)}`, `97-${two(month)}-${two(day + 1)}`]);
const ordinary = (years: readonly number[]): Days => years.map((year) => [`${two(year)}-02-28`, `${two(year)}-03-01`]);
const leapDay = (years: readonly number[]): Days => years.map((year) => [`${two(year)}-02-28`, `${two(year)}-02-29`]);
const leapEnd = (years: readonly number[]): Days => years.map((year) => [`${two(year)}-02-29`, `${two(year)}-03-01`]);
const yearEnds = (years: readonly number[]): Days =>
  years.map((year) => [`${two(year)}-12-31`, `${two((year + 1) % 100)}-01-01`]);

async function weekdayFollows(rtc: Rtc, date: string, weekday: number): Promise<void> {
  const { context } = await rtc.carryFrom(`${date} 23:59:59 W${weekday}`);
  await rtc.expect(W, countingOnly(W, (weekday + 1) % 7), () => context);
}

export const CALENDAR_SCENARIOS: readonly Scenario[] = [
  days('day-carries-into-the-tens', { covers: ['CAL-1'] }, nextDays([3], 9)),
  days('day-counts-every-digit', { covers: ['CAL-1'], level: 'full' }, [
    ...[1, 2, 10, 11, 13, 14, 17, 18, 19].flatMap((day) => nextDays([2], day)),
    ...nextDays([2], 27),
    ...nextDays([12], 28),
    ...nextDays([12], 21),
    ...nextDays([11], 20),
  ]),

  days('long-months-end', { covers: ['CAL-2'] }, [...monthEnds([1, 3, 5, 7, 8, 10], 31), ...nextDays([8], 30)]),
  days('long-months-have-a-31st', { covers: ['CAL-2'], level: 'full' }, nextDays([1, 3, 5, 7, 10, 12], 30)),
  days('short-months-end', { covers: ['CAL-3'] }, monthEnds([4, 6, 9, 11], 30)),
  days('short-months-have-a-30th', { covers: ['CAL-3'], level: 'full' }, nextDays([4, 6, 9, 11], 29)),

  // 10 and 12 have odd tens, which trips a test of the units digit alone or of the BCD value as binary.
  days('february-ends', { covers: ['CAL-4'] }, ordinary([97, 10])),
  days('february-ends-in-more-years', { covers: ['CAL-4'], level: 'full' }, ordinary([1, 2, 3, 14, 26, 38, 99])),
  days('leap-day', { covers: ['CAL-5'] }, [...leapDay([0, 12]), ...leapEnd([96])]),
  days('leap-day-in-more-years', { covers: ['CAL-5'], level: 'full' }, [
    ...leapDay([4, 28, 40, 76, 80, 92]),
    ...leapEnd([0, 24]),
  ]),

  scenario(
    'calendar/february-in-12-hour-mode',
    { covers: ['CAL-5', 'CAL-4'], uses: ['12-hour'], level: 'full' },
    async (rtc) => {
      await rtc.rollOver('24-02-28 11:59:59 PM', '24-02-29 12:00:00 AM');
      await rtc.about('CAL-4').rollOver('23-02-28 11:59:59 PM', '23-03-01 12:00:00 AM');
    },
  ),
  scenario(
    'calendar/leap-year-is-reached-by-counting',
    { covers: ['CAL-5'], uses: ['hold'], level: 'full' },
    async (rtc) => {
      await rtc.rollOver('23-12-31 23:59:59', '24-01-01 00:00:00');
      await rtc.hold();
      await rtc.write(S1, ...digitsOf('24-02-28 23:59:59').slice(S1, Y1));
      await rtc.release();
      await rtc.awaitStep(9);
      await rtc.expectTime('24-02-29 00:00:00', 'the year became 24 by counting; after 02-28 23:59:59 it is');
    },
  ),

  days('century-ends', { covers: ['CAL-6'] }, yearEnds([99])),
  days('years-end', { covers: ['CAL-6'], level: 'full' }, yearEnds([9, 39, 79, 90, 93, 97])),
  scenario('calendar/century-ends-in-12-hour-mode', { covers: ['CAL-6'], uses: ['12-hour'], level: 'full' }, (rtc) =>
    rtc.rollOver('99-12-31 11:59:59 PM W6', '00-01-01 12:00:00 AM W0'),
  ),

  days('overlong-month-ends', { covers: ['CAL-7'] }, [['83-02-29', '83-03-01']]),
  days('more-overlong-months-end', { covers: ['CAL-7'], level: 'full' }, [
    ['83-11-31', '83-12-01'],
    ['84-02-30', '84-03-01'],
  ]),

  scenario('calendar/weekday-wraps', { covers: ['CAL-8'] }, (rtc) => weekdayFollows(rtc, '99-12-31', 6)),
  scenario('calendar/weekday-ignores-the-date', { covers: ['CAL-8'], level: 'full' }, async (rtc) => {
    for (const weekday of range(0, 5)) await weekdayFollows(rtc, '24-06-15', weekday);
  }),
];
