import type { RtlDevice } from '../../dut/rtl-device';
import type { Step } from '../../vector/step';
import type { DesignModel } from './design-model';
import type { Forecast } from './edit';
import { EditedNetlist } from './edited-netlist';
import { EvidenceCollector, type Moment } from './evidence';
import { fairSteps } from './fair-steps';
import { type Evidence, type FailingEvidence, Forecaster } from './forecast';
import { costOf, nearestFirst } from './near-runs';
import { withoutIdlePolls } from './polls';
import { playOff } from './play-off';
import { type Candidate, tryInRounds } from './ranking';
import type { Frame } from './recorder';
import { Roots } from './roots';
import { MARK_COUNT, RIGHT } from './sensitivity';
import type { Site } from './site';
import type { Root } from './slice';
import { type KnownFailure, type KnownRun, NEAREST_RUNS, Trials } from './trials';

/** Work is in plain clock edges, a pass is one moment of a slice, and a cost is in register accesses. */
const BUDGET = {
  failingRuns: 4,
  firstRunWork: 6_000_000,
  otherRunWork: 800_000,
  runCost: 1500,
  failingPasses: 1500,
  passingRuns: 24,
  passingPasses: 4000,
  passingWork: 1_500_000,
  edits: 90,
  trialWork: 2_200_000,
  playOffWork: 1_000_000,
  playOffRuns: 24,
  blockedRuns: 6,
  unstudiedWork: 400_000,
} as const;
/** Steps after the one that failed are kept up to this cost, since they may fail or pass for the same reason. */
const TAIL_COST = 150;

export interface Run {
  readonly steps: readonly Step[];
}

export interface FailedRun extends Run {
  readonly finding: { readonly timeNs: string };
}

export interface Runs {
  /** Those of one cause. The first is the one that is explained. */
  readonly failing: readonly FailedRun[];
  /** Those that fail for another requirement, and that the cause explains. */
  readonly blocked: readonly Run[];
  readonly passing: readonly Run[];
}

export interface Failure extends KnownFailure {
  readonly frames: readonly Frame[];
  readonly wrong: readonly Root[];
  readonly right: readonly Root[];
}

const isCheap = ({ steps }: Run): boolean => steps.length <= BUDGET.runCost && costOf(steps) <= BUDGET.runCost;

const prepared = async (device: RtlDevice, steps: readonly Step[]): Promise<readonly Step[]> =>
  fairSteps(device, await withoutIdlePolls(device, steps));

/** Nothing if the replay does not fail. */
async function recordFailure(model: DesignModel, failed: FailedRun, mostWork: number): Promise<Failure | undefined> {
  const reportedNs = Number(failed.finding.timeNs);
  const run = { steps: await prepared(model.device, failed.steps) };
  let count = run.steps.length;
  const recording = await model.recorder.record(run.steps, mostWork, ({ errors }, ns, played) => {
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
  const { frames, work, samples, ends, stdpChanges } = recording;
  const step = samples.find(({ ns }) => ns === targetNs)?.step ?? 0;
  const waitedFromNs = ends[step - 2];
  const isTimeOut =
    steps[step].kind === 'stdp' &&
    steps[step - 1]?.kind === 'wait' &&
    stdpChanges.every((ns) => ns <= waitedFromNs || ns > targetNs);
  return {
    steps,
    work,
    frames,
    errors,
    targetNs,
    waitedFromNs: isTimeOut ? waitedFromNs : undefined,
    wrong: roots.wrong(targetNs),
    right: roots.right(),
  };
}

/** The one that is reported comes first, then some cheap ones. */
async function recordFailures(
  model: DesignModel,
  [first, ...others]: readonly FailedRun[],
  count: number,
): Promise<(Failure | undefined)[]> {
  const cheap = others.filter(({ steps }) => costOf(steps) <= BUDGET.runCost);
  const failures = [await recordFailure(model, first, BUDGET.firstRunWork)];
  for (const run of nearestFirst([], cheap, count - 1))
    failures.push(await recordFailure(model, run, BUDGET.otherRunWork));
  return failures;
}

async function studyPassing(
  { recorder, slicer, graph, device }: DesignModel,
  runs: readonly Run[],
  collector: EvidenceCollector,
  share: number,
): Promise<(KnownRun & { evidence: Evidence })[]> {
  const studied = [];
  const [lastPass, lastWork] = [
    slicer.passes + share * BUDGET.passingPasses,
    recorder.engine.work + share * BUDGET.passingWork,
  ];
  for (const run of runs) {
    if (slicer.passes >= lastPass || recorder.engine.work >= lastWork) break;
    const steps = await prepared(device, run.steps);
    const recording = await recorder.record(steps, BUDGET.passingWork / 3);
    if (!recording.isWhole || recording.errors.size > 0) continue;
    const roots = new Roots(graph, device.dut, steps, recording).right();
    const frames = recording.frames.filter(({ kind }) => kind !== 'quiet');
    const evidence = collector.collect((visit) => slicer.slice(frames, roots, BUDGET.passingPasses / 5, visit));
    studied.push({ steps, work: recording.work, evidence });
  }
  return studied;
}

/** Edits that may mend the failing runs, the best first. `shown` is the first failing run, if it fails again. `effort` scales the budgets. */
export async function search(
  model: DesignModel,
  { failing: failed, blocked, passing: passed }: Runs,
  effort: number,
): Promise<{ candidates: Candidate[]; shown?: Failure }> {
  const { graph, slicer, sites, guards } = model;
  const recorded = await recordFailures(model, failed, effort * BUDGET.failingRuns);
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
  const near = nearestFirst<Run>(failures, passed.filter(isCheap), effort * BUDGET.passingRuns);
  const passing = await studyPassing(model, near, new EvidenceCollector(involved, guardNets, graph), Math.sqrt(effort));

  const forecaster = new Forecaster(
    failing,
    passing.map(({ evidence }) => evidence),
    guards,
    graph,
    sites.names,
    model.sources,
  );
  const all = [
    ...forecaster.plain(involved.flatMap((site) => model.proposer.propose(site, momentsOf(site)))),
    ...involved.flatMap((site) => forecaster.guarded(site)),
  ];
  const varied = (runs: readonly Run[], count: number): Promise<KnownRun[]> =>
    Promise.all(
      nearestFirst([], runs, count).map(async ({ steps }) => ({
        steps: await fairSteps(model.device, steps),
        work: BUDGET.unstudiedWork,
      })),
    );
  const toMend = await varied(blocked.filter(isCheap), Math.sqrt(effort) * BUDGET.blockedRuns);
  const trialsOf = (some: readonly Forecast[]): Trials => {
    const edits = [...new Set(some.flatMap(({ edit, twins }) => [edit, ...twins]))];
    return new Trials(
      model.device,
      new EditedNetlist(model.netlist, graph, edits),
      failures,
      passing,
      toMend,
      model.recorder.dividers,
    );
  };
  const tried = await tryInRounds({
    forecasts: all,
    withGuards: (nets) => involved.flatMap((site) => forecaster.guarded(site, nets)),
    trialsOf,
    size: Math.sqrt(effort) * BUDGET.edits,
    roundWork: effort * BUDGET.trialWork,
    effort,
  });
  const unstudied = passed.filter((run) => isCheap(run) && !near.slice(0, passing.length).includes(run));
  const toKeep = (await varied(unstudied, BUDGET.playOffRuns)).flatMap((run, i) =>
    [passing[2 * NEAREST_RUNS + i] ?? [], run].flat(),
  );
  return {
    candidates: await playOff(tried, trialsOf, toKeep, effort * BUDGET.playOffWork),
    shown: recorded[0],
  };
}
