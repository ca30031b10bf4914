import { SimulationError } from '../../model/kernel/simulation-error';
import type { Part } from '../../model/parts/part';
import * as R from '../../model/parts/registers';
import { Bench } from '../bench/bench';
import type { Device } from '../bench/device';
import { Session } from '../bench/session';
import { parseClockTime } from '../bfm/clock-time';

/** Far from any carry. Their units show each data line at both levels, and tell the address lines apart. */
const TIMES = ['61-06-12 08:15:00 W3', '98-01-25 13:42:00 W3'].map((time) => parseClockTime(time).digits);
const COMPARED = [R.MI1, R.MI10, R.H1, R.D1, R.Y1];
const IDLE_D = R.CAL | R.IRQ;

/** Runs `work` on a fresh device, judging nothing. Resolves to `undefined` if the simulation is lost. */
export async function inSession<T>(
  part: Part,
  device: Device,
  work: (session: Session) => Promise<T>,
): Promise<T | undefined> {
  const bench = new Bench({ part, device });
  try {
    await bench.plug();
    const session = new Session(bench);
    await session.play({ kind: 'timing', preset: 'relaxed' });
    return await work(session);
  } catch (error) {
    if (error instanceof SimulationError) return undefined;
    throw error;
  } finally {
    await bench.close();
  }
}

/** Sets `addresses` to those digits of a time, one access each and under HOLD, which suits the most clones. */
export async function putDigits(
  session: Session,
  digits: readonly number[],
  addresses: readonly number[],
): Promise<void> {
  const { readOnly, latencyNs } = session.bench.options.device.traits;
  if (readOnly) return void (await session.play({ kind: 'load', digits }));
  await session.write(R.CF, R.HOURS_24 | R.RESET);
  await session.write(R.CF, R.HOURS_24);
  await session.write(R.CD, IDLE_D | R.HOLD);
  for (const address of addresses) await session.write(address, digits[address]);
  await session.write(R.CD, IDLE_D);
  await session.waitNs(latencyNs);
}

/** Whether digits that are set can be read again: the least that a working connection shows. */
export async function readsBack(session: Session): Promise<boolean> {
  for (const digits of TIMES) {
    await putDigits(session, digits, COMPARED);
    for (const address of COMPARED) {
      const [seen] = await session.read(address);
      // X bits lie above the nibble, and the top bit of a tens digit may be a flag.
      if ((seen & ~(address === R.MI10 ? R.FLAG : 0)) !== digits[address]) return false;
    }
  }
  return true;
}
