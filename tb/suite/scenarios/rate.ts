import { toNibbleText } from '../../../model/kernel/logic';
import { S1 } from '../../../model/parts/registers';
import { ALL_WAITING } from '../../verdict/causes/group';
import { roughly, type Wording } from '../causes/miss';
import { MS, type Rtc, SECOND } from '../rtc';
import { type Scenario, scenario } from '../scenario';

const HINT = "If the device divides a clock, the DUT file's clocksPerSecond must be the number that it divides by.";
/** Long enough for two carries. */
const QUIET_NS = 2050 * MS;
const LONGEST_SECOND_NS = 4 * SECOND;

/** Times one step of the seconds, from the next. */
async function timeASecond(rtc: Rtc, pollNs: number): Promise<Wording> {
  const firstNs = await rtc.findCarry(pollNs, LONGEST_SECOND_NS);
  await rtc.waitNs(rtc.settleNs);
  const [from] = await rtc.read(S1);
  const nextNs = await rtc.findCarry(pollNs, LONGEST_SECOND_NS, from);
  await rtc.waitNs(rtc.settleNs);
  const [to] = await rtc.read(S1);
  if (firstNs === undefined || nextNs === undefined) {
    const context = `set 12:00:00; ${roughly(rtc.elapsedNs)} later S1 had stood at ${toNibbleText(to)} for ${roughly(LONGEST_SECOND_NS)}`;
    return { title: 'The seconds do not keep stepping', context };
  }
  const lengthNs = nextNs - firstNs;
  const context = `read every ${roughly(pollNs)}, S1 went from ${toNibbleText(from)} to ${toNibbleText(to)} in ${roughly(lengthNs)}`;
  if (Math.abs(lengthNs - SECOND) <= 2 * pollNs)
    return { title: 'The seconds do not step by one each second', context };
  const length = lengthNs < 2 * pollNs ? `under ${roughly(2 * pollNs)}` : roughly(lengthNs);
  return { title: `A second takes ${length}`, context, hint: HINT };
}

/** The seconds have stood still while they were polled. That may be the polling's doing. */
async function explainStandstill(rtc: Rtc, pollNs: number): Promise<Wording> {
  await rtc.waitNs(QUIET_NS);
  const [seconds] = await rtc.read(S1);
  if (seconds === 0) {
    const context = `set 12:00:00; ${roughly(rtc.elapsedNs)} later the seconds had not stepped`;
    return { title: 'The clock does not count', context, hint: HINT, spoils: [ALL_WAITING] };
  }
  if (seconds !== 2 || (await rtc.findCarry(pollNs, QUIET_NS)) !== undefined) return timeASecond(rtc, pollNs);
  return {
    title: 'A read restarts the second',
    context: `left alone for ${roughly(QUIET_NS)} the seconds stepped twice, but read every ${roughly(pollNs)} for as long they never did`,
  };
}

/** It comes first, because every scenario that waits for a carry fails with it. */
export const RATE_SCENARIO: Scenario = scenario(
  'oscillator/a-second-takes-a-second',
  { covers: ['OSC-1'] },
  async (rtc) => {
    const pollNs = 10 * MS + 2 * rtc.accessNs + rtc.latencyNs;
    await rtc.setTime('12:00:00');
    const firstNs = await rtc.findCarry(pollNs, SECOND + 3 * pollNs, 0);
    await rtc.waitNs(rtc.settleNs);
    const [seconds] = await rtc.read(S1);
    if (firstNs === undefined) {
      if (!rtc.checkLastRead(S1, [seconds], [1], 'the seconds do not step within a second'))
        await rtc.investigate(() => explainStandstill(rtc, pollNs));
      return;
    }
    const earlyNs = await rtc.findCarry(pollNs, firstNs + SECOND - 4 * pollNs - rtc.elapsedNs, seconds);
    if (earlyNs === undefined) await rtc.until(firstNs + SECOND + pollNs);
    const expected = earlyNs === undefined ? (seconds + 1) & 0xf : seconds;
    if (!(await rtc.expect(S1, expected, () => `${roughly(rtc.elapsedNs - firstNs)} after the last step`)))
      await rtc.investigate(() => timeASecond(rtc, pollNs));
  },
);
