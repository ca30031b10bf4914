import { InputError } from '../../model/input-error';
import { Instant, toNsText } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { BUS_PINS, DATA_PIN, type PinName } from '../../model/parts/pins';
import type { RuleSwitches } from '../check/finding-log';
import { Judge, type Judgement } from '../check/judge';
import { type Report, REPORT_VERSION } from '../verdict/report';
import { withTrace } from '../trace/read/open';
import { AS_PER_NS } from '../trace/read/time-units';
import type { Trace } from '../trace/read/trace';
import type { Activity } from './activity';
import { CaptureFiles, type CaptureOutputs } from './capture-files';
import { findPins } from './find-pins';
import { JudgeFeed } from './judge-feed';
import { parsePinMap } from './pin-map';
import { Sampler } from './sampler';
import { describeWiring, type Wiring } from './wiring';

export interface CheckOptions extends RuleSwitches, CaptureOutputs {
  readonly part: Part;
  /** Lists of `pin=signal`, or paths of files that hold them. */
  readonly map?: readonly string[];
  /** The only scope in which pins are found by their names. */
  readonly scope?: string;
  /** The sample period in attoseconds. It overrides the file's; 0 means that edges are exact. */
  readonly resolutionAs?: bigint;
  readonly firstReadEdge?: 8 | 9;
}

const ASSUMPTIONS: Partial<Record<PinName, string>> = {
  cs1: 'CS1 was not probed and is taken as high.',
  cs0_n: "/CS0 was not probed, so every bus cycle is taken as the chip's.",
  ale: 'ALE was not probed and is taken as tied high.',
  stdp: 'STD.P was not probed.',
};

function unprobedPins({ bus }: Part, { logic, conditions }: Wiring): PinName[] {
  const isDerived = (pin: PinName): boolean =>
    (pin === 'cs1' && conditions.has('cs1')) || (pin === DATA_PIN[bus] && logic.has('din'));
  return BUS_PINS[bus].filter((pin) => !logic.has(pin) && !isDerived(pin));
}

function resolutionOf(trace: Trace, { resolutionAs }: CheckOptions): number {
  const ns = resolutionAs === undefined ? (trace.samplePeriodNs ?? 0) : Number(resolutionAs) / Number(AS_PER_NS);
  // Digits below a picosecond would only clutter the messages.
  return Number(ns.toFixed(3));
}

/** Refuses a capture whose verdict would mean nothing. */
function expectSense(trace: Trace, wiring: Wiring, activity: Activity, { transactions, findings }: Judgement): void {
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
  if (transactions === 0 && !findings.some(({ severity }) => severity === 'error')) {
    refuse(`no access found: ${activity.whyNoAccess()}`);
  }
}

async function judgeTrace(trace: Trace, wiring: Wiring, options: CheckOptions): Promise<Report> {
  const { part, strict, off, firstReadEdge } = options;
  const now = new Instant();
  const unprobed = unprobedPins(part, wiring);
  const resolutionNs = resolutionOf(trace, options);
  const files = new CaptureFiles(options, trace, part, now, unprobed);
  const judge = new Judge({ part, now, strict, off, firstReadEdge, unprobed, resolutionNs, watchers: files.watchers });
  const feed = new JudgeFeed(part, wiring, now, judge, files.waveform);
  const sampler = new Sampler(trace, part, wiring, feed);
  let judgement: Judgement;
  try {
    now.set(await trace.read(sampler.channels, sampler));
    judgement = judge.finish();
    expectSense(trace, wiring, feed.activity, judgement);
  } catch (error) {
    files.close(false);
    throw error;
  }

  const notes = [
    ...trace.warnings.map((warning) => `warning: ${warning}`),
    ...unprobed.map((pin) => ASSUMPTIONS[pin]),
    part.bus === 'parallel' && feed.activity.toggled('ale') && 'ALE changes, so the bus is judged as multiplexed.',
    resolutionNs > 0 && `Edges are known to one sample of ${resolutionNs} ns.`,
    feed.gaps > 0 && `Dumping stops ${feed.gaps} time${feed.gaps > 1 ? 's' : ''}; nothing is carried over a gap.`,
  ];
  return {
    version: REPORT_VERSION,
    command: 'check',
    verdict: judgement.findings.some(({ severity }) => severity === 'error') ? 'fail' : 'pass',
    part: part.name,
    subject: trace.name,
    ...judgement,
    simulatedNs: toNsText(now),
    scenarios: [],
    requirements: [],
    waivers: [],
    omits: [],
    mapping: describeWiring(wiring),
    artifacts: files.close(true),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

/** Judges a VCD, FST or CSV file; `-` is standard input. Throws `InputError` where there is nothing to judge. */
export async function checkCapture(path: string, options: CheckOptions): Promise<Report> {
  const { bus } = options.part;
  const map = parsePinMap(options.map ?? [], bus);
  return withTrace(path, { samplePeriodAs: options.resolutionAs }, (trace) =>
    judgeTrace(trace, findPins(trace, bus, map, options.scope), options),
  );
}
