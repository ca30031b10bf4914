import fc from 'fast-check';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allX, fromBitText } from '../../../model/kernel/logic';
import { parseDuration } from '../../../model/kernel/time';
import { findPart } from '../../../model/parts';
import { BUS_PINS, PINS } from '../../../model/parts/pins';
import { CD, CE, CF, H10, S1, S10 } from '../../../model/parts/registers';
import { scratch } from '../../support/testing/cli';
import { readWithVcdStream } from '../testing/vcd-stream';
import { MOST_EVENTS } from './recorder';
import { hasGtkwave, listedTraces, openInGtkwave } from './testing/gtkwave';
import { Rig } from './testing/rig';
import type { WaveformOptions } from './waveform';

const { dir, file } = scratch();
let rigs = 0;
const rigIn = (options: Partial<WaveformOptions> = {}) => {
  const folder = join(dir, `run ${++rigs}`);
  return Object.assign(new Rig(join(folder, 'wave'), options), { folder });
};
const readBack = (rig: Rig) => readWithVcdStream(rig.waveform.close()!.vcd);
const inHex = (changes: [bigint, string][]) =>
  changes.map(([time, bits]) => [Number(time), /^[01]+$/.test(bits) ? parseInt(bits, 2).toString(16) : bits[0]]);
const timesIn = (path: string) => readFileSync(path, 'latin1').match(/(?<=^#)\d+|^\$dumpo\w+/gm)!;

/** 97-02-28 23:59:59, a Friday. */
function setClock(rig: Rig) {
  [9, 5, 9, 5, 3, 2, 8, 2, 2, 0, 7, 9, 5, 0b0100, 0b0101, 0b0110].forEach((value, at) =>
    rig.access('write', at, value),
  );
}

describe('pins', () => {
  test.each(['72421', '4513'])('any changes on an RTC-%s read back through vcd-stream', async (name) => {
    const part = findPart(name);
    const bitsOf = (width: number) =>
      fc.string({ unit: fc.constantFrom(...'01xz'), minLength: width, maxLength: width });
    const step = fc.record({
      afterNs: fc.oneof(fc.integer({ min: 1, max: 1000 }), fc.integer({ min: 1, max: 2 ** 50 })),
      values: fc.tuple(...BUS_PINS[part.bus].map((pin) => bitsOf(PINS[pin].width))),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 1500, size: 'max' }), async (steps) => {
        const rig = rigIn({ part });
        const pins = BUS_PINS[part.bus];
        let time = 0n;
        const times = steps.map(({ afterNs, values }) => {
          rig.set(afterNs, Object.fromEntries(pins.map((pin, i) => [pin, fromBitText(values[i])])));
          return (time += BigInt(afterNs));
        });
        const dump = await readBack(rig);
        pins.forEach((pin, i) => {
          const [[, initial], ...changes] = dump.changesOf(`rtc.${pin}`);
          const driven = steps.map(({ values }, n) => [times[n], values[i]]);
          expect(changes).toEqual(driven.filter(([, value], n) => value !== (driven[n - 1]?.[1] ?? initial)));
        });
      }),
      { numRuns: 8 },
    );
  });

  test('one scope holds the standard names and nothing else', async () => {
    const { signals } = await readBack(rigIn({ unprobed: ['cs1', 'stdp'] }));
    const inScope = signals.filter(({ name }) => name.startsWith('rtc.')).map(({ name, width }) => `${name}/${width}`);
    expect(inScope.join(' ')).toBe('rtc.cs0_n/1 rtc.ale/1 rtc.a/4 rtc.d/4 rtc.rd_n/1 rtc.wr_n/1 rtc.vdd/64');
  });

  test('a time is exact after 100 years, and the dump lasts to the end of the run', async () => {
    const rig = rigIn();
    rig.wait('36525d');
    rig.set(1, { stdp: 0 });
    rig.wait('1ms');
    const dump = await readBack(rig);
    expect(dump.changesOf('rtc.stdp').at(-1)).toEqual([3_155_760_000_000_000_001n, '0']);
    expect(dump.endTime).toBe(3_155_760_000_001_000_001n);
  });

  test.each([
    ['ps', [0n, 119_600n, 2_000_000_119_612n]],
    ['fs', [0n, 119_600_000n, 2_000_000_119_612_345n]],
  ] as const)('fractions of a nanosecond are kept in %s', async (timescale, times) => {
    const rig = rigIn({ timescale });
    rig.set(119.6, { wr_n: 0 });
    rig.wait('2s');
    rig.set(0.012345, { wr_n: 1 });
    const dump = await readBack(rig);
    expect(dump.timescale).toBe(`1${timescale}`);
    expect(dump.changesOf('rtc.wr_n').map(([time]) => time)).toEqual(times);
  });

  test('VDD is a real, and one that begins with 1 does not spoil the next vector', async () => {
    const rig = rigIn();
    rig.waveform.condition('vdd', 0);
    rig.wait('1us');
    rig.waveform.condition('vdd', 1.5);
    rig.set(0, { a: 2 });
    const dump = await readBack(rig);
    expect(dump.signals.find(({ name }) => name === 'rtc.vdd')?.type).toBe('real');
    expect(dump.changesOf('rtc.vdd')).toEqual([
      [0n, '0'],
      [1000n, '1.5'],
    ]);
    expect(dump.changesOf('rtc.a').at(-1)).toEqual([1000n, '0010']);
  });

  test('the same run gives the same bytes in any folder', () => {
    const [first, second] = [rigIn(), rigIn()].map((rig) => {
      setClock(rig);
      rig.find('tWW');
      rig.waveform.close();
      return readdirSync(rig.folder).map((name) => [name, readFileSync(join(rig.folder, name), 'latin1')]);
    });
    expect(first).toHaveLength(6);
    expect(second).toEqual(first);
  });
});

describe('decoded rows', () => {
  test('an access shows from the fall of its strobe, and equal ones stay apart', async () => {
    const rig = rigIn();
    rig.access('write', CF, 7);
    for (const value of [9, 9, 9, allX(0xf)]) rig.access('read', S10, value);
    expect(inHex((await readBack(rig)).changesOf('decoded.access'))).toEqual([
      [0, 'z'],
      [200, '1f7'],
      [600, '19'],
      [1000, '419'],
      [1400, '19'],
      [1800, '210'],
    ]);
  });

  test('every access of a long run is named, wherever the queue was emptied', async () => {
    const rig = rigIn();
    for (let i = 0; i < 3000; i++) rig.access('write', i % 13, i % 10);
    const expected = Array.from({ length: 3000 }, (_, i) => [i * 400 + 200, `1${(i % 13).toString(16)}${i % 10}`]);
    expect(inHex((await readBack(rig)).changesOf('decoded.access')).slice(1)).toEqual(expected);
  });

  test('serial accesses share their frame between them', async () => {
    const rig = rigIn({ part: findPart('4513') });
    rig.set(100, { ce: 1 });
    for (const address of [S1, S10]) {
      rig.set(1000, { clk: address });
      rig.waveform.transaction('read', address, 5, rig.chip);
    }
    rig.set(200, { ce: 0 });
    expect(inHex((await readBack(rig)).changesOf('decoded.access'))).toEqual([
      [0, 'z'],
      [100, '5'],
      [1100, '15'],
      [2100, 'z'],
    ]);
  });

  test('the date, the time and the control bits follow the chip, unknown bits included', async () => {
    const rig = rigIn();
    setClock(rig);
    rig.registers[S10] = fromBitText('010x');
    rig.access('read', H10, 0b0101);
    const dump = await readBack(rig);
    const last = (name: string) => dump.changesOf(`decoded.${name}`).at(-1)![1];
    expect(dump.changesOf('decoded.weekday')[0]).toEqual([0n, '0xxx']);
    expect(parseInt(last('yymmdd'), 2).toString(16)).toBe('970228');
    expect(last('hhmmss').match(/..../g)).toEqual(['0001', '0011', '0101', '1001', '010x', '1001']);
    const bits = ['pm', 'hold', 'flag', 'mask', 'itrpt', 'reset', 'stop', 'hours24'].map((name) => last(`${name}_bit`));
    expect([bits.join(''), last('period'), last('weekday')]).toEqual(['10110011', '01', '0101']);
  });

  test('a finding shows as text until the next access ends', async () => {
    const rig = rigIn();
    rig.access('write', CD, 0);
    rig.find('tWW $end\n');
    rig.access('write', CE, 0);
    const label = BigInt(`0x${Buffer.from('tWW $end?').toString('hex')}`)
      .toString(2)
      .padStart(192, '0');
    const none = 'z'.repeat(192);
    expect((await readBack(rig)).changesOf('decoded.finding')).toEqual([
      [0n, none],
      [400n, label],
      [720n, none],
    ]);
  });
});

describe('what is kept', () => {
  test('on-failure: a run with only warnings touches no file', () => {
    const rig = rigIn({ keep: 'on-failure' });
    for (let i = 0; i < 5000; i++) rig.access('read', S1, 0);
    rig.find('test-bit', { severity: 'warning' });
    expect(rig.waveform.close()).toBeUndefined();
    expect(existsSync(rig.folder)).toBe(false);
  });

  test('on-failure: a failed run, or one that close keeps, gives the same dump as always', () => {
    const dumpOf = (keep: WaveformOptions['keep'], severity: 'error' | 'warning', override?: boolean) => {
      const rig = rigIn({ keep });
      for (let i = 0; i < 4000; i++) {
        rig.access('write', i % 16, i % 7);
        if (i === 2500) rig.find('tDS', { severity });
      }
      return readFileSync(rig.waveform.close({ keep: override })!.vcd, 'latin1');
    };
    const whole = dumpOf('always', 'error');
    expect(dumpOf('on-failure', 'error')).toBe(whole);
    expect(dumpOf('on-failure', 'warning', true)).toBe(whole);
  });

  test('close can discard a dump that was begun', () => {
    const rig = rigIn();
    rig.find('tWW');
    expect(rig.waveform.close({ keep: false })).toBeUndefined();
    expect(readdirSync(rig.folder)).toEqual([]);
  });

  test('on-failure: a late failure keeps the latest events, not all of them', () => {
    const rig = rigIn({ keep: 'on-failure' });
    const total = MOST_EVENTS + 1000;
    for (let i = 1; i <= total; i++) rig.set(1, { ale: (i + 1) % 2 });
    rig.find('tAS');
    const times = timesIn(rig.waveform.close()!.vcd);
    expect([times[0], times.at(-1), times.length].map(Number)).toEqual([
      MOST_EVENTS / 2 - 1,
      total,
      MOST_EVENTS / 2 + 1002,
    ]);
  });

  function toggleEachMicrosecond(failures: number[]) {
    const rig = rigIn({ window: parseDuration('2us') });
    for (let us = 1; us <= 20_000; us++) {
      rig.set(1000, { ale: us % 2 });
      if (failures.includes(us)) rig.find('tAS');
    }
    return rig.waveform.close()!.vcd;
  }

  test('a window keeps both sides of each failure, joins overlaps and marks gaps', async () => {
    const vcd = toggleEachMicrosecond([5000, 5003, 15_000]);
    expect(timesIn(vcd).join(' ').replaceAll(/000\b/g, '')).toBe(
      '4998 4999 5000 5001 5002 5003 5004 5005 $dumpoff 14998 $dumpon 14999 15000 15001 15002',
    );
    expect((await readWithVcdStream(vcd)).changesOf('rtc.ale').slice(7, 10)).toEqual([
      [5_005_000n, '1'],
      [14_998_000n, '0'],
      [14_999_000n, '1'],
    ]);
  });

  test('a window without a failure keeps the end', () => {
    expect(timesIn(toggleEachMicrosecond([]))).toEqual(['19998000', '19999000', '20000000']);
  });
});

test('errors get the first markers, and findings of one moment share one', () => {
  const rig = rigIn();
  rig.find('test-bit', { severity: 'warning' });
  rig.wait('1us');
  rig.find('tWW');
  rig.find('tDS');
  const saved = readFileSync(rig.waveform.close()!.gtkw, 'utf8');
  expect(saved).toMatch(/^\*\S+ 1000 1000 0 -1 /m);
  expect(saved.match(/(?<=^\[markername\] ).*/gm)).toEqual(['AtWW, tDS', 'Btest-bit']);
});

describe('excerpts', () => {
  test('one holds the changes that led to the finding and three after it', () => {
    const rig = rigIn({ keep: 'on-failure', unprobed: ['cs1', 'ale', 'stdp'] });
    for (let i = 0; i < 100; i++) rig.access('write', S1, 3);
    const { excerpt } = rig.find('tWW', { timeNs: '39920', fromNs: '39800', severity: 'warning' });
    for (let i = 0; i < 2; i++) rig.access('read', CF, 4);
    expect(excerpt!.pins).toEqual(['cs0_n', 'a', 'd', 'rd_n', 'wr_n']);
    expect(excerpt!.changes).toHaveLength(13);
    expect(excerpt!.changes.slice(-5).map(({ timeNs, values }) => `${timeNs} ${values.join(' ')}`)).toEqual([
      '39800 0 0000 0011 1 0',
      '39920 0 0000 0011 1 1',
      '40000 1 0000 zzzz 1 1',
      '40150 0 1111 zzzz 1 1',
      '40200 0 1111 0100 0 1',
    ]);
  });

  test('a change long after the finding is left out', () => {
    const rig = rigIn({ keep: 'on-failure' });
    const { excerpt } = rig.find('stdp', { severity: 'warning' });
    rig.set(1e6, { stdp: 0 });
    expect(excerpt!.changes.map(({ timeNs }) => timeNs)).toEqual(['0']);
  });
});

const INTERNALS = `$date today $end $timescale 10 ps $end
$scope module top $end
$var reg 1 A clk $end $var reg 4 # count [7:4] $end $var integer 32 " ticks $end $var real 1 $ level $end
$var parameter 1 % P $end $var integer 32 & i [31:0] $end
$upscope $end $enddefinitions $end
#0 $dumpvars 0A b0001 # b0 " r2.5 $ $end
#20000 1A $comment 0A $end
#25050 b1001 #
#9000000 0A
b10`;

describe("the device's internals", () => {
  test('are merged by time into a second dump, which the save file opens', async () => {
    const rig = rigIn();
    rig.access('write', CF, 7);
    const { vcd, gtkw } = rig.waveform.close({ internals: file('inside.vcd', INTERNALS) })!;
    const [own, merged] = await Promise.all([vcd, join(rig.folder, 'wave.merged.vcd')].map(readWithVcdStream));
    expect(readFileSync(gtkw, 'utf8')).toContain('[dumpfile] "wave.merged.vcd"');
    expect(merged.changes.filter(({ name }) => !name.startsWith('internals.'))).toEqual(own.changes);
    expect(merged.changesOf('internals.top.clk')).toEqual([
      [0n, '0'],
      [200n, '1'],
      [90_000n, '0'],
    ]);
    expect(merged.changesOf('internals.top.count')).toEqual([
      [0n, '0001'],
      [250n, '1001'],
    ]);
  });

  test('are left out if the simulator did not get as far as its header', () => {
    for (const internals of [join(dir, 'never-written.vcd'), file('cut.vcd', INTERNALS.slice(0, 80))]) {
      expect(readFileSync(rigIn().waveform.close({ internals })!.gtkw, 'utf8')).toContain('[dumpfile] "wave.vcd"');
    }
  });

  test('a file that is no VCD is named', () => {
    const internals = file('log.txt', `segmentation fault\n${INTERNALS}`);
    expect(() => rigIn().waveform.close({ internals })).toThrow(`${internals}: its header is not that of a VCD file`);
  });
});

test.skipIf(!hasGtkwave)('GTKWave opens at the first error, finds every signal and translates the rows', () => {
  const rig = rigIn();
  rig.waveform.condition('vdd', 1.5);
  setClock(rig);
  rig.find('test-bit', { severity: 'warning' });
  rig.wait('1s');
  rig.access('read', S10, 4);
  rig.find('read-value');
  for (let i = 0; i < 50; i++) rig.access('read', S1, 0);
  const { gtkw } = rig.waveform.close({ internals: file('inside.vcd', INTERNALS) })!;
  const shown = openInGtkwave(gtkw);
  expect(shown.names).toEqual(listedTraces(gtkw));
  expect(shown.values).toMatchObject({
    finding: 'read-value',
    access: 'R S10=4',
    a: '1',
    register: 'S10',
    vdd: '1.5',
    YYMMDD: '970228',
    hhmmss: '235949',
    period: 'second',
  });
  expect([shown.firstMarker, shown.windowStart]).toEqual(['1000006800', '1000006300']);
});

test.skipIf(!hasGtkwave)('GTKWave also opens at an error that ends the run', () => {
  const rig = rigIn();
  rig.wait('1s');
  setClock(rig);
  rig.find('tWW');
  rig.wait('100ns');
  const shown = openInGtkwave(rig.waveform.close()!.gtkw);
  expect([shown.firstMarker, shown.windowStart]).toEqual(['1000006400', '1000005616']);
});
