import { expect, test } from 'vitest';
import { randomFreedoms } from '../../model/core/freedoms';
import { Random } from '../../model/kernel/random';
import { findPart } from '../../model/parts';
import { limitNs, type Part, type TimingRule } from '../../model/parts/part';
import { timingAtLimits } from '../bfm/timing';
import { scratch } from '../support/testing/cli';
import { checkCapture } from './check-capture';
import { record, saleaeCsv, sample } from './testing/analyser';

const { file } = scratch();
const FIRST_SEED = Number(process.env.CAPTURE_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.CAPTURE_SEEDS ?? 30) }, (_, i) => FIRST_SEED + i);
const MEGAHERTZ = [12, 12.5, 16, 20, 24, 25, 40, 48, 50, 100, 125, 200, 250, 400, 500];
const HOST_RULES: Record<string, TimingRule[]> = {
  direct: ['tAW', 'tWA', 'tAR', 'tRA', 'tWW', 'tDS', 'tDH', 'tRD', 'tRCV'],
  ale: ['tAW-ALE', 'tAS', 'tAH', 'tALW', 'tALR', 'tWAL', 'tRAL', 'tWW', 'tDS', 'tDH', 'tRD', 'tRCV'],
  serial: ['tWH', 'tWL', 'tCS', 'tCH', 'tCR', 'tDS', 'tDH'],
};
/** Each of these is a level of its own, and an analyser shows none that is shorter than a sample. */
const LEVELS: TimingRule[] = ['tWW', 'tRD', 'tRCV', 'tAW-ALE', 'tWH', 'tWL', 'tCR'];
/** The intervals that lie within another, and so keep it from being shorter. */
const INNER_RULES: Partial<Record<TimingRule, TimingRule[]>> = {
  tRCV: ['tAW', 'tWA', 'tAR', 'tRA', 'tALW', 'tALR', 'tWAL', 'tRAL'],
  tCS: ['tDS'],
};
const planting = [0, 0];

function board(seed: number) {
  const random = new Random(seed);
  const part = findPart(random.pick(['MSM6242B', 'RTC-62421', 'RTC-72421', 'RTC-4513']));
  const hertz = random.pick(MEGAHERTZ) * 1e6;
  const sampleNs = 1e9 / hertz;
  const mode = random.pick(part.bus === 'serial' ? ['idle-low', 'idle-high'] : ['direct', 'ale']);
  const skewNs = random.integer(0, Math.min(3, Math.floor(sampleNs)));
  const analyser = {
    hertz,
    skewNs,
    floats: random.pick(['keeps', 'high', 'low', 'drifts'] as const),
    ringing: random.pick([0, 0.05, 1]),
    spikes: random.pick([0, 1, 10]),
  };
  const freedoms = { ...randomFreedoms(part, random), startUpNs: 0, contentsSeed: seed };
  freedoms.readDelayNs = Math.max(skewNs, Math.min(freedoms.readDelayNs, limitNs(part, 'tRD') - skewNs));
  return { random, part, sampleNs, mode, skewNs, analyser, freedoms, rules: HOST_RULES[mode] ?? HOST_RULES.serial };
}

/** Sets the time just before New Year, and reads and writes around two carries. */
function traffic(part: Part, random: Random) {
  const [hold, release] = part.bus === 'serial' ? ['', ''] : ['write CD 5;', 'write CD 4;'];
  const jobs = [
    () => 'read S1 x x x x x x x x x x x x x',
    () => 'read CD x x x',
    () => `read 0x${random.integer(0, 12).toString(16)}`,
    () => `${hold} read Y1 x x; ${release} wait 100us`,
    () => `wait ${random.integer(1, 400)}ms`,
    () => `wait ${random.integer(1, 5000)}ns`,
  ];
  const start = `write CF 7; write CF 6; write CD 2 ${random.pick([1, 4, 6])}; wait 1ms; write S1 9 5 9 5 3 2 1 3 2 1 9 9 6; write CF 4`;
  return [start, ...Array.from({ length: 16 }, () => random.pick(jobs)())].join(';');
}

async function judge(seed: number, setting: ReturnType<typeof board>, timing: Record<string, number>, steps: string) {
  const { random, part, mode, analyser, freedoms } = setting;
  const timings = Object.entries(timing).map(([rule, ns]) => `timing ${rule} ${Math.ceil(ns)};`);
  const live = await record(part, `wait 2us; bus ${mode}; ${timings.join('')} wait 2us; ${steps}`, freedoms);
  const path = file('capture.csv', saleaeCsv(sample(part, live.log, analyser, random), analyser.hertz));
  const given = `seed ${seed}: ${part.name} ${mode} ${JSON.stringify({ ...analyser, ...timing })}`;
  const report = await checkCapture(path, { part }).catch((error: Error) =>
    Promise.reject(new Error(`${given} ${error.message}`)),
  );
  const errors = report.findings.filter(({ severity }) => severity === 'error');
  const context = `${given} ${errors.map(({ timeNs, message }) => `${timeNs} ${message}`)}`;
  return { live, report, context, errors: errors.map(({ side, rule }) => `${side} ${rule}`) };
}

test.each(SEEDS)('a legal host and chip get no error (seed %i)', async (seed) => {
  const setting = board(seed);
  const { random, part, sampleNs, skewNs, rules } = setting;
  const limits = timingAtLimits(part);
  // No judge can tell skew from a fault, so a limit is kept at the analyser's inputs, and half of them only just.
  const timing: Record<string, number> = { tCKS: 20 + skewNs, tCKH: 20 + skewNs };
  if (part.bus === 'parallel') for (const rule of Object.keys(timing)) delete timing[rule];
  for (const rule of rules) {
    const least = Math.max(limits[rule] && limits[rule] + skewNs, LEVELS.includes(rule) ? sampleNs + skewNs : 0);
    timing[rule] = least + random.pick([0, random.between(0, 300)]);
  }
  if (timing.tAS) timing.tAS = Math.max(timing.tAS, sampleNs + skewNs - timing.tAH);
  const outcome = await judge(seed, setting, timing, traffic(part, random)).catch((error: Error) => {
    // At its limits a host may leave too few samples to judge by.
    expect([error.message, sampleNs > 20]).toEqual([expect.stringContaining('the sample rate is too low'), true]);
  });
  if (!outcome) return;
  const { live, report, errors, context } = outcome;
  expect([live.errors, errors], context).toEqual([[], []]);
  const isWhole = report.rules.every(({ status }) => status !== 'partly checked');
  if (isWhole || sampleNs <= 10) expect(report.transactions, context).toBe(live.transactions);
});

test.each(SEEDS)('a fault that is over two samples past its limit is named (seed %i)', async (seed) => {
  const setting = board(seed);
  const { random, part, sampleNs, skewNs, rules, freedoms } = setting;
  const limits = timingAtLimits(part);
  const pastNs = Math.floor(2 * sampleNs + skewNs) + 1 + random.pick([0, random.integer(0, 20)]);
  // A pulse of under two samples may show as a glitch, and a set-up time of under one as a hold time.
  const leastNs = (rule: TimingRule) =>
    (LEVELS.includes(rule) ? 2 : ['tDS', 'tAS'].includes(rule) ? 1 : 0) * (sampleNs + skewNs);
  const breakable = rules.filter((rule) => limits[rule] - pastNs >= leastNs(rule));
  const planted = random.pick([...breakable, 'late data', 'wrong value'] as const);
  const timing = Object.fromEntries(rules.map((rule) => [rule, limits[rule] + 6 * sampleNs + 30]));
  const set = 'write CF 7; write CF 6; write CD 2 1; wait 1ms; write S1 9 5 9 5 3 2 1 3 2 1 9 9 6;';
  const get = 'read S1 x x x x x x x x x x x x x; write Y1 9';
  if (planted === 'wrong value') {
    const unseenWrite = 'wait 5us; temp 25; write Y1 8; wait 5us; temp 25;';
    const { report, errors, context } = await judge(seed, setting, timing, set + unseenWrite + get);
    // Below 40 MHz one sample of address or data can be legal, so a spike at the edge that takes it leaves a doubt.
    const isExcused = sampleNs > 25 && errors.length === 0 && report.notes.some((note) => note.includes('cannot tell'));
    const status = report.rules.find(({ rule }) => rule === 'read-value')?.status;
    return expect([errors, status], context).toEqual(
      isExcused ? [[], expect.stringMatching(/^(partly|not) checked$/)] : [['device read-value'], 'failed'],
    );
  }
  const [side, rule] = planted === 'late data' ? ['device', 'tRD'] : ['host', planted];
  if (planted === 'late data') {
    freedoms.readDelayNs = limits.tRD + pastNs;
    timing[part.bus === 'serial' ? 'tWH' : 'tRD'] = freedoms.readDelayNs + 6 * sampleNs;
  } else {
    // Below 20 MHz a host that is tight all over leaves every bit in doubt.
    const inner = sampleNs <= 50 ? (INNER_RULES[planted] ?? []) : [];
    for (const each of inner) if (each in timing) timing[each] = leastNs(each);
    // A bus that keeps its value does not show when the host lets go.
    if (planted === 'tDH' && setting.analyser.floats === 'keeps') setting.analyser.floats = 'high';
    timing[planted] = limits[planted] - pastNs;
  }
  const { live, errors, context } = await judge(seed, setting, timing, set + get);
  // Other intervals can keep the bus master from making this one as short as it was asked to.
  const broken = live.rules.filter(({ marginNs = 0 }) => marginNs < -2 * sampleNs - skewNs);
  const named = broken.map((each) => `${each.side} ${each.rule}`).filter((name) => name === `${side} ${rule}`);
  planting[Number(named.length > 0)]++;
  expect(errors, `${planted}, ${context}`).toEqual(expect.arrayContaining(named));
});

test('most timing faults could be planted', () => expect(planting[1]).toBeGreaterThan(4 * planting[0]));
