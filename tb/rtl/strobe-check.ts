import { InputError } from '../../model/input-error';
import { formatDuration, fromNs } from '../../model/kernel/time';
import type { TimingRule } from '../../model/parts/part';
import type { Device } from '../bench/device';
import { groupNs } from '../dut/clocking';
import type { Dut } from '../dut/dut';
import { inSession, readsBack } from './read-back';

/** The intervals that a clocked design must see. */
const STRETCHED: Readonly<Record<Dut['part']['bus'], readonly TimingRule[]>> = {
  parallel: ['tAW', 'tAR', 'tWW', 'tRD', 'tWA', 'tRA', 'tDS', 'tDH', 'tRCV'],
  serial: ['tWH', 'tWL', 'tCS', 'tCH', 'tCR', 'tDS', 'tDH'],
};
const LONG_CLOCKS = 4;

/**
 * A `pins` bus has strobes of the datasheet's length. That suits a design whose slow clock only keeps the time, but one
 * that samples its pins misses them, which is the DUT file's fault. Only trying tells the two apart.
 */
export async function mustSeeStrobes({ bus, clocking, part, label, wiring }: Dut, device: Device): Promise<void> {
  const clockNs = groupNs(clocking);
  const strobeNs = (part.limits.tWW ?? part.limits.tWH)!.ns;
  if (bus.type !== 'pins' || clockNs <= 2 * strobeNs || !wiring.hasClock) return;
  const worksWith = (ns?: number): Promise<boolean | undefined> =>
    inSession(part, device, async (session) => {
      if (ns !== undefined) for (const rule of STRETCHED[part.bus]) await session.play({ kind: 'interval', rule, ns });
      return readsBack(session);
    });
  // Half a clock is still missed by a design that samples, and is long for one that is merely slow.
  if ((await worksWith()) !== false || !(await worksWith(LONG_CLOCKS * clockNs))) return;
  if (await worksWith(Math.floor(clockNs / 2))) return;
  throw new InputError(
    `${label}: bus.type: the design samples its pins with a clock of ${formatDuration(fromNs(clockNs))}, and the ` +
      `${strobeNs} ns strobes of a "pins" bus fall between its edges; write "strobes", or give the design's real clock`,
  );
}
