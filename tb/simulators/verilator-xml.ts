import type { Parameter, Port } from '../dut/design';
import type { Root } from './simulator';
import { type Netlist, portOf, sourceFiles } from './verilator-netlist';

type Attributes = Readonly<Record<string, string | undefined>>;

const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', apos: "'", quot: '"' };

function attributesOf(tag: string): Attributes {
  const pairs = [...tag.matchAll(/(\w+)="([^"]*)"/g)];
  return Object.fromEntries(
    pairs.map(([, name, value]) => [name, value.replace(/&(\w+);/g, (whole, entity) => ENTITIES[entity] ?? whole)]),
  );
}

export interface Delay {
  readonly file: string;
  readonly line: number;
  readonly isReal: boolean;
  readonly width: number;
  /** Unset unless it is a constant. */
  readonly value?: number;
}

/** What `verilator --xml-only` writes before 5.022: one tag a line, indented by depth. */
export class XmlNetlist implements Netlist {
  private readonly types: ReadonlyMap<string | undefined, Attributes>;

  constructor(private readonly xml: string) {
    this.types = new Map(this.tags(/<(?:basic|ref|enum)dtype .*/g).map((type) => [type.id, type]));
  }

  get files(): string[] {
    return sourceFiles(this.tags(/<file .*/g).map(({ filename }) => filename!));
  }

  get roots(): Root[] {
    const names = this.tags(/^ {4}<cell .*/gm).map(({ submodname }) => submodname!);
    const instantiated = this.tags(/<instance .*/g).map(({ defName }) => defName);
    const modules = this.tags(/^ {4}<module .*/gm).map(({ name }) => name!);
    const roots = modules.filter((name) => names.includes(name) || !instantiated.includes(name));
    return roots.map((name) => ({ name, hasPorts: this.ports(name).length > 0 }));
  }

  get usesTiming(): boolean {
    return /<(delay|eventcontrol|wait|fork)\b/.test(this.xml);
  }

  get delays(): Delay[] {
    const [files, paths] = [this.tags(/<file .*/g), this.files];
    return [...this.xml.matchAll(/<delay loc="(\w+),(\d+).*\r?\n(.*)/g)].map(([, id, line, amountTag]) => {
      const amount = attributesOf(amountTag);
      const type = this.typeOf(amount);
      const name = files.find((file) => file.id === id)!.filename!;
      const hex = /'s?h([\da-f]+)$/.exec(amount.name ?? '')?.[1];
      return {
        file: paths.find((path) => path.startsWith(`${name} `)) ?? name,
        line: Number(line),
        isReal: type?.name === 'real',
        width: Math.abs(Number(type?.left ?? 0) - Number(type?.right ?? 0)) + 1,
        value: !amountTag.includes('<const ') ? undefined : hex ? parseInt(hex, 16) : Number(amount.name),
      };
    });
  }

  ports(module: string): Port[] {
    const ports = this.variables(module).filter(({ dir }) => dir !== undefined);
    return ports.map((variable): Port => {
      const type = this.typeOf(variable);
      return portOf(variable.name!, variable.dir!, type?.name, [Number(type?.left ?? 0), Number(type?.right ?? 0)]);
    });
  }

  parameters(module: string): Parameter[] {
    return this.variables(module).flatMap(({ name, param }) => (param ? [{ name: name! }] : []));
  }

  private typeOf({ dtype_id }: Attributes): Attributes | undefined {
    const type = this.types.get(dtype_id);
    return type?.sub_dtype_id ? this.typeOf({ dtype_id: type.sub_dtype_id }) : type;
  }

  private variables(module: string): Attributes[] {
    const bodies = this.xml.split(/^ {4}<module /m).slice(1);
    const body = bodies.find((text) => attributesOf(text.slice(0, text.indexOf('\n'))).name === module) ?? '';
    return [...body.split('</module>')[0].matchAll(/^ {6}<var .*/gm)].map(([tag]) => attributesOf(tag));
  }

  private tags(pattern: RegExp): Attributes[] {
    return [...this.xml.matchAll(pattern)].map(([tag]) => attributesOf(tag));
  }
}
