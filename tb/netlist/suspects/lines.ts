import { type Netlist, rangesOf, type Wire } from '../netlist';
import { isName, literalValue } from '../source/statements';
import type { DesignModel } from './design-model';
import type { Edit, Forecast } from './edit';
import { isRegister } from './graph';
import { constantAt, originOf, type Place, type Site } from './site';

/** No edit can widen a register, so the best on a line that uses it mends only a part. */
const NARROW_WEIGHT = 1.5;
const LABEL_WEIGHT = 0.85;

export interface Line extends Place {
  /** Against the line of the edit itself. */
  readonly weight: number;
  /** How it bears on that line, if it is another. */
  readonly role?: string;
}

/** A constant that the line does not spell out comes from a parameter. */
function parameterLines({ sources }: DesignModel, { site }: Edit): Line[] {
  const value = constantAt(site);
  const tokens = sources.tokensOn(site);
  if (tokens.some((token) => literalValue(token) === value)) return [];
  return tokens.filter(isName).flatMap(({ text }) =>
    sources
      .parameters(text, site.file)
      .filter(({ definition }) => definition.right.some((token) => literalValue(token) !== undefined))
      .map(({ file, definition: { line, right } }) => {
        const own = sources.valueOf(right, file);
        // A small number with a name is an address or a state, and then the wrong name is the likelier slip.
        const isLabel = sources.outline(file).parameters.filter((other) => other.line === line).length > 1;
        const fits = own === undefined || own > 2 ** site.nets.length || Math.abs(own - value) <= 1;
        return { file, line, weight: !fits ? 0 : isLabel ? 0.5 : 1.02, role: `gives ${text} to line ${site.line}` };
      }),
  );
}

/** A label that has a name may have been given the wrong number. */
function labelLines({ sources }: DesignModel, { site, only }: Edit): Line[] {
  return sources.namesOn(site).flatMap((name) =>
    sources
      .parameters(name, site.file)
      .filter(({ file, definition }) => Math.abs((sources.valueOf(definition.right, file) ?? NaN) - only!.value) <= 1)
      .map(({ file, definition: { line } }) => ({
        file,
        line,
        weight: LABEL_WEIGHT,
        role: `gives ${name} to line ${site.line}`,
      })),
  );
}

const declarationOf = (netlist: Netlist, wire: Wire, weight: number, role: string): Line[] =>
  rangesOf(netlist, wire.attributes.src)
    .slice(-1)
    .map(({ file, line }) => ({ file, line, weight, role }));

/** An operator that takes a whole register may rely on its width. */
function wideDeclarations({ netlist, sources, graph }: DesignModel, { site }: Edit): Line[] {
  if (site.kind !== 'operand') return [];
  const nets = site.nets.filter((net) => net > 1);
  const { cell } = graph.drivers.get(nets[0]) ?? {};
  return (cell && isRegister(cell) ? sources.namesOn(site) : []).flatMap((name) => {
    const wire = netlist.netnames[site.scope + name];
    return String(wire?.bits) === String(nets)
      ? declarationOf(netlist, wire, 1.02, `gives ${name} its width for line ${site.line}`)
      : [];
  });
}

/** The declarations of the registers that are too narrow for a number or an index beside their name on this line. */
function narrowDeclarations({ netlist, sources }: DesignModel, site: Site): Line[] {
  const tokens = sources.tokensOn(site);
  return tokens.flatMap(({ text }, i) => {
    const wire = netlist.netnames[site.scope + text];
    const value = sources.valueOf(tokens.slice(i + 2, i + 3), site.file);
    if (!wire || value === undefined || !/^(?:\[|[<>=!]?=|[<>])$/.test(tokens[i + 1].text)) return [];
    const limit = tokens[i + 1].text === '[' ? wire.bits.length + (wire.offset ?? 0) : 2 ** wire.bits.length;
    const role = `makes ${text} too narrow for line ${site.line}`;
    return value >= limit ? declarationOf(netlist, wire, NARROW_WEIGHT, role) : [];
  });
}

const DEFINITIONS: Partial<Record<Edit['kind'], (model: DesignModel, edit: Edit) => Line[]>> = {
  constant: parameterLines,
  label: labelLines,
  width: wideDeclarations,
};

/** The lines on which the slip that an edit undoes may stand. */
export function linesOf(model: DesignModel, { edit, twins }: Forecast): Line[] {
  const { site } = edit;
  const { file, line } = site;
  const others = [...(DEFINITIONS[edit.kind]?.(model, edit) ?? []), ...narrowDeclarations(model, site)];
  const call = twins.length === 0 ? model.sites.calls.get(site) : undefined;
  if (call === undefined) return [{ file, line, weight: 1 }, ...others];
  // If one call among several must change, the slip is in its arguments.
  const isOneOfSeveral = model.sites.on(site).some((other) => other !== site && originOf(other) === originOf(site));
  return [
    { file, line, weight: isOneOfSeveral ? 0.6 : 1 },
    { file, line: call, weight: isOneOfSeveral ? 0.95 : 0.7, role: `calls line ${line}` },
    ...others,
  ];
}
