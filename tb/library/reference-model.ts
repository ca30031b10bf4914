import { defaultFreedoms } from '../../model/core/freedoms';
import { InputError } from '../../model/input-error';
import * as R from '../../model/parts/registers';
import { checkOptions, nibble } from './arguments';
import { parseFullTime } from './full-time';
import { RegisterChip } from '../../model/register-chip';
import type { RtcModel } from './rtc-model';
import { partOf } from './target';

/** What a read gives while CS1 is low, as on a bus with pull-ups. */
const FLOATING = 0xf;
const LONGEST_ADVANCE_NS = 1e20;

function start({ core }: RegisterChip, time: string): void {
  const { digits, hours24 } = parseFullTime(time);
  const mode = hours24 ? R.HOURS_24 : 0;
  core.write(R.CF, mode | R.RESET);
  core.write(R.CF, mode);
  core.write(R.CE, R.MASK);
  core.write(R.CD, core.behaviour.hasBusy ? 0 : R.CAL);
  core.finishRead(R.CD, R.IRQ);
  digits.forEach((digit, address) => core.write(address, digit));
}

/**
 * The reference model for an emulator. With a `time`, as in `99-12-31 23:59:59 W6`, it runs from there with STD.P
 * masked. Whatever the datasheet leaves undefined, such as the registers at power-on, comes from `seed`.
 */
export function createModel(options: { part: string; time?: string; seed?: number }): Required<RtcModel> {
  checkOptions('createModel', options);
  const part = partOf(options);
  const chip = new RegisterChip(part, { ...defaultFreedoms(part), contentsSeed: options.seed ?? 1 });
  if (options.time !== undefined) start(chip, options.time);
  let fractionNs = 0;

  /** An access to the RTC-4513 while CE is low is a frame of its own. */
  const whileSelected = <T>(access: () => T): T | undefined => {
    if (chip.selected) return access();
    if (part.bus === 'parallel') return undefined;
    chip.select(true);
    const result = access();
    chip.select(false);
    return result;
  };

  return {
    read(address) {
      nibble(address, 'read: the address');
      return (whileSelected(() => chip.read(address)) ?? FLOATING) & 0xf;
    },
    write(address, value) {
      nibble(address, 'write: the address');
      nibble(value, 'write: the value');
      whileSelected(() => chip.core.write(address, value));
    },
    advance(ns) {
      if (!(typeof ns === 'number' && ns >= 0 && ns <= LONGEST_ADVANCE_NS))
        throw new InputError(`advance: the time must be a number of nanoseconds from 0 to 1e20, not ${String(ns)}`);
      // An emulated CPU's clock period is rarely a whole number of nanoseconds.
      fractionNs += ns % 1;
      chip.advance(Math.floor(ns) + Math.floor(fractionNs));
      fractionNs %= 1;
    },
    select: (high) => chip.select(Boolean(high)),
    stdpLow: () => chip.core.stdp === 0,
  };
}
