import * as R from '../../../model/parts/registers';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { getInStep, readAll } from './host';
import { type Sweep, sweep, type SweepContext } from './sweep';

/** A clone that loses ticks in a tenth of each cycle is then over a millisecond late. */
const TRAFFIC_NS = 15 * MS;
const POLL_NS = 200 * US;

const ACCESSES: readonly [name: string, access: (rtc: Rtc) => Promise<unknown>][] = [
  ['CE is written', (rtc) => rtc.write(R.CE, R.MASK)],
  ['CD and CF are written', (rtc) => rtc.writeD(0).then(() => rtc.writeF(0))],
  ['all registers are read', readAll],
];

/** The carry is timed before and after, so that the scoreboard sees any tick that the bus has cost or added. */
async function keepBusy({ trial, device, part }: SweepContext): Promise<void> {
  const canDeselect = part.bus === 'parallel' && device.traits.has.has('cs0');
  for (const isSelected of canDeselect ? [true, false] : [true]) {
    for (const [name, access] of ACCESSES) {
      await trial(`${name} without a pause${isSelected ? '' : ', in another device'}`, async (rtc) => {
        await rtc.setTime('24-06-15 12:34:10');
        await getInStep(rtc);
        await rtc.wait('550ms');
        await rtc.findCarry(POLL_NS, SECOND);
        const carryNs = rtc.elapsedNs;
        await rtc.wait('100ms');
        if (!isSelected) await rtc.play({ kind: 'select', on: false });
        while (rtc.elapsedNs < carryNs + 100 * MS + TRAFFIC_NS) await access(rtc);
        if (!isSelected) await rtc.play({ kind: 'select', on: true });
        await rtc.until(carryNs + SECOND - 2 * TRAFFIC_NS);
        await rtc.findCarry(POLL_NS, SECOND);
      });
    }
  }
}

export const TRAFFIC: Sweep = sweep('long/traffic', { grainNs: POLL_NS, reliesOn: ['OSC'] }, keepBusy);
