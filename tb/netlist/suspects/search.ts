import type { RtlDevice } from '../../dut/rtl-device';
import type { Step } from '../../vector/step';
import type { DesignModel } from './design-model';
import { EditedNetlist } from './edited-netlist';
import { type Evidence, EvidenceCollector, type Moment } from './evidence';
import { fairSteps } from './fair-steps';
import { type FailingEvidence, Forecaster } from './forecast';
import { guardEdits } from './guard-edits';
import { costOf, nearestFirst } from './near-runs';
import { withoutIdlePolls } from './polls';
import { propose } from './proposals';
import { tryInRounds } from './ranking';
import type { Frame } from './recorder';
import { Roots } from './roots';
import type { Candidate } from './score';
import { MARK_COUNT, RIGHT } from './sensitivity';
import type { Site } from './site';
import type { Root } from './slice';
import { storeEdits } from './store-edits';
import { TimerEdits } from './timer-edits';
import { type KnownFailure, type KnownRun, type TrialRuns, Trials } from './trials';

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
  examWork: 2_500_000,
  unstudiedRuns: 24,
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

type Studied = KnownRun & Evidence & Pick<Failure, 'frames'>;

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
  const { frames, cost, samples, ends, stdpChanges } = recording;
  const step = samples.find(({ ns }) => ns === targetNs)?.step ?? 0;
  const waitedFromNs = ends[step - 2];
  const isTimeOut =
    steps[step].kind === 'stdp' &&
    steps[step - 1]?.kind === 'wait' &&
    stdpChanges.every((ns) => ns <= waitedFromNs || ns > targetNs);
  return {
    steps,
    cost,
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
): Promise<Map<Run, Studied>> {
  const studied = new Map<Run, Studied>();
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
    studied.set(run, { steps, cost: recording.cost, frames: recording.frames, ...evidence });
  }
  return studied;
}

/** Edits that may mend the failing runs, the best first. `shown` is the first failing run, if it fails again. `effort` scales the budgets. */
export async function search(
  model: DesignModel,
  { failing: failed, blocked, passing: passed }: Runs,
  effort: number,
): Promise<{ candidates: Candidate[]; shown?: Failure }> {
  const { graph, slicer, sites, conditions } = model;
  const recorded = await recordFailures(model, failed, effort * BUDGET.failingRuns);
  const failures = recorded.filter((failure) => failure !== undefined);
  if (failures.length === 0) return { candidates: [] };

  const all = [...sites.all, ...model.registerInputs];
  const everywhere = new EvidenceCollector(all, conditions, graph);
  const failing = failures.map(({ frames, wrong, right, errors }): FailingEvidence => {
    const roots = [...wrong, ...right.filter(({ ns }) => ns < errors[0] || ns <= wrong[wrong.length - 1].ns)];
    return {
      ...everywhere.collect((visit) => slicer.slice(frames, roots, BUDGET.failingPasses, visit)),
      wrongBits: Math.min(wrong.length, MARK_COUNT - 1),
    };
  });
  const momentsOf = (site: Site): Moment[] =>
    failing.flatMap(({ moments }) => moments.get(site)!.filter(({ marks }) => marks.some((given) => given & ~RIGHT)));
  const watched = all.filter((site) => momentsOf(site).length > 0);
  const cheap = passed.filter(isCheap);
  const near = nearestFirst<Run>(failures, cheap, effort * BUDGET.passingRuns);
  const studied = await studyPassing(model, near, new EvidenceCollector(watched, conditions, graph), Math.sqrt(effort));

  const forecaster = new Forecaster(failing, [...studied.values()]);
  const involved = watched.filter(({ kind }) => kind !== 'store');
  const [inFailing, inPassing] = [failures, [...studied.values()]].map((some) => some.map(({ frames }) => frames));
  const inTimers = new TimerEdits(model, involved, inFailing, inPassing);
  const varied = (runs: readonly Run[], count: number): (() => Promise<KnownRun>)[] =>
    nearestFirst([], runs, count).map(({ steps }) => {
      let fair: readonly Step[] | undefined;
      return async () => ({
        steps: (fair ??= await fairSteps(model.device, steps)),
        cost: { work: BUDGET.unstudiedWork },
      });
    });
  const runs: TrialRuns = {
    failing: failures,
    passing: [
      ...[...studied.values()].map((run) => async () => run),
      ...varied(
        cheap.filter((run) => !studied.has(run)),
        effort * BUDGET.unstudiedRuns,
      ),
    ],
    blocked: varied(blocked.filter(isCheap), Math.sqrt(effort) * BUDGET.blockedRuns),
    breakers: [],
    isSound: new Map([...studied.values()].map((_, i) => [i, true])),
  };
  const candidates = await tryInRounds({
    forecasts: [
      ...forecaster.plain(involved.flatMap((site) => propose(model, site, momentsOf(site)))),
      ...involved.flatMap((site) => guardEdits(model, forecaster, site)),
      ...watched.flatMap((site) =>
        site.kind === 'store' && !inTimers.isPieceOfOne(site) ? storeEdits(model, forecaster, site) : [],
      ),
    ],
    withGuards: (nets) => [
      ...involved.flatMap((site) => (inTimers.sites.has(site) ? [] : guardEdits(model, forecaster, site, nets))),
      ...inTimers.withGuards(nets),
    ],
    guesses: () => inTimers.guesses(),
    neighbours: model.neighbours,
    trialsOf(some) {
      const edits = [...new Set(some.flatMap(({ edit, twins }) => [edit, ...twins]))];
      return new Trials(model.device, new EditedNetlist(model.netlist, graph, edits), runs, model.recorder.dividers);
    },
    size: Math.sqrt(effort) * BUDGET.edits,
    roundWork: effort * BUDGET.trialWork,
    examWork: effort * BUDGET.examWork,
    effort,
  });
  return { candidates, shown: recorded[0] };
}
