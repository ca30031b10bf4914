import { defaultFreedoms, extremeFreedoms, type Freedoms, randomFreedoms } from '../../model/core/freedoms';
import { Random } from '../../model/kernel/random';
import type { Part } from '../../model/parts/part';

export interface LegalChip {
  /** Follows "on": `a chip that ...`. */
  readonly name: string;
  readonly freedoms: Freedoms;
}

/** The first is the one that `run` plays vector files on. */
export function legalChips(part: Part, seed: number): LegalChip[] {
  const lead = part.behaviour.hasBusy ? ', and whose BUSY comes before the carry' : '';
  const chips: LegalChip[] = [
    { name: 'the reference model', freedoms: defaultFreedoms(part) },
    { name: `a chip whose delays are the longest allowed${lead}`, freedoms: extremeFreedoms(part, 'high') },
    { name: 'a chip whose delays are the shortest possible', freedoms: extremeFreedoms(part, 'low') },
    { name: `a legal chip drawn with seed ${seed}`, freedoms: randomFreedoms(part, new Random(seed)) },
  ];
  // X, unlike a random digit, shows what the driver has left undefined.
  const common = { contentsSeed: undefined, dividerPhase: 0, agingPpmPerYear: 0 };
  return chips.map(({ name, freedoms }) => ({ name, freedoms: { ...freedoms, ...common } }));
}
