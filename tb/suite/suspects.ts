import { allX, type Logic } from '../../model/kernel/logic';
import { fromBigNs, fromNs, toNsText } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import * as R from '../../model/parts/registers';
import { type ArtifactOptions, RunFiles } from '../bench/artifacts';
import { Bench, expectedOf } from '../bench/bench';
import type { Device } from '../bench/device';
import { runOnBench } from '../bench/outcome';
import { formatClockTime } from '../bfm/clock-time';
import { RtlDevice } from '../dut/rtl-device';
import { startShowing } from '../netlist/compile';
import { hasNetlist } from '../netlist/read-design';
import { locate, type Location } from '../netlist/suspects/locate';
import { costOf } from '../netlist/suspects/near-runs';
import type { Focus } from '../trace/write/focus';
import type { Step } from '../vector/step';
import type { Artifacts, Finding, Suspect } from '../verdict/report';
import { HOST_HABITS } from './run-scenario';

/** A longer run is not played again for its waveform. */
const MOST_ACCESSES_SHOWN = 50_000;

export interface SuspectQuery {
  readonly part: Part;
  readonly device: Device;
  /** Of the first failing run, whose waveform is replaced. */
  readonly name: string;
  /** The runs of one cause, each with its error. The first is the one that is explained. */
  readonly failing: readonly { readonly steps: readonly Step[]; readonly finding: Finding }[];
  /** The runs that failed, and that the cause explains. */
  readonly blocked: SuspectQuery['failing'];
  readonly passing: readonly { readonly steps: readonly Step[] }[];
  readonly artifacts?: ArtifactOptions;
  /** The share of the full search to spend, where there are many causes. */
  readonly effort?: number;
}

export interface SuspectAnswer {
  /** The likeliest first. Only the built-in engine finds any. */
  readonly suspects: Suspect[];
  readonly note?: string;
  readonly waveform?: Pick<Artifacts, 'vcd' | 'gtkw'>;
}

/** A burst from S1 that goes as far as the hours is shown as a time. */
function asTimes(step: Step, values: readonly Logic[], hours24: boolean): Pick<Focus, 'expected' | 'seen'> | undefined {
  if (step.kind !== 'read' || step.address !== R.S1 || values.length <= R.H10) return undefined;
  const [expected, seen] = [step.expected, values].map((digits) => formatClockTime(digits, hours24));
  return expected.includes('?') || expected === seen ? undefined : { expected, seen };
}

/** Plays the run again, for a waveform that opens where the device went wrong. */
async function showFailure(
  { part, device, name, failing: [{ steps, finding }] }: SuspectQuery,
  artifacts: ArtifactOptions,
  { signals, wentWrongNs }: Location,
): Promise<Artifacts | undefined> {
  const needsOwnDump = signals.length > 0 && !artifacts.internals;
  const shown =
    needsOwnDump && device instanceof RtlDevice && hasNetlist(device.dut.design)
      ? device.running(startShowing(device.dut, device.dut.design.netlist, signals))
      : device;
  const files = new RunFiles(
    { ...artifacts, internals: artifacts.internals || needsOwnDump },
    part,
    shown,
    name,
    'on-failure',
  );
  const { internalsPath } = files;
  const bench = new Bench({ part, device: shown, off: HOST_HABITS, watch: (now) => files.watch(now), internalsPath });
  let times: Pick<Focus, 'expected' | 'seen'> | undefined;
  let label = finding.rule;
  await runOnBench(bench, name, async () => {
    let hours24 = true;
    for (const step of steps) {
      const values: Logic[] = [];
      let isReported = false;
      await bench.play(step, (value) => {
        values.push(value);
        if (toNsText(bench.now) !== finding.timeNs) return;
        isReported = true;
        bench.judge.log.add(finding.rule, '', () => ({ ...finding }));
      });
      if (expectedOf(step).length > 0) await bench.settle();
      const control = step.kind === 'write' ? (step.values[R.CF - step.address] ?? allX(0xf)) : allX(0xf);
      if (control <= 0xf) hours24 = (control & R.HOURS_24) !== 0;
      if (isReported) [times, label] = [asTimes(step, values, hours24), step.kind === 'stdp' ? label : 'read'];
    }
  });
  return files.show({
    ...(times ?? { expected: finding.expected, seen: finding.seen }),
    seenAt: fromBigNs(BigInt(finding.timeNs)),
    label,
    wentWrongAt: wentWrongNs === undefined ? undefined : fromNs(Math.floor(wentWrongNs)),
    signals,
  });
}

/** The source lines that may be behind one cause, and a waveform of its first run that shows their signals. */
export async function findSuspects(query: SuspectQuery): Promise<SuspectAnswer> {
  const { device, failing, artifacts } = query;
  if (!(device instanceof RtlDevice) || failing.length === 0) return { suspects: [] };
  const location = await locate(device, query, query.effort);
  // A broken limit of the bus is best seen in the waveform that the run has left.
  const isAboutValues = failing[0].finding.expected !== undefined || location.wentWrongNs !== undefined;
  const waveform =
    artifacts?.waves && isAboutValues && costOf(failing[0].steps) <= MOST_ACCESSES_SHOWN
      ? await showFailure(query, artifacts, location)
      : undefined;
  const note = location.trouble && `The search for suspect lines gave up: ${location.trouble}.`;
  return { suspects: location.suspects, waveform, note };
}
