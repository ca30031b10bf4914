import { expect, test } from 'vitest';
import { InputError } from '../../model/input-error';
import { createModel } from './reference-model';
import type { RtcModel } from './rtc-model';

const digits = (rtc: RtcModel) => Array.from({ length: 13 }, (_, i) => rtc.read(12 - i)).join('');

test.each(['MSM6242B', '62421', '72421', '4513'])('the %s starts at the given time whatever its seed', (part) => {
  for (let seed = 0; seed < 20; seed++) {
    const rtc = createModel({ part, seed, time: '00-01-01 00:00:00 W6' });
    expect(rtc.stdpLow()).toBe(false);
    rtc.advance(36_524 * 86_400e9);
    rtc.advance(0.5e9);
    // 31 December 2099 is a Thursday.
    expect(digits(rtc)).toBe('4991231000000');
  }
});

test('fractions of a nanosecond add up', () => {
  const rtc = createModel({ part: 'MSM6242B', time: '24-06-15 12:00:00' });
  rtc.advance(1e9 - 100);
  const before = rtc.read(0);
  for (let i = 0; i < 400; i++) rtc.advance(0.5);
  expect([before, rtc.read(0)]).toEqual([0, 1]);
});

test('CS1 low shuts the bus out and clears HOLD', () => {
  const rtc = createModel({ part: '72421', time: '24-06-15 12:00:00' });
  rtc.write(0xd, 1);
  rtc.select(false);
  rtc.write(0xa, 9);
  expect(rtc.read(0xa)).toBe(15);
  rtc.select(true);
  expect([rtc.read(0xa), rtc.read(0xd) & 1]).toEqual([4, 0]);
});

test('bad arguments are refused', () => {
  const rtc = createModel({ part: '72421' });
  for (const call of [() => rtc.read(16), () => rtc.write(0, -1), () => rtc.advance(NaN), () => rtc.advance(-1)])
    expect(call).toThrow(InputError);
});
