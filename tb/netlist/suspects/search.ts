import type { Step } from '../../vector/step';
import type { DesignModel } from './design-model';
import type { Forecast } from './edit';
import { EditedNetlist } from './edited-netlist';
import { EvidenceCollector, type Moment } from './evidence';
import { type Evidence, type FailingEvidence, Forecaster } from './forecast';
import { costOf, nearestFirst } from './near-runs';
import type { Frame } from './recorder';
import { Roots } from './roots';
import { MARK_COUNT, RIGHT } from './sensitivity';
import type { Site } from './sites';
import type { Root } from './slice';
import { type KnownFailure, type KnownRun, Trials } from './trials';

/** Work is in plain clock edges, a pass is one moment of a slice, and a cost is in register accesses. */
const BUDGET = {
  failingRuns: 4,
  firstRunWork: 6_000_000,
  otherRunWork: 800_000,
  otherRunCost: 1500,
  failingPasses: 1500,
  passingRuns: 24,
  passingPasses: 4000,
  passingWork: 1_500_000,
  edits: 90,
  editsOfALine: 8,
  trialWork: 1_600_000,
} as const;
/** Steps after the one that failed are kept up to this cost, since they may fail or pass for the same reason. */
const TAIL_COST = 150;
/** What an edit is worth that was not tried, or mended nothing, against one that mends all. */
const UNPROVEN = { untried: 0.3, failed: 0.15 } as const;

/** An edit is not tried if its promise is below this share of the best score so far. */
const HOPELESS = 0.62;

export interface Run {
  readonly steps: readonly Step[];
}

export interface FailedRun extends Run {
  readonly finding: { readonly timeNs: string };
}

export interface Failure extends KnownFailure {
  readonly frames: readonly Frame[];
  readonly wrong: readonly Root[];
  readonly right: readonly Root[];
}

export interface Candidate extends Forecast {
  readonly score: number;
  readonly mendsFirst: boolean;
}

/** Nothing if the replay does not fail. */
async function recordFailure(model: DesignModel, run: FailedRun, mostWork: number): Promise<Failure | undefined> {
  const reportedNs = Number(run.finding.timeNs);
  let count = run.steps.length;
  const recording = await model.recorder.record(run.steps, mostWork, (errors, ns, played) => {
    if (ns < reportedNs || errors.size === 0) return false;
    if (count === run.steps.length) {
      count = played;
      while (count < run.steps.length && costOf(run.steps.slice(played, count + 1)) <= TAIL_COST) count++;
    }
    return played >= count && count < run.steps.length;
  });
  const errors = [...recording.errors.keys()].sort((a, b) => a - b);
  const [targetNs] = errors.toSorted((a, b) => Math.abs(a - reportedNs) - Math.abs(b - reportedNs));
  if (targetNs === undefined) return undefined;
  const steps = run.steps.slice(0, recording.ends.length);
  const roots = new Roots(model.graph, model.device.dut, steps, recording);
  const { frames, work } = recording;
  return { steps, work, frames, errors, targetNs, wrong: roots.wrong(targetNs), right: roots.right() };
}

/** The one that is reported comes first, then some cheap ones. */
async function recordFailures(
  model: DesignModel,
  [first, ...others]: readonly FailedRun[],
): Promise<(Failure | undefined)[]> {
  const cheap = others.filter(({ steps }) => costOf(steps) <= BUDGET.otherRunCost);
  const failures = [await recordFailure(model, first, BUDGET.firstRunWork)];
  for (const run of nearestFirst([], cheap, BUDGET.failingRuns - 1))
    failures.push(await recordFailure(model, run, BUDGET.otherRunWork));
  return failures;
}

async function studyPassing(
  { recorder, slicer, graph, device }: DesignModel,
  runs: readonly Run[],
  collector: EvidenceCollector,
): Promise<(KnownRun & { evidence: Evidence })[]> {
  const studied = [];
  const [lastPass, lastWork] = [slicer.passes + BUDGET.passingPasses, recorder.engine.work + BUDGET.passingWork];
  for (const { steps } of runs) {
    if (slicer.passes >= lastPass || recorder.engine.work >= lastWork) break;
    const recording = await recorder.record(steps, BUDGET.passingWork / 3);
    if (!recording.isWhole || recording.errors.size > 0) continue;
    const roots = new Roots(graph, device.dut, steps, recording).right();
    const frames = recording.frames.filter(({ kind }) => kind !== 'quiet');
    const evidence = collector.collect((visit) => slicer.slice(frames, roots, BUDGET.passingPasses / 5, visit));
    studied.push({ steps, work: recording.work, evidence });
  }
  return studied;
}

const lineOf = ({ edit: { site } }: Forecast): string => `${site.line} ${site.file}`;

/** The most promising, with room for many lines. */
function shortlist(forecasts: readonly Forecast[]): Forecast[] {
  const counts = new Map<string, number>();
  const ranked = forecasts
    .toSorted((a, b) => b.promise - a.promise)
    .map((forecast) => {
      const earlier = counts.get(lineOf(forecast)) ?? 0;
      counts.set(lineOf(forecast), earlier + 1);
      return { forecast, earlier, priority: forecast.promise * 0.88 ** earlier };
    });
  return ranked
    .filter(({ earlier }) => earlier < BUDGET.editsOfALine)
    .sort((a, b) => b.priority - a.priority)
    .slice(0, BUDGET.edits)
    .map(({ forecast }) => forecast);
}

async function tryAll(forecasts: readonly Forecast[], trials: Trials): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  const best = new Map<string, number>();
  for (const forecast of forecasts) {
    const { edit, promise } = forecast;
    const [top = 0, , third = 0] = [...best.values()].sort((a, b) => b - a);
    const toBeat = Math.max(best.get(lineOf(forecast)) ?? 0, third);
    const isWorthIt = edit.plausibility > toBeat && promise > HOPELESS * top && trials.engine.work < BUDGET.trialWork;
    const { merit, mendsFirst } = isWorthIt ? await trials.judge(forecast) : { merit: 0, mendsFirst: false };
    const proven = merit * edit.plausibility;
    const score = Math.max(proven + 0.05 * promise, promise * UNPROVEN[isWorthIt ? 'failed' : 'untried']);
    if (proven > (best.get(lineOf(forecast)) ?? 0)) best.set(lineOf(forecast), proven);
    candidates.push({ ...forecast, score, mendsFirst });
  }
  return candidates.sort((a, b) => b.score - a.score);
}

/** Edits that may mend the failing runs, the best first. `shown` is the first failing run, if it fails again. */
export async function search(
  model: DesignModel,
  failed: readonly FailedRun[],
  passed: readonly Run[],
): Promise<{ candidates: Candidate[]; shown?: Failure }> {
  const { graph, slicer, sites, guards } = model;
  const recorded = await recordFailures(model, failed);
  const failures = recorded.filter((failure) => failure !== undefined);
  if (failures.length === 0) return { candidates: [] };

  const guardNets = guards.map(({ net }) => net);
  const everywhere = new EvidenceCollector(sites.all, guardNets, graph);
  const failing = failures.map(({ frames, wrong, right, errors }): FailingEvidence => {
    const roots = [...wrong, ...right.filter(({ ns }) => ns < errors[0] || ns <= wrong[wrong.length - 1].ns)];
    return {
      evidence: everywhere.collect((visit) => slicer.slice(frames, roots, BUDGET.failingPasses, visit)),
      wrongBits: Math.min(wrong.length, MARK_COUNT - 1),
    };
  });
  const momentsOf = (site: Site): Moment[] =>
    failing.flatMap(({ evidence }) => evidence.get(site)!.filter(({ marks }) => marks.some((given) => given & ~RIGHT)));
  const involved = sites.all.filter((site) => momentsOf(site).length > 0);
  const near = nearestFirst<Run>(failures, passed, BUDGET.passingRuns);
  const passing = await studyPassing(model, near, new EvidenceCollector(involved, guardNets, graph));

  const forecaster = new Forecaster(
    failing,
    passing.map(({ evidence }) => evidence),
    guards,
    graph,
  );
  const all = [
    ...forecaster.plain(involved.flatMap((site) => model.proposer.propose(site, momentsOf(site)))),
    ...involved.flatMap((site) => forecaster.guarded(site)),
  ];
  const forecasts = shortlist(all);
  const edits = [...new Set(forecasts.flatMap(({ edit, twins }) => [edit, ...twins]))];
  const trials = new Trials(model.device, new EditedNetlist(model.netlist, graph, edits), failures, passing);
  const candidates = await tryAll(forecasts, trials);
  return { candidates, shown: recorded[0] };
}
