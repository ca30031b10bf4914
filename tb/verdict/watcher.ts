import type { Logic } from '../../model/kernel/logic';
import type { Condition } from '../../model/parts/pins';
import type { Finding } from './report';

/** What the pins have shown of the chip so far. */
export interface ChipView {
  /** A register's contents, with X for each bit that is not certain. */
  register(address: number): Logic;
}

/** Follows a run without judging it: a waveform, a log. Calls come in time order, at the run's present time. */
export interface Watcher {
  /** Once per time step in which a pin changed, with the settled values. */
  pins?(pins: Logic): void;
  condition?(name: Condition, value: number): void;
  /** CS1 or CE changed. */
  select?(high: boolean): void;
  /** A finished access, after it was judged. */
  transaction?(kind: 'read' | 'write', address: number, value: Logic, chip: ChipView): void;
  /** Only the first of a finding's repeats. Its time may lie a little in the past. */
  finding?(finding: Finding): void;
}
