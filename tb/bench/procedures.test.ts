import { describe, expect, test } from 'vitest';
import { CE, ITRPT, periodBits } from '../../model/parts/registers';
import { openSession } from './testing/play';
import { formatClockTime, parseClockTime } from '../bfm/clock-time';
import { Procedures } from '../bfm/procedures';

const BEFORE = '99-12-31 23:59:59 W6';
const AFTER = '00-01-01 00:00:00 W0';

async function poweredOn(part: string, time = BEFORE) {
  const session = await openSession(part);
  const procedures = new Procedures(session);
  const { digits, hours24 } = parseClockTime(time);
  await procedures.powerOn(digits, hours24);
  const errors = async () => (await session.bench.close()).findings.filter(({ severity }) => severity === 'error');
  return { session, procedures, errors, text: (read: number[]) => formatClockTime(read, hours24) };
}

test.each([
  ['6242', 'readWithHold'],
  ['72421', 'readWithHold'],
  ['62421', 'readTwice'],
  ['6242', 'readByFlag'],
  ['4513', 'readByFr'],
  ['4513', 'readTwice'],
  ['4513', 'readWithHold'],
] as const)('%s, %s: a carry at any point of the read gives a whole time', async (part, procedure) => {
  const seen = new Set<string>();
  const stepNs = part === '4513' ? 5000 : 900;
  for (let earlyNs = -30 * stepNs; earlyNs < 250_000; earlyNs += stepNs) {
    const { session, procedures, errors, text } = await poweredOn(part);
    await session.write(CE, periodBits('second') | ITRPT);
    await session.waitNs(1e9 - earlyNs - session.elapsedNs);
    seen.add(text(await procedures[procedure]()));
    expect(await errors()).toEqual([]);
  }
  expect([...seen].sort()).toEqual([AFTER, BEFORE]);
});

test('a plain read can be torn, which is what the procedures are for', async () => {
  const { session, text } = await poweredOn('6242');
  await session.waitNs(1e9 - 700 - session.elapsedNs);
  expect(text(await session.read(0, 13))).toMatch(/^00-01-01 .*59 W0$/);
});

describe.each(['MSM6242B', 'RTC-72421', 'RTC-4513'])('%s', (part) => {
  test('reads on an interrupt', async () => {
    const { session, procedures, text } = await poweredOn(part, '24-02-28 11:59:30 PM W3');
    await session.write(CE, periodBits('minute') | ITRPT);
    await procedures.clearFlag();
    await expect(procedures.readOnInterrupt(10e9)).rejects.toThrow('no interrupt came');
    expect(text(await procedures.readOnInterrupt(30e9))).toBe('24-02-29 12:00:00 AM W4');
  });

  test('wakes at the hour of an alarm', async () => {
    const { procedures, text, errors } = await poweredOn(part, '24-06-15 21:15:00 W6');
    expect(text(await procedures.alarm(0, 9))).toBe('24-06-16 09:00:00 W0');
    expect(await errors()).toEqual([]);
  });

  test.each(['poll', 'wait'] as const)('adjusts, by %s', async (how) => {
    const { procedures, text, errors } = await poweredOn(part, '24-06-15 12:00:45 W6');
    await procedures.adjust(how);
    expect(text(await procedures.readTwice())).toBe('24-06-15 12:01:00 W6');
    expect(await errors()).toEqual([]);
  });

  test('writes under HOLD and keeps the seconds, or stopped and starts them afresh', async () => {
    const { session, procedures, text } = await poweredOn(part, '24-03-31 02:00:10 W0');
    await session.waitNs(0.7e9);
    await procedures.writeWithHold(4, 3);
    await session.waitNs(0.4e9);
    expect(text(await procedures.readTwice())).toBe('24-03-31 03:00:11 W0');
    await procedures.writeStopped(parseClockTime(BEFORE).digits);
    await session.waitNs(0.95e9);
    expect(text(await procedures.readTwice())).toBe(BEFORE);
  });

  test('gives up after a millisecond when the crystal has stopped', async () => {
    for (const attempt of part === 'RTC-4513' ? ['ADJ'] : ['ADJ', 'BUSY']) {
      const { session, procedures, errors } = await poweredOn(part);
      await session.play({ kind: 'condition', name: 'crystal', value: 0 });
      const started = session.elapsedNs;
      await expect(attempt === 'ADJ' ? procedures.adjust('poll') : procedures.hold()).rejects.toThrow(
        `${attempt} does not clear`,
      );
      expect((session.elapsedNs - started) / 1e6).toBeCloseTo(1.03, 1);
      expect(await errors()).toEqual([]);
    }
  });
});
