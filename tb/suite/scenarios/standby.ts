import { allZ } from '../../../model/kernel/logic';
import { CD, CE, CF, ITRPT, MASK, periodBits, RESET, S1, STOP, Y1 } from '../../../model/parts/registers';
import { MS, type Rtc, SECOND } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { digitsOf, isParallel, TIME_A, TIME_B } from './shared';

async function standBy(rtc: Rtc, ns: number): Promise<void> {
  await rtc.cs1(0);
  await rtc.waitNs(ns);
  await rtc.cs1(1);
}

async function ignoresTheBus(rtc: Rtc): Promise<void> {
  await rtc.read(Y1);
  await rtc.cs1(0);
  await rtc.write(S1, ...digitsOf(TIME_B));
  if (rtc.has('float')) await rtc.check({ kind: 'read', address: Y1, expected: [allZ(0xf)] }, () => 'with CS1 low');
  await rtc.cs1(1);
  await rtc.expectTime(TIME_A, 'after writes with CS1 low the time is');
}

export const STANDBY_SCENARIOS: readonly Scenario[] = [
  scenario('standby/bus-is-ignored', { covers: ['CS-1'], needs: ['cs1'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await ignoresTheBus(rtc);
  }),

  scenario('standby/latched-bus-is-ignored', { covers: ['CS-1'], needs: ['cs1', 'ale'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'bus', mode: 'ale' });
    await ignoresTheBus(rtc);
  }),

  scenario(
    'standby/works-at-the-limits',
    { covers: ['BUS-2'], needs: ['cs1', 'timing'], when: isParallel },
    async (rtc) => {
      await rtc.stopAt(TIME_A);
      await rtc.play({ kind: 'timing', preset: 'limits' });
      await rtc.write(Y1, 1);
      await standBy(rtc, 0);
      await rtc.write(Y1 + 1, 2);
      await rtc.expect(Y1, [1, 2], () => 'written just before CS1 fell and just after it rose');
    },
  ),

  scenario('standby/clears-hold', { covers: ['CS-2'], needs: ['cs1'] }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.hold();
    await standBy(rtc, rtc.settleNs);
    await rtc.expect(CD, 'xxx0', () => 'HOLD was 1 before CS1 went low');
  }),

  scenario('standby/counts-the-kept-carry', { covers: ['CS-2'], needs: ['cs1'], level: 'full' }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.hold();
    await rtc.wait('1.1s');
    await standBy(rtc, SECOND);
    await rtc.expectTime('12:00:02', '1.1 s of HOLD and 1 s of standby after 12:00:00 it is');
  }),

  scenario('standby/clears-reset', { covers: ['CS-3'], needs: ['cs1'] }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.writeF(RESET);
    await standBy(rtc, 1100 * MS);
    await rtc.expect(CF, 'xxx0', () => 'RESET was 1 before CS1 went low');
    await rtc.expectTime('12:00:01', '1.1 s after CS1 went low it is');
  }),

  scenario('standby/keeps-the-rest', { covers: ['CS-4'], needs: ['cs1'] }, async (rtc) => {
    const control = periodBits('hour') | ITRPT | MASK;
    await rtc.stopAt(TIME_A);
    await rtc.write(CE, control);
    await standBy(rtc, MS);
    await rtc.expectTime(TIME_A, 'after standby with STOP=1 the time is');
    await rtc.expect(CE, [control, rtc.procedures.runningF | STOP]);
  }),

  scenario('standby/clock-runs-on', { covers: ['CS-4'], needs: ['cs1'], level: 'full' }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.wait('600ms');
    await standBy(rtc, 1500 * MS);
    await rtc.expectTime('12:00:02', '2.1 s after 12:00:00, most of them with CS1 low, it is');
  }),

  scenario('standby/date-carries', { covers: ['CS-4'], needs: ['cs1'], level: 'full' }, async (rtc) => {
    await rtc.startAt('23-12-31 23:59:59 W0');
    await standBy(rtc, 1100 * MS);
    await rtc.expectTime('24-01-01 00:00:00 W1', '1.1 s after 23-12-31 23:59:59, with CS1 low, it is');
  }),

  scenario('standby/stdp-goes-on', { covers: ['CS-5'], needs: ['stdp'] }, async (rtc) => {
    await rtc.setTime('12:00:00');
    await rtc.select('1/64 s', 'interrupt');
    if (rtc.part.bus === 'parallel' && rtc.has('cs1')) await rtc.cs1(0);
    await rtc.expectEdge('low', 17 * MS, 'an interrupt is due while the chip is not selected');
    await rtc.expectSteady('low', rtc.elapsedNs + 2 * MS, 'an interrupt is pending while the chip is not selected');
    if (rtc.part.bus !== 'parallel' || !rtc.has('cs1')) return;
    await rtc.cs1(1);
    await standBy(rtc, rtc.responseNs);
    await rtc.expectStdp('low', 'an interrupt was pending when CS1 went low');
  }),
];
