import type { Logic } from '../kernel/logic';

/** The bus side of a chip. */
export interface FrontEnd {
  /** What it drives on the data pins. */
  readonly output: Logic;
  /** The data of the present or the last read, also while the pins do not show it. */
  readonly dueData: Logic;
  /** Takes the host's pins whenever one of them changes. */
  sense(pins: Logic): void;
}
