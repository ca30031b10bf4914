import { describe, expect, test } from 'vitest';
import type { Chip } from '../../model/chip';
import { Reached } from '../../model/core/calendar';
import { findPart } from '../../model/parts';
import * as R from '../../model/parts/registers';
import type { Device } from '../bench/device';
import { modelDevice, type ModelOptions } from '../bench/model-device';
import { play, started } from '../bench/testing/play';
import { mutantDevice, mutantsOf } from './mutants';
import { after, replace } from './mutants/mutant';
import { jobOf, runSuite, selectScenarios } from './run-suite';

function verify(name: string, device: Device | ModelOptions, ...only: string[]) {
  const part = findPart(name);
  const jobs = selectScenarios(part, { only }).map(jobOf);
  return runSuite(jobs, { part, device: 'plug' in device ? device : modelDevice(part, device) });
}

const withoutStdp = (device: Device): Device => ({
  ...device,
  traits: { ...device.traits, has: new Set([...device.traits.has].filter((it) => it !== 'stdp')) },
});

const mutantOf = (part: string, name: string) => mutantsOf(findPart(part)).find((it) => it.name === name)!;

describe('what only a sister part states', () => {
  test.each([
    ['6242', 'fail', 'error'],
    ['62421', 'pass', 'warning'],
    ['72421', 'pass', 'warning'],
    ['4513', 'pass', 'warning'],
  ])('%s: a pulse that runs out under STOP is a %s', async (part, verdict, severity) => {
    const report = await verify(part, { freedoms: { pulseEndsUnderStop: true } }, 'STOP-3', 'IRQ-10');
    expect(report).toMatchObject({ verdict, findings: [{ rule: 'STOP-3', severity }] });
  });

  test.each([
    ['6242', 'fail'],
    ['72421', 'pass'],
  ])('%s: an event at each write to the minutes is a %s', async (part, verdict) => {
    const alter = ({ core }: Chip) =>
      after(core, 'writeDigit', (address) => address === R.MI1 && core.timebase.announce(Reached.Hour));
    expect((await verify(part, { alter }, 'STDP-7', 'STDP-3', 'ADJ-7')).verdict).toBe(verdict);
    // By itself, since it is blocked behind the other failure.
    const report = await verify(part, { alter }, 'STDP-7');
    expect(report.verdict).toBe(verdict);
    expect(report.findings.map(({ rule }) => rule)).toContain('STDP-7');
  });
});

describe.each(['6242', '4513'])('%s: a clone that does not store impossible digits', (part) => {
  const writing = (change: (write: (address: number, value: number) => void, address: number) => void) => ({
    alter: (chip: Chip) =>
      replace(chip.core, 'writeDigit', (write, address, value) =>
        chip.core.digits.clamped(address, value) === value ? write(address, value) : change(write, address),
      ),
  });

  test.each<[string, ModelOptions]>([
    ['clamps them', { freedoms: { clampsDigits: true } }],
    ['ignores them', writing(() => undefined)],
    [
      'carries them into the next digit',
      writing((write, address) => [address, Math.min(address + 1, R.W)].forEach((at) => write(at, 0))),
    ],
  ])('and %s passes, and is told who relies on them', async (_, options) => {
    const report = await verify(part, options, 'REG-1', 'REG-3', 'REG-6', 'hours/h20*', 'HOUR-2');
    expect(report.verdict).toBe('pass');
    expect(report.findings[0]).toMatchObject({ rule: 'REG-3', message: expect.stringContaining('Workbench 1.3') });
    expect(report.requirements.find(({ id }) => id === 'REG-3')?.status).toBe('waived');
  });
});

test('the scoreboard warns of a clamped digit, and holds the register to the next possible one', async () => {
  const clamps = { freedoms: { clampsDigits: true }, off: ['impossible-date'] };
  expect(await play('6242', 'write CF 7; write Y10 C; read Y10', clamps)).toMatchObject({
    errors: [],
    warnings: ['read-value'],
  });
  const alter = ({ core }: Chip) =>
    replace(core, 'writeDigit', (write, address, value) => write(address, Math.min(value, 7)));
  expect((await play('6242', 'write CF 7; write Y10 C; write Y10 8; read Y10', { alter })).errors).toEqual([
    'read-value',
  ]);
});

test('a step marked "warn" warns, and hides no error of the scoreboard', async () => {
  const text = 'write CF 7; write Y1 5; warn read Y1 6';
  expect(await play('6242', text)).toMatchObject({ errors: [], warnings: ['expect'] });
  const alter = ({ core }: Chip) => replace(core, 'read', () => 4);
  expect((await play('6242', text, { alter })).errors).toEqual(['read-value']);
  await expect(play('6242', 'warn write Y1 5')).rejects.toThrow('"write" is not a step that compares');
});

describe('the scoreboard alone', () => {
  const adjusting = (seconds: string, control: string) =>
    `${started(`${seconds} 0 0 2 1 5 1 6 0 4 2 3`)} write CE ${control}; write CD 2; read CD; wait 20ms; write CD E;`;

  test.each([
    ['6242', "ADJ's carry raises no event", `${adjusting('5 4', 'A')} wait 1ms`, ['stdp-event'], []],
    ['6242', 'every ADJ raises the event', `${adjusting('5 1', 'A')} wait 1ms`, [], ['stdp-event']],
    [
      '6242',
      'a pulse runs out under STOP',
      `${started()} write CE 0; wait 33ms; write CF 6; wait 20ms`,
      ['stdp-release'],
      [],
    ],
  ])('%s: %s', async (part, name, text, errors, warnings) => {
    const { alter, freedoms } = mutantOf(part, name);
    expect((await play(part, text)).findings).toEqual([]);
    expect(await play(part, text, { alter, freedoms: freedoms?.(findPart(part)) })).toMatchObject({ errors, warnings });
  });

  test.each([
    ['62421', ['read-value']],
    ['72421', []],
  ])('%s: seconds that are old 150 us after the event give %j', async (part, errors) => {
    const alter = ({ core }: Chip) => replace(core, 'read', (read, address) => (address === R.S1 ? 0 : read(address)));
    const text = `${started()} write CE 6; write CD 0; wait 1s; wait 150us; stdp low; read S1`;
    expect((await play(part, text, { alter, freedoms: { unclearedTicks: 1 } })).errors).toEqual(errors);
  });
});

test('a short HOLD=0 is seen once it spans a sample', async () => {
  const tries = (count: number) =>
    `${started()} wait 1s; write CD 5; read CD xx11; wait 1ms; ${'write CD 4; wait 5us; write CD 5; read CD;'.repeat(count)}`;
  expect((await play('6242', `${tries(1)} read CD xx11`)).errors).toEqual([]);
  expect((await play('6242', `${tries(25)} read CD xx01`)).errors).toEqual([]);
});

describe.each(['6242', '4513'])('%s without STD.P', (name) => {
  const part = findPart(name);
  const THROUGH_THE_FLAG = /^(STDP-[1-4679]|MASK|IRQ|ADJ-6)/;

  test('is judged on all that the flag shows', async () => {
    const report = await verify(name, withoutStdp(modelDevice(part)), 'irq', 'mask', 'pulse', 'ADJ-*');
    expect(report.findings).toEqual([]);
    expect(report.requirements.filter(({ id, status }) => THROUGH_THE_FLAG.test(id) && status !== 'passed')).toEqual(
      [],
    );
  });

  test('fails with each fault that the flag shows', async () => {
    // Polls find an event only to within half a millisecond.
    const pinOnly = [
      'the flag outlasts a pulse by 0.4 ms too much',
      'MASK=1 drives STD.P low',
      'reading CD does not clear the flag of a pulse',
    ];
    for (const it of mutantsOf(part).filter((it) => THROUGH_THE_FLAG.test(it.breaks) && !pinOnly.includes(it.name))) {
      const report = await verify(name, withoutStdp(mutantDevice(part, it)), it.breaks);
      expect.soft(report.verdict, it.name).toBe('fail');
    }
  });
});

test('a carry counts as covered though the hour mode cannot be known', async () => {
  const device = modelDevice(findPart('6242'));
  const traits = { ...device.traits, omits: new Set(['reset', '12-hour'] as const) };
  const { coverage } = await verify('6242', { ...device, traits }, 'seconds/carry-into-the-tens');
  const { missed } = coverage.find(({ name }) => name === 'carries')!;
  expect(['S1', 'S10', 'MI1'].map((name) => missed.includes(`into ${name}, 24-hour`))).toEqual([false, false, true]);
});
