import { allZ, type Logic, Z } from '../../../model/kernel/logic';
import { limitNs } from '../../../model/parts/part';
import { CE, CF, DIGIT_COUNT, MASK, S1, Y1 } from '../../../model/parts/registers';
import { formatClockTime } from '../../bfm/clock-time';
import { type Rtc, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { digitsOf, exerciseBus, isParallel, TIME_A, TIME_B } from './shared';

const FLOATS = allZ(0xf);

/** Cycles that are meant for another device on the same bus. */
async function writeElsewhere(rtc: Rtc): Promise<void> {
  await rtc.play({ kind: 'select', on: false });
  await rtc.write(S1, ...digitsOf(TIME_B), 0b1001, 0b0100, 0b0001);
  await rtc.play({ kind: 'select', on: true });
}

export const BUS_SCENARIOS: readonly Scenario[] = [
  scenario('bus/works-at-the-limits', { covers: ['BUS-2', 'BUS-3', 'BUS-4'], needs: ['timing'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'timing', preset: 'limits' });
    await exerciseBus(rtc);
  }),

  scenario('bus/data-is-valid-in-time', { covers: ['BUS-3', 'BUS-4'], needs: ['timing'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await exerciseBus(rtc);
  }),

  scenario('bus/data-is-taken-when-wr-rises', { covers: ['BUS-1'], needs: ['timing'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'interval', rule: 'tDS', ns: limitNs(rtc.part, 'tDS') });
    await rtc.write(Y1, 5, 2);
    await rtc.expect(Y1, [5, 2], () => 'the data came late in a long write strobe');
  }),

  scenario('bus/data-floats-between-reads', { covers: ['BUS-5'], needs: ['float'] }, async (rtc) => {
    const expected = rtc.part.bus === 'serial' ? Z : FLOATS;
    await rtc.stopAt(TIME_A);
    await rtc.waitNs(US + rtc.latencyNs);
    await rtc.check({ kind: 'expect', expected }, () => 'after a write');
    await rtc.read(Y1);
    await rtc.waitNs(US + rtc.latencyNs);
    await rtc.check({ kind: 'expect', expected }, () => 'after a read');
  }),

  scenario(
    'bus/deselected-read-floats',
    { covers: ['BUS-5'], needs: ['float', 'cs0'], when: isParallel },
    async (rtc) => {
      await rtc.stopAt(TIME_A);
      await rtc.play({ kind: 'select', on: false });
      await rtc.check(
        { kind: 'read', address: S1, expected: new Array<number>(16).fill(FLOATS) },
        () => 'with /CS0 high',
      );
    },
  ),

  scenario('bus/deselected-write-is-ignored', { covers: ['BUS-6'], needs: ['cs0'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await writeElsewhere(rtc);
    await rtc.expectTime(TIME_A, 'after writes with /CS0 high the time is');
    await rtc.expect(CE, MASK);
  }),

  scenario('bus/reading-changes-nothing', { covers: ['BUS-10'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    const passes: Logic[][] = [];
    while (passes.length < 2) {
      passes.push(await rtc.read(S1, 16));
      for (let address = DIGIT_COUNT - 1; address >= S1; address--) await rtc.read(address);
    }
    await rtc.expectTime(TIME_A, 'after reading every register the time is');
    // Otherwise the time was never stored.
    if (formatClockTime(passes[0], true) === TIME_A) rtc.restate({ subject: 'destructive-read' });
  }),

  scenario('ale/latches-the-address', { covers: ['BUS-7'], needs: ['ale'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'bus', mode: 'ale' });
    await exerciseBus(rtc);
    await rtc.play({ kind: 'bus', mode: 'direct' });
    await rtc.expect(Y1, [1, 2], () => 'written through the latch, read with ALE high');
  }),

  scenario('ale/latches-cs0', { covers: ['BUS-8'], needs: ['ale', 'cs0'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'bus', mode: 'ale' });
    await rtc.write(Y1, 3);
    await writeElsewhere(rtc);
    // The last cycle latched /CS0 high. The pin going low must not undo that.
    await rtc.waitNs(rtc.accessNs);
    for (const [pin, value] of [
      ['cs0_n', 0],
      ['a', Y1],
      ['d', 7],
      ['wr_n', 0],
      ['wr_n', 1],
      ['d', FLOATS],
      ['cs0_n', 1],
    ] as const) {
      await rtc.pin(pin, value);
      await rtc.waitNs(rtc.accessNs);
    }
    await rtc.expectTime(TIME_A.replace('96', '93'), 'only the write of Y1=3 had /CS0 low when ALE fell; the time is');
    await rtc.expect(CF, 'x110');
  }),

  scenario('ale/works-at-the-limits', { covers: ['BUS-9'], needs: ['ale', 'timing'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'timing', preset: 'limits' });
    await rtc.play({ kind: 'bus', mode: 'ale' });
    await exerciseBus(rtc);
  }),
];
