import { symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Sources } from '../dut/design';
import { lastingFolder } from '../support/work-directory';

/*
 * Icarus Verilog and GHDL write a path between quotes without escaping it, Verilator expands `$NAME` in one, and
 * `$dumpfile` takes only ASCII. So the tools reach such a path through a symbolic link with a plain name.
 */

const AWKWARD = /["$\\]|[^ -~]/;
const links = new Map<string, string>();
let linkFolder: string | undefined;

function linkTo(target: string, ending: string): string {
  const known = links.get(target);
  if (known) return known;
  const link = join((linkFolder ??= lastingFolder()), `${links.size}-link${ending}`);
  symlinkSync(target, link);
  links.set(target, link);
  return link;
}

/** Windows has no `"` in a name, and lets few users make links. */
const isAwkward = (path: string): boolean => process.platform !== 'win32' && AWKWARD.test(path);

const plainFolder = (path: string): string => (isAwkward(path) ? linkTo(path, '') : path);

/** The file need not exist yet. */
export function plainFile(path: string): string {
  if (!isAwkward(path)) return path;
  const name = basename(path);
  return isAwkward(name) ? linkTo(path, /\.\w+$/.exec(name)?.[0] ?? '') : join(plainFolder(dirname(path)), name);
}

export const withPlainPaths = <T extends Sources>(sources: T): T => ({
  ...sources,
  files: sources.files.map(plainFile),
  includes: sources.includes.map(plainFolder),
});

export const withoutLinks = (text: string): string =>
  [...links].reduce((result, [target, link]) => result.replaceAll(link, () => target), text);

/** A tool's message, with the user's own files in place of links and copies. */
export const inUsersPaths = (message: string, { originals = {} }: Sources): string =>
  Object.entries(originals).reduce((text, [copy, path]) => text.replaceAll(copy, () => path), withoutLinks(message));
