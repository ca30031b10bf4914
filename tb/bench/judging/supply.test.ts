import { describe, expect, test } from 'vitest';
import { play, started } from '../testing/play';

const standBy = (volts: number, time: string) =>
  `wait 2us; pin cs1 0; wait 2us; vdd ${volts}; wait ${time}; vdd 5; wait 2us; pin cs1 1; wait 2us;`;

describe('the supply', () => {
  test('at 2.0 V the clock runs on', async () => {
    expect((await play('72421', `${started()} ${standBy(2, '10.5s')} read S1 0 1 0 0 2 1`)).errors).toEqual([]);
  });

  test('below 2.0 V everything is lost, and the oscillator takes a second to start', async () => {
    const lost = `${started()} ${standBy(1.99, '1ms')}`;
    expect((await play('72421', `${lost} read Y1 4`)).findings).toMatchObject([{ rule: 'expect', seen: 'x' }]);
    expect((await play('72421', `${lost} ${started()} wait 1.9s; read S1 0; wait 200ms; read S1 1`)).errors).toEqual(
      [],
    );
  });

  test('a write while VDD falls with CS1 still high is reported, and does not reach the chip', async () => {
    const { findings } = await play(
      '72421',
      `${started()} vdd 4.2; write Y1 7; wait 1us; vdd 3; wait 1ms; vdd 5; wait 1ms; read Y1 4`,
    );
    expect(findings).toMatchObject([
      { rule: 'supply-range', side: 'host' },
      { rule: 'tCDR', measuredNs: 0, limitNs: 2000 },
    ]);
  });

  test.each([
    ['MSM6242B', 4, 6],
    ['RTC-72421', 4.5, 5.5],
    ['RTC-4513', 2.7, 5.5],
  ])('the %s works from %s to %s V', async (part, min, max) => {
    const at = async (volts: number) => (await play(part, `vdd ${volts}; wait 1ms; write Y1 5; read Y1`)).errors;
    expect([await at(min), await at(max)]).toEqual([[], []]);
    expect(await at(min - 0.01)).toContain('supply-range');
    expect(await at(max + 0.01)).toEqual(['supply-range']);
  });

  test.each([
    ['vdd 7', []],
    ['vdd 7.01', ['absolute-maximum']],
    ['pin cs1 5.3V', []],
    ['pin cs1 5.31V', ['absolute-maximum']],
    ['pin cs1 -0.31V', ['absolute-maximum']],
  ])('absolute maxima: %s', async (step, errors) => {
    expect((await play('72421', `read Y1; wait 2us; ${step}`)).errors).toEqual(errors);
  });

  test('CS1 as a voltage is judged at 1/5 and 4/5 of VDD', async () => {
    const at = async (volts: number, expected: string) =>
      (await play('72421', `${started()} wait 2us; pin cs1 ${volts}V; wait 2us; read Y1 ${expected}`)).errors;
    expect([await at(4, '4'), await at(1, 'z')]).toEqual([[], []]);
    expect(await at(3.99, 'x')).toContain('cs1-level');
    expect(await at(1.01, 'x')).toContain('cs1-level');
  });

  test('the RTC-4513 sets fo after a loss, and not after back-up', async () => {
    expect(
      (await play('4513', `${started()} vdd 2; wait 1s; vdd 3; read S10 0xxx; vdd 1.9; wait 1ms; vdd 3; read S10 1xxx`))
        .errors,
    ).toEqual([]);
  });
});

describe('the crystal', () => {
  test('+11.574 ppm gains one second in a day', async () => {
    const day = `${started()} wait 86399.998s; read S1 0 0 0 0 2 1 6 1; wait 4ms; read S1 1`;
    expect((await play('72421', day, { freedoms: { crystalPpm: 11.574 } })).errors).toEqual([]);
    expect((await play('72421', day)).errors).toContain('expect');
  });

  test('65 degrees lose 56 ppm from the moment that they are reached', async () => {
    // 56 ppm of 100,000 s are 5.6 s.
    const text = `${started('0 0 0 0 0 0 1 0 1 0 0 0 0')} wait 1d; temp 65; wait 100000s; read S1 4 3 6 4 3 0 3 0`;
    expect((await play('72421', text)).errors).toEqual([]);
  });

  test('a clock on XT does not follow the temperature', async () => {
    expect((await play('6242', `xt 32768; temp 85; ${started()} wait 86400.5s; read S1 0 0 0 0 2 1`)).errors).toEqual(
      [],
    );
  });

  test('the voltage coefficient and ageing move the rate', async () => {
    // -15 ppm of 1,000,000 s; and 5 ppm a year average 2.25 ppm over ten steps, 71 s.
    const sagging = `${started('0 0 0 0 0 0 1 0 1 0 0 0 0')} ${standBy(2, '1000000.5s')} read S1 5 2 6 4 3 1`;
    expect((await play('72421', sagging, { freedoms: { ppmPerVolt: 5 } })).errors).toEqual([]);
    const aged = `${started('0 0 0 0 0 0 1 0 1 0 1 0 0')} wait 365.25d; wait 0.5s; read S1 1 1 1 0 6 0`;
    expect((await play('72421', aged, { freedoms: { agingPpmPerYear: 5 } })).errors).toEqual([]);
  });
});
