import type { Netlist } from '../netlist';
import type { SourceIndex } from '../source/source-index';
import { declaredName } from '../source/statements';
import { type Graph, numbered } from './graph';
import type { Site } from './site';

/** Each call of a function has cells of its own, on the function's lines. This gives each such site the line of its call. */
export function callLines(
  netlist: Netlist,
  sources: SourceIndex,
  graph: Graph,
  sites: readonly Site[],
): Map<Site, number> {
  const callers = new Map<string, Map<number, number>>();
  /** By net, the line that uses it and names the function. */
  const callersOf = ({ file, scope }: Site, name: string): Map<number, number> => {
    const wires = sources.outline(file).continuous.map((it) => ({
      file,
      line: it.line,
      nets: netlist.netnames[scope + declaredName(it)]?.bits.map(numbered) ?? [],
    }));
    const calls = [...wires, ...sites].filter(
      (other) => other.file === file && sources.namesOn(other).includes(name) && sources.functionAt(other) !== name,
    );
    return new Map(calls.flatMap(({ nets, line }) => nets.map((net) => [net, line] as const)));
  };
  return new Map(
    sites.flatMap((site): [Site, number][] => {
      const name = sources.functionAt(site);
      if (name === undefined) return [];
      const key = [name, site.scope, site.file].join();
      if (!callers.has(key)) callers.set(key, callersOf(site, name));
      const lines = callers.get(key)!;
      const net = [...graph.downstream(site.node?.output ?? site.uses[0][0].node.output)].find((it) => lines.has(it));
      return net === undefined ? [] : [[site, lines.get(net)!]];
    }),
  );
}
