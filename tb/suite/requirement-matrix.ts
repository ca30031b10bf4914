import type { Part } from '../../model/parts/part';
import { inapplicableRules, omissionReason } from '../bench/applicability';
import type { DeviceTraits } from '../bench/device';
import { isError } from '../bench/outcome';
import type { Report, RequirementResult } from '../verdict/report';
import { featureOf } from './causes/subjects';
import { requirementsOf } from './requirements';
import { omittedFeature, type Requirement, warningOn } from './requirements/requirement';
import { runsOn, skipReason } from './scenario';
import { SCENARIOS } from './scenarios';

type Status = Pick<RequirementResult, 'status' | 'reason'>;

/** Why no scenario of the whole suite can test it on this device. */
function whyNotApplicable(requirement: Requirement, part: Part, traits: DeviceTraits): string | undefined {
  const { id, rules } = requirement;
  const omitted = omittedFeature(requirement, traits.omits);
  if (omitted) return omissionReason(omitted);
  const reasons = SCENARIOS.filter((it) => it.covers.includes(id) && runsOn(it, part)).map((it) =>
    skipReason(it, traits),
  );
  if (reasons.length > 0 && reasons.every(Boolean)) return reasons[0];
  const ruleReasons = rules?.map((rule) => inapplicableRules(part, traits).get(rule));
  return ruleReasons?.every(Boolean) ? ruleReasons[0] : undefined;
}

function statusOf(requirement: Requirement, part: Part, traits: DeviceTraits, { findings, scenarios }: Report): Status {
  const own = findings.filter((finding) => finding.requirement === requirement.id);
  if (own.some(isError)) return { status: 'failed' };
  const waived = own.find((finding) => finding.waived);
  if (waived) return { status: 'waived', reason: waived.waived };
  const warning = warningOn(requirement, part);
  if (warning && own.length > 0) return { status: 'waived', reason: `only a warning: ${warning}` };
  const reason = whyNotApplicable(requirement, part, traits);
  if (reason) return { status: 'not applicable', reason };
  const lost = scenarios.find(({ covers, status }) => covers.includes(requirement.id) && status === 'error');
  if (lost) return { status: 'not tested', reason: `${lost.name} could not be finished` };
  return scenarios.some(({ checks }) => checks[requirement.id] > 0)
    ? { status: 'passed' }
    : { status: 'not tested', reason: 'no check for it ran' };
}

export function requirementMatrix(part: Part, traits: DeviceTraits, report: Report): RequirementResult[] {
  return requirementsOf(part).map((requirement) => ({
    id: requirement.id,
    text: requirement.text,
    source: `${part.datasheet}: ${requirement.sources[part.datasheet]}${requirement.inferred ? ' (inferred)' : ''}`,
    feature: featureOf(requirement.id),
    ...statusOf(requirement, part, traits, report),
  }));
}
