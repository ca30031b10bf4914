import { BUSY_MAX_NS, HOLD_SAMPLE_NS } from '../../../model/parts/family';
import { BUSY, CD, HOLD, MI1, S1 } from '../../../model/parts/registers';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';

/** A try of HOLD takes three accesses, so a few fall within the 190 us. A slower device could not be found busy. */
const FINE = { grainNs: 40 * US, uses: ['hold'] } as const;

const retryNs = (rtc: Rtc): number => (rtc.part.behaviour.holdRetryNs ?? HOLD_SAMPLE_NS) + rtc.latencyNs;

/** Sets HOLD, and leaves it set. */
async function isBusy(rtc: Rtc): Promise<boolean> {
  await rtc.writeD(HOLD);
  return ((await rtc.read(CD))[0] & BUSY) !== 0;
}

/** Tries HOLD again and again around the first carry. Returns the time of the HOLD that found the chip busy, still set. */
async function findBusy(rtc: Rtc): Promise<number | undefined> {
  const carryNs = (await rtc.startAt('12:00:00')) + SECOND;
  await rtc.until(carryNs - rtc.unclearedNs - 2 * rtc.settleNs);
  while (rtc.elapsedNs < carryNs + 2 * rtc.settleNs) {
    const triedNs = rtc.elapsedNs;
    if (await isBusy(rtc)) return triedNs;
    await rtc.writeD(0);
    await rtc.waitNs(retryNs(rtc));
  }
  return undefined;
}

async function expectIdleAfter(rtc: Rtc, busyNs: number): Promise<void> {
  await rtc.writeD(0);
  await rtc.until(busyNs + BUSY_MAX_NS + US + rtc.latencyNs);
  await rtc.writeD(HOLD);
  await rtc.expect(CD, 'xx01', () => 'HOLD was set 190 us after one that found the chip busy');
  await rtc.writeD(0);
}

export const HOLD_SCENARIOS: readonly Scenario[] = [
  scenario('hold/one-carry-is-kept', { covers: ['HOLD-2', 'HOLD-1'] }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.hold();
    await rtc.wait('2.1s');
    await rtc.about('HOLD-1').expectTime('12:00:00', 'held at 12:00:00, 2.1 s later');
    await rtc.release();
    await rtc.about('HOLD-2').expectTime('12:00:01', 'held at 12:00:00 for 2.1 s, after the release');
  }),

  scenario('hold/release-adds-nothing', { covers: ['HOLD-3'] }, async (rtc) => {
    await rtc.startAt('12:00:00');
    for (let i = 0; i < 3; i++) {
      await rtc.hold();
      await rtc.release();
    }
    await rtc.expectTime('12:00:00', 'set 12:00:00, after three short HOLDs');
  }),

  scenario(
    'hold/kept-carry-is-counted-once',
    { covers: ['HOLD-2', 'HOLD-3', 'HOLD-4'], level: 'full' },
    async (rtc) => {
      const started = await rtc.startAt('12:00:58');
      await rtc.until(started + 700 * MS);
      await rtc.hold();
      await rtc.until(started + 1400 * MS);
      await rtc.writeD(HOLD);
      await rtc.release();
      await rtc.expectTime('12:00:59', 'held over one carry at 12:00:58, after the release');
      await rtc.hold();
      await rtc.release();
      await rtc.about('HOLD-3').expectTime('12:00:59', 'after one more short HOLD');
      await rtc.until(started + 1900 * MS);
      await rtc.about('HOLD-4').expectTime('12:00:59', '1.9 s after 12:00:58, with a HOLD between,');
      await rtc.until(started + 2050 * MS);
      await rtc.expectTime('12:01:00', '2.05 s after 12:00:58, with a HOLD between,');
    },
  ),

  scenario('hold/kept-carry-adds-to-a-write', { covers: ['HOLD-5'], level: 'full' }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.hold();
    await rtc.wait('1.05s');
    await rtc.write(S1, 9, 5);
    await rtc.write(MI1, 9, 2);
    await rtc.expectTime('12:29:59', 'written under HOLD, the time is');
    await rtc.release();
    await rtc.expectTime('12:30:00', '12:29:59 was written under a HOLD that kept a carry; after the release');
  }),

  scenario('busy/follows-hold', { covers: ['BUSY-1', 'BUSY-2', 'BUSY-5'], uses: ['hold'] }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.wait('10ms');
    await rtc.writeD(BUSY);
    await rtc.expect(CD, 'xx10', () => 'HOLD is 0');
    await rtc.writeD(HOLD);
    await rtc.about('BUSY-2').expect(CD, 'xx01', () => 'HOLD was set 10 ms into a second');
    await rtc.writeD(HOLD | BUSY);
    await rtc.about('BUSY-5').expect(CD, 'xx01', () => '1 was written to BUSY');
    await rtc.writeD(0);
    await rtc.about('BUSY-1').expect(CD, 'xx10', () => 'HOLD was released');
  }),

  scenario('busy/is-latched-during-a-carry', { covers: ['BUSY-3'], ...FINE }, async (rtc) => {
    // A chip may be busy so briefly that no try finds it.
    if ((await findBusy(rtc)) !== undefined) {
      await rtc.wait('1ms');
      await rtc.expect(CD, 'xx11', () => 'BUSY read 1 a millisecond ago, under the same HOLD');
      await rtc.writeD(HOLD);
      await rtc.expect(CD, 'xx11', () => 'HOLD=1 was written again, with no 0 between');
    }
    // Where BUSY leads the carry, that HOLD has kept it, and the chip is busy with it after the release.
    const idleNs = rtc.elapsedNs + HOLD_SAMPLE_NS + BUSY_MAX_NS + rtc.latencyNs;
    for (let isLast = false; !isLast;) {
      await rtc.writeD(0);
      await rtc.waitNs(retryNs(rtc));
      const isLate = rtc.elapsedNs > idleNs;
      isLast = !(await isBusy(rtc)) || isLate;
    }
    await rtc.expect(CD, 'xx01', () => 'HOLD was set afresh after the carry');
    await rtc.release();
    await rtc.expectTime('12:00:01', 'HOLD was tried around the carry after 12:00:00; then');
  }),

  scenario('busy/loop-without-a-pause-ends', { covers: ['BUSY-6'], ...FINE, level: 'full' }, async (rtc) => {
    await findBusy(rtc);
    // Pauses of every length up to a sample period, so that HOLD=0 cannot keep falling between two samples.
    for (let tries = 0; tries < 60; tries++) {
      await rtc.writeD(0);
      await rtc.waitNs(30 * US);
      if (!(await isBusy(rtc))) break;
      await rtc.waitNs(tries * US);
    }
    await rtc.expect(CD, 'xx01', () => 'HOLD was tried again and again after a carry, each time 0 for about 30 us');
  }),

  scenario('busy/stays-0-through-a-carry', { covers: ['BUSY-3', 'HOLD-1'], ...FINE, level: 'full' }, async (rtc) => {
    const carryNs = (await rtc.startAt('12:00:00')) + SECOND;
    await rtc.until(carryNs - rtc.unclearedNs - 2 * rtc.settleNs);
    await rtc.writeD(HOLD);
    while (rtc.elapsedNs < carryNs + 2 * rtc.settleNs) {
      await rtc.about('BUSY-3').expect(CD, 'xx01', () => 'HOLD was set before the carry');
      await rtc.about('HOLD-1').expect(S1, 0, () => 'HOLD was set before the carry');
      await rtc.wait('50us');
    }
  }),

  scenario('busy/lasts-at-most-190us', { covers: ['BUSY-4'], ...FINE, level: 'full' }, async (rtc) => {
    let busyNs = await findBusy(rtc);
    await expectIdleAfter(rtc, busyNs ?? rtc.elapsedNs);
    if (busyNs === undefined) return;
    // Each further second halves the doubt about where the busy time begins.
    let idleNs = busyNs - retryNs(rtc) - 3 * rtc.accessNs;
    for (let second = 1; second <= 5; second++) {
      const middleNs: number = Math.round((idleNs + busyNs) / 2);
      await rtc.until(middleNs + second * SECOND);
      if (await isBusy(rtc)) {
        busyNs = middleNs;
        await expectIdleAfter(rtc, busyNs + second * SECOND);
      } else {
        idleNs = middleNs;
        await rtc.writeD(0);
      }
    }
  }),

  scenario('busy/is-0-through-the-second', { covers: ['BUSY-2'], uses: ['hold'], level: 'full' }, async (rtc) => {
    const started = await rtc.startAt('12:00:00');
    // A prime step, so that no stage of the divider is always met in the same state.
    for (let ns = 2 * MS + rtc.settleNs; ns < 980 * MS && rtc.elapsedNs < started + 950 * MS; ns += 7919 * US) {
      await rtc.until(started + ns);
      await rtc.writeD(HOLD);
      await rtc.expect(CD, 'xx01', () => 'HOLD was set well away from a carry');
      await rtc.writeD(0);
      await rtc.waitNs(retryNs(rtc));
    }
  }),
];
