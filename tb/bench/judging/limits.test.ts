import { describe, expect, test } from 'vitest';
import { findPart } from '../../../model/parts';
import { play } from '../testing/play';

// The datasheets' figures, typed again here so that a wrong part record fails.
const OKI = {
  tC1S: 1000,
  tC1H: 1000,
  tAW: 20,
  tWA: 10,
  tAR: 20,
  tRA: 0,
  'tAW-ALE': 40,
  tAS: 25,
  tAH: 25,
  tALW: 10,
  tALR: 10,
  tWAL: 20,
  tRAL: 10,
  tWW: 120,
  tDS: 100,
  tDH: 10,
  tRCV: 60,
  tRD: 120,
  tCDR: 2000,
  tR: 2000,
};
const E62 = { ...OKI, tDR: 45 };
const E72 = {
  ...OKI,
  tAW: 50,
  tAR: 50,
  tRA: 10,
  'tAW-ALE': 80,
  tAS: 50,
  tAH: 50,
  tALW: 0,
  tALR: 0,
  tWAL: 50,
  tRAL: 50,
  tDS: 80,
  tRCV: 200,
  tDR: 70,
};
const SERIAL = {
  tWH: 300,
  tWL: 300,
  tCS: 150,
  tCH: 200,
  tCR: 300,
  tCKS: 20,
  tCKH: 20,
  tDS: 50,
  tDH: 50,
  tRD: 250,
  tRZ: 100,
  tRF: 20,
};
const FIGURES: Record<string, Record<string, number>> = {
  MSM6242B: OKI,
  MSM62X42B: OKI,
  'RTC-62421': E62,
  'RTC-62423': E62,
  'RTC-72421': E72,
  'RTC-72423': E72,
  'RTC-4513': SERIAL,
};

const TRAFFIC = 'write Y1 1 2; read Y1 x x; write Y1 3; wait 2us; write Y1 4; wait 2us; read Y1; wait 2us';
const ON_ALE = ['tAW-ALE', 'tAS', 'tAH', 'tALW', 'tALR', 'tWAL', 'tRAL'];

/** A run in which the host makes this one interval `ns` long. */
function hostRun(rule: string, ns: number, limits: Record<string, number>) {
  switch (rule) {
    case 'tC1S':
      return `pin cs1 0; wait 3us; pin cs1 1; wait ${ns}ns; read Y1`;
    case 'tC1H':
      return `write Y1 1; wait ${ns}ns; pin cs1 0`;
    case 'tCDR':
      return `read Y1; wait 2us; pin cs1 0; wait ${ns}ns; vdd 3`;
    case 'tR':
      return `read Y1; wait 2us; pin cs1 0; wait 3us; vdd 3; wait 1ms; vdd 5; wait ${ns}ns; pin cs1 1`;
    case 'tCH':
      return `bus idle-high; timing tCH ${ns}; ${TRAFFIC}`;
    case 'tCKS':
      return `timing tCKS ${ns}; wait 1us; bus idle-high; ${TRAFFIC}`;
    case 'tCKH':
      return `timing tCKH ${ns}; ${TRAFFIC}; write Y1 1; bus idle-high`;
    case 'tRF':
      return `write Y1 1; wait 1us; pin ce x; wait ${ns}ns; pin ce 1; wait 1us; pin ce 0`;
    default:
      return `${ON_ALE.includes(rule) && 'tAS' in limits ? 'bus ale;' : ''} timing ${rule} ${ns}; ${TRAFFIC}`;
  }
}

const DEVICE_DELAYS = { tRD: 'readDelayNs', tDR: 'floatDelayNs', tRZ: 'floatDelayNs' } as Record<string, string>;

describe.each(Object.entries(FIGURES))('%s', (part, limits) => {
  const serial = limits === SERIAL;

  test('has these limits and no others', () => {
    expect(Object.fromEntries(Object.values(findPart(part).limits).map(({ rule, ns }) => [rule, ns]))).toEqual(limits);
  });

  const hostRules = Object.keys(limits).filter((rule) => !(rule in DEVICE_DELAYS) || (rule === 'tRD' && !serial));
  test.each(hostRules)('the host may meet %s exactly, and is named 1 ns past it', async (rule) => {
    const limitNs = limits[rule];
    const at = await play(part, hostRun(rule, limitNs, limits));
    expect(at.findings).toEqual([]);
    expect(at.rules).toContainEqual(expect.objectContaining({ rule, side: 'host', status: 'passed', marginNs: 0 }));

    const measuredNs = limitNs + (rule === 'tRF' ? 1 : -1);
    const past = await play(part, hostRun(rule, measuredNs, limits));
    expect(past.findings).toMatchObject([{ rule, side: 'host', severity: 'error', measuredNs, limitNs }]);
  });

  test.each(Object.keys(DEVICE_DELAYS).filter((rule) => rule in limits))(
    'the device may meet %s exactly, and is named 1 ns past it',
    async (rule) => {
      const limitNs = limits[rule];
      const run = (ns: number) => play(part, `timing relaxed; ${TRAFFIC}`, { freedoms: { [DEVICE_DELAYS[rule]]: ns } });
      const at = await run(limitNs);
      expect(at.findings).toEqual([]);
      expect(at.rules).toContainEqual(expect.objectContaining({ rule, side: 'device', status: 'passed', marginNs: 0 }));
      expect((await run(limitNs + 1)).findings).toMatchObject([
        { rule, side: 'device', measuredNs: limitNs + 1, limitNs },
      ]);
    },
  );
});

test('with ALE, CS1 is timed from the latch and to the strobe', async () => {
  const run = (ns: number) =>
    play(
      '6242',
      `bus ale; wait 1us; pin cs1 0; wait 3us; pin cs1 1; wait ${ns - 15}ns; read Y1; wait ${ns}ns; pin cs1 0`,
    );
  expect((await run(1000)).findings).toEqual([]);
  expect((await run(999)).errors).toEqual(['tC1S', 'tC1H']);
});

test('a read 100 ns after a write is legal on a 6242 and breaks tRCV on a 72421', async () => {
  const text = 'timing tRCV 100; write Y1 5; read Y1';
  expect((await play('6242', text)).findings).toEqual([]);
  expect((await play('72421', text)).findings).toMatchObject([{ rule: 'tRCV', measuredNs: 100, limitNs: 200 }]);
});

test("another device's cycles are not judged", async () => {
  const { findings } = await play(
    '72421',
    'write Y1 5; wait 1us; select off; timing tWW 10; timing tRCV 5; write Y1 1 2; select on; timing limits; read Y1 5',
  );
  expect(findings).toEqual([]);
});

describe('a violation makes the affected data X', () => {
  const seen = async (part: string, text: string) =>
    (await play(part, `write CF 6; wait 1ms; write Y1 1 2; ${text}`)).findings.find(({ rule }) => rule === 'expect')
      ?.seen;

  test.each(['tWW 119', 'tDS 79', 'tDH 9', 'tAW 49', 'tWA 9'])('a write with %s', async (interval) => {
    expect(await seen('72421', `timing ${interval}; write Y1 5; timing limits; read Y1 5 2`)).toBe('x');
  });

  test('a read that is too short, and only that read', async () => {
    expect(await seen('72421', 'timing tRD 119; read Y1 1')).toBe('x');
    expect(await seen('72421', 'timing tRD 119; read Y1; timing limits; read Y1 1')).toBeUndefined();
  });

  test('a serial write with a short clock', async () => {
    expect(await seen('4513', 'timing tWL 299; write Y1 5; timing limits; read Y1 5 2')).toBe('x');
  });
});

describe('pin rules', () => {
  const strobe = (pin: string) => `wait 300ns; pin ${pin} 0; wait 300ns; pin ${pin} 1; wait 300ns`;

  test.each([
    ['rd-wr-overlap', `pin cs0_n 0; wait 300ns; pin rd_n 0; ${strobe('wr_n')}; pin rd_n 1`],
    ['contention', `pin cs0_n 0; pin d 5; ${strobe('rd_n')}`],
    ['unknown-input', `pin cs0_n 0; pin a 1x00; pin d 5; ${strobe('wr_n')}`],
    ['unknown-input', `pin cs0_n 0; ${strobe('wr_n')}`],
    ['unknown-input', `pin cs0_n z; ${strobe('rd_n')}`],
    ['unknown-input', 'pin cs0_n 0; wait 1us; pin wr_n x; wait 1us'],
  ])("%s is the host's: %s", async (rule, text) => {
    expect((await play('72421', `read Y1; wait 1us; ${text}`)).findings).toMatchObject([
      { rule, side: 'host', severity: 'error' },
    ]);
  });

  test('X does not matter while the chip is not selected', async () => {
    expect((await play('72421', `read Y1; wait 1us; pin a x; pin wr_n x; ${strobe('rd_n')}`)).findings).toEqual([]);
  });

  test('a floating DATA under a clock edge is reported', async () => {
    expect((await play('4513', `pin ce 1; pin clk 0; wait 400ns; pin clk 1; wait 400ns`)).errors).toEqual([
      'unknown-input',
    ]);
  });

  test('a host may take the bus over with the same value just as the device lets go', async () => {
    expect((await play('62421', 'write Y1 5; timing tDS 200; read Y1 5; write Y1 5; wait 1us')).findings).toEqual([]);
  });

  test('data that is partly undefined is still taken at the end of the shortest strobe', async () => {
    expect((await play('72421', 'write CD 4; read CD 0x10')).findings).toEqual([]);
  });
});
