import type { NetBit, Netlist } from '../netlist';
import type { NamedBit } from '../source/names';
import type { SourceIndex } from '../source/source-index';
import { type Assignment, declaredName, isName } from '../source/statements';
import { numbered } from './graph';
import { netOf, type Site, type Use } from './site';

const isWiring = ({ right }: Assignment): boolean =>
  right[0]?.text === '{' || (right.length > 0 && right.every(({ text }) => /^[\w'{}[\],:]/.test(text)));

/** For each bit of a wire, its uses. A constant, or a net that the wire has twice, is known only by its place. */
function usesByBit(nets: readonly number[], uses: readonly Use[]): Use[][] {
  return nets.map((net, position) => {
    const isPlain = net > 1 && nets.indexOf(net) === nets.lastIndexOf(net);
    const isInPlace = ({ node, port, index }: Use): boolean =>
      index === position && String(node.inputs[port]) === String(nets);
    return uses.filter((use) => netOf(use) === net && (isPlain || isInPlace(use)));
  });
}

/** A name, and those of the wires that pass its bits on. */
function aliasesOf(name: string, definitions: readonly Assignment[]): Set<string> {
  const names = new Set([name]);
  for (const known of names)
    for (const it of definitions) if (it.right.some(({ text }) => text === known)) names.add(declaredName(it));
  return names;
}

/** A line that only renames or joins signals has no cell. It answers for the uses of its name among `users`. */
export function wiringSites(
  { netnames }: Netlist,
  sources: SourceIndex,
  names: ReadonlyMap<NetBit, readonly NamedBit[]>,
  users: readonly Site[],
  calls: ReadonlyMap<Site, number>,
): Omit<Site, 'nets'>[] {
  const scopes = [...new Set(users.map(({ scope }) => scope))];
  const siteOf = (file: string, definition: Assignment, isPort: boolean, scope: string): Omit<Site, 'nets'>[] => {
    const name = declaredName(definition);
    const nets = netnames[scope + name]?.bits.map(numbered);
    if (!nets || (isPort && !`.${scope}`.endsWith(`.${definition.instance}.`))) return [];
    const operands = definition.right.filter(isName).map(({ text }) => text);
    const isFed =
      operands.length === 0
        ? isPort && nets.every((net) => net < 2)
        : isPort
          ? nets.some((net) => names.get(net)?.some((bit) => operands.includes(bit.name)))
          : operands.some((operand) => operand !== name);
    if (!isFed) return [];
    const aliases = aliasesOf(name, isPort ? [] : sources.outline(file).continuous.filter(isWiring));
    // A port is often passed on to an instance under the same name.
    const mentions = (site: Site): boolean =>
      (isPort ? site.scope.startsWith(scope) : site.scope === scope && site.file === file) &&
      (isPort || site.line !== definition.line) &&
      [site.line, calls.get(site) ?? site.line].some((line) =>
        sources.namesOn({ file: site.file, line }).some((other) => aliases.has(other)),
      );
    // A line may also use one of the bits under a name of its own.
    const isByOtherName = (site: Site): boolean =>
      nets.length > 1 &&
      site.nets.length === 1 &&
      !!names
        .get(site.nets[0])
        ?.some((bit) => bit.width === 1 && !aliases.has(bit.name) && sources.namesOn(site).includes(bit.name));
    const own = users.filter((site) => mentions(site) && (isPort || !isByOtherName(site)));
    const uses = usesByBit(nets, [...new Set(own.flatMap((site) => site.uses.flat()))]);
    const outerScope = isPort ? scope.replace(/[^.]*\.$/, '') : undefined;
    return [
      {
        kind: 'wiring',
        file,
        line: definition.line,
        scope,
        outerScope,
        target: name,
        uses: uses.filter(([use]) => use),
      },
    ];
  };
  return [...sources.files].flatMap(([file, { outline }]) =>
    [...outline.continuous, ...outline.connections]
      .filter(isWiring)
      .flatMap((definition) =>
        scopes.flatMap((scope) => siteOf(file, definition, outline.connections.includes(definition), scope)),
      ),
  );
}
