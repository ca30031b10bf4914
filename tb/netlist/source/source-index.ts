import { readSource } from '../../dut/source-text';
import type { Netlist } from '../netlist';
import {
  type Assignment,
  declaredName,
  isName,
  literalValue,
  type Outline,
  outlineOf,
  type Token,
  tokensOf,
} from './statements';

interface SourceFile {
  readonly lines: readonly string[];
  readonly outline: Outline;
}

export interface Parameter {
  readonly file: string;
  readonly definition: Assignment;
}

export const isVhdl = (path: string): boolean => /\.vhdl?$/i.test(path);

function load(path: string): SourceFile {
  let text = '';
  try {
    text = Buffer.from(readSource(path, isVhdl(path) ? 'vhdl' : 'verilog').text, 'latin1').toString();
  } catch {
    // A file that has gone since it was elaborated only costs the detail.
  }
  return { lines: text.split(/\r?\n/), outline: outlineOf(isVhdl(path) ? '' : text) };
}

function namesReadIn({ lines, outline: { processes, branches, continuous, connections } }: SourceFile): Set<string> {
  const blocks = [...processes, ...branches.flatMap(({ arms }) => arms)];
  const statements = [...continuous, ...connections, ...blocks.flatMap((block) => block.statements)];
  const outputs = lines.filter((line) => /\b(?:output|inout)\b/.test(line)).flatMap(tokensOf);
  const operands = statements.flatMap((it) => (it.kind === 'assignment' ? it.right : it.condition));
  return new Set([...outputs, ...operands].map(({ text }) => text));
}

/** The user's files behind a netlist. */
export class SourceIndex {
  readonly files: ReadonlyMap<string, SourceFile>;
  private readonly tokens: Map<string, Token[]> = new Map();
  private readonly namesRead: Map<string, ReadonlySet<string>> = new Map();

  constructor({ paths }: Netlist) {
    this.files = new Map(Object.values(paths).map((path) => [path, load(path)]));
  }

  outline(file: string): Outline {
    return this.files.get(file)!.outline;
  }

  text(file: string, line: number): string {
    return this.files.get(file)!.lines[line - 1]?.trim() ?? '';
  }

  /** Without comments. */
  tokensOn({ file, line }: { file: string; line: number }): Token[] {
    const key = `${line} ${file}`;
    const code = (): string => this.text(file, line).replace(isVhdl(file) ? /--.*/ : /$^/, '');
    if (!this.tokens.has(key)) this.tokens.set(key, tokensOf(code()));
    return this.tokens.get(key)!;
  }

  namesOn(place: { file: string; line: number }): string[] {
    return this.tokensOn(place).flatMap((token) => (isName(token) ? [token.text] : []));
  }

  /** The function that a line belongs to. */
  functionAt({ file, line }: { file: string; line: number }): string | undefined {
    const body = this.outline(file).processes.find((process) => process.line <= line && line <= process.endLine);
    const head = body ? this.namesOn({ file, line: body.line }) : [];
    if (!head.includes('function')) return undefined;
    return head.find((name) => !/^(?:function|automatic|signed|input|reg|logic|integer)$/.test(name));
  }

  /** Whether a file reads a name, or has it as an output. In VHDL every name counts as used. */
  isRead(file: string, name: string): boolean {
    if (!this.namesRead.has(file)) this.namesRead.set(file, namesReadIn(this.files.get(file)!));
    return isVhdl(file) || this.namesRead.get(file)!.has(name);
  }

  /** The definitions of a parameter, those in `near` first. */
  parameters(name: string, near: string): Parameter[] {
    return [...new Set([near, ...this.files.keys()])].flatMap((file) =>
      this.outline(file)
        .parameters.filter((definition) => declaredName(definition) === name)
        .map((definition) => ({ file, definition })),
    );
  }

  /** Of a number, or of a parameter that is defined as one. */
  valueOf(tokens: readonly Token[], near: string): number | undefined {
    const [parameter] = tokens.length === 1 && isName(tokens[0]) ? this.parameters(tokens[0].text, near) : [];
    const spelt = parameter?.definition.right ?? tokens;
    return spelt.length === 1 ? literalValue(spelt[0]) : undefined;
  }
}
