import type { NamedBit } from '../source/names';
import type { Graph } from './graph';
import type { Sites } from './sites';

const MOST_GUARDS = 320;

/** A signal that a condition may have lost, or that may have been mistaken for another. */
export interface Guard {
  readonly net: number;
  readonly names: readonly NamedBit[];
}

export function guardsOf({ names }: Sites, graph: Graph): Guard[] {
  const guards = [...graph.readers.keys()].map((net) => ({
    net,
    names: names.get(net)?.filter(({ wire }) => wire) ?? [],
  }));
  const width = (guard: Guard): number => Math.min(...guard.names.map((named) => named.width));
  const isClock = ({ net }: Guard): boolean => graph.readers.get(net)!.some(({ inputs }) => inputs.CLK?.[0] === net);
  return guards
    .filter((guard) => guard.names.length > 0 && !isClock(guard))
    .sort((a, b) => width(a) - width(b))
    .slice(0, MOST_GUARDS);
}
