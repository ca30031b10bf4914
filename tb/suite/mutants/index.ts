import type { Part } from '../../../model/parts/part';
import type { Device } from '../../bench/device';
import { modelDevice } from '../../bench/model-device';
import { isError } from '../../bench/outcome';
import { findRequirement } from '../requirements';
import { appliesTo, warningOn } from '../requirements/requirement';
import { runScenario } from '../run-scenario';
import { selectScenarios } from '../run-suite';
import { BUS_MUTANTS } from './bus';
import { CONTROL_MUTANTS } from './control';
import type { Mutant } from './mutant';
import { OUTPUT_MUTANTS } from './output';
import { TIME_MUTANTS } from './time';

export const MUTANTS: readonly Mutant[] = [...BUS_MUTANTS, ...TIME_MUTANTS, ...CONTROL_MUTANTS, ...OUTPUT_MUTANTS];

export interface MutantResult {
  readonly name: string;
  readonly breaks: string;
  readonly status: 'caught' | 'survived';
  /** The first scenario that failed, and the requirement or rule of its first finding. */
  readonly caughtBy?: string;
  readonly finding?: string;
}

export const mutantsOf = (part: Part): Mutant[] =>
  MUTANTS.filter(({ breaks, when }) => appliesTo(findRequirement(breaks), part) && (when?.(part) ?? true));

export function mutantDevice(part: Part, { name, alter, freedoms }: Mutant): Device {
  const device = modelDevice(part, { name: `a chip in which ${name}`, alter, freedoms: freedoms?.(part) });
  // The host is not told of the fault.
  return { ...device, traits: modelDevice(part).traits };
}

/**
 * Runs the suite until a scenario fails, beginning with those that cover the broken requirement. Where that
 * requirement only warns, its warning is the catch.
 */
export async function hunt(part: Part, it: Mutant, level: 'quick' | 'full' = 'full'): Promise<MutantResult> {
  const { name, breaks } = it;
  const device = mutantDevice(part, it);
  const warns = warningOn(findRequirement(breaks), part) !== undefined;
  const distance = ({ covers }: { covers: readonly string[] }): number => Number(!covers.includes(breaks));
  for (const scenario of selectScenarios(part, { level }).toSorted((a, b) => distance(a) - distance(b))) {
    const { findings, incidental } = await runScenario(scenario, { part, device });
    const errors = [...findings, ...incidental].filter(
      (finding) => isError(finding) || (warns && finding.requirement === breaks),
    );
    const finding = errors.find(({ requirement }) => requirement === breaks) ?? errors[0];
    if (finding)
      return { name, breaks, status: 'caught', caughtBy: scenario.name, finding: finding.requirement ?? finding.rule };
  }
  return { name, breaks, status: 'survived' };
}
