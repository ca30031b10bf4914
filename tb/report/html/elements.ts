import { type Attributes, type Child, type Element, element } from '../markup';

const TONES: Readonly<Record<string, readonly string[]>> = {
  good: ['pass', 'passed'],
  bad: ['fail', 'failed'],
  doubtful: ['error', 'waived', 'uncertain', 'partly checked', 'stale', 'blocked'],
};

/** HTML has no `<td/>`: the empty text makes onml write an end tag. */
export const tag = (name: string, attributes: Attributes, ...children: Child[]): Element =>
  element(name, attributes, '', ...children);

export function badge(status: string): Element {
  const tone = Object.keys(TONES).find((name) => TONES[name].includes(status.toLowerCase()));
  return tag('span', { class: `badge ${tone ?? 'plain'}` }, status);
}

export const quiet = (text?: string): Child => text !== undefined && tag('div', { class: 'quiet' }, text);

export const folded = (summary: string, ...content: Child[]): Element =>
  tag('details', { class: 'list' }, tag('summary', {}, summary), ...content);

/** Nothing where there are no rows. A cell is one child, or several under `all`. */
export function table(
  headings: readonly string[],
  rows: readonly (readonly (Child | { all: Child[] })[])[],
): Element[] {
  if (rows.length === 0) return [];
  const cell = (content: Child | { all: Child[] }): Element =>
    tag('td', {}, ...(typeof content === 'object' && 'all' in content ? content.all : [content]));
  const head = tag('thead', {}, tag('tr', {}, ...headings.map((heading) => tag('th', {}, heading))));
  const body = tag('tbody', {}, ...rows.map((row) => tag('tr', {}, ...row.map(cell))));
  return [tag('div', { class: 'scrolls' }, tag('table', {}, head, body))];
}

export function definitions(entries: readonly (readonly [term: string, ...Child[]])[]): Child {
  const pairs = entries.flatMap(([term, ...content]) => [tag('dt', {}, term), tag('dd', {}, ...content)]);
  return entries.length > 0 && tag('dl', {}, ...pairs);
}
