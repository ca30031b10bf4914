import type { Part } from '../../model/parts/part';
import type { Device } from '../bench/device';
import type { Report } from '../verdict/report';
import { deepJobs, finishDeep } from './deep/jobs';
import { type Job, jobOf, selectScenarios } from './run-suite';
import { coveredOn } from './scenario';
import { type Level, selectFrom, type Selection } from './select';

const NOT_LOOKED_FOR = 'Races on single clocks, most dates of the century and waits of hours were not looked for';

/** The jobs of a level, by name, in the order in which they run. */
export function selectJobs(part: Part, selection: Selection, seed: number): Map<string, Job> {
  const scenarios = selectScenarios(part, { level: selection.level }).map((it) => ({
    name: it.name,
    covers: coveredOn(it, part),
    job: jobOf(it),
  }));
  const sweeps = selection.level === 'deep' ? deepJobs(part, seed).map((sweep) => ({ ...sweep, covers: [] })) : [];
  return new Map(
    selectFrom([...scenarios, ...sweeps], part, selection, ({ covers }) => covers).map(({ name, job }) => [name, job]),
  );
}

/** `deep` where RTC time is nearly free. */
export async function defaultLevel(device: Device): Promise<Level> {
  return (await device.logic?.idlesCheaply()) ? 'deep' : 'full';
}

/** Runs the suite, and adds to its report the level, and what that level has covered or left out. */
export async function atLevel(
  device: Device,
  level: Level,
  asked: boolean,
  run: () => Promise<Report>,
): Promise<Report> {
  const { logic } = device;
  if (level === 'deep') logic?.count();
  const report = { ...(await run()), level };
  if (level === 'deep' && logic)
    report.codeCoverage = { combinations: await finishDeep(device), files: logic.coverage() };
  const why = logic ? ", as this design's idle time cannot be skipped" : '';
  if (level !== 'deep' && !asked) report.notes = [...report.notes, `${NOT_LOOKED_FOR}${why}: --level deep does that.`];
  return report;
}
