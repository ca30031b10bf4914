import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onPath, ROOT, scratch } from '../support/testing/cli';

const { cli, file } = scratch();
const EXAMPLE = join(ROOT, 'docs/examples/byte-wide-serial');
const textOf = (name: string) => readFileSync(join(EXAMPLE, name), 'utf8');

function verify(only: string[], change = (source: string) => source, adapter = textOf('adapter.ts')) {
  const dut = JSON.parse(textOf('dut.json'));
  dut.sources = [
    file('clone.v', change(textOf(dut.sources[0]))),
    ...dut.sources.slice(1).map((source: string) => join(EXAMPLE, source)),
  ];
  file('adapter.ts', adapter);
  const flags = ['--level', 'quick', '--json', '--no-waves', ...only.flatMap((glob) => ['--only', glob])];
  return cli(['verify', '--dut', file('dut.json', JSON.stringify(dut)), ...flags]).json();
}

const statuses = ({ requirements }, ...ids: string[]) =>
  ids.map((id) => requirements.find((it) => it.id === id).status);

describe.skipIf(!onPath('iverilog'))('an adapter that sends and receives nibbles', () => {
  test('gets frames, address stepping and fr tested on a byte-wide clone', () => {
    const report = verify(['serial', 'FLAG-3', 'irq/reading-cd-clears-it']);
    expect(report).toMatchObject({ verdict: 'pass', findings: [] });
    expect(new Set(statuses(report, 'SER-1', 'SER-2', 'SER-3', 'FLAG-3', 'FLAG-4', 'IRQ-7'))).toEqual(
      new Set(['passed']),
    );
  });

  test.each([
    ['an address that sticks at CF', 'SER-2', "address + 4'd1", "address + {3'd0, ~&address}"],
    ['a mode that is only half decoded', 'SER-3', "wdata[3:0] == 4'h3", "wdata[1:0] == 2'h3"],
  ])('shows %s', (_, broken, right, wrong) => {
    const report = verify(['SER-1', broken], (source) => source.replace(right, wrong));
    expect(statuses(report, 'SER-1', broken)).toEqual(['passed', 'failed']);
  });

  test('must have all four methods', () => {
    const report = verify(
      ['serial/address-wraps'],
      undefined,
      textOf('adapter.ts').replace('async receive', 'async recv'),
    );
    expect(report.scenarios).toMatchObject([{ status: 'error', reason: expect.stringContaining('no receive()') }]);
  });
});
