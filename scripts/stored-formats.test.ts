import { cpSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCpuFile } from '../tb/bfm/cpu/cpu-file';
import { readDutFile } from '../tb/dut/dut-file';
import { scratch } from '../tb/support/testing/cli';
import { formatStep } from '../tb/vector/format';
import { VectorFile } from '../tb/vector/vector-file';
import { readReport } from '../tb/verdict/read-report';

// Release 0.1.0 wrote or shipped the samples, so they must never be generated again. Only the value that `init` left
// open in stub.dut.json was filled in.
const SAMPLES = join(__dirname, 'testing/release-0.1.0');
const SCENARIO = 'hold/one-carry-is-kept';
const STEM = 'hold-one-carry-is-kept';

const { cli, dir } = scratch();
const sample = (name: string) => join(SAMPLES, name);
const textOf = (path: string) => readFileSync(path, 'utf8');
const jsonOf = (name: string) => JSON.parse(textOf(sample(name)));

test.each(['stub.dut.json', 'core.dut.json'])('the DUT file %s opens whole', (name) => {
  expect(readDutFile(sample(name)).file).toMatchObject(jsonOf(name));
});

test.each(['earlier/report.json', 'check-report.json'])('the report %s opens whole, and merges', (name) => {
  expect(readReport(sample(name))).toEqual(jsonOf(name));
  expect(cli(['merge', sample(name), '--json']).json()).toEqual(jsonOf(name));
});

test('the CPU file opens whole', () => {
  expect(readCpuFile(sample('cpu.json'))).toEqual(jsonOf('cpu.json'));
});

test.each([`earlier/${STEM}.vec`, 'capture.vec', 'exported/MSM6242B.vec'])('%s opens whole, and plays', (name) => {
  const file = new VectorFile(sample(name));
  const steps = [...file.batches()].flatMap(({ steps }) => steps.map((step) => formatStep(step, file.part)));
  const lines = textOf(sample(name)).replace(/ *#.*/g, '').split('\n').filter(Boolean);
  expect([`part ${file.part.name}`, ...steps]).toEqual(lines);
  expect(cli(['run', sample(name), '--no-waves']).status).toBe(0);
});

test("a reader of the exported vectors meets nothing new in today's", () => {
  cli(['export', 'vectors', '--part', '6242', '--only', SCENARIO, '--out', 'today']);
  const shapeOf = ({ vectors: [vector], ...suite }: ReturnType<typeof jsonOf>) => ({
    suite: { ...suite, parts: suite.parts[0] },
    keys: Object.keys(vector),
    steps: new Set(vector.steps.map(([kind, ...rest]: unknown[]) => [kind, ...rest.map((it) => typeof it)].join())),
  });
  const today = JSON.parse(textOf(join(dir, 'today/MSM6242B.json')));
  expect(shapeOf(today)).toEqual(shapeOf(jsonOf('exported/MSM6242B.json')));
});

/** A copy of the samples, with a replay that differs from today's and has the given age. */
function earlierOutput(name: string, replayAge: 'older' | 'newer') {
  const folder = join(dir, name);
  cpSync(SAMPLES, folder, { recursive: true });
  const replay = join(folder, `earlier/${STEM}.vec`);
  const text = `${textOf(replay)}read S1\n`;
  writeFileSync(replay, text);
  utimesSync(join(folder, 'earlier/report.json'), 2000, 2000);
  utimesSync(replay, 0, replayAge === 'older' ? 1000 : 3000);
  const out = join(folder, 'earlier');
  const report = cli(['verify', '--part', '6242', '--only', SCENARIO, '--keep-all', '--json', '--out', out]).json();
  return { folder, out, replay, text, report };
}

test('a rerun replaces all that the release wrote', () => {
  const { folder, out, replay, text, report } = earlierOutput('unedited', 'older');
  expect(report.scenarios[0].artifacts).toMatchObject({ vec: replay, vcd: join(out, `${STEM}.vcd`) });
  expect(JSON.parse(textOf(join(out, 'report.json')))).toEqual(report);
  expect(textOf(`${replay}.bak`)).toBe(text);

  const texts = ['--log', join(folder, 'capture.log'), '--vec', join(folder, 'capture.vec')];
  expect(cli(['check', sample(`earlier/${STEM}.vcd`), '--part', '6242', '--no-waves', ...texts]).status).toBe(0);
  const exported = join(folder, 'exported');
  expect(
    cli(['export', 'vectors', '--part', '6242', '--only', 'HOLD-2', '--only', 'HOLD-5', '--out', exported]).status,
  ).toBe(0);
  expect(textOf(join(exported, 'MSM6242B.vec.bak'))).toBe(textOf(sample('exported/MSM6242B.vec')));
});

test('a rerun keeps a replay of the release that was edited after its report', () => {
  const { out, replay, text, report } = earlierOutput('edited', 'newer');
  expect(textOf(replay)).toBe(text);
  expect(report.scenarios[0].artifacts.vec).toBe(join(out, `${STEM}.rtc-tb.vec`));
  expect(readdirSync(out).filter((name) => name.endsWith('.bak'))).toEqual([]);
});
