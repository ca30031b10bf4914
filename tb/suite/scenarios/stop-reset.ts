import { BUSY_MAX_NS, TICK_NS } from '../../../model/parts/family';
import { CF, RESET, S1, STOP, WRITE_MODE } from '../../../model/parts/registers';
import { expectCarry } from '../causes/measure-carry';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { countingOnly, inFrame, isParallel, isSerial, range, TIME_A } from './shared';

/** Here every slow stage of the divider is 1, so each one that is not cleared shows. */
export const LATE_IN_THE_SECOND_NS = 998_500_000;
/** The crystal's error over a second or two, at its worst. */
const CRYSTAL_NS = 500 * US;

/** The divider was cleared just now, or will be within `lagNs`. */
export async function expectCarryASecondAfter(rtc: Rtc, cause: string, seconds: number, lagNs: number): Promise<void> {
  const dueNs = rtc.elapsedNs + SECOND;
  await expectCarry(rtc, {
    seconds,
    dueNs,
    earliestNs: dueNs - rtc.unclearedNs - CRYSTAL_NS - rtc.latencyNs - rtc.accessNs,
    latestNs: dueNs + lagNs + CRYSTAL_NS + rtc.settleNs,
    when: `a second after ${cause}`,
  });
}

/** RESET for one bus cycle, which a clone that looks at it only on an enable may miss. */
async function shortReset(rtc: Rtc, others: number = 0): Promise<void> {
  await rtc.writeF(others | RESET);
  await rtc.writeF(others);
}

/** Times that are whole `ticks` apart and `stepTicks` more, so that each meets the next phase of an enable. */
const atEachPhase = (fromNs: number, count: number, ticks: number, stepTicks: number): number[] =>
  range(1, count).map((n) => fromNs + n * (ticks + stepTicks) * TICK_NS);

export const STOP_RESET_SCENARIOS: readonly Scenario[] = [
  scenario('stop/halts-the-clock', { covers: ['STOP-1'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.wait('1.05s');
    await rtc.expectTime(TIME_A, '1.05 s after STOP the time is');
  }),

  scenario('stop/keeps-the-fraction', { covers: ['STOP-2', 'STOP-1'], level: 'full', grainNs: MS }, async (rtc) => {
    const grainNs = 100 * US + 2 * rtc.accessNs;
    const carryNs = await rtc.locateCarry(grainNs);
    await rtc.until(carryNs + 666 * MS);
    await rtc.writeF(STOP);
    await rtc.until(carryNs + 1900 * MS);
    await rtc.about('STOP-1').expectTime('12:00:01', 'stopped at 12:00:01, 1.2 s later');
    await rtc.until(carryNs + 2000 * MS);
    await rtc.writeF(0);
    const dueNs = carryNs + 2334 * MS;
    const doubtNs = rtc.settleNs + CRYSTAL_NS / 2;
    await expectCarry(rtc.about('STOP-2'), {
      seconds: 1,
      dueNs,
      earliestNs: dueNs - doubtNs - grainNs - rtc.accessNs,
      latestNs: dueNs + doubtNs,
      when: '334 ms after the end of a STOP that was set 666 ms into a second',
    });
  }),

  scenario(
    'stop/just-before-a-carry',
    { covers: ['STOP-1'], level: 'full', grainNs: 50 * US, when: isParallel },
    async (rtc) => {
      // The divider's last state is where a clone that gates only its counter goes on making carries.
      const carryNs = await rtc.locateCarry(20 * US);
      for (let second = 1; second <= 3; second++) {
        await rtc.until(carryNs + second * (SECOND + 5 * MS) - 5 * MS - 10 * US - second * 15 * US);
        await rtc.writeF(STOP);
        await rtc.waitNs(2 * BUSY_MAX_NS + rtc.latencyNs);
        const [stoppedAt] = await rtc.read(S1);
        await rtc.until(carryNs + second * (SECOND + 5 * MS) - 1 * MS);
        await rtc.expect(S1, stoppedAt, () => 'STOP was set next to a carry, and S1 read once it had settled');
        await rtc.until(carryNs + second * (SECOND + 5 * MS) - 10 * US - second * 15 * US);
        await rtc.writeF(0);
      }
    },
  ),

  scenario('reset/holds-the-clock', { covers: ['RESET-1', 'RESET-3'], when: isParallel }, async (rtc) => {
    await rtc.setTime(TIME_A);
    await rtc.writeF(RESET);
    await rtc.about('RESET-3').expectTime(TIME_A, 'just after RESET the time is');
    await rtc.wait('1.05s');
    await rtc.about('RESET-1').expectTime(TIME_A, 'after 1.05 s of RESET the time is');
  }),

  scenario('reset/clears-the-fraction', { covers: ['RESET-2'] }, async (rtc) => {
    await rtc.until((await rtc.startAt('12:00:00')) + LATE_IN_THE_SECOND_NS);
    await rtc.writeF(RESET);
    await rtc.waitNs(rtc.settleNs);
    await rtc.write(S1, 3);
    await rtc.writeF(0);
    await expectCarryASecondAfter(rtc, 'RESET', 3, 0);
  }),

  // Each RESET comes just over half a second after the last, so the seconds step if any one is missed.
  scenario('reset/short-one-clears-the-fraction', { covers: ['RESET-2'], level: 'full' }, async (rtc) => {
    for (const atNs of atEachPhase(await rtc.startAt('12:00:00'), 17, 17_000, 1 + 1 / 16)) {
      await rtc.until(atNs - 2 * rtc.accessNs);
      if (!(await rtc.expect(S1, 0, () => 'RESET was 1 for one bus cycle every 0.52 s'))) return;
      await rtc.until(atNs);
      await shortReset(rtc);
    }
  }),

  // The same through the 1/64 s stage, which is quick enough to try every eighth of a tick of a 4096 Hz enable.
  scenario(
    'reset/short-one-restarts-the-64-hz',
    { covers: ['RESET-2'], uses: ['irq-flag'], grainNs: 200 * US },
    async (rtc) => {
      await rtc.setTime('12:00:00');
      await rtc.select('1/64 s', 'interrupt');
      await rtc.writeF(RESET);
      await rtc.waitNs(rtc.settleNs);
      await rtc.writeF(0);
      for (const atNs of atEachPhase(rtc.elapsedNs, 65, 296, 1 / 8)) {
        // Clearing the divider may itself raise an event.
        await rtc.waitNs(rtc.settleNs);
        await rtc.clearFlag();
        await rtc.until(atNs - 2 * rtc.accessNs);
        if (!(await rtc.expectFlag(false, 'RESET was 1 for one bus cycle every 9 ms, so no 1/64 s has ended'))) return;
        await rtc.until(atNs);
        await shortReset(rtc);
      }
    },
  ),

  scenario(
    'reset/short-one-zeroes-the-seconds',
    { covers: ['RESET-4'], uses: ['stop'], grainNs: 500 * US },
    async (rtc) => {
      await rtc.stopAt(TIME_A);
      for (const atNs of atEachPhase(rtc.elapsedNs, 32, 128, 1 / 8)) {
        await rtc.write(S1, 5);
        await rtc.until(atNs);
        await shortReset(rtc, STOP);
        await rtc.waitNs(rtc.responseNs);
        await rtc.expect(S1, 0, () => 'RESET was 1 for one frame');
      }
    },
  ),

  scenario('reset/zeroes-the-seconds', { covers: ['RESET-4', 'RESET-3'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.writeF(STOP | RESET);
    await rtc.writeF(STOP);
    await rtc.expect(S1, [0, countingOnly(S1 + 1, 0)], () => 'the seconds were 45 before RESET');
    await rtc.about('RESET-3').expectTime(TIME_A.replace(':45', ':00'), 'after RESET the time is');
  }),

  scenario(
    'reset/holds-the-clock-in-a-frame',
    { covers: ['RESET-1'], needs: ['frames'], level: 'full', when: isSerial },
    async (rtc) => {
      await rtc.setTime('12:00:00');
      // The end of the frame may clear RESET, and a carry may follow at once.
      await inFrame(rtc, [WRITE_MODE, CF, rtc.procedures.runningF | RESET], () => rtc.wait('2.05s'));
      await rtc.expect(S1, ['000x', countingOnly(S1 + 1, 0), 0], () => 'after 2.05 s of RESET');
    },
  ),
];
