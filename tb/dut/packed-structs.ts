// Yosys and Icarus Verilog show a packed struct as one vector, so the names of its fields come from the source.
import type { Design, Port, PortField } from './design';
import { readSource } from './source-text';

const TOKEN = /"(?:\\.|[^"\\\n])*"|\d*'s?[bodh][\da-f_]+|[`$]?\w[\w$]*|::|\*\*|<<|>>|\S/gi;
const BITS: Readonly<Record<string, number>> = {
  ...{ logic: 1, bit: 1, reg: 1, byte: 8, shortint: 16 },
  ...{ int: 32, integer: 32, longint: 64, time: 64 },
};
const RADIXES: Readonly<Record<string, number>> = { b: 2, o: 8, d: 10, h: 16 };
/** From the loosest binding to the tightest. */
const OPERATORS: readonly Readonly<Record<string, (a: number, b: number) => number>>[] = [
  { '<<': (a, b) => a * 2 ** b, '>>': (a, b) => Math.floor(a / 2 ** b) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
  { '**': (a, b) => a ** b },
];
const DEEPEST_LOOKUP = 32;

type Shape = Pick<Port, 'width' | 'range'> & {
  readonly fields?: readonly Pick<PortField, 'name' | 'offset' | 'width' | 'range'>[];
};
/** The tokens that define each name. A name that is defined twice, as under `ifdef, has two entries. */
type Scope = Map<string, string[][]>;

/** The declaration uses something that only a compiler can work out. */
class Unreadable extends Error {}

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

/** Where the first of `ends` stands outside all brackets. */
function endOf(tokens: readonly string[], from: number, ends: string): number {
  let at = from;
  for (let depth = 0; at < tokens.length && (depth > 0 || !ends.includes(tokens[at])); at++)
    depth += Number('([{'.includes(tokens[at])) - Number(')]}'.includes(tokens[at]));
  return at;
}

function scopeOf(code: string): Scope {
  const scope: Scope = new Map();
  const define = (name: string, tokens: string[]): void => void scope.set(name, [...(scope.get(name) ?? []), tokens]);
  const tokens = tokensOf(code);
  for (const [start, token] of tokens.entries()) {
    if (token === 'typedef') {
      const end = endOf(tokens, start, ';');
      define(tokens[end - 1], tokens.slice(start + 1, end - 1));
    } else if (token === 'parameter' || token === 'localparam') {
      for (let at = start; at === start || (tokens[at] === ',' && !/^(parameter|localparam)$/.test(tokens[at + 1]));) {
        const equals = endOf(tokens, at + 1, '=;)');
        if (tokens[equals] !== '=') break;
        at = endOf(tokens, equals, ',;)');
        define(tokens[equals - 1], tokens.slice(equals + 1, at));
      }
    }
  }
  return scope;
}

interface Names {
  readonly packages: ReadonlyMap<string, Scope>;
  /** Macros, and what stands outside all modules and packages. */
  readonly shared: Scope;
}

/** Reads one type or constant expression. */
class Reader {
  private at = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly scope: Scope,
    private readonly names: Names,
    private readonly depth: number = 0,
  ) {}

  whole<T>(read: (reader: Reader) => T): T {
    const result = read(this);
    if (this.at < this.tokens.length) throw new Unreadable();
    return result;
  }

  type(): Shape {
    let shape = this.baseType();
    this.skipSigning();
    for (let dimension = 0; this.accept('['); dimension++) {
      const left = this.constant();
      this.expect(':');
      const right = this.constant();
      this.expect(']');
      const isVector = dimension === 0 && shape.width === 1;
      shape = { width: shape.width * (Math.abs(left - right) + 1), range: isVector ? [left, right] : undefined };
    }
    return shape;
  }

  private baseType(): Shape {
    const word = this.tokens[this.at++];
    if (Object.hasOwn(BITS, word)) return { width: BITS[word] };
    if (word === 'struct' || word === 'union') return this.members(word);
    if (word !== 'enum') return this.definitionOf(word).whole((reader) => reader.type());
    const shape = this.tokens[this.at] === '{' ? { width: BITS.int } : this.type();
    this.at = endOf(this.tokens, this.at + 1, '}') + 1;
    return shape;
  }

  /** The first member is the most significant. */
  private members(kind: 'struct' | 'union'): Shape {
    this.expect('packed');
    this.skipSigning();
    this.expect('{');
    const members: [string, Shape][] = [];
    while (!this.accept('}')) {
      const shape = this.type();
      do members.push([this.tokens[this.at++], shape]);
      while (this.accept(','));
      this.expect(';');
    }
    if (kind === 'union') return { width: members[0][1].width };
    const width = members.reduce((sum, [, shape]) => sum + shape.width, 0);
    let offset = width;
    const fields = members.flatMap(([name, shape]) => {
      offset -= shape.width;
      const inner = shape.fields?.map((field) => ({ ...field, name: `${name}.${field.name}` }));
      return (inner ?? [{ ...shape, name, offset: 0 }]).map((field) => ({ ...field, offset: offset + field.offset }));
    });
    return { width, fields };
  }

  private constant(level: number = 0): number {
    if (level === OPERATORS.length) return this.operand();
    let value = this.constant(level + 1);
    while (Object.hasOwn(OPERATORS[level], this.tokens[this.at]))
      value = OPERATORS[level][this.tokens[this.at++]](value, this.constant(level + 1));
    return value;
  }

  private operand(): number {
    const word = this.tokens[this.at++];
    const [, radix = 'd', digits] = /^(?:\d*'s?([bodh])|(?=\d))([\da-f_]+)$/i.exec(word) ?? [];
    if (digits) return parseInt(digits.replaceAll('_', ''), RADIXES[radix.toLowerCase()]);
    if (word === '-') return -this.operand();
    if (word === '$clog2') return Math.ceil(Math.log2(Math.max(1, this.operand())));
    if (word === '$bits') this.expect('(');
    else if (word !== '(') return this.definitionOf(word).whole((reader) => reader.constant());
    const value = word === '(' ? this.constant() : this.type().width;
    this.expect(')');
    return value;
  }

  private definitionOf(word: string): Reader {
    const { packages, shared } = this.names;
    const isQualified = this.accept('::');
    const name = isQualified ? this.tokens[this.at++] : word;
    const visible = isQualified
      ? [packages.get(word)]
      : this.scope.has(name)
        ? [this.scope]
        : [shared, ...packages.values()];
    const found = visible.flatMap((scope) => scope?.get(name)?.map((tokens) => ({ scope, tokens })) ?? []);
    if (found.length !== 1 || this.depth > DEEPEST_LOOKUP) throw new Unreadable();
    return new Reader(found[0].tokens, found[0].scope, this.names, this.depth + 1);
  }

  private skipSigning(): void {
    if (!this.accept('signed')) this.accept('unsigned');
  }

  private accept(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw new Unreadable();
  }
}

const UNIT = /\b(module|package)\s+(?:automatic\s+|static\s+)?([\w$]+)([^]*?)\bend\1\b/g;
const PORT_DECLARATION =
  /\b(?:input|output|inout)\s+(?:(?:var|wire)\s+)?((?:\w+\s*::\s*)?\w+)\s+(\w+(?:\s*,\s*(?!(?:input|output|inout)\b)\w+(?=\s*[,;)]))*)(?=\s*[,;)])/g;

/** Gives each port that is a packed struct its fields. A port whose type cannot be worked out stays as it is. */
export function withStructFields<Found extends Design>(design: Found): Found {
  if (design.language !== 'verilog') return design;
  const code = design.dependencies.map((path) => readSource(path, 'verilog').code).join('\n');
  if (!/\bstruct\b/.test(code)) return design;
  const units = [...code.matchAll(UNIT)].map(([, kind, name, body]) => ({ kind, name, body }));
  const top = units.find(({ kind, name }) => kind === 'module' && name === design.top)?.body ?? '';
  const packages = units.filter(({ kind }) => kind === 'package');
  const names = {
    packages: new Map(packages.map(({ name, body }) => [name, scopeOf(body)])),
    shared: scopeOf(code.replace(UNIT, '')),
  };
  for (const [name, value] of Object.entries(design.defines)) names.shared.set(`\`${name}`, [tokensOf(value)]);
  for (const [, name, value] of code.matchAll(/`define[ \t]+(\w+)[ \t]+(.*)/g)) {
    if (!Object.hasOwn(design.defines, name))
      names.shared.set(`\`${name}`, [...(names.shared.get(`\`${name}`) ?? []), tokensOf(value)]);
  }
  const scope = scopeOf(top);
  for (const [name, value] of Object.entries(design.params)) scope.set(name, [tokensOf(value)]);
  const declarations = [...top.matchAll(PORT_DECLARATION)];

  const withFields = (port: Port): Port => {
    const type = declarations.find(([, , list]) => list.split(/\s*,\s*/).includes(port.name))?.[1];
    if (type === undefined) return port;
    try {
      const { width, fields } = new Reader(tokensOf(type), scope, names).whole((reader) => reader.type());
      // Verilator gives no width for a struct.
      if (!fields || (port.type !== 'other' && port.width !== width)) return port;
      const common = { direction: port.direction, type: 'logic' as const };
      const named = fields.map((field) => ({ ...field, ...common, name: `${port.name}.${field.name}` }));
      return { ...port, ...common, width, range: width > 1 ? [width - 1, 0] : undefined, fields: named };
    } catch (error) {
      if (error instanceof Unreadable) return port;
      throw error;
    }
  };
  return { ...design, ports: design.ports.map(withFields) };
}
