import { expect, test } from 'vitest';
import { scratch } from '../support/testing/cli';
import { InputError } from '../../model/input-error';
import type { VerifyOptions } from './options';
import { createModel } from './reference-model';
import type { RtcModel } from './rtc-model';
import { verify } from './verify';

const { dir } = scratch();
const altered = (change: (rtc: RtcModel) => object) => () => {
  const rtc = createModel({ part: '72421' });
  return { ...rtc, ...change(rtc) };
};

test.each(['MSM6242B', 'RTC-62421', 'RTC-72421', 'RTC-4513'])(
  'the model of the %s passes as an emulator',
  async (part) => {
    let seed = 0;
    const report = await verify({ part, model: () => createModel({ part, seed: seed++ }), random: 10 });
    const passed = report.requirements.filter(({ status }) => status === 'passed').map(({ id }) => id);
    expect(report.findings).toEqual([]);
    expect(report.verdict).toBe('pass');
    expect(passed).toEqual(expect.arrayContaining(['CAL-5', 'STDP-5', part === 'RTC-4513' ? 'FLAG-3' : 'CS-2']));
    expect(passed.filter((id) => id.startsWith('SER-'))).toEqual([]);
  },
);

test('a faulty model fails, and leaves a waveform but no replay on another device', async () => {
  const model = altered(() => ({ select: () => undefined }));
  const { verdict, findings, scenarios } = await verify({
    part: '72421',
    model,
    only: ['standby/clears-hold'],
    out: dir,
  });
  expect([verdict, findings[0].requirement]).toEqual(['fail', 'CS-2']);
  expect(scenarios[0].artifacts).toMatchObject({ vcd: expect.stringContaining('standby-clears-hold.vcd') });
  expect(scenarios[0].artifacts?.replay).toBeUndefined();
});

test.each([
  [() => 16, "the model's read(0) must give a number from 0 to 15, not 16"],
  [() => JSON.parse('{'), "the model's read(0) threw SyntaxError"],
])('a model that misbehaves costs only the scenario', async (read, reason) => {
  const report = await verify({ part: '72421', model: altered(() => ({ read })), only: ['calendar/leap-day'] });
  expect(report.scenarios).toMatchObject([{ status: 'error', reason: expect.stringContaining(reason) }]);
  expect(report.verdict).toBe('fail');
});

test.each([
  [undefined, 'verify: options: Invalid input'],
  [{}, 'name the chip'],
  [{ part: '72421', levle: 'quick' }, 'there is no option "levle"; did you mean "level"?'],
  [{ part: '72421', omits: ['alarm'] }, 'options.omits.0'],
  [{ part: '72421', sources: [] }, 'options.sources'],
  [{ part: '72421', top: 'clone' }, 'the option "top" is for RTL'],
  [{ part: '72421', model: {} }, 'must be a function'],
  [{ part: '72421', model: () => ({ read() {}, write() {} }) }, 'has no method advance()'],
  [{ part: '72421', model: () => ({}), sources: ['clone.v'] }, 'not both'],
])('the options %j are refused', async (options, message) => {
  const error = await verify(options as VerifyOptions).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
