import { isError } from '../bench/outcome';
import type { Finding } from '../verdict/report';
import { ALWAYS, REQUIREMENTS } from './requirements';
import type { ScenarioOutcome } from './run-scenario';

const STDP = ['STDP', 'IRQ', 'MASK'];

/** For each of the scoreboard's rules, the groups of requirements whose failure would explain it. */
const EXPLAINED_BY: Readonly<Record<string, readonly string[]>> = {
  'read-value': [
    'REG',
    'CNT',
    'HOUR',
    'MODE',
    'CAL',
    'HOLD',
    'ADJ',
    'STOP',
    'RESET',
    'OSC',
    'RAM',
    'FLAG',
    'SER',
    'BUS',
    'CS',
  ],
  'control-value': ['REG', 'MODE', 'CS', 'TEST', 'BUS'],
  'busy-flag': ['BUSY'],
  'adjust-flag': ['ADJ'],
  'irq-flag': [...STDP, 'RESET', 'STOP', 'ADJ'],
  'stdp-masked': ['MASK'],
  'stdp-event': [...STDP, 'RESET', 'STOP', 'OSC', 'ADJ'],
  'stdp-release': [...STDP, 'STOP', 'ADJ'],
  // A scenario goes on past a BUSY or an ADJ that is stuck.
  'access-while-busy': ['BUSY'],
};

const errorsFirst = (a: Finding, b: Finding): number => Number(isError(b)) - Number(isError(a));
const groupOf = (id: string): string => id.split('-')[0];

function explains(own: Finding, rule: string): boolean {
  const sameRequirement = REQUIREMENTS.some(({ id, rules }) => id === own.requirement && rules?.includes(rule));
  return (
    sameRequirement || (own.requirement !== undefined && (EXPLAINED_BY[rule] ?? []).includes(groupOf(own.requirement)))
  );
}

/**
 * The checkers watch every scenario, so one fault, such as a stuck STD.P, shows in all of them. It is
 * reported once: by the scenario that is about it if that failed, or else in the one that comes closest.
 * `isWaived` findings explain nothing for certain, so what they would explain stays visible as a warning.
 */
export function placeIncidentalFindings(
  outcomes: readonly ScenarioOutcome[],
  isWaived: (finding: Finding) => boolean,
): void {
  const own = outcomes.flatMap(({ findings }) => findings.filter(isError));
  const rules = new Set(outcomes.flatMap(({ incidental }) => incidental.map(({ rule }) => rule)));
  for (const rule of rules) {
    const explanations = own.filter((finding) => explains(finding, rule));
    if (explanations.some((finding) => !isWaived(finding))) continue;
    const sightings = outcomes.filter(({ incidental }) => incidental.some((finding) => finding.rule === rule));
    const unexplained = sightings.filter(({ findings }) => !findings.some((finding) => explanations.includes(finding)));
    if (unexplained.length === 0) continue;
    const errors = unexplained.filter(({ incidental }) =>
      incidental.some((other) => other.rule === rule && isError(other)),
    );
    const places = errors.length > 0 ? errors : unexplained;
    const closest = places.find(({ result }) => EXPLAINED_BY[rule]?.includes(groupOf(result.covers[0]))) ?? places[0];
    const finding = closest.incidental.filter((other) => other.rule === rule).sort(errorsFirst)[0];
    finding.requirement = REQUIREMENTS.find((requirement) => requirement.rules?.includes(rule))?.id ?? ALWAYS;
    if (unexplained.length > 1) finding.context = `also seen in ${unexplained.length - 1} other scenarios`;
    if (explanations.length > 0) finding.severity = 'warning';
    closest.findings.push(finding);
    if (isError(finding) && closest.result.status === 'pass') closest.result.status = 'fail';
  }
}
