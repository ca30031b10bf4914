import { isError } from '../../bench/outcome';
import type { Waivers } from '../../bench/waivers';
import { groupBy } from '../../support/group-by';
import { isExplained } from '../../verdict/causes/group';
import type { Finding, Symptom } from '../../verdict/report';
import { ALWAYS, REQUIREMENTS } from '../requirements';
import type { ScenarioOutcome } from '../run-scenario';

export type Diagnose = (outcome: ScenarioOutcome, finding: Finding) => Symptom;

/**
 * The checkers watch every scenario, so one fault, such as a stuck STD.P, shows in all of them. Unless a failed check
 * explains it, its first sighting becomes a finding. A waived failure explains nothing for certain, so what it would
 * explain stays visible as a warning.
 */
export function reportSightings(outcomes: readonly ScenarioOutcome[], waivers: Waivers, diagnose: Diagnose): void {
  const errors = outcomes.flatMap((outcome) =>
    outcome.findings.filter(isError).map((finding) => ({
      outcome,
      symptom: diagnose(outcome, finding),
      isWaived: waivers.matching(finding).length > 0,
    })),
  );
  const sightings = outcomes
    .filter((outcome) => !errors.some((error) => error.outcome === outcome && !error.isWaived))
    .flatMap((outcome) => outcome.incidental.map((finding) => ({ outcome, finding })));
  for (const [rule, all] of groupBy(sightings, ({ finding }) => finding.rule)) {
    const requirement = REQUIREMENTS.find(({ rules }) => rules?.includes(rule))?.id ?? ALWAYS;
    const symptom = diagnose(all[0].outcome, { ...all[0].finding, requirement });
    const explanations = errors.filter((error) => isExplained(symptom, [error.symptom]));
    if (explanations.some(({ isWaived }) => !isWaived)) continue;
    const open = all.filter(({ outcome }) => !explanations.some((error) => error.outcome === outcome));
    if (open.length === 0) continue;
    const { outcome, finding } = open.find((it) => isError(it.finding)) ?? open[0];
    const others = new Set(open.map((it) => it.outcome)).size - 1;
    finding.requirement = requirement;
    if (others > 0) finding.context = `also seen in ${others} other scenarios`;
    if (explanations.length > 0) finding.severity = 'warning';
    outcome.findings.push(finding);
    if (isError(finding) && outcome.result.status === 'pass') outcome.result.status = 'fail';
  }
}
