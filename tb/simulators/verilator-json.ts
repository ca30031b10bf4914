import type { Parameter, Port } from '../dut/design';
import type { Root } from './simulator';
import { type Netlist, portOf, sourceFiles } from './verilator-netlist';

const TIMING_NODES = ['DELAY', 'EVENTCONTROL', 'WAIT', 'FORK'];

/** From 5.046 a flag that is false is left out. A key that ends in `p` holds children, or another node's `addr`. */
interface Node {
  readonly type: string;
  readonly name: string;
  readonly addr: string;
  readonly loc: string;
  readonly dtypep?: string;
  readonly refDTypep?: string;
  readonly modp?: string;
  readonly modulesp?: readonly Node[];
  readonly stmtsp?: readonly Node[];
  readonly lhsp?: readonly Node[];
  readonly direction?: string;
  readonly varType?: string;
  readonly keyword?: string;
  readonly range?: string;
}

function collect(node: Node, found: Node[]): Node[] {
  found.push(node);
  for (const children of Object.values(node))
    if (Array.isArray(children)) for (const child of children as Node[]) collect(child, found);
  return found;
}

/** Verilator escapes a string as C does, so an octal escape may stand where JSON allows none. */
const asJson = (text: string): string =>
  text.replace(/\\(["\\/bfnrt]|u[\da-f]{4})?/gi, (all, ok) => (ok ? all : '\\\\'));

/** The tree and the meta file that `verilator --json-only` writes. */
export class JsonNetlist implements Netlist {
  readonly files: string[];
  private readonly modules: readonly Node[];
  private readonly nodes: readonly Node[];
  private readonly byAddress: ReadonlyMap<string | undefined, Node>;

  constructor(tree: string, meta: string) {
    // The meta file is not JSON if a path has a backslash, which Verilator does not escape.
    const listed = [...meta.matchAll(/"(\w+)": \{"filename":"(.*?)", "realpath"/g)];
    this.files = sourceFiles(listed.map(([, , name]) => name));
    const root = JSON.parse(asJson(tree)) as Node;
    this.byAddress = new Map(collect(root, []).map((node) => [node.addr, node]));
    // Verilator's own package `std` waits for events, whatever the design does.
    const standard = listed.find(([, , name]) => name === '<verilated_std>')?.[1];
    const units = (root.modulesp ?? []).filter(({ loc }) => !loc.startsWith(`${standard},`));
    this.modules = units.filter(({ type }) => type === 'MODULE');
    this.nodes = units.flatMap((unit) => collect(unit, []));
  }

  get roots(): Root[] {
    const instantiated = new Set(this.nodes.flatMap(({ type, modp }) => (type === 'CELL' ? [modp] : [])));
    const roots = this.modules.filter(({ addr }) => !instantiated.has(addr));
    return roots.map(({ name }) => ({ name, hasPorts: this.ports(name).length > 0 }));
  }

  get usesTiming(): boolean {
    return this.nodes.some(({ type }) => TIMING_NODES.includes(type));
  }

  get delays(): Netlist['delays'] {
    const amounts = this.nodes.flatMap(({ type, lhsp = [] }) => (type === 'DELAY' ? lhsp : []));
    return amounts.map(({ dtypep }) => ({ isReal: this.typeAt(dtypep)?.keyword === 'real' }));
  }

  ports(module: string): Port[] {
    return this.variables(module).flatMap(({ name, direction = 'NONE', dtypep }) => {
      const type = this.typeAt(dtypep);
      return direction === 'NONE' ? [] : [portOf(name, direction, type?.keyword, type?.range?.split(':').map(Number))];
    });
  }

  parameters(module: string): Parameter[] {
    return this.variables(module).flatMap(({ name, varType }) => (varType === 'GPARAM' ? [{ name }] : []));
  }

  private typeAt(address?: string): Node | undefined {
    const type = this.byAddress.get(address);
    return type?.type === 'REFDTYPE' || type?.type === 'ENUMDTYPE' ? this.typeAt(type.refDTypep) : type;
  }

  private variables(module: string): Node[] {
    return (this.modules.find(({ name }) => name === module)?.stmtsp ?? []).filter(({ type }) => type === 'VAR');
  }
}
