import { basename } from 'node:path';
import type { SourceTree } from './directives';
import type { Blame } from './dut-file';
import type { DutFile } from './schema';
import { type Edit, lineAt } from './source-text';

export interface Override extends Edit {
  readonly path: string;
  readonly note: string;
}

/** Any spacing fits, and a part of a longer name or number does not. */
function patternOf(text: string, ignoreCase: boolean): RegExp {
  const tokens = text.match(/\w+|\S/g) ?? [];
  const parts = tokens.map((token, i) => {
    const gap = i === 0 ? '' : /\w/.test(token) && /\w/.test(tokens[i - 1]) ? '[ \\t]+' : '[ \\t]*';
    return gap + token.replace(/\W/, '\\$&');
  });
  const edge = (token: string | undefined, look: string): string => (/\w/.test(token ?? '') ? look : '');
  // In `26'd100` the number follows a letter.
  const start = /^\d/.test(text) ? String.raw`(?<!(?<!'s?)[a-zA-Z_]|[\d.])` : edge(tokens[0], '(?<![\\w$])');
  return new RegExp(start + parts.join('') + edge(tokens.at(-1), '(?![\\w$]|\\.\\d)'), ignoreCase ? 'gi' : 'g');
}

/** Each override must fit exactly one place, so that it changes nothing that the user did not mean. */
export function placeOverrides(
  overrides: DutFile['overrides'],
  { files }: SourceTree,
  ignoreCase: boolean,
  blame: Blame,
): Override[] {
  const placed: Override[] = [];
  for (const [i, { replace, with: text, file, line }] of overrides.entries()) {
    const ending = `/${file?.replaceAll('\\', '/').replace(/^(\.*\/)+/, '')}`;
    const searched = [...files].filter(([path]) => file === undefined || path.replaceAll('\\', '/').endsWith(ending));
    if (searched.length === 0)
      throw blame(['overrides', i, 'file'], `"${file}" is neither a source nor included by one`);
    const everywhere = searched.flatMap(([path, { code }]) =>
      [...code.matchAll(patternOf(replace, ignoreCase))].map(({ 0: { length }, index: offset }) => {
        const at = lineAt(code, offset);
        return { path, offset, length, at, place: `${basename(path)}:${at}` };
      }),
    );
    const matches = everywhere.filter(({ at }) => line === undefined || at === line);
    const places = (matches.length > 0 ? matches : everywhere)
      .slice(0, 10)
      .map(({ place }) => place)
      .join(', ');
    const fault = (cause: string): Error => blame(['overrides', i, 'replace'], `"${replace}" ${cause}`);
    if (everywhere.length === 0) throw fault(`is not in the code of ${file ?? 'the sources'}`);
    if (matches.length === 0) throw fault(`is not on line ${line}, but at ${places}`);
    if (matches.length > 1) throw fault(`stands at ${places}; quote more of the line, or add "file" and "line"`);
    const [{ path, offset, length, place }] = matches;
    if (placed.some((it) => it.path === path && it.offset < offset + length && offset < it.offset + it.length))
      throw fault(`overlaps an earlier override, at ${place}`);
    placed.push({
      path,
      offset,
      length,
      text,
      note: `Judged on a copy of the sources, in which ${place} has "${text}" in place of "${replace}".`,
    });
  }
  return placed;
}
