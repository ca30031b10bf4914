import type { Part, TimingRule } from '../../model/parts/part';
import { W } from '../../model/parts/registers';
import type { Capability, DeviceTraits, FasterClock } from '../bench/device';
import type { Timing } from '../bfm/bus-master';
import { type FullTiming, timingAtLimits } from '../bfm/timing';
import { type Clocking, groupNs } from './clocking';
import { type BusSpec, type DutFile, MAX_CLOCK_HZ, type StrobeSpec } from './schema';
import { loadedDigit } from './wiring/wire-load';
import type { Wiring } from './wiring/wiring';

/** Enough for a carry that ripples through the calendar a digit pair at a time, and an output register. */
const LATENCY_CLOCKS = 8;
/** What a clock of an adapter stands for where the DUT has none. */
export const UNCLOCKED_STEP_NS = 1000;
const BITS_PER_ACCESS = 12;

export function traitsOf(file: DutFile, part: Part, bus: BusSpec, clocking: Clocking, wiring: Wiring): DeviceTraits {
  const { supply } = file;
  const hasVdd = wiring.supply.millivolts !== undefined;
  const onPins = bus.type === 'pins' || bus.type === 'strobes';
  const capabilities: Record<Capability, boolean> = {
    timing: bus.type === 'pins',
    float: onPins && wiring.dataFloats,
    'open-drain': wiring.openDrain,
    stdp: wiring.pins.has('stdp'),
    cs0: wiring.pins.has('cs0_n'),
    cs1: wiring.pins.has('cs1'),
    ale: wiring.pins.has('ale'),
    frames: part.bus === 'serial' && bus.type !== 'adapter',
    bits: part.bus === 'serial' && onPins,
    'power-good': hasVdd || supply?.powerGood !== undefined,
    'power-loss': hasVdd || supply?.backupGood !== undefined || wiring.supply.resetOnLoss,
    crystal: file.crystal !== undefined,
    analog: false,
  };
  const readOnly = file.pins.wr_n === null && wiring.load !== undefined;
  const lacksWeekday = readOnly && !(loadedDigit(W) in wiring.master.inputs);
  return {
    has: new Set((Object.keys(capabilities) as Capability[]).filter((name) => capabilities[name])),
    omits: new Set([...file.omits, ...(lacksWeekday ? (['weekday'] as const) : [])]),
    waivers: file.waivers,
    ...paceOf(file, part, bus, clocking),
    fasterClocks: fasterClocks(file, part, bus, clocking),
    loads: wiring.load !== undefined,
    readOnly,
    firstReadEdge: file.firstReadEdge,
  };
}

type Pace = Pick<DeviceTraits, 'latencyNs' | 'accessNs' | 'busTiming'>;

function paceOf(file: DutFile, part: Part, bus: BusSpec, clocking: Clocking): Pace {
  const busTiming = bus.type === 'strobes' ? clockedTiming(part, bus, groupNs(clocking)) : undefined;
  const accessNs = accessNsOf(part, bus, groupNs(clocking), { ...timingAtLimits(part), ...busTiming });
  // It is not known when within this time the clone takes a write.
  const uncertainNs = bus.type === 'adapter' ? accessNs : (busTiming?.tWW ?? 0);
  return { latencyNs: (file.latencyNs ?? (file.clock ? latencyNsOf(clocking) : 0)) + uncertainNs, accessNs, busTiming };
}

/** Doubles the rate again and again. A divided clock goes through the powers of two, which divide evenly. */
function fasterClocks(file: DutFile, part: Part, bus: BusSpec, clocking: Clocking): FasterClock[] {
  if (!file.clock || clocking.kind === 'none') return [];
  const periodPs = clocking.lowPs + clocking.highPs;
  const presentHz = clocking.kind === 'uniform' ? clocking.metronome.hz : Math.round(1e12 / periodPs);
  const firstHz = clocking.kind === 'uniform' ? 2 ** (Math.floor(Math.log2(presentHz)) + 1) : presentHz;
  const options: FasterClock[] = [];
  const add = (setting: string, faster: Clocking): void => {
    const { latencyNs, accessNs } = paceOf(file, part, bus, faster);
    options.push({ setting, latencyNs, accessNs });
  };
  for (let hz = firstHz; hz <= MAX_CLOCK_HZ; hz *= 2) {
    const faster = { ...clocking, lowPs: (periodPs * presentHz) / hz, highPs: 0 };
    if (faster.kind === 'uniform') add(`"clocksPerSecond": ${hz}`, faster);
    else {
      // With this many clocks a tick the latency is over within one, if they fit between two ticks.
      const clocksPerBeat = Math.max(faster.clocksPerBeat, LATENCY_CLOCKS * faster.group);
      const fits = (clocksPerBeat + faster.group) * faster.lowPs <= faster.metronome.periodPs;
      if (fits) add(`"hz": ${hz} and "clocksPerTick": ${clocksPerBeat / faster.group}`, { ...faster, clocksPerBeat });
    }
  }
  return options;
}

/** Any interval of n clock periods holds n edges, so the host need not know the clock's phase. */
function clockedTiming(part: Part, bus: StrobeSpec, clockNs: number): Timing {
  const { setupClocks: setup, strobeClocks: strobe, holdClocks: hold } = bus;
  const read = Math.max(strobe, bus.readLatency + 1);
  const clocks: Timing =
    part.bus === 'parallel'
      ? {
          ...{ tAW: setup, tAR: setup, tWW: strobe, tRD: read, tWA: hold, tRA: hold, tDH: hold, tRCV: strobe },
          ...{ 'tAW-ALE': setup, tAS: setup, tAH: hold, tALW: setup, tALR: setup, tWAL: hold, tRAL: hold, tDR: read },
        }
      : {
          ...{ tWH: Math.max(read, hold), tWL: Math.max(strobe, setup), tRD: read, tDS: setup, tDH: hold },
          ...{ tCS: strobe, tCH: Math.max(read, hold), tCR: read, tCKS: setup, tCKH: hold },
        };
  const limits = timingAtLimits(part);
  const timing: Partial<Record<TimingRule, number>> = {};
  for (const [rule, count] of Object.entries(clocks) as [TimingRule, number][]) {
    timing[rule] = Math.max(count * clockNs, limits[rule]);
  }
  // Many clones take the data as the strobe begins.
  return part.bus === 'parallel' ? { ...timing, tDS: timing.tAW! + timing.tWW! } : timing;
}

function accessNsOf(part: Part, bus: BusSpec, clockNs: number, timing: FullTiming): number {
  if (bus.type === 'adapter') return bus.accessClocks * (clockNs || UNCLOCKED_STEP_NS);
  if (bus.type === 'nibble-serial') {
    return 4 * (bus.setupClocks + bus.strobeClocks + Math.max(bus.holdClocks, bus.readLatency)) * clockNs;
  }
  if (part.bus === 'serial') return BITS_PER_ACCESS * (timing.tWH + timing.tWL) + timing.tCR;
  return Math.max(timing.tRD, timing.tWW) + Math.max(timing.tRCV, timing.tAR + timing.tRA);
}

function latencyNsOf(clocking: Clocking): number {
  const running = LATENCY_CLOCKS * groupNs(clocking);
  if (clocking.kind !== 'ticked') return running;
  const furtherBeats = Math.ceil((LATENCY_CLOCKS * clocking.group) / clocking.clocksPerBeat) - 1;
  return running + Math.ceil((furtherBeats * clocking.metronome.periodPs) / 1000);
}
