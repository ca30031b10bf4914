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
      .flatMap(({ name, mode, type, value }) => {
        const direction = DIRECTIONS[mode] ?? 'output';
        const fields = fieldsOf(name, type, value, dump);
        // A record is associated whole or not at all.
        const ports = fields.some((field) => field.type === 'other') ? [{ name, ...shape(type, value) }] : fields;
        return ports.map((port) => ({ ...port, direction }));
      }),
  };
}

/** Follows the subtypes that the design declares to one with a range, or to a type. */
function underlying(subtype: string, dump: string): string {
  const isOwn = /^\w+$/.test(subtype) && !/^(natural|positive|integer|real|std_u?logic)$/.test(subtype);
  const base =
    isOwn && new RegExp(`^ +ghdl_rtik_subtype_\\w+.*?: ${subtype} is (\\w+\\b.*?)(?: \\(\\))?$`, 'm').exec(dump)?.[1];
  return base && /^[a-z]/.test(base) ? underlying(base, dump) : subtype;
}

/** The values in `(a => 1, b => (c => 2, d => 3))`. */
function elementValues(record: string): string[] {
  const values = [''];
  let depth = 0;
  for (const character of record.slice(1, -1)) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) values.push('');
    else values[values.length - 1] += character;
  }
  return values.map((value) => value.replace(/^.*? => /, ''));
}

/** The port itself, or if it is a record all that it holds, in the order of declaration. */
function fieldsOf(name: string, subtype: string, value: string, dump: string): Omit<Port, 'direction'>[] {
  if (!/^\(\w+ => /.test(value))
    return [{ name, ...shape(name.includes('.') ? underlying(subtype, dump) : subtype, value) }];
  const type = /^\w+/.exec(underlying(subtype, dump))?.[0];
  const body = new RegExp(`ghdl_rtik_type_record: ${type} is record\\n((?: +ghdl_rtik_element: .*\\n)+)`).exec(
    dump,
  )?.[1];
  const elements = [...(body ?? '').matchAll(/element: (\w+): (.*)/g)];
  const values = elementValues(value);
  if (elements.length !== values.length) return [{ name, type: 'other', width: 1 }];
  return elements.flatMap(([, field, own], i) => fieldsOf(`${name}.${field}`, own, values[i], dump));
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
