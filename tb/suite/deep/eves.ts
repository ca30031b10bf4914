import type { Random } from '../../../model/kernel/random';
import { DAY_MS, momentOf } from './host';

/** The last second before each kind of carry. */
export const EVES: readonly number[] = [
  ...[
    '12:34:08',
    '12:34:29',
    '12:34:59',
    '12:39:59',
    '00:59:59',
    '09:59:59',
    '11:59:59',
    '12:59:59',
    '19:59:59',
    '21:59:59',
  ].map((time) => `24-06-15 ${time}`),
  ...[
    '24-06-08',
    '24-06-19',
    '23-02-28',
    '24-02-28',
    '24-02-29',
    '10-02-28',
    '00-02-28',
    '24-04-30',
    '24-07-30',
    '24-08-31',
    '24-09-30',
    '24-11-30',
    '23-12-31',
    '39-12-31',
    '99-12-31',
  ].map((date) => `${date} 23:59:59`),
].map(momentOf);

/** One of EVES, or the last second of any hour, day, month or year. */
export function anyEve(random: Random): number {
  const year = 2000 + random.integer(0, 99);
  const day = Date.UTC(year, 0, random.integer(1, 365));
  const ends = [
    day + (random.integer(1, 24) * DAY_MS) / 24,
    day + DAY_MS,
    Date.UTC(year, random.integer(1, 12), 1),
    Date.UTC(year, 1, random.integer(29, 30)),
    Date.UTC(year + 1, 0, 1),
  ];
  return random.integer(0, 1) === 0 ? random.pick(EVES) : random.pick(ends) - 1000;
}
