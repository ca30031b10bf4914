import * as R from '../../../model/parts/registers';
import { MS } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { countingOnly, digitsOf, range, TIME_A, TIME_B } from './shared';

/** Any one digit of this can take any of its values and leave a possible time, but for MO1=0. */
const NEUTRAL = '11-01-11 01:11:11 W1';
const DIGITS = range(R.S1, R.W);
const TENS = [R.S10, R.MI10, R.H10, R.D10, R.MO10, R.W];

function impossibleDigits(name: string, addresses: readonly number[]): Scenario {
  return scenario(`registers/impossible-${name}-reads-back`, { covers: ['REG-3'] }, async (rtc) => {
    await rtc.stopAt(NEUTRAL);
    for (const address of addresses) {
      const bits = address === R.H10 ? R.COUNTING_BITS[address] & ~R.PM : R.COUNTING_BITS[address];
      for (const value of range(R.HIGHEST_DIGITS[address] + 1, bits)) {
        await rtc.write(address, value);
        await rtc.expect(address, countingOnly(address, value));
      }
      await rtc.writeDigits(digitsOf(NEUTRAL));
    }
  });
}

export const REGISTER_SCENARIOS: readonly Scenario[] = [
  scenario('registers/digits-store-every-value', { covers: ['REG-1'], grainNs: 2e6 }, async (rtc) => {
    await rtc.stopAt(NEUTRAL);
    for (const address of DIGITS) {
      for (const value of [
        ...range(Number(address === R.MO1), R.HIGHEST_DIGITS[address]),
        digitsOf(NEUTRAL)[address],
      ]) {
        await rtc.write(address, value);
        await rtc.expect(address, countingOnly(address, value));
      }
    }
    await rtc.write(R.MO10, 1);
    await rtc.write(R.MO1, 0);
    await rtc.expect(R.MO1, 0);
  }),

  scenario('registers/write-changes-no-other', { covers: ['REG-6'], grainNs: 1e6 }, async (rtc) => {
    const [first, second] = [digitsOf(TIME_A), digitsOf(TIME_B)];
    const expectAll = (digits: number[], written: number): Promise<boolean> =>
      rtc.expect(
        R.S1,
        digits.map((digit, address) => countingOnly(address, digit)),
        () => `after a write to ${R.REGISTER_NAMES[written]}`,
      );
    const digits = [...first];
    await rtc.stopAt(TIME_A);
    // Downwards and then upwards, so that the month is never above 12.
    for (const [addresses, values] of [
      [DIGITS.toReversed(), second],
      [DIGITS, first],
    ]) {
      for (const address of addresses) {
        await rtc.write(address, (digits[address] = values[address]));
        await expectAll(digits, address);
      }
    }
    await rtc.expect(R.CD, ['0xx0', R.MASK, 'x11x'], () => 'after writes to the digits');
    for (const [address, value] of [
      [R.CD, rtc.procedures.idleD],
      [R.CE, 0xf],
      [R.CE, R.MASK],
      [R.CF, R.HOURS_24 | R.STOP],
    ]) {
      await rtc.write(address, value);
      await expectAll(digits, address);
    }
  }),

  scenario('registers/write-leaves-the-divider', { covers: ['REG-8'] }, async (rtc) => {
    const started = await rtc.startAt(TIME_A);
    await rtc.until(started + 500 * MS);
    await rtc.writeDigits(digitsOf(TIME_B));
    await rtc.write(R.CD, rtc.procedures.idleD, R.PERIOD_BITS | R.MASK, rtc.procedures.runningF);
    await rtc.until(started + 1050 * MS);
    await rtc.expect(R.S1, 7, () => 'every register was written half a second into a second, S1 with 6; 0.55 s later');
  }),

  scenario('registers/unused-bits-read-0', { covers: ['REG-2'] }, async (rtc) => {
    await rtc.stopAt(NEUTRAL);
    for (const address of TENS) {
      for (const value of range(R.COUNTING_BITS[address] + 1, 15).filter(
        (all) => (all & R.COUNTING_BITS[address]) <= 1,
      )) {
        await rtc.write(address, value);
        await rtc.expect(
          address,
          value & R.COUNTING_BITS[address],
          () => `${value.toString(16).toUpperCase()} was written`,
        );
      }
    }
  }),

  impossibleDigits('year', [R.Y1, R.Y10]),
  impossibleDigits('month', [R.MO1]),
  scenario('registers/month-13-reads-back', { covers: ['REG-3'] }, async (rtc) => {
    await rtc.stopAt(NEUTRAL);
    await rtc.write(R.MO1, 3, 1);
    await rtc.expect(R.MO1, [3, countingOnly(R.MO10, 1)]);
  }),
  impossibleDigits('time', [R.S1, R.S10, R.MI1, R.MI10, R.H1, R.H10, R.D1, R.W]),

  scenario(
    'registers/every-nibble-is-harmless',
    { covers: ['REG-6', 'REG-3'], level: 'full', grainNs: 1e6 },
    async (rtc) => {
      for (const address of TENS) {
        const digitBits = R.COUNTING_BITS[address] & (address === R.H10 ? ~R.PM : 0xf);
        for (const possible of [true, false]) {
          const values = range(0, 15).filter((value) => (value & digitBits) <= R.HIGHEST_DIGITS[address] === possible);
          if (values.length === 0) continue;
          await rtc.stopAt(NEUTRAL);
          for (const value of [...values, digitsOf(NEUTRAL)[address]]) await rtc.write(address, value);
          await rtc
            .about(possible ? 'REG-6' : 'REG-3')
            .expectTime(
              NEUTRAL,
              `after all ${possible ? '' : 'im'}possible values were written to ${R.REGISTER_NAMES[address]}, and its own again, the time is`,
            );
        }
      }
    },
  ),

  scenario('registers/ce-reads-back', { covers: ['REG-4'] }, async (rtc) => {
    await rtc.stopAt(NEUTRAL);
    for (const value of range(0, 15)) {
      await rtc.write(R.CE, value);
      await rtc.expect(R.CE, value);
    }
  }),

  scenario('registers/control-bits-read-back', { covers: ['REG-5'] }, async (rtc) => {
    for (const hours24 of rtc.omits('12-hour') ? [true] : [false, true]) {
      await rtc.initialise(hours24);
      for (const hold of [R.HOLD, 0]) {
        await rtc.writeD(hold);
        for (const bits of [R.STOP, R.STOP | R.RESET, R.RESET, 0]) {
          await rtc.writeF(bits);
          await rtc.waitNs(rtc.responseNs);
          // On the RTC-4513 the end of the frame may have cleared RESET.
          const reset = rtc.part.bus === 'serial' && bits & R.RESET ? 'x' : bits & R.RESET;
          await rtc.expect(R.CD, [`xxx${hold}`, R.MASK, `0${Number(hours24)}${bits >> 1}${reset}`]);
          await rtc.write(R.Y1, bits);
          await rtc.read(R.Y1);
        }
      }
    }
  }),

  scenario('registers/all-control-values-are-survived', { covers: ['TEST-1'], level: 'full' }, async (rtc) => {
    await rtc.startAt('12:00:00');
    for (const value of range(0, 15)) {
      await rtc.write(R.CD, value);
      await rtc.waitNs(rtc.settleNs);
    }
    await rtc.release();
    for (const value of range(0, 15)) await rtc.write(R.CF, value);
    await rtc.initialise();
    await rtc.rollOver('12:00:00', '12:00:01');
  }),

  scenario('test/clock-works-afterwards', { covers: ['TEST-1'] }, async (rtc) => {
    await rtc.initialise();
    await rtc.writeF(R.TEST);
    await rtc.initialise();
    await rtc.stopAt(TIME_A);
    await rtc.wait('5ms');
    await rtc.expectTime(TIME_A, 'set after TEST was 1, the time is');
    await rtc.expect(R.CF, '0xxx');
  }),

  scenario('test/ce-clears-it', { covers: ['TEST-2'] }, async (rtc) => {
    await rtc.initialise();
    await rtc.writeF(R.TEST);
    await rtc.expect(R.CF, '0xxx', () => 'TEST was set in the frame before');
  }),
];
