import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { onPath, scratch } from '../../support/testing/cli';
import { readTrace } from '../testing/read-trace';

const { dir, file, cli } = scratch();
const VCD = '$date 5. März $end\n$timescale 1ns $end\n$var wire 1 ! W $end\n$enddefinitions $end\n#0\n1!\n#5\n0!\n';
const CSV = 'Time [ns],W\n0,1\n5,0\n';
const STEPS = ['0 W=1', '5 W=0'];

describe.each([
  ['VCD', VCD],
  ['CSV', CSV],
])('%s', (_, text) => {
  const utf16 = () => Buffer.from(`\ufeff${text}`, 'utf16le');
  test.each<[string, () => string | Buffer]>([
    ['a byte-order mark', () => `\ufeff${text}`],
    ['UTF-16 LE', utf16],
    ['UTF-16 BE', () => utf16().swap16()],
    ['Latin-1', () => Buffer.from(text, 'latin1')],
    ['CRLF and blank lines', () => `\r\n${text.replaceAll('\n', '\r\n\r\n')}`],
    ['capitals', () => text.toUpperCase()],
    ['gzip', () => gzipSync(text)],
    ['gzip in two members', () => Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))])],
    ['gzip padded with zeros', () => Buffer.concat([gzipSync(text), Buffer.alloc(40_000)])],
    ['gzipped UTF-16', () => gzipSync(utf16())],
  ])('%s makes no difference', async (_, content) => {
    expect(await readTrace(file('capture', content()))).toMatchObject({ steps: STEPS, warnings: [] });
  });
});

describe('gzip', () => {
  const long = gzipSync(VCD + Array.from({ length: 40_000 }, (_, i) => `#${i + 6}\n${i % 2}!\n`).join(''));

  test('a cut keeps what came before it', async () => {
    const { steps, warnings } = await readTrace(file('cut.gz', long.subarray(0, long.length * 0.9)));
    expect(steps.length).toBeGreaterThan(35_000);
    expect(warnings).toEqual([expect.stringContaining('the file is cut off')]);
  });

  test('a wrong checksum is an error', async () => {
    const damaged = Buffer.from(long);
    damaged[damaged.length - 6] ^= 1;
    await expect(readTrace(file('bad.gz', damaged))).rejects.toThrow('bad.gz: the gzip data is damaged');
  });
});

describe.skipIf(!onPath('vcd2fst'))('FST', () => {
  const convert = (...flags: string[]) => {
    spawnSync('vcd2fst', [...flags, file('plain.vcd', VCD), join(dir, 'dump.fst')]);
    return join(dir, 'dump.fst');
  };

  test.each([[[]], [['--compress']]])('is read through fst2vcd %j', async (flags) => {
    expect((await readTrace(convert(...flags))).steps).toEqual(STEPS);
  });

  test('says what to install where fst2vcd is missing', () => {
    const { status, stderr } = cli(['signals', convert()], { env: { PATH: dir } });
    expect([status, stderr]).toEqual([2, expect.stringContaining("needs GTKWave's fst2vcd")]);
  });

  test('a file that was never finished is refused', async () => {
    const path = file('half.fst', Buffer.from('00000000000000014900000000000000000000', 'hex'));
    await expect(readTrace(path)).rejects.toThrow('fst2vcd cannot read it');
  });
});

test.each([
  ['', 'is empty'],
  [' \n\n', 'is empty'],
  ['PK\x03\x04metadata', 'the zip archive is damaged or cut off'],
  ['GHDLwave\n', 'run GHDL with --vcd'],
  ['\x7fELF\x02\x01\0\0', 'is a binary file'],
])('%j is refused', (content, cause) => expect(readTrace(file('other', content))).rejects.toThrow(cause));

test('a missing file and a folder are refused', async () => {
  await expect(readTrace(join(dir, 'absent.vcd'))).rejects.toThrow('absent.vcd: no such file');
  await expect(readTrace(dir)).rejects.toThrow('is a folder');
});
