import { distance } from 'fastest-levenshtein';

const plain = (word: string): string => word.slice(0, 100).toLowerCase();

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The end of an error message that names the valid word nearest to a wrong one, however far that is. */
export function nameNearest(wrong: string, valid: readonly string[]): string {
  const typed = plain(wrong);
  // People get the start of a word right more often than the rest.
  const [nearest] = valid
    .map((word) => ({ word, cost: distance(typed, word.toLowerCase()), start: sharedStart(typed, plain(word)) }))
    .sort((a, b) => a.cost - b.cost || b.start - a.start);
  return nearest === undefined ? '' : `; did you mean "${nearest.word}"?`;
}

function resembles(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return 2 * distance(a, b) <= long.length || (short.length >= 3 && long.includes(short));
}

/** Like `nameNearest`, but empty unless some valid word resembles the wrong one. */
export function didYouMean(wrong: string, valid: readonly string[]): string {
  return nameNearest(
    wrong,
    valid.filter((word) => resembles(plain(wrong), word.toLowerCase())),
  );
}
