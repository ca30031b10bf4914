import { basename } from 'node:path';
import { findNodeAtLocation, getNodeValue, type Node } from 'jsonc-parser';
import type { z } from 'zod';
import { InputError } from '../../model/input-error';
import { nameNearest } from '../support/nearest';
import { shellCommand } from '../support/phrases';
import { readJsonFile } from '../support/json-file';
import type { DutRequest } from './request';
import { DUT_FILE_VERSION, type DutFile, dutFileSchema } from './schema';

/** How `init` begins a value that it could not decide. */
export const UNDECIDED = 'TODO';

/** The keys that lead to a value. */
export type Place = readonly (string | number)[];

/** Makes the error for a fault at a place in the description. */
export type Blame = (place: Place, cause: string) => InputError;

export interface Description {
  readonly file: DutFile;
  readonly blame: Blame;
  /** Ends a message with the port to write instead; empty where there is no file to write it in. */
  readonly suggest: typeof nameNearest;
}

function initCommand({ sources, part, sim, top, define, param, include }: DutRequest): string {
  const flags = Object.entries({ part: part?.name, sim, top, define, param, include });
  const words = flags.flatMap(([flag, values]) => [values ?? []].flat().flatMap((value) => [`--${flag}`, value]));
  return shellCommand(['rtc-tb', 'init', ...sources, ...words]);
}

/** What holds where the user gave no DUT file. */
export const standardDescription = (request: DutRequest): Description => ({
  file: dutFileSchema.parse({ version: DUT_FILE_VERSION }),
  blame: (_, cause) =>
    new InputError(
      `${basename(request.sources[0] ?? '')}: ${cause}\n` +
        `Ports other than the standard pins need a DUT file. Draft one with: ${initCommand(request)}`,
    ),
  suggest: () => '',
});

export function readDutFile(path: string): Description {
  const { root, at } = readJsonFile(path);
  const describe = (place: Place, cause: string): string => {
    let node: Node | undefined;
    for (let depth = place.length; !node; depth--) node = findNodeAtLocation(root, place.slice(0, depth));
    return [at(node.offset), ...(place.length > 0 ? [place.join('.')] : []), cause].join(': ');
  };
  const faults = [...textFaults(root, [], root)];
  const value: unknown = getNodeValue(root);
  const parsed = dutFileSchema.safeParse(value, { reportInput: true });
  if (faults.length === 0 && parsed.error) faults.push(...parsed.error.issues.flatMap((issue) => explain(issue, [])));
  if (!parsed.success || faults.length > 0) throw new InputError(faults.map((fault) => describe(...fault)).join('\n'));
  return { file: parsed.data, blame: (place, cause) => new InputError(describe(place, cause)), suggest: nameNearest };
}

type Fault = [place: Place, cause: string];

/** The key under which a file that is not yet validated uses a port. */
function roleOf(port: string, file: Record<string, unknown>): string | undefined {
  const isPort = (text: string): boolean =>
    text
      .replace(/^\s*[!~]|\[.*/g, '')
      .trim()
      .toLowerCase() === port.toLowerCase();
  const uses = (value: unknown): boolean =>
    typeof value === 'string' ? isPort(value) : Object.values(value ?? {}).some(uses);
  const { inputs } = (file.bus ?? {}) as { inputs?: object };
  if (Object.keys(inputs ?? {}).some(isPort)) return 'bus';
  return ['pins', 'clock', 'crystal', 'reset', 'supply', 'open'].find((key) => uses(file[key]));
}

/** What the parsed value would hide or the schema would accept. */
function* textFaults(node: Node, place: Place, root: Node): Generator<Fault> {
  if (node.type === 'string' && new RegExp(`^${UNDECIDED}(:|$)`).test(node.value) && place.at(-1) !== 'reason') {
    const role = place[0] === 'tie' ? roleOf(String(place[1]), getNodeValue(root)) : undefined;
    yield [
      place,
      role ? `the port now has a role in "${role}"; delete this entry` : `not filled in yet (${node.value})`,
    ];
  }
  const seen = new Set<string | number>();
  for (const [index, child] of (node.children ?? []).entries()) {
    const [key, value] = node.type === 'object' ? [child.children![0].value, child.children![1]] : [index, child];
    if (seen.has(key)) yield [[...place, key], 'the key is given twice'];
    seen.add(key);
    yield* textFaults(value, [...place, key], root);
  }
}

function explain(issue: z.core.$ZodIssue, outer: Place): Fault[] {
  const place = [...outer, ...(issue.path as Place)];
  if (issue.code === 'unrecognized_keys') return [[[...place, issue.keys[0]], issue.message]];
  if (issue.input === undefined) return [[place, 'is missing']];
  if (issue.code === 'invalid_value') return [[place, notAmong(issue.input, issue.values)]];
  if (issue.code !== 'invalid_union') return [[place, issue.message.replace(/^Invalid input: /, '')]];
  if ('options' in issue && issue.discriminator) {
    const given = (issue.input as Record<string, unknown>)[issue.discriminator];
    return [[place, given === undefined ? 'is missing' : notAmong(given, issue.options ?? [])]];
  }
  // The alternative of the right JSON type is the one that the user meant.
  const meant = issue.errors.find((alternative) => alternative.flatMap(typesExpected).length === 0);
  if (meant) return meant.flatMap((inner) => explain(inner, place));
  return [[place, `expected ${issue.errors.flat().flatMap(typesExpected).join(' or ')}`]];
}

/** Empty unless the whole value is of the wrong type. */
function typesExpected(issue: z.core.$ZodIssue): string[] {
  if (issue.path.length > 0) return [];
  if (issue.code === 'invalid_type') return [issue.expected];
  const each = issue.code === 'invalid_union' ? issue.errors.map((inner) => inner.flatMap(typesExpected)) : [];
  return each.every((types) => types.length > 0) ? each.flat() : [];
}

function notAmong(given: unknown, valid: readonly unknown[]): string {
  const words = valid.filter((value) => typeof value === 'string');
  const choices = valid.map((value) => JSON.stringify(value)).join(', ');
  return `${JSON.stringify(given)} is not ${valid.length > 1 ? 'one of ' : ''}${choices}${nameNearest(String(given), words)}`;
}
