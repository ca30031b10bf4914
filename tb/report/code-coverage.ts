import { count } from '../support/phrases';
import type { CodeCoverage } from '../verdict/source-coverage';

/** `lines: 80 of 82 ran; conditions: 51 of 54 seen every way; 1,204 combinations` */
export function codeCoverageTotals({ files, combinations }: CodeCoverage): string {
  const ran = files.flatMap((file) => file.ran).length;
  const lines = ran + files.flatMap((file) => file.neverRan).length;
  const conditions = files.flatMap((file) => file.conditions);
  const whole = conditions.filter(({ seen }) => seen.every(Boolean)).length;
  return `lines: ${ran} of ${lines} ran; conditions: ${whole} of ${conditions.length} seen every way; ${count(combinations, 'combination')}`;
}

/** As `file:line`. */
export const linesNeverRun = ({ files }: CodeCoverage): string[] =>
  files.flatMap(({ file, neverRan }) => neverRan.map((line) => `${file}:${line}`));

/** The conditions that have an outcome which was never seen, as `file:line`. */
export const conditionsNotWhole = ({ files }: CodeCoverage): string[] => [
  ...new Set(
    files.flatMap(({ file, conditions }) =>
      conditions.filter(({ seen }) => !seen.every(Boolean)).map(({ line }) => `${file}:${line}`),
    ),
  ),
];
