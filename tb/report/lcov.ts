import type { CodeCoverage } from '../verdict/source-coverage';

/** A tracefile for `genhtml` and coverage services. Counts are 0 or 1, since skipped time is not counted. */
export function lcovReport({ files }: CodeCoverage): string {
  const records = files.map(({ file, ran, neverRan, conditions }) => {
    const outcomes = conditions.flatMap(({ line, seen }, block) =>
      seen.map((way, branch) => ({ text: `${line},${block},${branch}`, way })),
    );
    // lcov refuses a branch on a line that it has no count for.
    const lines = new Map(
      conditions.map(({ line }) => [
        line,
        conditions.some((other) => other.line === line && other.seen.includes(true)),
      ]),
    );
    for (const line of neverRan) lines.set(line, false);
    for (const line of ran) lines.set(line, true);
    return [
      'TN:rtc_tb',
      `SF:${file.replace(/[\r\n]/g, ' ')}`,
      ...outcomes.map(({ text, way }) => `BRDA:${text},${Number(way)}`),
      `BRF:${outcomes.length}`,
      `BRH:${outcomes.filter(({ way }) => way).length}`,
      ...[...lines].sort(([a], [b]) => a - b).map(([line, hit]) => `DA:${line},${Number(hit)}`),
      `LF:${lines.size}`,
      `LH:${[...lines.values()].filter(Boolean).length}`,
      'end_of_record\n',
    ].join('\n');
  });
  return records.join('');
}
