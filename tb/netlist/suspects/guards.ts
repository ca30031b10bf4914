import type { NamedBit } from '../source/names';
import type { Graph } from './graph';
import type { Site } from './site';
import type { Sites } from './sites';

const MOST_GUARDS = 320;
/** A bit of a wider word is hardly ever a term by itself. */
const WIDEST_WORD = 8;

/** A signal that a condition may have lost, or that may have been mistaken for another. */
export interface Guard {
  readonly net: number;
  /** The narrowest first. */
  readonly names: readonly NamedBit[];
}

export function guardsOf({ names }: Sites, graph: Graph): Guard[] {
  const guards = [...graph.readers.keys()].map((net) => ({
    net,
    names: (names.get(net) ?? [])
      .filter(({ wire, width }) => wire && width <= WIDEST_WORD)
      .sort((a, b) => a.width - b.width),
  }));
  const isClock = ({ net }: Guard): boolean => graph.readers.get(net)!.some(({ inputs }) => inputs.CLK?.[0] === net);
  return guards
    .filter((guard) => guard.names.length > 0 && !isClock(guard) && !graph.resets.has(guard.net))
    .sort((a, b) => a.names[0].width - b.names[0].width)
    .slice(0, MOST_GUARDS);
}

/** The scope in which a site's line stands. */
export const lineScopeOf = ({ outerScope, scope }: Site): string => outerScope ?? scope;

/** The nets that follow from a site at once. An edit that used one would make a loop. */
export const netsAfter = ({ kind, nets, uses }: Site, graph: Graph): Set<number> =>
  graph.downstream(kind === 'result' ? nets : uses.flat().flatMap(({ node }) => (node.inputs.D ? [] : node.output)));
