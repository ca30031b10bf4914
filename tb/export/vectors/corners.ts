import { extremeFreedoms, type Freedoms, randomFreedoms } from '../../../model/core/freedoms';
import { Random } from '../../../model/kernel/random';
import { CRYSTAL_HZ, STOP_LAG_MAX_NS, TICK_NS } from '../../../model/parts/family';
import type { Part } from '../../../model/parts/part';
import { RegisterChip } from '../../../model/register-chip';
import { type Audience, type Pace, slowestPace } from './vector';

const RANDOM_CHIPS = 48;
const SEED = 6242;
/** A check stays this far from a moment at which a legal chip may change. */
const GUARD_NS = 65_000;

/** A chip, and how fast a host talks to it. */
export interface Corner {
  readonly pace: Pace;
  chip(): RegisterChip;
}

export const guardNs = ({ traits }: Audience): number => GUARD_NS + traits.latencyNs;

export function pacesOf(audience: Audience): Pace[] {
  const { registerNs, burstNs } = slowestPace(audience);
  return [0, 0.5, 1].map((share) => ({ registerNs: Math.ceil(share * registerNs), burstNs: Math.ceil(share * burstNs) }));
}

/** A chip whose edges all come sooner, or all later, than any legal one's. Random chips only come near that. */
function outermost(part: Part, freedoms: Freedoms, early: boolean, guard: number): RegisterChip {
  const { crystal, behaviour } = part;
  const lagNs = Math.ceil(STOP_LAG_MAX_NS);
  const chip = new RegisterChip(part, {
    ...freedoms,
    crystalPpm: (early ? 1 : -1) * crystal.tolerancePpm,
    stopLagNs: early ? lagNs : 0,
    restartLagNs: early ? 0 : lagNs + guard,
    unclearedTicks: CRYSTAL_HZ,
  });
  const { divider } = chip.core.timebase;
  const headStart = (behaviour.unclearedTicks ?? CRYSTAL_HZ) + Math.ceil(GUARD_NS / TICK_NS);
  // Where the part leaves its divider open, the scenario's own start, some ticks after RESET, must still be early.
  const count = !early ? 0 : behaviour.unclearedTicks === undefined ? CRYSTAL_HZ - 64 : headStart;
  divider.clear = () => Object.assign(divider, { count, carried: false });
  return chip;
}

/** Stands for a divider that may be anywhere: while it runs, a fast periodic event has always just come. */
class RestlessChip extends RegisterChip {
  override advance(wholeNs: number): void {
    super.advance(wholeNs);
    const { timebase } = this.core;
    const isFast = timebase.periodic.period === '1/64 s' || timebase.periodic.period === 'second';
    if (isFast && timebase.divider.running) timebase.change(() => timebase.periodic.fire());
  }
}

/** The same for the same audience. */
export function cornersOf(audience: Audience): Corner[] {
  const { parts } = audience;
  const paces = pacesOf(audience);
  const random = new Random(SEED);
  const extremes = parts.flatMap((part) =>
    (['low', 'high'] as const).flatMap((end) => {
      const freedoms = extremeFreedoms(part, end);
      return [
        () => new RegisterChip(part, freedoms),
        () => outermost(part, freedoms, true, guardNs(audience)),
        () => outermost(part, freedoms, false, guardNs(audience)),
        ...(part.behaviour.unclearedTicks === undefined ? [() => new RestlessChip(part, freedoms)] : []),
      ];
    }),
  );
  const others = Array.from({ length: RANDOM_CHIPS }, (_, i): Corner => {
    const part = random.pick(parts);
    // Spread evenly, since an unknown phase matters most.
    const dividerPhase = Math.floor(((i + random.between(0, 1)) * CRYSTAL_HZ) / RANDOM_CHIPS);
    const freedoms = { ...randomFreedoms(part, random), dividerPhase };
    return { pace: paces[i % paces.length], chip: () => new RegisterChip(part, freedoms) };
  });
  return [...extremes.flatMap((chip) => [paces[0], paces[2]].map((pace) => ({ pace, chip }))), ...others];
}
