import { describe, expect, test } from 'vitest';
import type { Bus } from '../../model/parts/pins';
import { scratch } from '../support/testing/cli';
import { parseReference, splitRange, widthOf } from '../trace/read/signal-name';
import type { Signal } from '../trace/read/trace';
import { findPins } from './find-pins';
import { parsePinMap } from './pin-map';
import { describeWiring } from './wiring';

const { file } = scratch();

/** `tb.d[3:0]`; a leading `=` shares the channel of the first signal of that name, and `%` marks a real. */
function signalsFrom(list: string): Signal[] {
  const signals: Signal[] = [];
  for (const entry of list.trim().split(/\s+/)) {
    const [, mark, scope = '', reference] = /^([=%]?)(?:(.*)\.)?(.*)$/.exec(entry)!;
    const { range } = splitRange(reference);
    const width = range ? widthOf(range) : 1;
    const { base } = parseReference(reference, width);
    const channel = mark === '=' ? signals.find((signal) => signal.base === base)!.channel : signals.length;
    signals.push({ scope, base, range, width, kind: mark === '%' ? 'real' : 'bits', channel });
  }
  return signals;
}

const find = (list: string, map: string[] = [], bus: Bus = 'parallel', scope?: string) =>
  findPins({ name: 'cap', signals: signalsFrom(list) }, bus, parsePinMap(map, bus), scope);
const mapping = (...args: Parameters<typeof find>) => describeWiring(find(...args));
const pinsIn = (scope: string, mark = '') =>
  ['a[3:0]', 'd[3:0]', 'rd_n', 'wr_n'].map((pin) => `${mark}${scope}.${pin}`).join(' ');
const CHANNELS = Array.from({ length: 16 }, (_, i) => `D${i}`).join(' ');

describe('by name', () => {
  test.each(['wr_n', 'WR_N', 'nWR', '/WR', '~WR', 'WR#', 'wrb', 'WRn', 'WR', 'i_wr_n', 'rtc_nwr', 'we_n'])(
    '%s is /WR',
    (name) => {
      expect(mapping(`a[3:0] d[3:0] rd_n ${name}`).wr_n.replaceAll('"', '')).toBe(name);
    },
  );

  test('buses split into bits or pieces, and ascending ones', () => {
    expect(mapping('A0 A1 A2 A3 d[1:0] d[3] d[2] /RD /WR')).toMatchObject({ a: '{A3,A2,A1,A0}', d: '{d[3],d[2],d}' });
    expect(find('a[0:3] d[3:0] rd_n wr_n').logic.get('a')![0]).toMatchObject([{ position: 0 }]);
  });

  test('a multiplexed bus is both address and data', () => {
    expect(mapping('ad[3:0] ale rd_n wr_n')).toMatchObject({ a: 'ad', d: 'ad', ale: 'ale' });
  });

  test('the serial pins', () => {
    expect(mapping('CE SCLK DATA STD_P', [], 'serial')).toEqual({ ce: 'CE', clk: 'SCLK', data: 'DATA', stdp: 'STD_P' });
  });

  test('one net under several names is one source; under several identifiers, several', () => {
    expect(find(`${pinsIn('tb')} ${pinsIn('tb.dut', '=')}`).logic.get('wr_n')![0]).toHaveLength(1);
    expect(find(`${pinsIn('tb')} ${pinsIn('tb.dut')}`).logic.get('wr_n')![0]).toHaveLength(2);
  });

  test("a task's arguments, a loop variable and another chip's select are not pins", () => {
    const { logic } = find(`tb.put.a[3:0] tb.put.d[3:0] tb.addr[3:0] tb.uart.cs_n ${pinsIn('tb')} tb.power.cs1`);
    expect([...logic.keys()]).toEqual(['cs1', 'a', 'd', 'rd_n', 'wr_n']);
    expect(logic.get('a')![0]).toMatchObject([{ signal: { scope: 'tb', base: 'a' } }]);
  });

  test('pins may be spread over scopes', () => {
    expect(mapping('bus.a[3:0] bus.d[3:0] cpu.rd_n cpu.wr_n glue.cs_n').cs0_n).toBe('glue.cs_n');
  });

  test('a scope, or one mapped pin, chooses between two chips', () => {
    const two = `${pinsIn('tb.one')} tb.one.stdp ${pinsIn('tb.two')} tb.two.stdp`;
    for (const { logic } of [find(two, [], 'parallel', 'two'), find(two, ['wr_n=two.wr_n'])]) {
      expect(logic.get('stdp')![0]).toMatchObject([{ signal: { scope: 'tb.two' } }]);
    }
    expect(() => find(two, [], 'parallel', 'tb.twu')).toThrow('did you mean "tb.two"?');
  });

  test('only real-valued signals are voltages', () => {
    expect(mapping(`${pinsIn('tb')} %tb.VCC %tb.cs1`)).toMatchObject({ vdd: 'tb.VCC', cs1: 'tb.cs1' });
    expect(find(`${pinsIn('tb')} tb.vdd`).conditions.size).toBe(0);
    expect(() => find(`${pinsIn('tb')} %x.vdd %y.vdd`)).toThrow('vdd could be x.vdd, y.vdd');
  });

  test.each([
    [CHANNELS, [], 'no signal for a, d, rd_n, wr_n. Numbered channels'],
    [CHANNELS, ['a=D7..D4,rd_n=D8,wr_n=D9'], 'no signal for d.'],
    ['D0 D1 D2 D3 rd_n wr_n', ['a=D3..D0'], 'no signal for d.'],
    ['addr[15:0] d[3:0] rd_n wr_n', [], 'as in --map "a=addr[3:0]"'],
    ['a[3:0] d_in[3:0] d_out[3:0] rd_n wr_n', [], '--map din=SIGNAL,dout=SIGNAL'],
    ['ce clk data', [], 'pins of a serial part; is --part right?'],
  ])('%s with %j is not guessed at', (list, map, message) => expect(() => find(list, map)).toThrow(message));
});

describe('--map', () => {
  const BOARD = `${pinsIn('tb')} tb.cpu.addr[15:0] tb.cpu.up[0:7] tb.mem[0][3:0] tb.strobe %tb.rail ${CHANNELS}`;

  test.each([
    ['wr_n=!strobe', { wr_n: '!tb.strobe' }],
    ['/WR = ~STROBE', { wr_n: '!tb.strobe' }],
    ['a=cpu.addr[5:2]', { a: 'tb.cpu.addr[5:2]' }],
    ['a=up[4:7]', { a: 'tb.cpu.up[4:7]' }],
    ['d=mem[0]', { d: 'tb.mem[0]' }],
    ['a=D7..D4,d=D0:D3', { a: '{D7,D6,D5,D4}', d: '{D0,D1,D2,D3}' }],
    ['a0=D4,a[3]=!D9', { a: '{!D9,tb.a[2:1],D4}' }],
    ["a={1'b0, addr[2:1], !D1},cs0_n=0,ale=high", { a: '{low,tb.cpu.addr[2:1],!D1}', cs0_n: 'low', ale: 'high' }],
    ['a=0xD', { a: '{high,high,low,high}' }],
    ['vdd=3.3V,cs1=rail', { vdd: '3.3', cs1: 'tb.rail' }],
    ['din=tb.d,dout=D3..D0,oe=D4', { din: 'tb.d', dout: '{D3,D2,D1,D0}', oe: 'D4' }],
  ])('%s', (map, expected) => {
    const found = mapping(BOARD, [map]);
    expect(found).toMatchObject(expected);
    const printed = Object.entries(found).map((entry) => entry.join('='));
    expect(mapping(BOARD, printed)).toEqual(found);
  });

  test('none leaves a pin out, and a later flag wins', () => {
    const found = mapping(`${BOARD} tb.stdp`, ['stdp=none,wr_n=D1', 'wr_n=D2']);
    expect([found.stdp, found.wr_n]).toEqual([undefined, 'D2']);
  });

  test('channels called 0 and 1 must be told from constants', () => {
    expect(() => find(`${pinsIn('tb')} 0 1 2`, ['cs1=1'])).toThrow('both a channel and a constant');
    expect(mapping(`${pinsIn('tb')} 0 1 2`, ['cs1="1",ale=2'])).toMatchObject({ cs1: '"1"', ale: '2' });
  });

  test('a file, as Windows saves it', () => {
    const text = '\ufeff# the probes\r\n\r\nA = D7..D4  # address\r\nRD_N=D8, WR#=D9\r\n';
    const path = file('board.map', Buffer.from(text, 'utf16le'));
    expect(mapping(BOARD, [path])).toMatchObject({ a: '{D7,D6,D5,D4}', rd_n: 'D8', wr_n: 'D9' });
    expect(() => find(BOARD, [file('bad.map', '\nwr_n=D99\n')])).toThrow('bad.map:2: the capture has no signal "D99"');
  });

  test.each([
    ['wr_m=D1', 'has no pin "wr_m"; did you mean "wr_n"?'],
    ['wr_n=strob', 'no signal "strob"; did you mean "strobe"?'],
    ['a=addr', 'has 16 bits, but a has 4; choose some, as in addr[3:0]'],
    ['a=addr[17:14]', 'does not have all of those bits'],
    ['a=D7,D6,D5,D4', 'several signals for one pin go in braces'],
    ['a4=D1', 'a has no bit 4'],
    ['a=16', 'too large for a constant'],
    ['wr_n=D1,wr_n=D2', 'wr_n is mapped twice'],
    ['wr_n=rail', 'tb.rail is not a logic signal'],
    ['vdd=strobe', 'is not a real-valued signal'],
    ['din=tb.d', 'needs both din and dout'],
    ['din0=D1,dout=tb.d', 'but not din1'],
    [`wr_n=${'!'.repeat(99)}D1`, 'nested deeper than the limit'],
    ['absent.map', 'absent.map: no such file'],
  ])('%s is refused', (map, message) => expect(() => find(BOARD, [map])).toThrow(message));
});
