import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { extremeFreedoms, randomFreedoms } from '../model/core/freedoms';
import { Random } from '../model/kernel/random';
import { findPart } from '../model/parts';
import type { Part } from '../model/parts/part';
import { ROOT } from '../tb/support/testing/cli';
import type { Device } from '../tb/bench/device';
import { modelDevice } from '../tb/bench/model-device';
import { isError } from '../tb/bench/outcome';
import { runVector } from '../tb/bench/run-vectors';
import { createModel } from '../tb';
import { mutantDevice, mutantsOf } from '../tb/suite/mutants';
import { findRequirement } from '../tb/suite/requirements';
import { warningOn } from '../tb/suite/requirements/requirement';
import { VectorFile } from '../tb/vector/vector-file';

const FAMILIES = ['MSM6242B', 'RTC-62421', 'RTC-72421', 'RTC-4513'];
const pathOf = (name: string, extension: string) => join(ROOT, 'vectors/suite', `${name}.${extension}`);
const jsonOf = (name: string) => JSON.parse(readFileSync(pathOf(name, 'json'), 'utf8'));

async function errorsOn(part: Part, device: Device, text: string) {
  const { findings } = await runVector(new VectorFile('vectors', part, [text]), { device });
  return findings.filter(isError);
}

describe.each(FAMILIES)('the vectors of the %s', (name) => {
  const text = readFileSync(pathOf(name, 'vec'), 'utf8');
  const suite = jsonOf(name);
  const onlyWarns = (id: string) => warningOn(findRequirement(id), findPart(name)) !== undefined;

  test('pass on the pins of legal chips that they were not made with', async () => {
    const random = new Random(99);
    for (let chip = 0; chip < 8; chip++) {
      const part = findPart(suite.parts[chip % suite.parts.length]);
      const freedoms = chip < 2 ? extremeFreedoms(part, chip ? 'high' : 'low') : randomFreedoms(part, random);
      const timing = chip % 2 ? 'timing relaxed\n' : '';
      expect(await errorsOn(part, modelDevice(part, { freedoms }), timing + text)).toEqual([]);
    }
  });

  test('pass in JSON, each by itself, with accesses that take no time', () => {
    const digits = (hex: string) => [...hex].map((digit) => parseInt(digit, 16));
    const wrong: string[] = [];
    let compared = 0;
    for (const [seed, vector] of suite.vectors.entries()) {
      const rtc = createModel({ part: name, seed });
      for (const step of vector.steps) {
        const [kind, first, values = '', masks = ''] = step;
        const inFrame = suite.bus === 'serial' && values !== '';
        let ok = true;
        if (inFrame) rtc.select(true);
        if (kind === 'wait') rtc.advance(first);
        else if (kind === 'select') rtc.select(first === 1);
        else if (kind === 'stdp') ok = rtc.stdpLow() === (first === 'low');
        else if (kind === 'write') digits(values).forEach((value, i) => rtc.write((first + i) % 16, value));
        else ok = digits(masks).every((mask, i) => (rtc.read((first + i) % 16) & mask) === digits(values)[i]);
        if (inFrame) rtc.select(false);
        if (!ok) wrong.push(`${vector.name}: ${step}`);
        compared += masks.replaceAll('0', '').length;
      }
    }
    expect(wrong).toEqual([]);
    expect(compared).toBeGreaterThan(2000);
    expect(suite.version).toBe(1);
  });

  test('keep every scenario of the counters and the calendar', () => {
    const leftOut = suite.leftOut.map((scenario) => scenario.name);
    expect(leftOut.filter((scenario) => /^(seconds|minutes|hours|calendar)\//.test(scenario))).toEqual(
      // A vector can only fail, and a chip that cannot hold h20 gets a warning.
      onlyWarns('HOUR-5') ? ['hours/h20-can-be-written'] : [],
    );
    expect(leftOut).toContain('bus/works-at-the-limits');
  });

  test('catch every faulty calendar by their own values', async () => {
    const part = findPart(name);
    const mutants = mutantsOf(part).filter(({ breaks }) => /^(CAL|HOUR)-/.test(breaks) && !onlyWarns(breaks));
    const vectors = text.split('\n\n').slice(1);
    const survivors: string[] = [];
    for (const mutant of mutants) {
      const own = vectors.filter((vector) => /^# (hours|calendar)\//.test(vector));
      const errors = await errorsOn(part, mutantDevice(part, mutant), own.join('\n'));
      if (!errors.some(({ rule }) => rule === 'expect')) survivors.push(mutant.name);
    }
    expect(mutants.length).toBeGreaterThan(15);
    expect(survivors).toEqual([]);
  });
});
