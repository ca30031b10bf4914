import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../model/input-error';
import { scratch } from '../support/testing/cli';
import type { Report } from '../verdict/report';
import type { Driver, DriverBus, DriverOptions, TimeToSet } from './driver';
import { verifyDriver } from './verify-driver';

const { dir } = scratch();
const [W, CD, CE, CF] = [12, 13, 14, 15];
const [HOLD, BUSY, IRQ, RESET, STOP, HOURS_24] = [1, 2, 4, 1, 2, 4];

/** The pieces from which the datasheets' procedures, and faulty ones, are put together. */
function parts(bus: DriverBus) {
  const digits = async () => {
    const values = [];
    for (let address = 0; address < W; address++) values.push(await bus.read(address));
    return values;
  };
  const decode = async (r: number[]) => {
    const [second, minute, hour, day, month, year] = [7, 7, 3, 3, 1, 15].map(
      (tens, i) => r[2 * i] + 10 * (r[2 * i + 1] & tens),
    );
    const hours24 = (await bus.read(CF)) & HOURS_24;
    return { year, month, day, hour: hours24 ? hour : (hour % 12) + (r[5] & 4 ? 12 : 0), minute, second };
  };
  const store = async ({ second, minute, hour, day, month, year, weekday }: TimeToSet) => {
    const hours24 = (await bus.read(CF)) & HOURS_24;
    const values = [second, minute, hours24 ? hour : hour % 12 || 12, day, month, year].flatMap((n) => [
      n % 10,
      Math.floor(n / 10),
    ]);
    if (!hours24 && hour >= 12) values[5] |= 4;
    for (const [address, value] of [...values, weekday].entries()) await bus.write(address, value);
  };
  const held = async <T>(access: () => Promise<T>, { irq = IRQ, pauseNs = 70_000, tries = 20 } = {}) => {
    for (; tries > 0; tries--) {
      await bus.write(CD, irq | HOLD);
      const result = (await bus.read(CD)) & BUSY ? undefined : [await access()];
      await bus.write(CD, irq);
      if (result) return result[0];
      await bus.wait(pauseNs);
    }
    throw new Error('BUSY does not clear');
  };
  const stopped = async (time: TimeToSet, bits: number, pauseNs: number) => {
    const mode = (await bus.read(CF)) & HOURS_24;
    await bus.write(CF, mode | bits);
    await bus.wait(pauseNs);
    await store(time);
    await bus.write(CF, mode);
  };
  const to24Hours = async () => {
    await bus.write(CF, HOURS_24 | RESET);
    await bus.write(CF, HOURS_24);
  };
  const read = async () => decode(await digits());
  return { bus, digits, decode, read, store, held, stopped, to24Hours, get: () => held(read) };
}
type Parts = ReturnType<typeof parts>;

const sweep = (part: string, only: string[], make: (it: Parts) => Driver, more: Partial<DriverOptions> = {}) =>
  verifyDriver({ part, only, driver: (bus) => make(parts(bus)), ...more });
const rules = ({ findings }: Report, severity: string) =>
  findings.filter((finding) => finding.severity === severity).map(({ rule }) => rule);
/** A fast CPU alone, for half the time. */
const FAST = { gapsNs: [10] };

describe('a correct driver gets no error', () => {
  test.each<[string, string, string[], (it: Parts) => Driver]>([
    [
      'two reads',
      '62421',
      ['get/12-hour/carries'],
      (it) => ({
        async get() {
          for (let [a, b] = [[-1], await it.digits()]; ; [a, b] = [b, await it.digits()])
            if (`${a}` === `${b}`) return it.decode(a);
        },
      }),
    ],
    [
      'the IRQ flag',
      '6242',
      ['get/24-hour/interrupt-pending'],
      (it) => ({
        init: () => it.bus.write(CE, 0b0110).then(() => it.bus.write(CD, 0)),
        async get() {
          for (;;) {
            await it.bus.write(CD, 0);
            await it.bus.wait(35_000);
            const time = await it.read();
            if (!((await it.bus.read(CD)) & IRQ)) return time;
          }
        },
      }),
    ],
    [
      "OKI's loop with no pause",
      '6242',
      ['get/24-hour/interrupt-pending', 'get/24-hour/oscillator-stopped'],
      (it) => ({
        get: () => it.held(it.read, { pauseNs: 0, tries: 2000 }),
      }),
    ],
    [
      'STOP and a pause',
      '72421',
      ['set/24-hour/carries'],
      (it) => ({ set: (time) => it.stopped(time, STOP, 125_000) }),
    ],
    ['STOP and RESET', '4513', ['set/12-hour/carries'], (it) => ({ set: (time) => it.stopped(time, STOP | RESET, 0) })],
  ])('with %s, on the %s', async (_, part, only, make) => {
    const report = await sweep(part, only, make, FAST);
    expect([report.verdict, rules(report, 'error')]).toEqual(['pass', []]);
  });

  test('if init chooses 24-hour mode, which is then the mode of the sweep', async () => {
    const report = await sweep('6242', ['hours'], (it) => ({ init: it.to24Hours, get: it.get }));
    expect([report.verdict, rules(report, 'warning')]).toEqual([
      'pass',
      ['clock-slip', 'time-not-kept', 'hours-not-rewritten'],
    ]);
  });
});

describe('harm is an error, with its window', () => {
  test('an unguarded read is torn by a carry between its first digit and its last', async () => {
    const report = await sweep('72421', ['get/24-hour/carries'], (it) => ({ get: it.read }), {
      gapsNs: [100_000],
      out: dir,
    });
    const [{ rule, windowNs, expected, excerpt }] = report.findings;
    expect([rule, expected]).toEqual(['torn-time', '99-12-31 23:59:59 or 00-01-01 00:00:00']);
    expect(windowNs!.map((ns) => Math.round(ns / 100_000))).toEqual([1, 12]);
    expect(excerpt?.changes.length).toBeGreaterThan(0);
    const { vcd, vec, replay } = report.scenarios[0].artifacts!;
    expect(readFileSync(vcd!, 'utf8')).toContain(
      [...Buffer.from('torn-time')].map((byte) => byte.toString(2).padStart(8, '0')).join(''),
    );
    expect(readFileSync(vec!, 'utf8')).toMatch(/read S1 +# gave 9\n.*\nread S10 +# gave 0/);
    expect(replay).toBeUndefined();
  });

  test('STOP may take hold 122 us late, so a write at once is torn', async () => {
    const report = await sweep(
      '72421',
      ['set/24-hour/carries'],
      (it) => ({ set: (time) => it.stopped(time, STOP, 0) }),
      { gapsNs: [20_000] },
    );
    expect(report.findings[0]).toMatchObject({ rule: 'torn-time', context: expect.stringContaining('longest') });
    // STOP is the second access.
    expect(report.findings[0].windowNs![1] / 1000).toBeCloseTo(2 * 20 + 122, -1);
  });

  test.each<[string, string, string, (it: Parts) => Driver]>([
    [
      'wrong-time',
      'get/12-hour/hours',
      'in 12 of 24 hours: 12 to 23',
      (it) => ({
        get: async () => ((time) => ({ ...time, hour: time.hour % 12 }))(await it.get()),
      }),
    ],
    [
      'wrong-time',
      'set/24-hour/dates',
      'on 3 of 25 dates: 00-02-29, 24-02-29, 96-02-29',
      (it) => ({
        set: (time) => it.held(() => it.store({ ...time, day: time.month === 2 ? Math.min(time.day, 28) : time.day })),
      }),
    ],
    [
      'wrong-time',
      'init/24-hour/hours',
      "init changes the chip's time",
      (it) => ({ init: () => it.bus.write(CD, IRQ | 8) }),
    ],
    [
      'wrong-weekday',
      'set/24-hour/hours',
      'with weekday 6 leaves W at 7',
      (it) => ({
        set: (time) => it.held(() => it.store({ ...time, weekday: time.weekday + 1 })),
      }),
    ],
    [
      'lost-second',
      'get/24-hour/interrupt-pending',
      'get makes the chip lose',
      (it) => ({ get: () => it.to24Hours().then(it.get) }),
    ],
    [
      'control-left',
      'get/24-hour/oscillator-stopped',
      'leaves HOLD set, when the oscillator has stopped',
      (it) => ({
        get: () => it.get().catch((error) => it.bus.write(CD, IRQ | HOLD).then(() => Promise.reject(error))),
      }),
    ],
    [
      'endless-call',
      'get/24-hour/oscillator-stopped',
      'get has not ended',
      (it) => ({
        get: () => it.held(it.read, { tries: Infinity, pauseNs: 1e8 }),
      }),
    ],
    [
      'lost-interrupt',
      'get/24-hour/interrupt-pending',
      'that the driver has enabled',
      (it) => ({
        init: () => it.bus.write(CE, 0b1110).then(() => it.bus.write(CD, 0)),
        get: () => it.held(it.read, { irq: 0 }),
      }),
    ],
  ])('%s in %s', async (rule, scenario, message, make) => {
    const report = await sweep('72421', [scenario], make, FAST);
    expect([report.verdict, rules(report, 'error')]).toEqual(['fail', [rule]]);
    expect(report.findings.find((finding) => finding.rule === rule)?.message).toContain(message);
  });

  test('one cause is one finding, in however many scenarios', async () => {
    const report = await sweep('72421', ['hours'], (it) => ({ get: async () => ({ ...(await it.get()), year: 0 }) }));
    expect(report.findings).toMatchObject([{ rule: 'wrong-time', count: 48, scenario: 'get/24-hour/hours' }]);
    expect(report.causes).toMatchObject([
      { title: 'get gives a wrong time', scenarios: ['get/24-hour/hours', 'get/12-hour/hours'] },
    ]);
  });

  test('two causes in one scenario each have a waveform, and an init that fails blocks the other calls', async () => {
    const init = (it: Parts) => () => it.bus.write(CD, IRQ | HOLD).then(() => Promise.reject(new Error('no chip')));
    const { causes, scenarios } = await sweep('72421', ['*/24-hour/hours'], (it) => ({ init: init(it), get: it.get }), {
      out: dir,
    });
    expect(causes!.map(({ scenarios }) => scenarios)).toEqual([
      ['init/24-hour/hours'],
      ['init/24-hour/hours:call-failed'],
    ]);
    expect(new Set(scenarios.flatMap(({ artifacts }) => artifacts?.vcd ?? [])).size).toBe(2);
    expect(causes!.flatMap(({ blocks }) => blocks)).toEqual(['get/24-hour/hours', 'set/24-hour/hours']);
  });
});

test('clearing an interrupt that the driver never enabled is a warning, unless strict', async () => {
  const run = (strict: boolean) =>
    sweep('72421', ['get/24-hour/interrupt-pending'], (it) => ({ get: () => it.held(it.read, { irq: 0 }) }), {
      ...FAST,
      strict,
    });
  expect(await run(false)).toMatchObject({ verdict: 'pass', findings: [{ rule: 'irq-cleared', severity: 'warning' }] });
  expect((await run(true)).verdict).toBe('fail');
});

test('a driver with neither get nor set is not passed', async () => {
  expect((await sweep('72421', ['hours'], (it) => ({ init: () => it.bus.write(CE, 1) }))).verdict).toBe('error');
});

test.each<[string, (it: Parts) => Driver]>([
  ['bus.read(): an address must be', (it) => ({ init: async () => void (await it.bus.read(16)) })],
  ['bus.frame(): frames and pins are for a serial bus', (it) => ({ init: () => it.bus.frame('open') })],
  ['was not awaited', (it) => ({ init: async () => void (await Promise.all([it.bus.read(0), it.bus.read(1)])) })],
  ['get() must give year', () => ({ get: async () => '12:00:00' as never })],
])('a misuse of the library rejects with "%s"', async (message, make) => {
  const error = await sweep('72421', ['hours'], make).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
