import { IdentifierTable } from './identifier-table';
import { IlaWindows } from './ila-windows';
import { GRID_TIMES, inferGridNs } from './sample-grid';
import { AS_PER_NS, AS_PER_PS, nsOf, periodNsOf, sampleClock } from './time-units';
import { TokenWindow } from './token-window';
import type { Trace, TraceOptions, TraceText } from './trace';
import { VcdClock } from './vcd-clock';
import { VcdHeader } from './vcd-header';
import { VcdScanner } from './vcd-scanner';

const ANALYSERS = /saleae|sigrok|dsview|chronovu|kingst|logic.?analy[sz]er/i;
const MOST_FAULTS_SHOWN = 5;

/** Vivado's ILA writes sample numbers under a timescale of 1 ps, with all probes in one scope. */
const isFromIla = ({ version, unitAs, signals }: VcdHeader): boolean =>
  /^(?:vivado v|chipscopy)/i.test(version) &&
  unitAs === AS_PER_PS &&
  signals.every(({ scope }) => /^dut$/i.test(scope));

/** From the timestamps that are in the window already. */
function inferPeriodNs({ bytes, at, limit }: TokenWindow, unitAs: bigint): number | undefined {
  const stamps = bytes.toString('latin1', at, limit).match(/(?<=^#)\d{1,30}(?=\s)/gm) ?? [];
  const ticks = stamps.slice(0, GRID_TIMES).map(BigInt);
  return inferGridNs(ticks.map((tick) => Number(((tick - ticks[0]) * unitAs) / AS_PER_PS)));
}

export async function openVcd(text: TraceText, options: TraceOptions = {}): Promise<Trace> {
  const window = new TokenWindow(text);
  const header = new VcdHeader(window);
  await header.read();
  const { timeStepAs } = options;
  const fromIla = isFromIla(header);
  const fromAnalyser = fromIla || header.sampleRate !== undefined || ANALYSERS.test(header.version);
  const unitAs = fromIla ? sampleClock(text.name, options)(1n) : (timeStepAs ?? header.unitAs ?? AS_PER_NS);
  const samplePeriodNs = timeStepAs ? (fromIla ? nsOf(timeStepAs) : undefined) : periodNsOf(header.sampleRate);
  const warnings = header.signals.flatMap(({ fault }) => fault ?? []).slice(0, MOST_FAULTS_SHOWN);
  if (!header.unitAs && !timeStepAs)
    warnings.push(`${text.name} has no $timescale; its times are taken as nanoseconds`);
  return {
    name: text.name,
    signals: header.signals,
    samplePeriodNs,
    fromAnalyser,
    inferredPeriodNs: fromAnalyser && !fromIla && !samplePeriodNs ? inferPeriodNs(window, unitAs) : undefined,
    unitAs,
    warnings,
    place: () => window.place(),
    async read(watched, sink) {
      const isWatched = new Uint8Array(header.channels.size);
      const ila = fromIla ? new IlaWindows(header.signals, sink) : undefined;
      for (const channel of [...watched, ...(ila?.channels ?? [])]) isWatched[channel] = 1;
      const clock = new VcdClock(unitAs);
      const identifiers = new IdentifierTable([...header.channels.keys()]);
      const scanner = new VcdScanner(window, identifiers, clock, isWatched, ila ?? sink, header.strayWords);
      do scanner.scan();
      while (await window.refill());
      const ending = scanner.finish(text.wasCut());
      if (ending === 'cut') warnings.push(`${window.place()}: the file is cut off; it was read up to ${clock}`);
      if (ending === 'open') warnings.push(`${window.place()}: the last line has no end, so the file may be cut off`);
      return clock.now();
    },
  };
}
