import type { Random } from '../kernel/random';
import { BUSY_MAX_NS, CRYSTAL_HZ, START_UP_MAX_NS, STOP_LAG_MAX_NS, UNSTATED_FLOAT_NS } from '../parts/family';
import { limitNs, type Part } from '../parts/part';

/** Everything that the datasheets leave to the individual chip. Any value in its range is legal. */
export interface Freedoms {
  /** From the read strobe or CLK's rise to valid data. */
  readonly readDelayNs: number;
  readonly floatDelayNs: number;
  readonly busyNs: number;
  /** The share of BUSY that lies before the carry. */
  readonly busyLead: number;
  readonly adjustNs: number;
  readonly stopLagNs: number;
  readonly restartLagNs: number;
  readonly flagTailNs: number;
  readonly startUpNs: number;
  /** The divider's count at power-on. */
  readonly dividerPhase: number;
  /** RESET and ADJ keep the divider's count modulo this. */
  readonly unclearedTicks: number;
  readonly crystalPpm: number;
  readonly ppmPerVolt: number;
  readonly agingPpmPerYear: number;
  /** Undefined registers are X, or with a seed hold random values. */
  readonly contentsSeed: number | undefined;
  readonly pendingSurvivesMask: boolean;
  readonly pulseSurvivesMask: boolean;
  /** Whether rewriting t0, t1 or ITRPT/STND sets the IRQ flag. */
  readonly rewriteSetsFlag: boolean;
  /** Whether a carry that HOLD keeps back raises STD.P's event on time rather than on release. */
  readonly heldCarryFiresOnTime: boolean;
  /** Whether a HOLD=0 goes unseen unless it spans one of the chip's 16 kHz samples. */
  readonly holdIsSampled: boolean;
  /** Whether a carry from ADJ raises the event of the minute or hour. */
  readonly adjustRaisesEvent: boolean;
  /** Epson parts: whether a pulse runs to its end under STOP. The suite warns of it. */
  readonly pulseEndsUnderStop: boolean;
  /** Whether a digit above its range is stored as the highest possible one. The suite warns of it. */
  readonly clampsDigits: boolean;
  /** RTC-4513: whether reading CD ends a pulse. */
  readonly readEndsPulse: boolean;
  /** RTC-4513: whether CE's fall clears RESET. */
  readonly deselectClearsReset: boolean;
  /** RTC-4513: the rise of CLK that launches the first bit read. The host has to agree on it. */
  readonly firstReadEdge: 8 | 9;
}

/** The slowest chip that the datasheet allows, with a perfect crystal. */
export function defaultFreedoms(part: Part): Freedoms {
  return {
    readDelayNs: limitNs(part, 'tRD'),
    floatDelayNs: (part.limits.tDR ?? part.limits.tRZ)?.ns ?? 45,
    busyNs: BUSY_MAX_NS,
    busyLead: 0,
    adjustNs: part.behaviour.adjustMaxNs,
    stopLagNs: 0,
    restartLagNs: 0,
    flagTailNs: part.behaviour.flagTailNs,
    startUpNs: START_UP_MAX_NS,
    dividerPhase: 0,
    unclearedTicks: part.behaviour.unclearedTicks || 1,
    crystalPpm: 0,
    ppmPerVolt: 0,
    agingPpmPerYear: 0,
    contentsSeed: undefined,
    pendingSurvivesMask: part.behaviour.pendingSurvivesMask,
    pulseSurvivesMask: false,
    rewriteSetsFlag: false,
    heldCarryFiresOnTime: false,
    holdIsSampled: part.behaviour.holdRetryNs !== undefined,
    adjustRaisesEvent: true,
    pulseEndsUnderStop: false,
    clampsDigits: false,
    readEndsPulse: false,
    deselectClearsReset: false,
    firstReadEdge: 8,
  };
}

/** Builds a legal chip; `choose` gives 0 for the low end of each range, 1 for the high end, or a share between. */
function chooseFreedoms(part: Part, choose: () => number, contentsSeed: number): Freedoms {
  const { behaviour, crystal, limits } = part;
  const whole = (low: number, high: number): number => Math.floor(low + choose() * (high - low));
  const around = (limit: number): number => (2 * choose() - 1) * limit;
  const either = (): boolean => choose() >= 0.5;
  const mostUncleared = behaviour.unclearedTicks === undefined ? CRYSTAL_HZ : behaviour.unclearedTicks || 1;
  return {
    readDelayNs: whole(0, limitNs(part, 'tRD')),
    floatDelayNs: whole(0, (limits.tDR ?? limits.tRZ)?.ns ?? UNSTATED_FLOAT_NS),
    busyNs: whole(1, BUSY_MAX_NS),
    busyLead: choose(),
    adjustNs: whole(1, behaviour.adjustMaxNs),
    stopLagNs: whole(0, STOP_LAG_MAX_NS),
    restartLagNs: whole(0, STOP_LAG_MAX_NS),
    flagTailNs: whole(0, behaviour.flagTailNs),
    startUpNs: whole(0, START_UP_MAX_NS),
    dividerPhase: whole(0, CRYSTAL_HZ - 1),
    unclearedTicks: 2 ** Math.round(choose() * Math.log2(mostUncleared)),
    crystalPpm: around(crystal.tolerancePpm),
    ppmPerVolt: around(crystal.ppmPerVolt),
    agingPpmPerYear: around(crystal.agingPpmPerYear ?? 0),
    contentsSeed: either() ? contentsSeed : undefined,
    pendingSurvivesMask: either() || behaviour.pendingSurvivesMask,
    pulseSurvivesMask: either(),
    rewriteSetsFlag: either(),
    heldCarryFiresOnTime: either() && behaviour.hasBusy,
    readEndsPulse: either(),
    deselectClearsReset: either(),
    holdIsSampled: either(),
    adjustRaisesEvent: either() || behaviour.adjustRaisesEvent,
    pulseEndsUnderStop: either() && !behaviour.stopFreezesPulse,
    clampsDigits: either(),
    firstReadEdge: 8,
  };
}

export function extremeFreedoms(part: Part, end: 'low' | 'high'): Freedoms {
  return chooseFreedoms(part, () => (end === 'low' ? 0 : 1), 1);
}

/** Half of the choices are at an end of their range, where windows are most likely to be wrong. */
export function randomFreedoms(part: Part, random: Random): Freedoms {
  const choose = (): number => Math.min(1, Math.max(0, random.between(-0.5, 1.5)));
  return chooseFreedoms(part, choose, random.integer(0, 2 ** 30));
}
