import { InputError } from '../../model/input-error';
import type { Part } from '../../model/parts/part';
import { globMatcher } from '../bench/waivers';
import { didYouMean } from '../support/nearest';
import type { Report } from '../verdict/report';

export type Level = NonNullable<Report['level']>;

export interface Selection {
  readonly level?: Level;
  /** Globs on a scenario's name or on a requirement that it covers. */
  readonly only?: readonly string[];
}

/** Those that a glob selects by their name, by the folders in it, or by a requirement that they cover. */
export function selectFrom<T extends { readonly name: string }>(
  all: readonly T[],
  part: Part,
  { level = 'full', only = [] }: Selection,
  coveredBy: (item: T) => readonly string[],
): T[] {
  const matchers = only.map((glob) => {
    const matches = glob === '' ? () => false : globMatcher(glob);
    const folders = (name: string): string[] =>
      name.split('/').map((_, depth, words) => words.slice(0, depth + 1).join('/'));
    const selects = (item: T): boolean => [...folders(item.name), ...coveredBy(item)].some((name) => matches(name));
    if (all.some(selects)) return selects;
    const hint =
      level !== 'deep' && /^deep\b/i.test(glob)
        ? '; give --level deep'
        : didYouMean(
            glob,
            all.map(({ name }) => name),
          );
    throw new InputError(`--only "${glob}" matches no scenario of the ${part.name} at level ${level}${hint}`);
  });
  return all.filter((item) => matchers.length === 0 || matchers.some((selects) => selects(item)));
}
