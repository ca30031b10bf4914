import { describe, expect, test } from 'vitest';
import { findPart } from '../../model/parts';
import { scratch } from '../support/testing/cli';
import type { Report } from '../verdict/report';
import { checkCapture, type CheckOptions } from './check-capture';
import { HandDump, IDLE, PARALLEL_PINS } from './testing/hand-dump';

const { file } = scratch();
const check = (dump: HandDump | string, options: Partial<CheckOptions> = {}) =>
  checkCapture(file('capture.vcd', String(dump)), { part: findPart('72421'), ...options });
const found = ({ findings }: Report) => findings.map(({ severity, side, rule }) => `${severity} ${side} ${rule}`);
const bus = (more = '', initial = {}) => new HandDump(`${PARALLEL_PINS} ${more}`.trim(), { ...IDLE, ...initial });
const ruleOf = ({ rules }: Report, name: string) => rules.find(({ rule }) => rule === name);

describe('time steps', () => {
  test('119.6 ns breaks a 120 ns minimum, and 120 ns off the grid does not', async () => {
    const { findings } = await check(bus().stopped().write(2, 9, 119.6));
    expect(findings).toMatchObject([{ rule: 'tWW', side: 'host', measuredNs: 119.6, limitNs: 120 }]);
    const atLimit = await check(bus().stopped().after(0.1).write(2, 9, 120));
    expect([atLimit.findings, ruleOf(atLimit, 'tWW')?.marginNs]).toEqual([[], 0]);
  });

  test('only the last value at one timestamp counts', async () => {
    const dump = bus().stopped().after(500, { cs0_n: 0 }).after(500, { wr_n: 0 }).after(0, { wr_n: 1 });
    expect(await check(dump)).toMatchObject({ transactions: 2, findings: [] });
  });

  test('a capture may begin in mid-access', async () => {
    const dump = bus('', { cs0_n: 0, wr_n: 0, d: 3 }).after(10, { wr_n: 1 }).after(50, IDLE).stopped();
    expect(await check(dump)).toMatchObject({ transactions: 2, findings: [] });
  });

  test('what was known before a $dumpoff is forgotten', async () => {
    const written = () => bus().stopped().write(2, 9).after(100);
    expect(found(await check(written().read(2, 4)))).toEqual(['error device read-value']);
    const gap = written().raw('$dumpoff bx i0 bx i3 bx i4 $end').after(1000).raw('$dumpon').after(0, IDLE).raw('$end');
    const report = await check(gap.read(2, 4));
    expect([report.findings, report.notes.at(-1)]).toEqual([[], expect.stringContaining('The capture has 1 gap')]);
  });

  test('within one sample of a limit is uncertain; the flag overrides the stated rate', async () => {
    const dump = `$comment Acquisition with 8/8 channels at 100 MHz $end\n${bus().stopped().write(2, 9, 115)}`;
    const { verdict, findings } = await check(dump);
    expect([verdict, findings]).toMatchObject(['pass', [{ rule: 'tWW', severity: 'warning', uncertain: true }]]);
    expect(found(await check(dump, { resolutionAs: 0n }))).toEqual(['error host tWW']);
  });

  test('a file that is cut off is judged up to the cut', async () => {
    const { transactions, notes } = await check(`${bus().stopped().write(2, 9)}b10`);
    expect([transactions, notes[0]]).toEqual([3, expect.stringMatching(/^warning: .*the file is cut off/)]);
  });
});

describe('pins', () => {
  const twice = () => {
    const pins = ['tb', 'tb.dut'].flatMap((scope) => PARALLEL_PINS.split(' ').map((pin) => `${scope}.${pin}`));
    return new HandDump(pins.join(' '), IDLE).stopped();
  };

  test('one net under two identifiers needs no map', async () => {
    expect(await check(twice())).toMatchObject({ verdict: 'pass', mapping: { wr_n: 'tb.wr_n' } });
  });

  test('two that differ are listed, and a scope chooses', async () => {
    const dump = twice().after(100, { 'dut.cs0_n': 0 });
    await expect(check(dump)).rejects.toThrow(
      /differ at 303\.900 us.*\n {2}--map cs0_n=tb.cs0_n\n {2}--map cs0_n=tb.dut.cs0_n$/,
    );
    expect((await check(dump, { scope: 'dut' })).mapping?.a).toBe('tb.dut.a');
  });

  test('the rules of a pin that was not probed are not checked', async () => {
    const report = await check(bus().stopped());
    expect(['tC1S', 'tAS', 'stdp-event'].map((rule) => ruleOf(report, rule)?.status)).toEqual(
      Array(3).fill('not checked'),
    );
    expect(report.notes).toContain('CS1 was not probed and is taken as high.');
  });

  test('a multiplexed bus', async () => {
    const cycle = (aleNs: number) =>
      new HandDump('ad:4 ale cs0_n rd_n wr_n', { ...IDLE, ad: 'z', ale: 0 })
        .after(1000, { ad: 0xf, cs0_n: 0 })
        .after(100, { ale: 1 })
        .after(aleNs, { ale: 0 })
        .after(100, { ad: 7, wr_n: 0 })
        .after(200, { wr_n: 1 })
        .after(50, { ad: 'z' });
    const report = await check(cycle(80));
    expect(report).toMatchObject({ transactions: 1, findings: [] });
    expect(report.notes).toContain('ALE changes, so the bus is judged as multiplexed.');
    expect(found(await check(cycle(79)))).toEqual(['error host tAW-ALE']);
  });

  test('active-high strobes get the map that fixes them', async () => {
    const dump = new HandDump('a:4 d:4 rd wr', { a: 0xf, d: 7, rd: 0, wr: 0 })
      .after(500, { wr: 1 })
      .after(300, { wr: 0 });
    await expect(check(dump)).rejects.toThrow("try --map 'rd_n=!rd,wr_n=!wr'");
    expect(await check(dump, { map: ['rd_n=!rd,wr_n=!wr'] })).toMatchObject({ transactions: 1, findings: [] });
  });

  test.each([
    [bus().after(1000, { a: 3 }), [], '/RD and /WR never change'],
    [bus().stopped(), ['cs0_n=!cs0_n'], '/CS0 is never low under a strobe'],
    [bus().stopped(), ['cs1=low'], 'CS1 is never high'],
    [bus().stopped(), ['ale=low'], 'ALE is never high'],
  ])('no access is an error with its likely cause (%#)', (dump, map, cause) =>
    expect(check(dump, { map })).rejects.toThrow(`no access found: ${cause}`),
  );

  test.each([
    ['b10000 i1', 'a has a value of more than its 4 bits'],
    ['r0.5 i4', 'wr_n has a value that is not bits'],
  ])('%s on a pin is refused', (line, cause) =>
    expect(check(bus().raw(line))).rejects.toThrow(`capture.vcd:14: ${cause}`),
  );
});

describe('split data', () => {
  test.each(['din=din,dout=dout', 'din=din,dout=dout,oe=oe'])('parallel, %s', async (map) => {
    const reading = (value: number) =>
      new HandDump('cs0_n a:4 din:4 dout:4 oe rd_n wr_n', { ...IDLE, din: 0, dout: 0, oe: 0 })
        .stopped()
        .write(2, 9)
        .write(3, 1)
        .read(2, value);
    expect(await check(reading(9), { map: [map] })).toMatchObject({ transactions: 5, findings: [] });
    expect(found(await check(reading(8), { map: [map] }))).toEqual(['error device read-value']);
  });

  test('serial, with no enable', async () => {
    const reading = (value: number) => {
      const dump = new HandDump('ce clk mosi miso', { ce: 0, clk: 0, mosi: 0, miso: 1 });
      const frame = (sent: number, returned = 0xfff) => {
        dump.after(300_000, { ce: 1 });
        for (let bit = 0; bit < 12; bit++) {
          dump.after(100, { mosi: (sent >> bit) & 1 }).after(400, { clk: 1 });
          dump.after(200, { miso: (returned >> (bit + 1)) & 1 }).after(300, { clk: 0 });
        }
        dump.after(500, { ce: 0 });
      };
      [0x7f3, 0x0d3, 0x923].forEach((sent) => frame(sent));
      frame(0x02c, (value << 8) | 0xff);
      return check(dump, { part: findPart('4513'), map: ['din=mosi,dout=miso'] });
    };
    expect(await reading(9)).toMatchObject({ transactions: 4, findings: [] });
    expect(found(await reading(8))).toEqual(['error device read-value']);
  });
});

describe('voltages', () => {
  const powered = () => bus('vdd:real cs1:real', { vdd: 5, cs1: 5 }).stopped();

  test('CS1 must be low for tCDR before VDD falls', async () => {
    const powerDown = (ns: number) => check(powered().after(0, { cs1: 0.9 }).after(ns, { vdd: 3 }));
    expect(found(await powerDown(2000))).toEqual([]);
    expect(found(await powerDown(1999))).toEqual(['error host tCDR']);
  });

  test('CS1 between its thresholds, and an access at a low supply', async () => {
    expect(found(await check(powered().after(0, { cs1: 3 }).write(2, 9)))).toContain('error host cs1-level');
    expect(found(await check(bus().stopped(), { map: ['vdd=3.3'] }))).toEqual(['error host supply-range']);
  });
});

test('the decoded log', async () => {
  const dump = bus().stopped().write(0xd, 5).read(0xd, 1);
  const digits = [9, 5, 9, 5, 3, 2, 1, 3, 2, 1, 9, 9, 6];
  digits.forEach((value, address) => dump.write(address, value));
  digits.forEach((value, address) => dump.read(address, value));
  dump.write(0xd, 4).write(0xe, 7).after(1e9).read(0, 3);
  let log = '';
  await check(dump, { log: (text) => (log += text) });
  expect(log.split('\n').map((line) => line.trim())).toEqual([
    '2.800 us  write CF=7 (24-hour, STOP, RESET)',
    '3.700 us  write CD=0',
    '304.600 us  write CD=5 (IRQ, HOLD)',
    '305.500 us  read  CD=1 (HOLD)',
    '306.400 us  write 1999-12-31 23:59:59 W6, under HOLD',
    '318.100 us  read  1999-12-31 23:59:59 W6, under HOLD',
    '329.800 us  write CD=4 (IRQ)',
    '330.700 us  write CE=7 (interrupt each second, MASK)',
    '1.000 331 600 s  read  S1=3',
    expect.stringMatching(/^1\.000 331 600 s {2}error device read-value: /),
    '',
  ]);
});
