import { groupBy } from '../../support/group-by';
import { omissionReason } from '../../bench/applicability';
import type { Feature } from '../../verdict/features';
import type { Report, RequirementResult } from '../../verdict/report';
import type { Element } from '../markup';
import { badge, tag } from './elements';

/** Where a feature's requirements differ, the earliest of these speaks for it, unless most of it is omitted. */
const STATES = ['failed', 'blocked', 'waived', 'passed', 'omitted', 'not tested', 'not applicable'] as const;
type State = (typeof STATES)[number];

function stateOf({ status, blockedBy, reason }: RequirementResult, omits: readonly string[]): State {
  if (blockedBy !== undefined) return 'blocked';
  return status === 'not applicable' && omits.some((feature) => reason === omissionReason(feature as Feature))
    ? 'omitted'
    : status;
}

export const failureId = (index: number): string => `failure-${index + 1}`;

function tile(report: Report, feature: string, requirements: readonly RequirementResult[]): Element {
  const states = requirements.map((it) => stateOf(it, report.omits));
  const counts = STATES.map((state) => [state, states.filter((it) => it === state).length] as const).filter(
    ([, n]) => n > 0,
  );
  const [[first, most]] = counts;
  const omitted = states.filter((it) => it === 'omitted').length;
  const state = first === 'passed' && omitted > most ? 'omitted' : first;
  const links = (report.causes ?? []).flatMap(({ title, scenarios }, index) => {
    const failed = report.findings.filter(
      ({ scenario = '', severity }) => severity === 'error' && scenarios.includes(scenario),
    );
    const touches = requirements.some(
      ({ id, blockedBy }) => blockedBy === title || failed.some(({ requirement }) => requirement === id),
    );
    return touches ? [tag('a', { href: `#${failureId(index)}`, title }, String(index + 1))] : [];
  });
  return tag(
    'div',
    { class: 'tile' },
    tag('div', { class: 'name' }, tag('b', {}, feature), badge(state)),
    tag('div', { class: 'quiet' }, counts.map(([name, n]) => `${n} ${name}`).join(', ')),
    links.length > 0 && tag('div', { class: 'faults' }, links.length > 1 ? 'faults' : 'fault', ...links),
  );
}

/** Each feature of the chip as passed, failed, blocked or omitted, with the count of its requirements in each state. */
export function featureGrid(report: Report): Element[] {
  const named = report.requirements.filter(({ feature }) => feature !== undefined);
  const tiles = [...groupBy(named, ({ feature = '' }) => feature)].map(([feature, all]) => tile(report, feature, all));
  return tiles.length > 0 ? [tag('div', { class: 'tiles' }, ...tiles)] : [];
}
