import { formatDuration, fromNs } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { omissionReason } from '../bench/applicability';
import type { ArtifactOptions } from '../bench/artifacts';
import { assembleReport } from '../bench/assemble';
import { modelDevice } from '../bench/model-device';
import { Waivers } from '../bench/waivers';
import type { RuleSwitches } from '../check/finding-log';
import { count } from '../support/phrases';
import { markIncomplete } from '../verdict/incomplete';
import type { Report, RuleResult, ScenarioResult } from '../verdict/report';
import type { Cpu, Driver } from './driver';
import { legalChips } from './legal-chips';
import { outcomesOf, resultOf, type SaveWitness, type Swept } from './outcomes';
import { type HostScenario, planScenarios } from './plan';
import { CALL_RULES, isProtocolRule } from './rules';
import { Sweeper } from './sweeper';
import { saveWitness } from './witness-files';

/** A modern microcontroller, which the bus alone holds back, and an 8-bit CPU that runs compiled code. */
const CPUS: readonly Cpu[] = [
  { name: 'a fast CPU', gapNs: 10 },
  { name: 'a slow CPU', gapNs: 25_000 },
];

export interface HostOptions extends RuleSwitches {
  readonly part: Part;
  readonly seed: number;
  /** Globs on a scenario's name, or on one of its three parts. */
  readonly only?: readonly string[];
  /** Replaces the fast and the slow CPU: for each, the time between two accesses. */
  readonly gapsNs?: readonly number[];
  readonly artifacts?: ArtifactOptions;
  readonly onResult?: (result: ScenarioResult) => void;
  /** Ends the sweep early. The report then has what was found until then. */
  readonly stop?: AbortSignal;
}

/** Throws an InputError for a glob that matches nothing. */
export function hostScenarios({ part, seed, only, gapsNs }: HostOptions, cpu?: Cpu): HostScenario[] {
  const given = gapsNs?.map((gapNs) => ({ name: `${formatDuration(fromNs(gapNs))} between accesses`, gapNs }));
  return planScenarios(legalChips(part, seed), cpu ? [cpu] : (given ?? CPUS), only);
}

function replayOf(
  name: string,
  driver: Driver,
  { part, seed, gapsNs = [], strict, off = [] }: HostOptions,
): string[] | undefined {
  const flags = [
    ...['--part', part.name, '--only', name],
    ...(seed === 1 ? [] : ['--seed', String(seed)]),
    ...gapsNs.flatMap((ns) => ['--gap', formatDuration(fromNs(ns))]),
    ...(strict ? ['--strict'] : []),
    ...off.flatMap((rule) => ['--off', rule]),
  ];
  return driver.replayArguments && ['rtc-tb', 'host', ...flags, ...driver.replayArguments];
}

/** The checkers' results, as they stand once harm has been told from habit, and those of the calls. */
function rulesOf({ rules, findings, scenarios }: Report, movedPins: boolean, off: readonly string[]): RuleResult[] {
  const ran = scenarios.some(({ status }) => status !== 'skipped');
  const ofCalls = Object.keys(CALL_RULES).map((rule): RuleResult => {
    return { rule, side: 'host', status: off.includes(rule) ? 'off' : ran ? 'passed' : 'not checked' };
  });
  // Where the bench makes the cycles, their timing says nothing of the driver.
  const ofDriver = rules.filter(
    ({ rule, limitNs, status }) =>
      isProtocolRule(rule) || (movedPins && (limitNs !== undefined || status !== 'not checked')),
  );
  return [...ofDriver, ...ofCalls].map((result) => {
    const finding = findings.find(({ rule }) => rule === result.rule);
    if (!finding) return result.status === 'failed' ? { ...result, status: 'passed' } : result;
    const early = finding.rule === 'tRD' && {
      marginNs: Math.min(result.marginNs ?? 0, finding.measuredNs! - finding.limitNs!),
    };
    return { ...result, status: 'failed', reason: undefined, ...early };
  });
}

async function sweepAll(sweeper: Sweeper, driver: Driver, options: HostOptions): Promise<Swept[]> {
  const swept: Swept[] = [];
  for (const scenario of hostScenarios(options, driver.cpu)) {
    const started = performance.now();
    const omitted = !scenario.hours24 && driver.traits?.omits.has('12-hour');
    const running = sweeper.run(omitted ? { ...scenario, setUps: [] } : scenario);
    // The signal kills the driver too, which says nothing of it.
    const sweep = await running.catch((error: unknown) => (options.stop?.aborted ? undefined : Promise.reject(error)));
    if (!sweep) break;
    if (omitted) sweep.skipped = omissionReason('12-hour');
    const result = resultOf(scenario, sweep, Math.round(performance.now() - started) / 1000);
    swept.push({ scenario, sweep, result });
    options.onResult?.(result);
  }
  return swept;
}

/** Sweeps a driver, and closes it. A faulty one gives a report whose verdict is `fail`; a lost one rejects. */
export async function runHost(driver: Driver, options: HostOptions): Promise<Report> {
  const { part, seed, only } = options;
  const off = [...(options.off ?? []), ...(driver.traits?.omits.has('weekday') ? ['wrong-weekday'] : [])];
  const waivers = new Waivers(driver.traits?.waivers ?? []);
  const sweeper = new Sweeper({ ...options, off, driver, waivers });
  const swept = await sweepAll(sweeper, driver, options).finally(() => driver.close());

  const model = modelDevice(part, { name: driver.name });
  const subject = { ...model, notes: driver.notes, traits: { ...model.traits, ...driver.traits } };
  const { artifacts } = options;
  const save: SaveWitness | undefined =
    artifacts &&
    (async (witness, name) => {
      const saved = await saveWitness(witness, name, { part, artifacts, driverName: driver.name });
      return { ...saved, artifacts: { ...saved.artifacts, replay: replayOf(witness.scenario.name, driver, options) } };
    });
  const { outcomes, causes } = await outcomesOf(swept, save);
  const report = assembleReport('host', part, subject, outcomes, waivers.results);
  if (sweeper.thinned)
    report.notes.push('A call makes so many accesses that the carry was aimed at only some of them.');
  for (const finding of report.findings)
    if (finding.waived) for (const waiver of waivers.matching(finding)) waiver.matched++;
  const whole = {
    ...report,
    ...(causes.length > 0 && { causes }),
    seed,
    only: only && [...only],
    rules: rulesOf(report, sweeper.runner.movedPins, off),
  };
  if (options.stop?.aborted)
    return markIncomplete(whole, `${options.stop.reason}, with ${count(swept.length, 'scenario')} finished`);
  const ofTime = swept.filter(({ scenario }) => scenario.call !== 'init');
  if (whole.verdict !== 'pass' || ofTime.length === 0 || ofTime.some(({ result }) => result.status !== 'skipped'))
    return whole;
  return { ...whole, verdict: 'error', notes: ['Neither get nor set could be judged.', ...whole.notes] };
}
