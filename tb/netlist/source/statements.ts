import { withoutCommentsAndStrings } from '../yosys/source-files';

export interface Token {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

/** A procedural or continuous assignment, a parameter's value, or a named connection of an instance. */
export interface Assignment {
  readonly kind: 'assignment';
  readonly line: number;
  readonly left: readonly Token[];
  readonly right: readonly Token[];
  /** For a port connection, the name before its list. */
  readonly instance?: string;
}

/** Statements that run together: one arm of a branch, or a whole process or function. */
export interface Block {
  readonly branch?: Branch;
  /** Of an item of a `case`. The default has none. */
  readonly labels: readonly (readonly Token[])[];
  readonly statements: Statement[];
}

export interface Branch {
  readonly kind: 'if' | 'case';
  readonly line: number;
  readonly column: number;
  readonly parent: Block;
  readonly condition: readonly Token[];
  /** An `if` has two, even without an `else`. */
  readonly arms: Block[];
}

export type Statement = Assignment | Branch;

/** Where a Verilog file's statements stand. It only places what Yosys has elaborated, so it never refuses a text. */
export interface Outline {
  readonly processes: readonly (Block & { readonly line: number; readonly endLine: number })[];
  readonly branches: readonly Branch[];
  readonly parameters: readonly Assignment[];
  readonly continuous: readonly Assignment[];
  readonly connections: readonly Assignment[];
}

const TOKEN = /(?:\d[\d_]*\s*)?'s?[bodh]\s*[\da-fxz?_]+|'[01xz]|[`$]?\w[\w$]*|\\\S+|[<>=!]==?|<<|>>|&&|\|\||\S/gi;
const DIRECTIVE = /^[ \t]*`(?:define|undef|ifn?def|elsif|else|endif|include|timescale|default_nettype)\b.*/gm;
const PROCESS = /^(?:always(?:_ff|_comb|_latch)?|initial)$/;
const BLOCK_END = /^end(?:case|function|task|module)?$/;
const NET = /^(?:assign|wire|tri|logic)$/;

export function tokensOf(text: string): Token[] {
  const lines = withoutCommentsAndStrings(text).replace(DIRECTIVE, '').split('\n');
  return lines.flatMap((line, i) =>
    [...line.matchAll(TOKEN)].map((match) => ({ text: match[0], line: i + 1, column: match.index + 1 })),
  );
}

const nesting = ({ text }: Token): number => Number('([{'.includes(text)) - Number(')]}'.includes(text));

/** Cuts at each separator that stands outside brackets. */
export function splitAt(tokens: readonly Token[], ...separators: string[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += nesting(token);
    if (depth === 0 && separators.includes(token.text)) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

function assignmentOf(tokens: readonly Token[]): Assignment[] {
  const [left] = splitAt(tokens, '=', '<=');
  if (left.length === 0 || (left.length === tokens.length && !/^[+-]$/.test(left[left.length - 1].text))) return [];
  return [{ kind: 'assignment', line: left[0].line, left, right: tokens.slice(left.length + 1) }];
}

class Scanner implements Outline {
  readonly processes: Outline['processes'][number][] = [];
  readonly branches: Branch[] = [];
  readonly parameters: Assignment[] = [];
  readonly continuous: Assignment[] = [];
  readonly connections: Assignment[] = [];
  private at = 0;
  private instance: string | undefined;

  constructor(private readonly tokens: readonly Token[]) {
    while (this.at < tokens.length) this.item();
  }

  private get next(): string {
    return this.tokens[this.at]?.text ?? 'endmodule';
  }

  private accept(text: string): boolean {
    if (this.next !== text) return false;
    this.at++;
    return true;
  }

  /** Takes the tokens before `end` or an unmatched bracket, and passes over that one too. */
  private until(end: string): Token[] {
    const start = this.at;
    for (let depth = 0; this.at < this.tokens.length; this.at++) {
      depth += nesting(this.tokens[this.at]);
      if (depth < 0 || (depth === 0 && this.next === end)) break;
      // A macro may have held the semicolon.
      if (BLOCK_END.test(this.next) && this.at > start) return this.tokens.slice(start, this.at);
    }
    return this.tokens.slice(start, this.at++);
  }

  private parenthesised(): Token[] {
    return this.accept('(') ? this.until('') : [];
  }

  private item(): void {
    const token = this.tokens[this.at++];
    const { text, line } = token;
    const declared = (): Assignment[] => splitAt(this.until(';'), ',').flatMap(assignmentOf);
    if (text === 'parameter' || text === 'localparam') this.parameters.push(...declared());
    else if (NET.test(text)) this.continuous.push(...declared());
    else if (text === '.' && this.tokens[this.at + 1]?.text === '(') {
      if (this.tokens[this.at - 2]?.text === '(') this.instance = this.tokens[this.at - 3]?.text;
      const left = [this.tokens[this.at++]];
      this.connections.push({ kind: 'assignment', line, left, right: this.parenthesised(), instance: this.instance });
    } else if (PROCESS.test(text) || text === 'function' || text === 'task') {
      const body: Block = { labels: [], statements: [] };
      if (PROCESS.test(text)) this.statement(body);
      else this.sequence(body);
      this.processes.push(Object.assign(body, { line, endLine: this.tokens[this.at - 1]?.line ?? Infinity }));
    }
  }

  private sequence(block: Block): void {
    while (!BLOCK_END.test(this.next)) this.statement(block);
    this.at++;
    if (this.accept(':')) this.at++;
  }

  private statement(block: Block): void {
    const { next } = this;
    if (BLOCK_END.test(next)) return;
    if (this.accept('begin')) {
      if (this.accept(':')) this.at++;
      this.sequence(block);
    } else if (/^(?:if|case[xz]?)$/.test(next)) this.branch(block);
    else if (/^(?:@|for|while|repeat|unique0?|priority)$/.test(next)) {
      this.at++;
      if (this.parenthesised().length === 0 && next === '@') this.at++;
      this.statement(block);
    } else block.statements.push(...assignmentOf(this.until(';')));
  }

  private branch(parent: Block): void {
    const { text, line, column } = this.tokens[this.at++];
    const kind = text === 'if' ? 'if' : 'case';
    const branch: Branch = { kind, line, column, parent, condition: this.parenthesised(), arms: [] };
    const arm = (labels: Token[][] = []): Block =>
      branch.arms[branch.arms.push({ branch, labels, statements: [] }) - 1];
    parent.statements.push(branch);
    this.branches.push(branch);
    if (kind === 'if') {
      this.statement(arm());
      const otherwise = arm();
      if (this.accept('else')) this.statement(otherwise);
      return;
    }
    while (!BLOCK_END.test(this.next)) {
      const isDefault = this.accept('default');
      if (isDefault) this.accept(':');
      this.statement(arm(isDefault ? [] : splitAt(this.until(':'), ',')));
    }
    this.at++;
  }
}

export const outlineOf = (text: string): Outline => new Scanner(tokensOf(text));

export const isName = ({ text }: Token): boolean => /^[a-z_\\]/i.test(text);

/** The value of a number without X or Z. */
export function literalValue({ text }: Token): number | undefined {
  const [, base = 'd', digits] = /^(?:\d*'s?([bodh]))?([\da-f]+)$/.exec(text.toLowerCase().replace(/[\s_]/g, '')) ?? [];
  if (digits === undefined || !/^[\d']/.test(text)) return text === "'0" ? 0 : undefined;
  return parseInt(digits, { b: 2, o: 8, d: 10, h: 16 }[base]);
}

/** The name that a declaration gives a value. */
export const declaredName = ({ left }: Assignment): string => left.findLast(isName)?.text ?? '';
