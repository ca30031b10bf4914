import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratch } from '../../tb/support/testing/cli';

const { file, cli } = scratch();
const VCD = `$timescale 1ns $end $scope module tb $end
$var wire 4 ! d [3:0] $end $var wire 1 " a [0] $end $var real 64 # vdd $end $var wire 1 " alias $end
$upscope $end $enddefinitions $end
#0 b0 ! 0" r5 # #5 b1 ! 1" #9 b11 !
`;

test('lists names, widths and changes as JSON, also from gzip on standard input', () => {
  const { status, json } = cli(['signals', '-', '--json'], { input: gzipSync(VCD) });
  expect(status).toBe(0);
  expect(json().signals).toMatchObject([
    { name: 'tb.d', width: 4, changes: 3 },
    { name: 'tb.a[0]', width: 1, changes: 2 },
    { name: 'tb.vdd', kind: 'real', changes: 1 },
    { name: 'tb.alias', width: 1, changes: 2 },
  ]);
});

test('prints a table, and warns of a cut', () => {
  const { stdout, stderr } = cli(['signals', file('cut.vcd', `${VCD}#12 b1`)]);
  expect(stdout.split('\n').slice(0, 2)).toEqual([' width    changes  name', '     4          3  tb.d[3:0]']);
  expect(stderr).toContain('the file is cut off');
});

test('needs no sample rate for a table that states none', () => {
  const { signals } = cli(['signals', file('bare.csv', 'A,B\n0,1\n1,1\n'), '--json']).json();
  expect(signals).toMatchObject([
    { name: 'A', changes: 2 },
    { name: 'B', changes: 1 },
  ]);
});
