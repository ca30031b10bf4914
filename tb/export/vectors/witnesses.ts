import { allX, type Logic, unknownBits, Z } from '../../../model/kernel/logic';
import { Instant } from '../../../model/kernel/time';
import type { Part } from '../../../model/parts/part';
import { CD, H10, H20 } from '../../../model/parts/registers';
import type { DeviceTraits } from '../../bench/device';
import { FindingLog } from '../../check/finding-log';
import { Scoreboard } from '../../check/scoreboard/scoreboard';
import type { RegisterChip } from '../../../model/register-chip';

/** Follows a vector, and says which bits of each stated value it cannot vouch for. */
export interface Witness {
  advance(ns: number): void;
  select(high: boolean): void;
  write(address: number, value: number): void;
  doubtRead(address: number, expected: Logic): number;
  doubtStdp(low: boolean): boolean;
}

/** One chip: it doubts what it does not show itself. */
export function chipWitness(chip: RegisterChip, part: Part): Witness {
  const listens = (): boolean => chip.selected || part.bus === 'serial';
  return {
    advance: (ns) => chip.advance(ns),
    select: (high) => chip.select(high),
    write: (address, value) => void (listens() && chip.core.write(address, value)),
    doubtRead(address, expected) {
      const value = listens() ? chip.read(address) : allX(0xf);
      return ((value ^ expected) | unknownBits(value)) & 0xf;
    },
    doubtStdp: (low) => chip.core.stdp !== (low ? 0 : Z),
  };
}

/**
 * All chips at once, for S1 to W: a scoreboard that is told no value, and so keeps every legal state. Single chips
 * would miss a carry that can fall into a window of some microseconds.
 */
export function scoreboardWitness(part: Part, { latencyNs, omits }: DeviceTraits): Witness {
  const now = new Instant();
  const scoreboard = new Scoreboard({ part, now, latencyNs, omits, log: new FindingLog(now, {}, () => undefined) });
  let selected = true;
  return {
    advance: (ns) => void now.addNs(ns),
    select: (high) => scoreboard.select((selected = high)),
    write: (address, value) => void (selected && scoreboard.write(address, value)),
    doubtRead(address, expected) {
      scoreboard.skipRead(address, 4);
      if (address >= CD || unknownBits(expected) === 0xf) return 0;
      let doubted = 0;
      for (let value = 0; value <= 0xf; value++) if (scoreboard.mayHold(address, value)) doubted |= value ^ expected;
      // The scoreboard lets any part drop h20 in 12-hour mode, where no carry can change it.
      return doubted & (address === H10 && scoreboard.known.rules.hours24 === false ? 0xf & ~H20 : 0xf);
    },
    doubtStdp: () => false,
  };
}
