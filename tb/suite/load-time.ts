import { highBits } from '../../model/kernel/logic';
import { COUNTING_BITS, MI1, S1, S10 } from '../../model/parts/registers';
import { NeedsWrites } from '../bench/needs-writes';
import type { Session } from '../bench/session';
import type { ClockDigits } from '../bfm/clock-time';

/**
 * Sets a running clock through its load port, wherever that leaves the divider. Some ports take no seconds and start
 * the minute afresh: the seconds are then waited for. After `settleNs` a carry has had its full effect.
 */
export async function loadTime(
  session: Session,
  { digits, hours24 }: { readonly digits: ClockDigits; readonly hours24: boolean },
  settleNs: number,
): Promise<void> {
  if (!hours24) throw new NeedsWrites('the device is only loaded with a 24-hour time');
  await session.play({ kind: 'load', digits });
  const seconds = digits[S10] * 10 + digits[S1];
  if (seconds === 0) return;
  const seen = await session.read(S1, 2);
  if (seen.some((digit, address) => highBits(digit) & COUNTING_BITS[address])) return;
  // The zeros may also come from a carry just after the load.
  await session.waitNs(settleNs);
  const [minute] = await session.read(MI1);
  if (minute === digits[MI1]) await session.waitNs(seconds * 1e9);
}
