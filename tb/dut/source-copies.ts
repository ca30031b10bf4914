import { basename, dirname, join } from 'node:path';
import { cached } from '../support/cache';
import type { Sources } from './design';
import type { SourceTree } from './directives';
import type { Override } from './overrides';
import type { Edit } from './source-text';

function edited(text: string, edits: readonly Edit[]): string {
  const lastFirst = edits.toSorted((a, b) => b.offset - a.offset);
  return lastFirst.reduce(
    (all, edit) => all.slice(0, edit.offset) + edit.text + all.slice(edit.offset + edit.length),
    text,
  );
}

/** Puts a copy, with the same lines, in place of each file that is recoded or overridden, or includes one that is. */
export async function withCopies(
  sources: Sources,
  { files }: SourceTree,
  overrides: readonly Override[],
): Promise<Sources> {
  const originals: Record<string, string> = {};
  const includes = new Set(sources.includes);

  const copyOf = async (path: string, name: string, parents: readonly string[]): Promise<string | undefined> => {
    const { text, isRecoded, inclusions } = files.get(path)!;
    const edits: Edit[] = overrides.filter((override) => override.path === path);
    for (const { offset, length, path: included } of inclusions.filter((it) => !parents.includes(it.path))) {
      // Under its own name, a tool would find the original first.
      const alias = `copy-${[...files.keys()].indexOf(included)}-of-${basename(included).replace(/[^\w.]/g, '_')}`;
      const copy = await copyOf(included, alias, [...parents, path]);
      if (copy === undefined) continue;
      includes.add(dirname(copy)).add(dirname(included));
      edits.push({ offset, length, text: alias });
    }
    if (edits.length === 0 && !isRecoded) return undefined;
    const bytes = Buffer.from(edited(text, edits), 'latin1');
    const copy = join(await cached(['source', path, name, bytes], async (at) => [at.write(name, bytes)]), name);
    originals[copy] = path;
    return copy;
  };

  const listed: string[] = [];
  for (const path of sources.files) listed.push((await copyOf(path, basename(path), [])) ?? path);
  return { ...sources, files: listed, includes: [...includes], originals };
}
