import { nameOf, pathOf } from '../trace/read/signal-name';
import type { Signal } from '../trace/read/trace';
import { groupBy } from '../support/group-by';

/** Vivado writes `u_rtc/a`, and Quartus `rtc:u_rtc|a`. */
const SEPARATOR = /[./|:]/;

/** A signal's scope and its own name, where the file gives a path as one name. The slash of `/WR` is an overbar. */
export function splitPath({ scope, base }: Signal): { scope: string; leaf: string } {
  const [, inner, leaf] = /^(.*[^/|:])[/|:]+?(\/?[^/|:]+)$/.exec(base) ?? [];
  return inner === undefined ? { scope, leaf: base } : { scope: scope === '' ? inner : `${scope}.${inner}`, leaf };
}

/** Whether `tail` is the path's last parts. */
export const endsWithPath = (path: string, tail: string): boolean =>
  path.endsWith(tail) && SEPARATOR.test(path.at(-tail.length - 1) ?? '.');

/** Ever looser ways to compare names. The first that finds something decides. */
const FOLDS: readonly ((name: string) => string)[] = [
  (name) => name,
  (name) => name.toLowerCase(),
  (name) => name.toLowerCase().replace(/[\s_\\]/g, ''),
];

/**
 * The signals that a whole path, or its last parts, name: one list for each scope.
 * A list has several members where a vector was dumped in pieces.
 */
export function lookUp(signals: readonly Signal[], name: string, inScope: (signal: Signal) => boolean): Signal[][] {
  for (const fold of FOLDS) {
    const wanted = fold(name);
    const matches = (test: (path: string) => boolean): Signal[] =>
      signals.filter((signal) => test(fold(pathOf(signal))));
    let found = matches((path) => path === wanted);
    if (found.length === 0) found = matches((path) => endsWithPath(path, wanted));
    if (found.some(inScope)) found = found.filter(inScope);
    if (found.length > 0) return [...groupBy(found, pathOf).values()];
  }
  return [];
}

const LISTED_NAMES = 16;

export function listNames(signals: readonly Signal[]): string {
  const more = signals.length > LISTED_NAMES ? ` and ${signals.length - LISTED_NAMES} more` : '';
  return signals.slice(0, LISTED_NAMES).map(nameOf).join(', ') + more;
}
