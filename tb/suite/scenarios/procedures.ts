import { allX, type Logic } from '../../../model/kernel/logic';
import { CD, FLAG, H1, S1, W, Y10 } from '../../../model/parts/registers';
import { ProcedureTimeout } from '../../bfm/procedures';
import { ScenarioOver } from '../checks';
import { type Rtc, SECOND, US } from '../rtc';
import { type Scenario, scenario, type ScenarioTraits } from '../scenario';
import { countingOnly, digitsOf, isParallel, isSerial, TIME_A } from './shared';

const BEFORE = '99-12-31 23:59:59 W6';
const AFTER = '00-01-01 00:00:00 W0';

/** A time-out becomes a check of the bit that it waited for, BUSY, ADJ or fr, so that the replay fails too. */
async function orFail<T>(rtc: Rtc, procedure: Promise<T>): Promise<T> {
  try {
    return await procedure;
  } catch (error) {
    if (!(error instanceof ProcedureTimeout)) throw error;
    await rtc.expect(error.stuckBit ? CD : W, allX(0xf & ~(error.stuckBit ?? FLAG)), () => error.message);
    throw new ScenarioOver();
  }
}

/** Reads again and again while the century ends. Each result must be one of the two times, and the last the new one. */
function readsAcrossTheCarry(
  name: string,
  traits: Partial<ScenarioTraits>,
  read: (rtc: Rtc) => Promise<Logic[]>,
): Scenario {
  return scenario(
    `procedures/${name}`,
    { covers: ['USE-2'], level: 'full', grainNs: 40 * US, ...traits },
    async (rtc) => {
      const started = await rtc.startAt(BEFORE);
      await rtc.until(started + SECOND - (rtc.part.bus === 'serial' ? 22_000 * US : rtc.unclearedNs + 1000 * US));
      while (rtc.elapsedNs < started + SECOND + 1000 * US) {
        const digits = await orFail(rtc, read(rtc));
        const expected = digitsOf(digits[S1] === 9 ? BEFORE : AFTER).map((digit, address) =>
          countingOnly(address, digit),
        );
        if (!rtc.checkLastRead(S1, digits, expected, `the ${name} procedure accepted this read around ${BEFORE}`))
          return;
        await rtc.wait('70us');
      }
      await rtc.expectTime(AFTER, `read by the ${name} procedure around ${BEFORE}, then`);
    },
  );
}

/** Reads one digit as soon after the flag as the datasheet allows: one that the carry reaches last. */
async function readAfterFlag(rtc: Rtc, before: string, after: string, address: number): Promise<void> {
  const carryNs = (await rtc.startAt(before)) + SECOND;
  const settleNs = rtc.part.behaviour.digitsSettleNs?.[rtc.procedures.hours24 ? 'hours24' : 'hours12'] ?? 0;
  await rtc.select('second', 'interrupt');
  await rtc.until(carryNs - rtc.unclearedNs - rtc.settleNs);
  await rtc.findFlag(0, rtc.unclearedNs + 3 * rtc.settleNs, `a second has passed since ${before}`);
  await rtc.waitNs(settleNs + rtc.latencyNs);
  const context = `the flag rose ${settleNs / US} us ago, after ${before}`;
  await rtc.expect(address, countingOnly(address, digitsOf(after)[address]), () => context);
  await rtc.expectTime(after, `${context}; it is`);
}

export const PROCEDURE_SCENARIOS: readonly Scenario[] = [
  scenario('procedures/power-on', { covers: ['USE-1'], uses: ['hold', 'busy', 'stop', 'reset'] }, async (rtc) => {
    await orFail(rtc, rtc.procedures.powerOn(digitsOf(TIME_A), true));
    const later = await rtc.awaitStep(5);
    await rtc.expectTime(TIME_A.replace(':45', ':46'), `powered on with ${TIME_A}; ${later} it is`);
  }),

  readsAcrossTheCarry('read-with-hold', { uses: ['hold', 'busy'], when: isParallel }, (rtc) =>
    rtc.procedures.readWithHold(),
  ),
  scenario('procedures/read-by-flag', { covers: ['USE-3'], level: 'full', grainNs: 40 * US }, async (rtc) => {
    for (const address of [Y10, H1]) await readAfterFlag(rtc, BEFORE, AFTER, address);
    if (!rtc.omits('12-hour')) await readAfterFlag(rtc, '99-12-31 11:59:59 PM W6', '00-01-01 12:00:00 AM W0', Y10);
  }),
  readsAcrossTheCarry('read-by-fr', { uses: ['fr'], needs: ['frames'], when: isSerial }, (rtc) =>
    rtc.procedures.readByFr(),
  ),
];
