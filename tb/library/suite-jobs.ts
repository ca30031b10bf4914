import type { Part } from '../../model/parts/part';
import { type Job, jobOf, selectScenarios } from '../suite/run-suite';
import type { SuiteOptions } from './options';

/** By the name of the scenario. */
export function suiteJobs(part: Part, options: SuiteOptions): Map<string, Job> {
  return new Map(selectScenarios(part, options).map((it) => [it.name, jobOf(it)]));
}
