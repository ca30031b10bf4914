import { printable } from '../../tb/report/wording';
import { count } from '../../tb/support/phrases';
import type { Report, ScenarioResult } from '../../tb/verdict/report';
import { causeOf, type Failures, hasFailed } from './last-failures';

const MOST_NAMES = 3;

/** A line for each cause. */
function lines(
  label: string,
  results: readonly ScenarioResult[],
  titleOf: (name: string) => string | undefined,
): string[] {
  const names = results.map(({ name }) => name);
  return [...new Set(names.map(titleOf))].map((title) => {
    const own = names.filter((name) => titleOf(name) === title);
    const more = own.length > MOST_NAMES ? ` and ${count(own.length - MOST_NAMES, 'other')}` : '';
    const list = own.slice(0, MOST_NAMES).join(', ') + more;
    return printable(`${label}  ${title === undefined ? list : `${title} (${list})`}`);
  });
}

/** What was mended and what broke. A failure that was hidden behind another did not break. */
export function changesSince(before: Failures, report: Report): string[] {
  const mended = report.scenarios.filter(
    ({ name, status }) => status === 'pass' && before.has(name) && !before.get(name)!.blocked,
  );
  const failed = report.scenarios.filter(hasFailed);
  const now = (name: string): string | undefined => causeOf(report, name);
  const changes = [
    ...lines('MENDED', mended, (name) => before.get(name)!.cause),
    ...lines(
      'BROKE',
      failed.filter(({ name }) => !before.has(name)),
      now,
    ),
    ...lines(
      'UNCOVERED',
      failed.filter(({ name }) => before.get(name)?.blocked),
      now,
    ),
  ];
  return changes.length > 0 ? changes : ['Nothing was mended, and nothing broke.'];
}
