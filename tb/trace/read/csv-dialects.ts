import type { Row } from './csv-rows';

/** What one maker's table has besides times and signals. Columns are given by their numbers. */
export interface CsvDialect {
  /** What the file calls each column's radix, where it does. */
  readonly radixes: readonly (string | undefined)[];
  /** The columns that are no signals. */
  readonly skipped: ReadonlySet<number>;
  /** The column that starts again at 0 with each trigger, and the one that is 1 where no sample was stored. */
  readonly windowColumn?: number;
  readonly gapColumn?: number;
}

export const isRadixRow = ({ cells }: Row): boolean => cells.some((cell) => /^radix ?-/i.test(cell));

/** Vivado's ILA puts its own columns first. Newer releases give each column's radix in a second row. */
function vivado(headings: readonly string[], preamble: readonly Row[]): CsvDialect {
  const own = [/^sample in window$/i, /^trigger$/i, /^GAP$/].map((name) => {
    const column = headings.findIndex((heading) => name.test(heading));
    return column < 0 ? undefined : column;
  });
  return {
    radixes: preamble.findLast(isRadixRow)?.cells.map((cell) => cell.replace(/^radix\W*/i, '')) ?? [],
    skipped: new Set(own.filter((column) => column !== undefined)),
    windowColumn: own[0],
    gapColumn: own[2],
  };
}

/** Signal Tap lists each bus above the table as `d[3..0] =, d[3], ..., hex`. Its bits have columns too. */
function signalTap(headings: readonly string[], preamble: readonly Row[]): CsvDialect {
  const radixes: string[] = [];
  const skipped = new Set<number>();
  for (const { cells } of preamble.filter(({ cells }) => cells[0].endsWith('='))) {
    const name = cells[0].slice(0, -1).trim();
    const column = headings.indexOf(name);
    if (column < 0) continue;
    radixes[column] = cells[cells.length - 1];
    if (cells.slice(1, -1).every((bit) => headings.includes(bit))) skipped.add(column);
  }
  return { radixes, skipped };
}

export const isSignalTap = (timeHeading = ''): boolean => /^time unit\b/i.test(timeHeading);

export function dialectOf(headings: readonly string[], preamble: readonly Row[]): CsvDialect {
  if (isSignalTap(headings[0])) return signalTap(headings, preamble);
  if (headings.some((heading) => /^sample in buffer$/i.test(heading)) || preamble.some(isRadixRow))
    return vivado(headings, preamble);
  return { radixes: [], skipped: new Set() };
}
