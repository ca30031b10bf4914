import { InputError } from '../../../model/input-error';
import { fromBitText, toNibbleText, unknownBits } from '../../../model/kernel/logic';
import { W } from '../../../model/parts/registers';
import { formatClockTime } from '../../bfm/clock-time';
import { type HandshakeSpec, TIME_FIELDS } from '../../dut/schema';
import { digitsOf, secondsOfDigits, timeAt, timeText, type TimeToSet } from '../calendar-time';
import type { Call, Reply } from '../driver';
import type { CoSimulation } from './co-simulation';

/** How soon after its start a call must show as busy. */
const MOST_CLOCKS_TO_START = 1_000;

/** Starts calls and reads their results, as the DUT file says. `hours24` is the chip's mode. */
export class Handshake {
  constructor(
    private readonly spec: HandshakeSpec,
    private readonly label: string,
  ) {}

  async call(call: Call, sim: CoSimulation, hours24: () => boolean): Promise<Reply> {
    const is = (output: string, level: string) => (): boolean => sim.get(output) === level;
    if (this.spec.busy) await sim.until(is('busy', '0'));
    if (!this.spec[call.name]) return { kind: call.name === 'init' ? 'done' : 'unsupported' };
    if (call.name === 'set') this.putTime(sim, call.time, hours24());
    await sim.clocks(0);
    sim.set(call.name, 1);
    await sim.clocks(1);
    sim.set(call.name, 0);
    const started = await sim.until(this.spec.busy ? is('busy', '1') : is('done', '0'), MOST_CLOCKS_TO_START);
    if (!started) {
      const effect = this.spec.busy ? `"${this.spec.busy}" to 1` : `"${this.spec.done}" to 0`;
      const cause = `a pulse on "${this.spec[call.name]}" does not bring ${effect} within ${MOST_CLOCKS_TO_START} clocks`;
      throw new InputError(`${this.label}: controller.${call.name}: ${cause}; check the clock and the reset`);
    }
    await sim.until(this.spec.busy ? is('busy', '0') : is('done', '1'));
    if (this.spec.error && sim.get('error') !== '0') return { kind: 'failed' };
    return { kind: 'done', time: call.name === 'get' ? this.takeTime(sim, hours24()) : undefined };
  }

  private putTime(sim: CoSimulation, time: TimeToSet, hours24: boolean): void {
    const { format } = this.spec;
    const digits = digitsOf(time, hours24 || format !== 'registers');
    for (const [i, field] of TIME_FIELDS.entries()) {
      const value = format === 'binary' ? time[field] : digits[2 * i] | ((digits[2 * i + 1] ?? 0) << 4);
      if (sim.has(`timeIn.${field}`)) sim.set(`timeIn.${field}`, value);
    }
  }

  private takeTime(sim: CoSimulation, hours24: boolean): string {
    const { format } = this.spec;
    const fields = TIME_FIELDS.slice(0, -1).map((field) => sim.get(`timeOut.${field}`).padStart(8, '0'));
    const digits = fields.flatMap((bits) => [bits.slice(4), bits.slice(0, 4)].map(fromBitText));
    if (format === 'registers') {
      const seconds = secondsOfDigits(digits, hours24);
      return seconds === undefined ? formatClockTime(digits.slice(0, W), hours24) : timeText(timeAt(seconds));
    }
    const texts = fields.map((bits, i) => {
      if (unknownBits(fromBitText(bits))) return '??';
      const binary = String(parseInt(bits, 2)).padStart(2, '0');
      return format === 'binary' ? binary : toNibbleText(digits[2 * i + 1]) + toNibbleText(digits[2 * i]);
    });
    return `${texts.slice(3).reverse().join('-')} ${texts.slice(0, 3).reverse().join(':')}`;
  }
}
