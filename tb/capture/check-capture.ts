import { InputError } from '../../model/input-error';
import { Instant, toNsText } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import type { RuleSwitches } from '../check/finding-log';
import { Judge, type Judgement } from '../check/judge';
import { count } from '../support/phrases';
import { withTrace } from '../trace/read/open';
import { listSignals } from '../trace/read/signal-list';
import type { Trace, TraceOptions } from '../trace/read/trace';
import { markIncomplete } from '../verdict/incomplete';
import { type Report, REPORT_VERSION } from '../verdict/report';
import type { Activity } from './activity';
import { CaptureFiles, type CaptureOutputs } from './capture-files';
import { ChannelLog, hasNumberedChannels } from './channel-log';
import { findPins } from './find-pins';
import { JudgeFeed } from './judge-feed';
import { MissingPinsError } from './missing-pins';
import { Observer } from './observed/observer';
import { parsePinMap } from './pin-map';
import { describeProposal, proposeMap } from './propose-map';
import { GLITCH_RULE, SampledFeed } from './sampled-feed';
import { Sampler } from './sampler';
import { type Sampling, samplingOf, type SamplingOptions, shortestPulseNs, shownNs } from './sampling';
import { markSuspended } from './suspensions';
import { Unprobed } from './unprobed';
import { describeWiring, type Wiring } from './wiring';

export interface CheckOptions
  extends RuleSwitches, CaptureOutputs, SamplingOptions, Pick<TraceOptions, 'timeStepAs' | 'radix' | 'stop'> {
  readonly part: Part;
  /** Lists of `pin=signal`, or paths of files that hold them. */
  readonly map?: readonly string[];
  /** The only scope in which pins are found by their names. */
  readonly scope?: string;
  readonly firstReadEdge?: 8 | 9;
}

/** No wire carries a shorter pulse. */
const SHORTEST_REAL_PULSE_NS = 1;

const countsSamples = ({ longestPulseNs }: Activity): string =>
  `no pulse lasts longer than ${shownNs(longestPulseNs)}, so the times look like sample numbers; give the length of one, as in --time-step 20ns`;

/** Refuses a capture whose verdict would mean nothing. */
function expectSense(
  trace: Trace,
  wiring: Wiring,
  activity: Activity,
  { transactions, findings }: Judgement,
  doubts: number,
): void {
  const mapping = describeWiring(wiring);
  const refuse = (cause: string): never => {
    const taken = Object.entries(mapping).map((entry) => entry.join('='));
    throw new InputError(
      [`${trace.name}: ${cause}`, ...trace.warnings, `Signals taken: ${taken.join(', ')}`].join('\n'),
    );
  };
  if (activity.strobesLookInverted) {
    const inverted = ['rd_n', 'wr_n'].map((pin) => `${pin}=!${mapping[pin]}`.replace('=!!', '=')).join(',');
    refuse(`the strobes are never high together, so they seem to be active high; try --map '${inverted}'`);
  }
  if (activity.longestPulseNs > 0 && activity.longestPulseNs < SHORTEST_REAL_PULSE_NS) refuse(countsSamples(activity));
  if (transactions === 0 && !findings.some(({ severity }) => severity === 'error')) {
    const glitches = findings.find(({ rule }) => rule === GLITCH_RULE);
    const causes = [
      doubts > 0 ? 'the sample rate is too low to tell what the accesses were' : activity.whyNoAccess(),
      glitches && `${count(glitches.count, 'pulse')} counted as glitches; --glitch 0 takes them as real`,
    ];
    refuse(`no access found: ${causes.filter(Boolean).join('; ')}`);
  }
}

async function judgeTrace(trace: Trace, wiring: Wiring, sampling: Sampling, options: CheckOptions): Promise<Report> {
  const { part, strict, off = [], firstReadEdge = 8 } = options;
  const now = new Instant();
  const unprobed = new Unprobed(part, wiring);
  const seesValues = unprobed.accessBits === 0;
  if (options.vec !== undefined && !seesValues) {
    throw new InputError(`--vec needs whole accesses, and in ${trace.name} ${unprobed.reason()}`);
  }
  const files = new CaptureFiles(options, trace, part, now, unprobed.pins);
  const observer = new Observer(part, now, sampling.sampleNs);
  const judge = new Judge({
    part,
    now,
    strict,
    off: [...off, ...unprobed.blindRules],
    firstReadEdge,
    unprobed: unprobed.pins,
    resolutionNs: sampling.sampleNs,
    watchers: [...files.watchers, observer].map((watcher) => unprobed.shield(watcher)),
  });
  judge.traffic.valuesUnseen = !seesValues;
  const feed = new JudgeFeed(now, judge, observer, files.waveform);
  const sampled = sampling.sampleNs + sampling.glitchNs > 0 ? new SampledFeed(part, sampling, judge, feed) : undefined;
  const sampler = new Sampler(trace, part, wiring, sampled ?? feed);
  const { activity } = sampler;
  let judgement: Judgement;
  try {
    const end = await trace.read(sampler.channels, sampler);
    sampled?.finish();
    now.set(end);
    judgement = judge.finish();
    expectSense(trace, wiring, activity, judgement, sampled?.doubts ?? 0);
  } catch (error) {
    files.close(false);
    throw error;
  }

  const { corruptions, unjudgedReads } = judge.traffic;
  const suspensions = { gaps: feed.gaps, doubts: sampled?.doubts ?? 0, corruptions, unjudgedReads };
  const rules = judgement.rules.map((rule) => unprobed.qualify(markSuspended(rule, suspensions)));
  const pulsesAreTiny = activity.longestPulseNs > 0 && activity.longestPulseNs < shortestPulseNs(part) / 10;
  const notes = [
    ...trace.warnings.map((warning) => `warning: ${warning}`),
    pulsesAreTiny && `warning: ${countsSamples(activity)}`,
    ...unprobed.notes,
    part.bus === 'parallel' && activity.toggled('ale') && 'ALE changes, so the bus is judged as multiplexed.',
    ...sampling.notes,
    suspensions.doubts > 0 &&
      `In ${count(suspensions.doubts, 'place')} the samples cannot tell what the access was, so nothing is carried over it. Sample faster.`,
    feed.gaps > 0 && `The capture has ${count(feed.gaps, 'gap')}; nothing is carried over a gap.`,
  ];
  return {
    version: REPORT_VERSION,
    command: 'check',
    verdict: judgement.findings.some(({ severity }) => severity === 'error') ? 'fail' : 'pass',
    part: part.name,
    subject: trace.name,
    ...judgement,
    ...(!seesValues && { coverage: [], frequency: undefined }),
    rules,
    simulatedNs: toNsText(now),
    scenarios: [],
    requirements: [],
    waivers: [],
    omits: [],
    mapping: describeWiring(wiring),
    observed: observer.report(rules, firstReadEdge),
    artifacts: files.close(true),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

/** Adds what the channels' behaviour suggests to the complaint about their names. */
async function withProposal(error: MissingPinsError, trace: Trace, part: Part): Promise<InputError> {
  const log = new ChannelLog(trace);
  await listSignals(trace, log);
  const proposal = proposeMap(log.finish(), part.bus);
  return proposal ? new InputError(`${error.message}\n${describeProposal(proposal)}`) : error;
}

/** Judges a capture in any format that is read; `-` is standard input. Throws `InputError` where there is nothing to judge. */
export async function checkCapture(path: string, options: CheckOptions): Promise<Report> {
  const { part, timeStepAs, radix, stop } = options;
  const map = parsePinMap(options.map ?? [], part.bus);
  return withTrace(path, { samplePeriodAs: options.resolutionAs, timeStepAs, radix, stop }, async (trace) => {
    const { name, signals } = trace;
    const sampling = samplingOf(trace, part, options);
    const fromAnalyser = trace.fromAnalyser || sampling.sampleNs > 0;
    let wiring: Wiring;
    try {
      wiring = findPins({ name, signals, fromAnalyser }, part.bus, map, options.scope);
    } catch (error) {
      const mayPropose = error instanceof MissingPinsError && hasNumberedChannels(signals);
      throw mayPropose ? await withProposal(error, trace, part) : error;
    }
    const report = await judgeTrace(trace, wiring, sampling, options);
    return stop?.aborted ? markIncomplete(report, `${stop.reason} before the capture's end`) : report;
  }).catch((error: unknown) => {
    // What the part that was read lacks is no fault of the capture.
    throw stop?.aborted ? new InputError(String(stop.reason)) : error;
  });
}
