import { describe, expect, test } from 'vitest';
import { Random } from '../../../model/kernel/random';
import { scratch } from '../../support/testing/cli';
import { readTrace } from '../testing/read-trace';
import { zip } from '../testing/zip';
import { withTrace } from './open';
import { inferGridNs } from './sample-grid';
import type { TraceOptions } from './trace';

const { file } = scratch();
const read = (content: string | Buffer, options: TraceOptions = {}) => readTrace(file('capture', content), options);
const AT_50_MHZ = { samplePeriodAs: 20n * 10n ** 9n };

const ILA_HEAD = 'Sample in Buffer,Sample in Window,TRIGGER,';
const ILA_VCD = `$version Vivado v2022.1 (64-bit) $end $timescale 1ps $end $scope module dut $end
$var reg 8 " u/a [7:0] $end $var reg 1 u _WINDOW $end $var reg 1 v _GAP $end $upscope $end $enddefinitions $end\n`;

describe.each([
  ['ILA CSV', `${ILA_HEAD}u/a[7:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX\n0,0,0,ff\n1,1,1,ff\n2,2,0,40\n`],
  ['ILA CSV with no radix row', `${ILA_HEAD}u/a[7:0]\n0,0,0,ff\n1,1,1,ff\n2,2,0,40\n`],
  ['ILA CSV with its columns moved', 'u/a[7:0],Sample in Buffer\nHEX,Radix - UNSIGNED\n0xff,0\n40,2\n'],
  ['ILA VCD', `${ILA_VCD}#0\nb11111111 "\n#2\nb1000000 "\n`],
  [
    'Signal Tap',
    'Groups:\nu/a[7..0] =, p, q,  hex\n\nData:\ntime unit: ns, u/a[7..0], \n0, FF, \n20, FF, \n40, 40, \n',
  ],
  ['times with units', '"u/a[7:0]","Time"\n0xff,0.000 s\n0xff,20 ns\n0x40,0.04 us\n'],
])('%s', (_, text) => {
  test.each<[string, () => string | Buffer]>([
    ['as saved', () => text],
    ['with a byte-order mark, CRLF and blank lines', () => `\ufeff${text.replaceAll('\n', '\r\n\r\n')}`],
    ['in UTF-16', () => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in capitals', () => text.toUpperCase()],
    ['with semicolons', () => text.replaceAll(',', ';')],
  ])('%s', async (_, content) => {
    const { steps } = await read(content(), AT_50_MHZ);
    expect(steps.map((step) => step.toLowerCase().replace('dut.', ''))).toEqual(['0 u/a=11111111', '40 u/a=01000000']);
  });
});

describe("Vivado's ILA", () => {
  test('each column has its own radix', async () => {
    const head = `${ILA_HEAD}h[7:0],u[7:0],s[7:0],b[7:0],o[7:0],t[7:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,`;
    const { steps, warnings } = await read(
      `${head}HEX,UNSIGNED,SIGNED,BINARY,OCTAL,ASCII\n0,0,0,10,10,-2,10,10,1\n`,
      AT_50_MHZ,
    );
    expect(steps).toEqual(['0 h=00010000 u=00001010 s=11111110 b=00000010 o=00001000 t=text']);
    expect(warnings).toEqual([expect.stringContaining('"t[7:0]" is in the radix "ASCII"')]);
  });

  test('a new window and missing samples are gaps', async () => {
    const rows = '0,0,1,0,1\n1,0,1,0,1\n2,1,0,1,X\n3,2,0,0,0\n';
    const table = await read(`${ILA_HEAD}GAP,w\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX\n${rows}`, AT_50_MHZ);
    const dump = await read(`${ILA_VCD}#0 b1 " 1u 0v #1 0u #2 1v #3 0v\n`, AT_50_MHZ);
    for (const { steps } of [table, dump]) {
      expect(steps.map((step) => step.replace(/ \S+=\S+/g, ''))).toEqual(['0', '20 gap', '20', '40 gap', '60']);
    }
  });

  test('its VCD needs the length of a sample', async () => {
    await expect(read(`${ILA_VCD}#0 b1 "\n`)).rejects.toThrow(/counts samples.*--time-step/);
    expect(await read(`${ILA_VCD}#0 b1 " #3\n`, { timeStepAs: 10n ** 10n })).toMatchObject({
      endNs: 30,
      samplePeriodNs: 10,
    });
  });
});

describe('Signal Tap', () => {
  const table = (unit: string, step: number) =>
    `Groups:\nr:u|d[1..0] =, r:u|d[1], r:u|d[0],  hex\n\nData:\ntime unit: ${unit}, r:u|d[1..0], r:u|d[1], r:u|d[0], \n` +
    ['X, X, X', '1, 0, 1', 'X, X, X', '2, 1, 0'].map((cells, row) => `${row * step}, ${cells}, \n`).join('');
  const STEPS = ['20 r:u|d[1]=0 r:u|d[0]=1', '40 gap', '60 r:u|d[1]=1 r:u|d[0]=0'];
  const known = (steps: string[]) => steps.map((step) => step.replace(/ \S+=x/g, ''));

  test('a bus is read from its bits, and only a later row of X is a gap', async () => {
    const { steps, samplePeriodNs } = await read(table('ns', 20));
    expect([known(steps), samplePeriodNs]).toEqual([STEPS, 20]);
  });

  test.each(['s', 'ns'])('steps of 1 %s are sample numbers', async (unit) => {
    await expect(read(table(unit, 1))).rejects.toThrow('counts samples');
    expect(known((await read(table(unit, 1), AT_50_MHZ)).steps)).toEqual(STEPS);
  });
});

test("Saleae's X in one channel is a gap; another table's is a value", async () => {
  const rows = ',A,B\n0.0,0,1\n0.000000001,X,1\n0.000000002,1,1\n';
  expect((await read(`Time [s]${rows}`)).steps).toEqual(['0 A=0 B=1', '1 gap', '2 A=x A=1']);
  expect((await read(`t (s)${rows}`)).steps).toEqual(['0 A=0 B=1', '1 A=x', '2 A=1']);
});

describe('a bus that states no base', () => {
  const bus = (cells: string, options?: TraceOptions, heading = 'a[7:0]') =>
    read(`Time [ns],${heading}\n${cells.replace(/\w+ ?/g, (cell, at) => `${at},${cell}\n`)}`, options).then(
      ({ steps }) => steps.map((step) => parseInt(step.split('=')[1], 2)),
    );

  test('is refused by name where decimal and hex differ', () =>
    expect(bus('9 40')).rejects.toThrow('capture:3: "40" under a could be decimal or hexadecimal'));

  test('is read where its other cells, its heading or the caller settle it', async () => {
    expect([await bus('40 4a'), await bus('40 200')]).toEqual([[0x40, 0x4a], [40, 200]]); // prettier-ignore
    expect([await bus('40', { radix: 10 }), await bus('40', {}, 'a[7:0] (hex)')]).toEqual([[40], [0x40]]);
  });
});

describe('the sample grid', () => {
  test.each([1, 12, 16, 24, 14.32, 48, 100, 125, 160, 400, 500])('%f MHz, rounded to 1 ns', (megahertz) => {
    const random = new Random(megahertz);
    let sample = 0;
    const times = Array.from({ length: 200 }, (_, i) => (sample += random.integer(3, i % 20 === 19 ? 1e7 : 60)));
    const timesPs = [-123_456, ...times.map((at) => Math.round((at * 1000) / megahertz) * 1000)];
    expect(1000 / inferGridNs(timesPs)!).toBeCloseTo(megahertz, 3);
  });

  test('times on no grid give their last digit, and few times nothing', () => {
    const random = new Random(1);
    let ns = 0;
    const timesPs = Array.from({ length: 300 }, () => (ns += random.integer(20, 900)) * 1000);
    expect([inferGridNs(timesPs), inferGridNs(timesPs.slice(0, 8))]).toEqual([1, undefined]);
  });

  test("is inferred for an analyser's VCD, and never for a simulator's", async () => {
    const values = Array.from({ length: 40 }, (_, i) => `#${i * i * 40}\n${i % 2}!\n`).join('');
    const periodFrom = (version: string) =>
      withTrace(
        file(
          'grid.vcd',
          `$version ${version} $end $timescale 1ns $end $var wire 1 ! w $end $enddefinitions $end\n${values}`,
        ),
        {},
        async (trace) => trace.inferredPeriodNs,
      );
    expect([await periodFrom('ChronoVu LA-8'), await periodFrom('Icarus Verilog')]).toEqual([40, undefined]);
  });
});

describe('a sigrok session', () => {
  const metadata = (more = '') =>
    `[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=16\nsamplerate=24 MHz\nprobe1=\\s/WR\nprobe10=CS\nunitsize=2\n${more}`;
  const samples = (...runs: [value: number, count: number][]) =>
    Buffer.concat(runs.map(([value, count]) => Buffer.alloc(2 * count, Buffer.from([value & 0xff, value >> 8]))));
  const all = samples([0x001, 3], [0x201, 120_000], [0x203, 3], [0x000, 6]);
  const STEPS = ['0 /WR=1 CS=0', '125 CS=1', '5000250 /WR=0 CS=0'];
  const session = (members: Record<string, string | Buffer>, sizes = {}) =>
    zip({ version: '2', metadata: metadata(), ...members }, sizes);

  test.each([
    ['in one member', { version: '1', 'logic-1': all }],
    ['in members that split a sample, out of order', { 'logic-1-2': all.subarray(7), 'logic-1-1': all.subarray(0, 7) }],
    [
      'with CRLF and spaces',
      { 'logic-1-1': all, metadata: metadata().replaceAll('=', ' = ').replaceAll('\n', '\r\n') },
    ],
  ])('%s', async (_, members) => {
    expect(await read(session(members))).toMatchObject({ steps: STEPS, endNs: 5_000_500, samplePeriodNs: 1000 / 24 });
  });

  test('with an analog channel', async () => {
    const volts = Buffer.from(Float32Array.of(5, 5, 5, 5, 5, 5, 4.2).buffer);
    const members = {
      metadata: metadata('analog17=VDD\n'),
      'logic-1-1': samples([1, 3], [0, 4]),
      'analog-1-17-1': volts,
    };
    expect((await read(session(members))).steps).toEqual(['0 VDD=5 /WR=1 CS=0', '125 /WR=0', '250 VDD=4.2']);
  });

  const huge = Object.fromEntries([1, 2, 3].map((n) => [`logic-1-${n}`, 3 * 2 ** 30]));
  test.each<[string, () => Buffer]>([
    [
      'unpacks to more than the limit of 8 GiB',
      () => session({ 'logic-1-1': '', 'logic-1-2': '', 'logic-1-3': '' }, huge),
    ],
    ['damaged or cut off (too many bytes', () => session({ 'logic-1-1': all }, { 'logic-1-1': 100 })],
    ['damaged or cut off', () => session({ 'logic-1-1': all }).subarray(0, 300)],
    ['lacks its samples "logic-1-2"', () => session({ 'logic-1-1': all, 'logic-1-3': all })],
    ['unitsize does not hold "CS"', () => session({ metadata: metadata('unitsize=1\n') })],
    ['states no sample rate', () => session({ metadata: metadata('samplerate=0 Hz\n') })],
    ['of version "3"', () => session({ version: '3' })],
    ['is a Saleae capture; in Logic choose', () => zip({ 'meta.json': '{}' })],
    ['but no sigrok session', () => zip({ 'readme.txt': '' })],
  ])('is refused: %s', (cause, content) => expect(read(content())).rejects.toThrow(cause));
});

test.each([
  ['board.logicdata', '\x7f\x01\0\0', 'Export Data'],
  ['board.stp', '<session jtag_chain="USB">\n</session>\n', 'in Signal Tap choose File, Export'],
])('%s is told which export to use', (name, content, advice) =>
  expect(readTrace(file(name, content))).rejects.toThrow(advice),
);
