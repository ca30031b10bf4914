import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { HandDump, IDLE, PARALLEL_PINS } from '../../tb/capture/testing/hand-dump';
import { writeBusyDump } from '../../tb/trace/testing/busy-dump';
import { readWithVcdStream } from '../../tb/trace/testing/vcd-stream';
import { scratch } from '../../tb/support/testing/cli';

const { dir, file, cli } = scratch();
const check = (path: string, ...flags: string[]) => cli(['check', path, '--part', '72421', ...flags]);
const writing = (widthNs: number) => String(new HandDump(PARALLEL_PINS, IDLE).stopped().write(2, 9, widthNs));

test('a clean capture exits 0, prints the mapping and leaves no files', () => {
  const { status, stdout } = check(file('clean.vcd', writing(300)), '--map', 'cs1=high');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/cs1 +high/)]);
  expect(existsSync(join(dir, 'out/clean.checked.vcd'))).toBe(false);
});

test('a fault exits 1 and leaves a waveform that gets the same verdict', async () => {
  const { status, json } = check(file('short.vcd', writing(119.6)), '--json');
  const { findings, artifacts } = json();
  expect([status, findings]).toMatchObject([1, [{ rule: 'tWW', side: 'host', measuredNs: 119.6 }]]);
  expect(existsSync(join(dir, artifacts.gtkw))).toBe(true);
  const { changesOf } = await readWithVcdStream(join(dir, artifacts.vcd));
  expect(changesOf('rtc.wr_n').slice(-2)).toEqual([
    [304_300_000n, '0'],
    [304_419_600n, '1'],
  ]);
  expect(check(artifacts.vcd, '--json').json().findings).toEqual(findings);
});

test.each(['10ns', '100MHz'])('--resolution %s makes a near miss a warning', (resolution) => {
  const { status, json } = check(file('near.vcd', writing(115)), '--resolution', resolution, '--json');
  expect([status, json().findings]).toMatchObject([0, [{ rule: 'tWW', uncertain: true }]]);
});

test('a busy dump, gzipped on standard input; the log stays out of the JSON', () => {
  const path = file('busy.vcd', '');
  const transactions = writeBusyDump(path, 2e6);
  const input = gzipSync(readFileSync(path));
  const { json, stderr } = cli(['check', '-', '--part', '72421', '--json', '--log', '-'], { input });
  expect(json()).toMatchObject({ verdict: 'pass', transactions, findings: [] });
  expect(stderr).toContain('write S1=0');
});

test.each([
  [['--resolution', '10'], 'as in 10ns or 24MHz'],
  [['--log', './bad.vcd'], 'must be different files'],
  [['--map', 'cs0_n=high'], 'no access found'],
])('%j exits 2', (flags, cause) => {
  const { status, json } = check(file('bad.vcd', writing(300)), '--json', ...flags);
  expect([status, json()]).toEqual([2, { verdict: 'error', error: expect.stringContaining(cause) }]);
  expect(readFileSync(join(dir, 'bad.vcd'), 'utf8')).toBe(writing(300));
});

describe.each([
  ['RTC-72421', 'bus ale\n', 'wait 2us\npin cs1 0\nwait 3us\nvdd 3\nwait 2s\nvdd 5\nwait 3us\npin cs1 1\nwait 2us\n'],
  ['RTC-4513', '', 'wait 1us\nvdd 3\nwait 2s\nvdd 5\nwait 1us\n'],
])('our own dump of the %s', (part, mode, standby) => {
  const VECTOR = `${mode}timing relaxed
    write CF 7\nwrite CD 2\nwrite CE 5\nwait 1ms\nwrite S1 8 5 9 5 3 2 1 3 2 1 9 9 6\nwrite CF 4
    wait 500ms\n${standby}read S1 0 0 0 0 0 0 1 0 1 0 0 0 0\n`;

  test('needs no flags, and as a vector file replays with the same values', () => {
    const name = `live-${part}`;
    const json = (...args: string[]) => cli([...args, '--part', part, '--json']).json();
    const live = json('run', file(`${name}.vec`, VECTOR));
    const checked = json('check', `out/${name}.vcd`, '--vec', `again-${part}.vec`, '--log', 'first.log');
    expect(checked).toMatchObject({ verdict: 'pass', transactions: live.transactions, mapping: { vdd: 'rtc.vdd' } });

    expect(json('run', checked.artifacts.vec)).toMatchObject({ verdict: 'pass', transactions: live.transactions });
    json('check', `out/again-${part}.vcd`, '--log', 'second.log');
    const [first, second] = ['first.log', 'second.log'].map((log) =>
      readFileSync(join(dir, log), 'utf8').replace(/^.*?s {2}/gm, ''),
    );
    expect(first).toContain('read  2000-01-01 00:00:00 W0');
    expect(second).toBe(first);
  });
});
