import { isName, literalValue } from '../source/statements';
import type { DesignModel } from './design-model';
import type { Edit, Forecast } from './edit';
import { originOf, type Place, type Site } from './site';

export interface Line extends Place {
  /** Against the line of the edit itself. */
  readonly weight: number;
  /** How it bears on that line, if it is another. */
  readonly role?: string;
}

/** A constant that the line does not spell out comes from a parameter. */
function parameterLines({ sources }: DesignModel, { site }: Edit): Line[] {
  const value = site.nets.reduceRight((sum, level) => 2 * sum + level, 0);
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

/** Each call of a function has cells of its own, on the function's lines. This finds the line of the call. */
function callOf({ sources, graph, sites }: DesignModel, site: Site): number | undefined {
  const { file, line } = site;
  const body = sources.outline(file).processes.find((process) => process.line <= line && line <= process.endLine);
  const head = body ? sources.namesOn({ file, line: body.line }) : [];
  if (!body || !head.includes('function')) return undefined;
  const own = head.find((name) => !/^(?:function|automatic|signed|input|reg|logic|integer)$/.test(name));
  const calls = sites.all.filter(
    (other) =>
      other.file === file &&
      (other.line < body.line || other.line > body.endLine) &&
      sources.namesOn(other).includes(own!),
  );
  for (const net of graph.downstream(site.node?.output ?? site.uses[0][0].node.output)) {
    const call = calls.find(({ nets }) => nets.includes(net));
    if (call) return call.line;
  }
  return undefined;
}

/** The lines on which the slip that an edit undoes may stand. */
export function linesOf(model: DesignModel, { edit, twins }: Forecast): Line[] {
  const { site } = edit;
  const { file, line } = site;
  const parameters = edit.kind === 'constant' ? parameterLines(model, edit) : [];
  const call = twins.length === 0 ? callOf(model, site) : undefined;
  if (call === undefined) return [{ file, line, weight: 1 }, ...parameters];
  // If one call among several must change, the slip is in its arguments.
  const isOneOfSeveral = model.sites.all.some((other) => other !== site && originOf(other) === originOf(site));
  return [
    { file, line, weight: isOneOfSeveral ? 0.6 : 1 },
    { file, line: call, weight: isOneOfSeveral ? 0.95 : 0.7, role: `calls line ${line}` },
    ...parameters,
  ];
}
