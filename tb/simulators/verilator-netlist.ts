import type { Parameter, Port } from '../dut/design';
import type { Root } from './simulator';

const BIT_TYPES = ['logic', 'bit', 'byte', 'shortint', 'int', 'longint', 'integer', 'time'];

/** What Verilator makes of the sources, whether it wrote XML or JSON. */
export interface Netlist {
  /** As Verilator was given them, or found them. */
  readonly files: string[];
  readonly roots: Root[];
  readonly usesTiming: boolean;
  readonly delays: readonly { readonly isReal: boolean }[];
  ports(module: string): Port[];
  parameters(module: string): Parameter[];
}

/** `keyword` is that of the port's basic type, and unset for a struct or an array. */
export function portOf(name: string, direction: string, keyword: string = '', bounds: readonly number[] = []): Port {
  const isBits = BIT_TYPES.includes(keyword);
  const [left = 0, right = 0] = isBits ? bounds : [];
  return {
    name,
    direction: direction.toLowerCase() as Port['direction'],
    type: isBits ? 'logic' : keyword === 'real' ? 'real' : 'other',
    width: Math.abs(left - right) + 1,
    range: left === right ? undefined : [left, right],
  };
}

/** Leaves out `<built-in>` and the like. A path with a space is listed once more, cut off there. */
export function sourceFiles(names: readonly string[]): string[] {
  const whole = names.filter((name) => !names.some((other) => other.startsWith(`${name} `)));
  return [...new Set(whole)].filter((name) => !name.startsWith('<'));
}
