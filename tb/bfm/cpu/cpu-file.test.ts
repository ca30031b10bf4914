import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { CPUS } from './built-in';
import { readCpuFile } from './cpu-file';
import { MCS51 } from './mcs51';
import { Z80_IO } from './z80';

const folder = mkdtempSync(join(tmpdir(), 'rtc-tb-cpu-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer) {
  writeFileSync(join(folder, 'cpu.json'), content);
  return readCpuFile(join(folder, 'cpu.json'));
}

const TEXT = JSON.stringify(MCS51, null, 2);

test.each(CPUS)('the built-in $name is a valid file', (cpu) => {
  expect(read(JSON.stringify(cpu))).toEqual(cpu);
});

test('a file saved on Windows reads the same', () => {
  expect(read(Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(MCS51);
});

test('it takes comments and trailing commas', () => {
  expect(read(`// our board\n${TEXT.replace('"bus"', '/* latched */ "bus"').replace(/\n}$/, ',\n}')}`)).toEqual(MCS51);
});

test('grades may come in any order', () => {
  expect(read(JSON.stringify({ ...Z80_IO, grades: Z80_IO.grades.toReversed() }))).toEqual(Z80_IO);
});

test.each([
  ['"version": 1', '"version": 2', /cpu.json: version: must be the number 1$/],
  ['"version": 1,', '', /cpu.json: version: must be the number 1$/],
  ['"bus": "ale"', '"bus": "muxed"', /bus: must be "direct" or "ale"/],
  ['"bus": "ale"', '"bus": "direct"', /grades\[0\].cycle.tAW: is missing/],
  ['"tWW"', '"tWR"', /cycle.tWW: is missing\n.*cycle: Unrecognized key: "tWR"/],
  ['"clocks": 6', '"clocks": -6', /grades\[0\].cycle.tWW.clocks: Too small/],
  ['"ns": -100', '"ns": "-100"', /tWW.ns: .*expected number/],
  ['"version": 1,', '"version": 1', /cpu.json:3: not JSON/],
])('%s written as %s is refused', (from, to, message) => {
  expect(() => read(TEXT.replace(from, to))).toThrow(message);
});
