import type { Node } from './graph';

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** One bit of one input port of a cell. */
export interface Use {
  readonly node: Node;
  readonly port: string;
  readonly index: number;
}

/** A value that one line of the source is answerable for. */
export interface Site extends Place {
  readonly kind: 'result' | 'operand' | 'condition' | 'assigned' | 'wiring' | 'store';
  readonly scope: string;
  /** For a port connection, the scope in which its line stands. */
  readonly outerScope?: string;
  readonly nets: readonly number[];
  /** For each bit, where it is used. A result has none: it is the output of `node` itself. */
  readonly uses: readonly (readonly Use[])[];
  /** The cell whose result or operand it is. */
  readonly node?: Node;
  /** The variable that gets it. */
  readonly target?: string;
  /** The name of exactly these bits, which may be only some of the target's. */
  readonly written?: string;
  /** For each bit, the output of the register that it goes to. */
  readonly kept?: readonly number[];
  /** Set if it is only the use of a result on its own line, and has no edits but those of an assignment. */
  readonly isRepeat?: boolean;
}

/** The same for the sites that one piece of text gives in each call of a function, and in each instance of a module. */
export const originOf = ({ kind, file, line, node, uses, target }: Site): string =>
  [kind, file, line, node?.cell.type, node?.cell.attributes?.src, node && uses[0]?.[0].port, target].join();

export const lineKeyOf = ({ file, line }: Place): string => `${line} ${file}`;

/** The number that a site of constants spells. */
export const constantAt = ({ nets }: Site): number => nets.reduceRight((sum, level) => 2 * sum + level, 0);

export const netOf = ({ node, port, index }: Use): number => node.inputs[port][index];
