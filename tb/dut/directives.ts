import { basename, dirname, resolve } from 'node:path';
import { isFile } from '../support/is-file';
import type { Sources } from './design';
import { lineAt, readSource, type SourceText } from './source-text';

const DIRECTIVE =
  /"(?:\\.|[^"\\\n])*"|`(?:include\s*"([^"\n]+)"|(ifn?def|elsif|undef|define)[ \t]+([\w$]+)|(else|endif)\b)/g;

export interface Inclusion {
  /** Of the name between the quotes. */
  readonly offset: number;
  readonly length: number;
  readonly path: string;
}

export interface SourceFile extends SourceText {
  readonly inclusions: Inclusion[];
}

export interface SourceTree {
  /** By path: the listed files, and those that they include. */
  readonly files: ReadonlyMap<string, SourceFile>;
  readonly warnings: readonly string[];
}

/** Reads the sources in the preprocessor's order, and follows their conditions and includes. Macros are not expanded. */
export function readSourceTree({ language, files: listed, includes, defines, folder }: Sources): SourceTree {
  const files = new Map<string, SourceFile>();
  const warnings = new Set<string>();
  const defined = new Set(Object.keys(defines));
  const conditions: { isOn: boolean; wasOn: boolean }[] = [];

  const visit = (path: string, parents: readonly string[]): void => {
    const file = files.get(path) ?? { ...readSource(path, language), inclusions: [] };
    files.set(path, file);
    if (language === 'vhdl') return;
    for (const { 0: all, 1: included, 2: word, 3: name, 4: bare, index } of file.code.matchAll(DIRECTIVE)) {
      const directive = word ?? bare;
      const last = conditions.at(-1);
      if (directive === 'ifdef' || directive === 'ifndef') {
        const isOn = defined.has(name) === (directive === 'ifdef');
        conditions.push({ isOn, wasOn: isOn });
      } else if (last && (directive === 'else' || directive === 'elsif')) {
        last.isOn = !last.wasOn && (directive === 'else' || defined.has(name));
        last.wasOn ||= last.isOn;
      } else if (directive === 'endif') conditions.pop();
      else if (!conditions.every(({ isOn }) => isOn)) continue;
      else if (directive === 'undef') defined.delete(name);
      else if (directive === 'define') {
        defined.add(name);
        const value = /.*/.exec(file.code.slice(index + all.length))![0].trim();
        if (Object.hasOwn(defines, name) && (value || '1') !== defines[name])
          warnings.add(redefinition(`${basename(path)}:${lineAt(file.code, index)}`, name, value, defines[name]));
      } else if (included) {
        const found = findIncluded(included, [folder, ...includes, dirname(path)]);
        if (found === undefined || found === path || parents.includes(found)) continue;
        const offset = index + all.length - 1 - included.length;
        if (!file.inclusions.some((known) => known.offset === offset))
          file.inclusions.push({ offset, length: included.length, path: found });
        visit(found, [...parents, path]);
      }
    }
  };
  for (const path of listed) visit(path, []);
  return { files, warnings: [...warnings] };
}

function findIncluded(name: string, folders: readonly string[]): string | undefined {
  return folders.map((folder) => resolve(folder, Buffer.from(name, 'latin1').toString())).find(isFile);
}

const redefinition = (place: string, name: string, own: string, given: string): string =>
  `Warning: ${place} defines ${name} as ${own || 'nothing'}, which beats the ${given} that was given for it ` +
  `(except in Verilator 5.036 and later). Guard that line with \`ifndef, or change it with "overrides".`;
