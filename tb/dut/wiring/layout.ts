import { sequence } from '../design';
import { type Bit, net } from './bit';

/** Adjacent bits of the socket's `inputs` or `outputs`. */
export interface Field {
  readonly offset: number;
  readonly width: number;
}

/** What every socket's `inputs` begin with. */
export const INPUTS = {
  /** The levels of the host's pins, placed as in PINS. */
  host: { offset: 0, width: 13 },
  /** Which of the data pins the host drives. */
  hostDrives: { offset: 13, width: 4 },
  /** High while the chip itself would drive its data pins. It stands in for a missing output enable. */
  reading: { offset: 17, width: 1 },
  /** High around bus activity, when a clone that counts ticks gets every clock. */
  fast: { offset: 18, width: 1 },
  /** Low stops the 32.768 kHz input. */
  crystal: { offset: 19, width: 1 },
  powerGood: { offset: 20, width: 1 },
  backupGood: { offset: 21, width: 1 },
} as const satisfies Record<string, Field>;

/** What every socket's `outputs` begin with: four data pins and then STD.P, twice. */
export const OUTPUTS = {
  levels: { offset: 0, width: 5 },
  driven: { offset: 5, width: 5 },
} as const satisfies Record<string, Field>;

export const STDP_POSITION = 4;

export const widthOf = (fields: Readonly<Record<string, Field>>): number =>
  Object.values(fields).reduce((sum, field) => sum + field.width, 0);

/** Least significant first. */
export const inputBits = ({ offset, width }: Field): Bit[] => sequence(width).map((i) => net('inputs', offset + i));

/** A field of a vector that is written most significant bit first. */
export const fieldText = (vector: string, { offset, width }: Field): string =>
  vector.slice(vector.length - offset - width, vector.length - offset);
