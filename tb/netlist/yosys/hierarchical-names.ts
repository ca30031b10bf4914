import type { Netlist, Wire } from '../netlist';
import { type SourceFiles, withoutCommentsAndStrings } from './source-files';

// `read_verilog` takes `calendar.second` for the name of a wire of its own. `flatten` joins such a wire to the real one
// if it is declared with `hierconn`, and the right width for that comes from a first reading without.

const INSTANCE = /(?:\b[A-Za-z_][\w$]*\s+|\)\s*)([A-Za-z_][\w$]*)\s*\(/g;
const DOTTED = /(?<![\w$.\]])([A-Za-z_][\w$]*)(?:\.[A-Za-z_][\w$]*)+/g;

/** Adds `declaration(name)` to each module for each name in it that reaches into one of its instances. Lines stay. */
function declaring(files: SourceFiles, declaration: (name: string) => string): SourceFiles {
  const texts = Object.entries(files.texts).map(([file, text]) => [
    file,
    text.replace(/\bmodule\b[^]*?(?=\bendmodule\b)/g, (body) => {
      const code = withoutCommentsAndStrings(body);
      const instances = new Set([...code.matchAll(INSTANCE)].map(([, name]) => name));
      const names = [...code.matchAll(DOTTED)].flatMap(([name, first]) => (instances.has(first) ? name : []));
      return body + [...new Set(names)].map(declaration).join('');
    }),
  ]);
  return { ...files, texts: Object.fromEntries(texts) };
}

/** The files for the first reading, and the names that they declare. */
export function withPlaceholders(files: SourceFiles): { files: SourceFiles; names: string[] } {
  const names: string[] = [];
  return { files: declaring(files, (name) => (names.push(name), `(* keep *) wire [255:0] \\${name} ; `)), names };
}

/** The real wire beside a placeholder, if every instance of the module agrees on its shape. */
export function realWire({ netnames }: Netlist, name: string): Wire | undefined {
  const found = Object.entries(netnames).flatMap(([path, wire]) => (`.${path}`.endsWith(`.${name}_1`) ? wire : []));
  const shapes = new Set(found.map(({ bits, offset, upto, signed }) => [bits.length, offset, upto, signed].join()));
  return shapes.size === 1 ? found[0] : undefined;
}

/** `netlist` is that of the first reading, and has a real wire for each name. */
export function withConnections(files: SourceFiles, netlist: Netlist): SourceFiles {
  return declaring(files, (name) => {
    const { bits, offset = 0, upto, signed } = realWire(netlist, name)!;
    const ends = [offset + bits.length - 1, offset];
    return `(* hierconn *) wire ${signed ? 'signed ' : ''}[${(upto ? ends.reverse() : ends).join(':')}] \\${name} ; `;
  });
}
