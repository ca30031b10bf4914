import { readFileSync, statSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import type { Sources } from '../../dut/design';

/** The sources as Yosys gets them: under plain names, so that no path of the user's stands in a script. */
export interface SourceFiles {
  /** The names to read, in order. */
  readonly names: readonly string[];
  /** By name, with all that the sources include or load. */
  readonly texts: Readonly<Record<string, string>>;
  readonly paths: Readonly<Record<string, string>>;
}

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g;
const PLAIN_FILE_NAME = /^[\w-]+\.\w+$/;

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** Lines and columns stay. */
export const withoutCommentsAndStrings = (text: string): string => text.replace(COMMENT_OR_STRING, blank);

/** Yosys obeys these hints, and a simulator does not. */
const SYNTHESIS_HINT =
  /\b(?:unique0?|priority)(?=\s+(?:case[xz]?|if)\b)|\(\*[^*()]*\b(?:full|parallel)_case\b[^*()]*\*\)/g;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Comments go, since pragmas hide in them. A file that cannot be found is left for Yosys to miss. */
export function gatherFiles({ files, includes, folder, params, originals }: Sources): SourceFiles {
  const texts: Record<string, string> = {};
  const paths: Record<string, string> = {};
  const named = new Map<string, string>();

  const add = (path: string, isHdl: boolean): string => {
    if (named.has(path)) return named.get(path)!;
    const name = `file${named.size}${/^\.svh?$/i.test(extname(path)) ? '.sv' : '.v'}`;
    named.set(path, name);
    paths[name] = originals?.[path] ?? path;
    const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
    texts[name] = isHdl ? rewrite(text, dirname(path)) : text;
    return name;
  };
  /** A name that reaches `$readmemh` through a parameter must keep its length. */
  const addByOwnName = (name: string): void => {
    if (!PLAIN_FILE_NAME.test(name) || !isFile(resolve(folder, name))) return;
    texts[name] ??= readFileSync(resolve(folder, name), 'utf8');
    paths[name] ??= resolve(folder, name);
  };
  const rewrite = (text: string, beside: string): string =>
    text
      .replace(COMMENT_OR_STRING, (match: string, offset: number) => {
        if (!match.startsWith('"')) return blank(match);
        const [name, before] = [match.slice(1, -1), text.slice(Math.max(0, offset - 40), offset)];
        const isInclude = /`include\s*$/.test(before);
        const folders = isInclude
          ? [folder, ...includes, beside]
          : /\$readmem[hb]\s*\(\s*$/.test(before)
            ? [folder]
            : [];
        const path = folders.map((other) => resolve(other, name)).find(isFile);
        if (folders.length === 0) addByOwnName(name);
        return path ? `"${add(path, isInclude)}"` : match;
      })
      .replace(SYNTHESIS_HINT, blank);

  for (const value of Object.values(params)) addByOwnName(value.replaceAll('"', ''));
  return { names: files.map((path) => add(path, true)), texts, paths };
}
