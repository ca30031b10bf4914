import { describe, expect, test } from 'vitest';
import { findPart } from '../../model/parts';
import { scratch } from '../support/testing/cli';
import type { Report } from '../verdict/report';
import { checkCapture, type CheckOptions } from './check-capture';
import { HandDump, IDLE, PARALLEL_PINS } from './testing/hand-dump';

const { file } = scratch();
const NS = 10n ** 9n;
const check = (dump: HandDump | string, options: Partial<CheckOptions> = {}) =>
  checkCapture(file('capture', String(dump)), { part: findPart('72421'), resolutionAs: 10n * NS, ...options });
const found = ({ findings }: Report) => findings.map(({ severity, rule, count }) => `${severity} ${rule} ${count}`);
const statusOf = ({ rules }: Report, ...names: string[]) =>
  names.map((name) => rules.find(({ rule }) => rule === name)?.status);
const written = () => new HandDump(PARALLEL_PINS, IDLE).stopped().write(2, 9);

describe('glitches', () => {
  const ringing = (ns = 10) => written().after(300, { cs0_n: 0, a: 3, d: 1 }).after(200, { wr_n: 0 }).after(300, { wr_n: 1 })
    .after(ns, { wr_n: 0 }).after(ns, { wr_n: 1 }).after(100, IDLE); // prettier-ignore

  test('ringing and spikes are one warning with a count, and the accesses are judged without them', async () => {
    const report = await check(ringing().after(500, { rd_n: 0 }).after(10, { rd_n: 1 }).read(2, 9));
    expect([found(report), report.transactions]).toEqual([['warning glitch 2'], 5]);
    expect(report.findings[0].message).toContain('one-sample pulses or ringing on rd_n, wr_n');
    expect(statusOf(report, 'read-value', 'tWW')).toEqual(['passed', 'passed']);
  });

  test('ringing does not hide a wrong value', async () => {
    expect(found(await check(ringing().read(2, 8)))).toEqual(['warning glitch 1', 'error read-value 1']);
  });

  test('where they count, the checks that they suspend have not simply passed', async () => {
    const report = await check(ringing().read(2, 8), { glitchAs: 0n });
    expect(found(report)).toContain('error tWW 1');
    expect(statusOf(report, 'read-value')).toEqual(['partly checked']);
  });

  test('the width is one sample unless it is set, and a simulator has none', async () => {
    expect(found(await check(ringing(20)))).toContain('error tWW 1');
    expect(found(await check(ringing(20), { glitchAs: 20n * NS }))).toEqual(['warning glitch 1']);
    expect(found(await check(ringing(), { resolutionAs: undefined }))).toContain('error tWW 1');
  });

  test('one sample that may be a legal write leaves the registers unknown', async () => {
    const dump = new HandDump(PARALLEL_PINS, IDLE).after(2000).write(0xf, 7, 160).write(2, 9, 160).write(2, 4, 80);
    const report = await check(dump.read(2, 4), { resolutionAs: 80n * NS });
    expect([report.verdict, ...statusOf(report, 'read-value')]).toEqual(['pass', 'partly checked']);
  });
});

describe('times that count samples', () => {
  const counted = String(written().read(2, 9)).replace(/^#(\d+)0000$/gm, '#$1');

  test('are refused with the flag that gives their length', async () => {
    await expect(check(counted, { resolutionAs: undefined })).rejects.toThrow(/look like sample numbers.*--time-step/);
    const report = await check(counted, { resolutionAs: undefined, timeStepAs: 10n * NS });
    expect(report).toMatchObject({ findings: [], transactions: 4 });
  });

  test('under a timescale of 1 ns they may be a fault, and get a hint', async () => {
    const dump = new HandDump(PARALLEL_PINS, IDLE).write(2, 9, 4);
    const { verdict, notes } = await check(dump, { resolutionAs: undefined });
    expect([verdict, notes[0]]).toEqual(['fail', expect.stringContaining('--time-step')]);
  });
});

describe('few channels', () => {
  const eight = { map: ['a3=none,d=d[2:0],d3=none,cs0_n=none'] };

  test('timing is judged on the probed pins, and values are not checked', async () => {
    const report = await check(written().read(2, 4), eight);
    expect([found(report), report.mapping?.a]).toEqual([[], '{none,a[2:0]}']);
    expect(statusOf(report, 'tWW', 'tAW', 'read-value')).toEqual(['passed', 'partly checked', 'not checked']);
    expect(found(await check(written().write(2, 9, 90), eight))).toEqual(['error tWW 1']);
  });

  test('data that is late once may be a carry; again and again it is a fault', async () => {
    const late = (times: number) => {
      const dump = written().after(0, { d: 0 });
      for (let i = 0; i < times; i++) {
        dump.after(500, { cs0_n: 0 }).after(200, { rd_n: 0 }).after(200, { d: 1 });
        dump.after(200, { rd_n: 1 }).after(100, { cs0_n: 1, d: 0 });
      }
      return check(dump, eight);
    };
    expect([found(await late(1)), found(await late(4))]).toEqual([['warning tRD 1'], ['warning tRD 3', 'error tRD 1']]);
  });

  test('a rule on registers is judged if its bits were probed', async () => {
    const report = await check(written().write(0xd, 5).read(0xd, 3).read(0, 0), { map: ['d={none,none,d[1:0]}'] });
    expect([found(report), ...statusOf(report, 'test-mode')]).toEqual([['error access-while-busy 1'], 'not checked']);
  });

  test('a pin is taken as unprobed only if no channel is left that could be it', async () => {
    const writing = (names: string) => String(new HandDump(names, { ...IDLE, spare: 0 }).stopped());
    expect(statusOf(await check(writing('a:4 cs0_n wr_n')), 'tAW', 'tDS')).toEqual(['passed', 'not checked']);
    await expect(check(writing('a:4 cs0_n wr_n spare'))).rejects.toThrow('give --map d=none,rd_n=none');
    await expect(check(writing('a:4 cs0_n wr_n'), { resolutionAs: undefined })).rejects.toThrow('no signal for d');
  });

  test('no vector file is made from half an address', () =>
    expect(check(written(), { ...eight, vec: file('half.vec', '') })).rejects.toThrow('--vec needs whole accesses'));
});

test.each(['top/u_rtc/', 'rtc:u_rtc|', 'u_rtc:'])(
  'pins are found under %s, and can be mapped and scoped',
  async (path) => {
    const dump = String(written()).replace(/^(\$var \S+ \S+ \S+ )/gm, `$1${path}`);
    for (const options of [{}, { scope: 'u_rtc' }, { map: ['wr_n=wr_n'] }, { map: [`wr_n=${path}wr_n`] }]) {
      expect(await check(dump, options)).toMatchObject({ transactions: 3, mapping: { wr_n: `${path}wr_n` } });
    }
  },
);

test('a bad $var is a warning, unless it is a pin', async () => {
  const withVar = (name: string) =>
    check(String(written()).replace('$endd', `$var  $ ${name} $end\n$endd`) + '1$\n$\n');
  expect((await withVar('stage')).notes[0]).toMatch(/^warning: .*:7: "\$var \$ stage" should give a type/);
  await expect(withVar('cs1')).rejects.toThrow('"$var $ cs1" should give a type');
});

test('what a host was doing before a gap is forgotten', async () => {
  const busy = written().write(0xd, 5).read(0xd, 3).after(100).raw('$dumpoff $end').after(1e6).raw('$dumpon');
  const report = await check(busy.after(0, IDLE).raw('$end').read(0, 0));
  expect([found(report), ...statusOf(report, 'read-value', 'tWW')]).toEqual([[], 'partly checked', 'passed']);
});
