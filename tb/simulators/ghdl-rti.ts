import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Port } from '../dut/design';
import type { Inspection } from './simulator';

const DIRECTIONS: Readonly<Record<string, Port['direction']>> = { in: 'input', inout: 'inout' };
const INTEGER_BITS = 31;

/** Reads an entity from the output of `--dump-rti`, which has the types, and `--disp-tree=port`, which has the modes. */
export function readEntity(output: string, top: string, folder: string): Omit<Inspection, 'dependencies'> | undefined {
  const dump = output.replaceAll('\r\n', '\n');
  const entities = [...dump.matchAll(/^ ghdl_rtik_entity,.*: (.*)\n {2}filename: (.*)\n((?: {2}.*\n)*)/gm)];
  const entity = entities.find(([, name]) => name === top.toLowerCase());
  if (!entity) return undefined;
  const lines = readFileSync(resolve(folder, entity[2]), 'latin1').split(/\r\n?|\n/);
  const modes = new Map([...dump.matchAll(/^[+`]-(.*) \[port (\w+)\]/gm)].map(([, name, mode]) => [name, mode]));
  const items = [...entity[3].matchAll(/^ {2}ghdl_rtik_(generic|port),.*?sloc=(\d+):\d+; (.*?): (.*?) := (.*)/gm)];
  const declared = items.map(([, kind, line, name, type, value]) => {
    const spelling = lines[Number(line) - 1]?.match(/\w+/g)?.find((word) => word.toLowerCase() === name);
    return { kind, name: spelling ?? name, mode: modes.get(name) ?? '', type, value };
  });
  return {
    top,
    parameters: declared.filter(({ kind }) => kind === 'generic').map(({ name, type }) => ({ name, type })),
    ports: declared
      .filter(({ kind }) => kind === 'port')
      .map(({ name, mode, type, value }) => ({ name, direction: DIRECTIONS[mode] ?? 'output', ...shape(type, value) })),
  };
}

/** Goes by the printed value, since a subtype may have any name. */
function shape(subtype: string, value: string): Omit<Port, 'name' | 'direction'> {
  const type = /^bit(_vector)?\b/.test(subtype) ? 'bit' : 'logic';
  if (/^'[UX01ZWLH-]'$/.test(value)) return { type, width: 1 };
  const levels = /^("[UX01ZWLH-]+"|\(('[UX01ZWLH-]'(, )?)+\))$/.test(value) && value.match(/[\w-]/g);
  if (levels && !subtype.startsWith('string')) {
    const width = levels.length;
    const [, left = width - 1, right = 0] = /\((-?\d+) (?:down)?to (-?\d+)\)/.exec(subtype) ?? [];
    return { type, width, range: [Number(left), Number(right)] };
  }
  if (/^real\b/.test(subtype)) return { type: 'real', width: 1 };
  if (subtype === 'boolean') return { type: 'boolean', width: 1 };
  if (!/^(integer|natural|positive)\b/.test(subtype)) return { type: 'other', width: 1 };
  const bounds = subtype.match(/-?\d+/g)?.map(Number);
  return { type: 'integer', subtype, width: bounds ? Math.max(...bounds).toString(2).length : INTEGER_BITS };
}
