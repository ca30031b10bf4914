import type { NamedBit } from './names';
import { type Assignment, type Block, type Branch, splitAt, type Statement, type Token } from './statements';

/** Of a number or a parameter, if it is plain to see. */
export type ValueOf = (tokens: readonly Token[]) => number | undefined;

/** Whether the left side names this bit, or may do so. */
export function assigns({ left }: Assignment, { name, index }: NamedBit, valueOf: ValueOf): boolean {
  const [base, word] = name.split(/[[\]]/);
  const targets = left[0].text === '{' ? splitAt(left.slice(1, -1), ',') : [left];
  return targets.some(([first, ...selects]) => {
    if (first?.text !== base) return false;
    const ranges = splitAt(selects, ']').filter((range) => range.length > 0);
    const wanted = word === undefined ? [index] : [Number(word), index];
    return ranges.every((range, i) => {
      const ends = splitAt(range.slice(1), ':').map(valueOf);
      if (wanted[i] === undefined || ends.includes(undefined)) return true;
      return wanted[i] >= Math.min(...(ends as number[])) && wanted[i] <= Math.max(...(ends as number[]));
    });
  });
}

/** The statements that have surely run when an arm of `branch` ends, the last one first. */
export function statementsBefore(branch: Branch | undefined, arm: Block | undefined): Assignment[] {
  const found: Statement[] = arm?.statements.toReversed() ?? [];
  for (let inner = branch; inner; inner = inner.parent.branch) {
    const { statements } = inner.parent;
    found.push(...statements.slice(0, statements.indexOf(inner)).reverse());
  }
  return found.filter((statement) => statement.kind === 'assignment');
}
