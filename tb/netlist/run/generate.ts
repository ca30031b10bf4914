import type { Circuit, Program } from '../circuit/circuit';
import { type Expression, fieldsIn, inOrder, INTEGER_WIDTH, POWERS } from '../circuit/expression';
import { runs } from '../circuit/words';

export type State = Float64Array;

export type Probe = (state: State) => void;

/** What a program has changed. */
export const CHANGED = { state: 1, shown: 2, trigger: 4 } as const;

/** A circuit's programs as JavaScript. No text of the user's goes into them: only numbers. */
export interface Code {
  /** Runs `settle` and `show` as far as the changes call for. Returns whether the outputs changed. */
  react(state: State, changes: number): boolean;
  /** Runs clock edges, and stops after one that changes the outputs. Returns how many ran, negated in that case. */
  edges(state: State, count: number): number;
  noteClocks(state: State): void;
  /** Each is called before its program runs, and `settle` also after each new input. */
  readonly probes: Record<'rise' | 'fall' | 'settle', Probe | undefined>;
  /** By field: what a change of it means. */
  readonly effects: readonly number[];
}

/** A real design settles in about as many rounds as its longest ripple counter has stages. */
export const MAX_ROUNDS = 1000;

/** V8 does not optimise a very long function. */
const POINTS_IN_A_FUNCTION = 100;

/** The choices of multiplexers under which an expression is needed. */
interface Scope {
  readonly outer?: Scope;
  readonly select?: Expression;
  readonly high?: boolean;
  readonly depth: number;
  readonly inner: Map<number, Scope>;
}

function innerScope(outer: Scope, select: Expression, high: boolean): Scope {
  const key = 2 * select.id + Number(high);
  if (!outer.inner.has(key)) outer.inner.set(key, { outer, select, high, depth: outer.depth + 1, inner: new Map() });
  return outer.inner.get(key)!;
}

function commonScope(first: Scope, second: Scope): Scope {
  let [a, b] = [first, second];
  while (a !== b) [a, b] = a.depth > b.depth ? [a.outer!, b] : [a, b.outer!];
  return a;
}

/** Whether argument `index` is needed only if the first is high, or only if it is low. */
function conditionOf({ op, args }: Expression, index: number): boolean | undefined {
  if (index === 0) return undefined;
  if (op === 'mux') return index === 1;
  return (op === 'and' || op === 'or') && args.every(({ width }) => width <= 1) ? op === 'and' : undefined;
}

function operation(expression: Expression, [a, b, c]: readonly string[]): string {
  const { op, args, width, value } = expression;
  const isSmall = width <= INTEGER_WIDTH && args.every((arg) => arg.width <= INTEGER_WIDTH);
  const mask = POWERS[width] - 1;
  if (op === 'mux') return `(${a} !== 0 ? ${b} : ${c})`;
  if (conditionOf(expression, 1) !== undefined)
    return op === 'and' ? `(${a} !== 0 ? ${b} : 0)` : `(${a} !== 0 ? 1 : ${b})`;
  switch (op) {
    case 'constant':
      return String(value);
    case 'field':
      return isSmall ? `(s[${value}] | 0)` : `s[${value}]`;
    case 'slice':
      if (value + width <= 32 && width <= INTEGER_WIDTH) return `((${a} >>> ${value}) & ${mask})`;
      return `low(Math.floor(${a} * ${1 / POWERS[value]}), ${POWERS[width]})`;
    case 'concat':
      return isSmall ? `((${a} << ${value}) | ${b})` : `(${a} * ${POWERS[value]} + ${b})`;
    case 'not':
      return isSmall ? `(${a} ^ ${mask})` : `(${mask} - ${a})`;
    case 'div':
      return `quotient(${a}, ${b})`;
    case 'mod':
      return `remainder(${a}, ${b})`;
    case 'eq':
    case 'lt':
      return `(${a} ${op === 'eq' ? '===' : '<'} ${b} ? 1 : 0)`;
    default:
      return `(${a} ${{ and: '&', or: '|', xor: '^', add: '+', mul: '*' }[op]} ${b})`;
  }
}

/** Statements that leave each root in a variable, and compute nothing that no multiplexer selects. */
function compute(roots: readonly Expression[]): {
  lines: string[];
  textOf(expression: Expression, kept?: number): string;
} {
  const order = inOrder(roots);
  const top: Scope = { depth: 0, inner: new Map() };
  const scopes = new Map(roots.map((root) => [root, top]));
  const named = new Set(roots.filter((root, index) => roots.indexOf(root) !== index));
  for (const user of order.toReversed()) {
    for (const [index, arg] of user.args.entries()) {
      const high = conditionOf(user, index);
      const scope = high === undefined ? scopes.get(user)! : innerScope(scopes.get(user)!, user.args[0], high);
      if (scopes.has(arg)) named.add(arg);
      scopes.set(arg, commonScope(scopes.get(arg) ?? scope, scope));
    }
  }
  const pathOf = (scope: Scope): Scope[] => (scope.outer ? [...pathOf(scope.outer), scope] : []);
  for (const expression of order) if (expression.args.length === 0) named.delete(expression);
  for (const expression of named)
    for (const { select } of pathOf(scopes.get(expression)!)) if (select!.args.length > 0) named.add(select!);

  const spell = (expression: Expression): string =>
    operation(
      expression,
      expression.args.map((arg) => textOf(arg)),
    );
  /** `kept`: a field whose own value need not be fetched, and stands as -1. */
  const textOf = (expression: Expression, kept?: number): string => {
    const { op, args, value, id } = expression;
    if (op === 'field' && value === kept) return '-1';
    if (named.has(expression)) return `t${id}`;
    return op === 'mux'
      ? operation(
          expression,
          args.map((arg, index) => textOf(arg, index > 0 ? kept : undefined)),
        )
      : spell(expression);
  };
  const lines = [...named].map(({ id }) => `let t${id} = 0;`);
  let open: Scope[] = [];
  for (const expression of order.filter((other) => named.has(other))) {
    const path = pathOf(scopes.get(expression)!);
    const kept = open.filter((scope, depth) => scope === path[depth]).length;
    const tests = path.slice(kept).map(({ select, high }) => `if (${textOf(select!)} ${high ? '!==' : '==='} 0) {`);
    lines.push(`${'}'.repeat(open.length - kept)}${tests.join('')} t${expression.id} = ${spell(expression)};`);
    open = path;
  }
  return { lines: [...lines, '}'.repeat(open.length)], textOf };
}

function functionOf(name: string, program: Program, effectOf: (field: number) => number): string {
  const { lines, textOf } = compute(program.map(({ value }) => value));
  return [
    `function ${name}(s) {`,
    ...lines,
    ...program.map(({ field, value }) => `const n${field} = ${textOf(value, field)};`),
    'let changes = 0;',
    ...program.map(
      ({ field }) =>
        `if (n${field} >= 0 && s[${field}] !== n${field}) { s[${field}] = n${field}; changes |= ${effectOf(field)}; }`,
    ),
    'return changes; }',
  ].join('\n');
}

const HELPERS = `
const low = (value, modulus) => value - Math.floor(value / modulus) * modulus;
const quotient = (a, b) => (b === 0 ? 0 : Math.floor(a / b));
const remainder = (a, b) => (b === 0 ? 0 : a % b);`;

/** Expressions as one function that writes their values into `into`. */
export function generateReader(expressions: readonly Expression[]): (state: State, into: Float64Array) => void {
  const { lines, textOf } = compute(expressions);
  const stores = expressions.map((expression, index) => `into[${index}] = ${textOf(expression)};`);
  return new Function(`${HELPERS} return (s, into) => { ${[...lines, ...stores].join('\n')} };`)();
}

/** A function that sets `passed[index]` wherever the expression with that index is high. */
export function generateProbe(
  points: readonly (readonly [number, Expression])[],
  passed: Uint8Array,
): Probe | undefined {
  const possible = points.filter(([, when]) => when.width > 0);
  if (possible.length === 0) return undefined;
  const probes = runs(possible.length, POINTS_IN_A_FUNCTION).map((range): Probe => {
    const some = possible.slice(...range);
    const { lines, textOf } = compute(some.map(([, when]) => when));
    const stores = some.map(([index, when]) => `if (${textOf(when)} !== 0) passed[${index}] = 1;`);
    return new Function('passed', `${HELPERS} return (s) => { ${[...lines, ...stores].join('\n')} };`)(passed);
  });
  return (state) => {
    for (const probe of probes) probe(state);
  };
}

/** `onOscillation` must throw. */
export function generateCode(circuit: Circuit, onOscillation: (state: State) => never): Code {
  const shown = new Set(fieldsIn(circuit.show.map(({ value }) => value)));
  const effects = circuit.fields.map(
    (_, field) =>
      (field === circuit.clock ? 0 : CHANGED.state) |
      (shown.has(field) ? CHANGED.shown : 0) |
      (circuit.triggers.has(field) ? CHANGED.trigger : 0),
  );
  const text = `${HELPERS}
${(['rise', 'fall', 'settle', 'show', 'noteClocks'] as const).map((name) => functionOf(name, circuit[name], (field) => effects[field])).join('\n')}
const probes = { rise: undefined, fall: undefined, settle: undefined };
function settled(s, changes) {
  probes.settle?.(s);
  for (let round = 0, last = changes; last & ${CHANGED.trigger}; round++) {
    if (round === ${MAX_ROUNDS}) onOscillation(s);
    if (round > 0) probes.settle?.(s);
    changes |= last = settle(s);
  }
  return changes;
}
function edges(s, count) {
  for (let done = 0, quiet = 0, high = s[${circuit.clock}] !== 0; done < count; high = !high) {
    if (high) probes.fall?.(s);
    else probes.rise?.(s);
    let changes = high ? fall(s) : rise(s);
    done++;
    if (changes & ${CHANGED.trigger}) changes = settled(s, changes);
    if (changes & ${CHANGED.shown} && show(s) !== 0) return -done;
    if (changes & ${CHANGED.state}) quiet = 0;
    else if (++quiet === 2) done += count - done - ((count - done) % 2);
  }
  return count;
}
return { probes, edges, noteClocks, react: (s, changes) => (settled(s, changes) & ${CHANGED.shown}) !== 0 && show(s) !== 0 };`;
  return { ...new Function('onOscillation', text)(onOscillation), effects };
}
