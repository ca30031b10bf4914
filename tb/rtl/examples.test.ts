import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onPath, ROOT, scratch } from '../support/testing/cli';

const { cli } = scratch();

describe.each([
  ['clocked-parallel', 'iverilog'],
  ['byte-wide', 'iverilog'],
  ['nibble-serial', 'ghdl'],
])('docs/examples/%s', (example, simulator) => {
  test.skipIf(!onPath(simulator))('passes the quick suite', () => {
    const dut = join(ROOT, 'docs/examples', example, 'dut.json');
    const { status, json } = cli(['verify', '--dut', dut, '--level', 'quick', '--json', '--no-waves']);
    const { verdict, findings, scenarios } = json();
    expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect([status, verdict]).toEqual([0, 'pass']);
    expect(scenarios.filter((scenario) => scenario.status === 'pass').length).toBeGreaterThan(20);
  });
});
