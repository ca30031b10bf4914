import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onPath, ROOT, scratch } from '../support/testing/cli';
import { InputError } from '../../model/input-error';
import type { Host } from './host';
import type { Target } from './options';
import { runBench } from './run-bench';

const { dir } = scratch();

async function useTheProcedures(target: Target) {
  const report = await runBench(target, async (rtc) => {
    await rtc.powerOn('96-02-28 11:59:45 PM W3');
    await rtc.adjust();
    expect(await rtc.readTime()).toBe('96-02-29 12:00:00 AM W4');
    await rtc.setTime('01-02-03 04:05:06');
    await rtc.write('CE', 0b0110);
    await rtc.clearFlag();
    expect([await rtc.waitForStdp('low', '1ms'), await rtc.waitForStdp('low', '2s')]).toEqual([false, true]);
    await rtc.wait('1ms');
    for (const procedure of ['hold', 'twice', 'flag'] as const)
      expect(await rtc.readTime(procedure)).toBe('01-02-03 04:05:07 W0');
    expect([await rtc.read('Y1'), await rtc.read(2, 3)]).toEqual([1, [5, 0, 4]]);
  });
  expect([report.verdict, report.findings]).toEqual(['pass', []]);
}

test.each(['MSM6242B', '72421', '4513'])('the procedures work on the %s', (part) => useTheProcedures({ part }));

test.skipIf(!onPath('iverilog'))('the procedures work on RTL', () =>
  useTheProcedures({ dut: join(ROOT, 'model/rtl/parallel.json'), part: '72421', params: { PART: 'RTC-72421' } }),
);

test('an undefined register reads as undefined, and a wrong stated value is a finding', async () => {
  const report = await runBench({ part: '4513' }, async (rtc) => {
    expect(await rtc.read('Y1')).toBeUndefined();
    await rtc.powerOn('24-06-15 12:00:00');
    await rtc.play('frame open\nsend C A\nreceive 5\nframe close');
  });
  expect(report.findings).toMatchObject([{ rule: 'expect', line: 3, seen: '4', expected: '5' }]);
  expect(report.verdict).toBe('fail');
});

test('a bench that touches no register does not pass', async () => {
  expect((await runBench({ part: '72421' }, (rtc) => rtc.wait('1s'))).verdict).toBe('error');
});

test('what the body throws is passed on, and the files are still written', async () => {
  const bench = runBench({ part: '72421', out: dir, name: 'thrown' }, async (rtc) => {
    await rtc.write('Y1', 7);
    await rtc.read('Y1');
    throw new TypeError('mine');
  });
  await expect(bench).rejects.toThrow(new TypeError('mine'));
  expect(readFileSync(join(dir, 'thrown.vec'), 'utf8')).toBe('part RTC-72421\nwrite Y1 7\nread Y1\n');
  expect(readFileSync(join(dir, 'thrown.vcd'), 'utf8')).toContain('$enddefinitions');
});

test.each<[string, (rtc: Host) => Promise<unknown>]>([
  ['write(): a value must be a whole number from 0 to 15, not 16', (rtc) => rtc.write('S1', 16)],
  ['read(): "SEC" is not a register', (rtc) => rtc.read('SEC' as 'S1')],
  ['wait(): "5" is not a duration', (rtc) => rtc.wait(5 as never)],
  ['setTiming(): "tWX" is not an interval', (rtc) => rtc.setTiming({ tWX: 1 })],
  ['play(): the text: line 2: ', (rtc) => rtc.play('wait 1s\nwrite S1')],
  ['play(): the text leaves a frame open', (rtc) => rtc.play('frame open')],
  ['powerOn(): "12:00:00" has no date', (rtc) => rtc.powerOn('12:00:00')],
  ['readTime(): the RTC-4513 is read by', (rtc) => rtc.readTime('toString' as never)],
  ['write() was called while read() was running', (rtc) => Promise.all([rtc.read('S1'), rtc.write('S1', 0)])],
])('%s', async (message, call) => {
  const error = await runBench({ part: '4513' }, async (rtc) => void (await call(rtc))).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
