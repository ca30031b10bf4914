import * as R from '../../../model/parts/registers';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { deselected, getInStep, guarded, readAll } from './host';
import { type Sweep, sweep, type SweepContext } from './sweep';

/** A clone that loses ticks in a tenth of each cycle is then over a millisecond late. */
const TRAFFIC_NS = 15 * MS;
const POLL_NS = 200 * US;

type Access = readonly [story: string, access: (rtc: Rtc) => Promise<unknown>];

const ACCESSES: readonly Access[] = [
  ['CE is written', (rtc) => rtc.write(R.CE, R.MASK)],
  ['CD and CF are written', (rtc) => rtc.writeD(0).then(() => rtc.writeF(0))],
  ['all registers are read', readAll],
];

function trafficOf({ device: { traits }, part }: SweepContext): Access[] {
  const foreign = ACCESSES.map(([story, access]): Access => [
    `in another device, ${story}`,
    (rtc) => deselected(rtc, () => access(rtc)),
  ]);
  const held: Access = ['the minutes are written under HOLD', (rtc) => guarded(rtc, () => rtc.write(R.MI1, 4, 3))];
  const standby: Access = ['CS1 falls and rises', (rtc) => rtc.cs1(0).then(() => rtc.cs1(1))];
  return [
    ...ACCESSES,
    ...(traits.omits.has('hold') ? [] : [held]),
    ...(part.bus === 'parallel' && traits.has.has('cs0') ? foreign : []),
    ...(part.bus === 'parallel' && traits.has.has('cs1') ? [standby] : []),
  ];
}

/** The carry is timed before and after, so that the scoreboard sees any tick that the bus has cost or added. */
async function keepBusy(context: SweepContext): Promise<void> {
  for (const [story, access] of trafficOf(context)) {
    await context.trial(`${story} without a pause`, async (rtc) => {
      await rtc.setTime('24-06-15 12:34:10');
      await getInStep(rtc);
      await rtc.wait('550ms');
      await rtc.findCarry(POLL_NS, SECOND);
      const carryNs = rtc.elapsedNs;
      await rtc.wait('100ms');
      while (rtc.elapsedNs < carryNs + 100 * MS + TRAFFIC_NS) await access(rtc);
      await rtc.until(carryNs + SECOND - 2 * TRAFFIC_NS);
      await rtc.findCarry(POLL_NS, SECOND);
    });
  }
}

export const TRAFFIC: Sweep = sweep('long/traffic', { grainNs: POLL_NS, reliesOn: ['HOLD', 'BUSY', 'CS'] }, keepBusy);
