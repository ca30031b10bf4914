import type { Part } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import type { Feature } from '../../verdict/features';
import type { History } from './history';
import type { Miss } from './miss';

/** A failed check, and all that is known of how it came about. */
export interface Evidence {
  readonly part: Part;
  readonly scenario: string;
  readonly requirement: string;
  readonly miss: Miss;
  /** How many of the requirement's checks in this scenario failed, from 0 to 1. */
  readonly share: number;
  /** By register. */
  readonly wrong: ReadonlyMap<number, number>;
  readonly history: History;
}

/** What the evidence says. Where it leaves the subject or the title out, they are those of the requirement. */
export interface Reading {
  readonly subject?: string;
  readonly title?: string;
  readonly hint?: string;
  readonly spoils?: readonly (string | false)[];
  readonly reliesOn?: readonly (string | false)[];
  readonly lacks?: readonly Feature[];
}

/** What a device spoils whose registers mostly do not read back. Every symptom relies on it. */
export const EVERYTHING = 'everything';

/** In the order of their registers, two to each. */
export const FIELDS = ['seconds', 'minutes', 'hours', 'days', 'months', 'years', 'weekday'] as const;
export type Field = (typeof FIELDS)[number];

/** The fields of these registers, the lowest first. */
export function fieldsOf(addresses: Iterable<number>): Field[] {
  const digits = [...addresses].filter((address) => address < R.DIGIT_COUNT);
  return FIELDS.filter((_, i) => digits.some((address) => address >> 1 === i));
}
