import { renderAny, waveSkin } from 'wavedrom';
import { type Element, element } from '../markup';
import type { Excerpt, Finding } from '../../verdict/report';
import { nsText, printable } from '../wording';

// WaveDrom's geometry, in pixels.
const COLUMN_WIDTH = 40;
const LANE_HEIGHT = 30;
const EDGE_OFFSET = 6;
const BLANK = '\u200b';

const UNITS: readonly (readonly [number, string])[] = [
  [86_400e9, 'd'],
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'us'],
];

/** Each change gets a column of the same width, so that 10 ns and 10 ms can be read in one picture. */
interface Column {
  /** From the finding's time. */
  readonly ns: number;
  readonly values: readonly string[];
}

/** WaveDrom reads tags such as `<b>` in its texts; a zero-width space keeps a name from holding one. */
const literal = (text: string): string => printable(text).replaceAll('<', `<${BLANK}`);

function tickText(ns: number): string {
  const [size, unit] = UNITS.find(([threshold]) => Math.abs(ns) >= threshold * (threshold === 1e3 ? 10 : 1)) ?? [1, ''];
  return `${ns > 0 ? '+' : ''}${size === 1 ? Math.round(ns) : Number((ns / size).toPrecision(2))}${unit}`;
}

/** Adds a column for a moment at which no pin changed. Times were rounded down, so one within 1 ns will do. */
function withColumnAt(columns: readonly Column[], ns: number): readonly Column[] {
  const before = columns.findLastIndex((column) => column.ns < ns);
  if (before < 0 || columns.some((column) => Math.abs(column.ns - ns) < 1)) return columns;
  return columns.toSpliced(before + 1, 0, { ns, values: columns[before].values });
}

function lane(name: string, values: readonly string[]): object {
  const data: string[] = [];
  const wave = values.map((bits, i) => {
    if (bits === values[i - 1]) return '.';
    if (/^(x+|z+|[01])$/.test(bits)) return bits[0];
    data.push(/^[01]+$/.test(bits) ? parseInt(bits, 2).toString(16).toUpperCase() : literal(bits));
    return '=';
  });
  return { name: literal(name), wave: `${wave.join('')}.`, data };
}

/** The shapes and styles that all diagrams of a page refer to. */
export function diagramDefinitions(): Element {
  const [, , style, definitions] = waveSkin.default;
  return ['svg', { class: 'definitions', 'aria-hidden': 'true' }, style, definitions];
}

/** An inline SVG of the pins around a finding, with its interval or its moment marked. `index` is unique on the page. */
export function timingDiagram(finding: Finding, excerpt: Excerpt, index: number): Element {
  const { rule, fromNs, measuredNs, limitNs } = finding;
  const offsetOf = (timeNs: string): number => Number(BigInt(timeNs) - BigInt(finding.timeNs));
  const startNs = fromNs === undefined ? 0 : offsetOf(fromNs);
  const endNs = fromNs === undefined || measuredNs === undefined ? 0 : startNs + measuredNs;
  const changes = excerpt.changes.map(({ timeNs, values }) => ({ ns: offsetOf(timeNs), values }));
  const columns = [startNs, endNs].reduce(withColumnAt, changes);
  const [start, end] = [startNs, endNs].map((ns) =>
    Math.max(
      0,
      columns.findIndex((column) => column.ns > ns - 1),
    ),
  );

  const lanes = excerpt.pins.map((pin, i) =>
    lane(
      pin,
      columns.map((column) => column.values[i]),
    ),
  );
  const nodes = columns.map((_, i) => (i === start ? 'A' : i === end ? 'B' : '.')).join('');
  const source = {
    signal: [...lanes, { node: nodes }, {}],
    edge: start === end ? [] : ['A<->B'],
    // WaveDrom appends a 0 to the last label, so blanks push that one out of the picture.
    head: { tick: [...columns.map((column) => tickText(column.ns)), BLANK, BLANK, BLANK].join(' ') },
  };
  const svg = renderAny(index, source, waveSkin, true);

  const [left, right] = [start, end].map((column) => column * COLUMN_WIDTH + EDGE_OFFSET).sort((a, b) => a - b);
  const height = (lanes.length + 1) * LANE_HEIGHT - 5;
  const limit = limitNs === undefined ? '' : `, limit ${nsText(limitNs)}`;
  const label = measuredNs === undefined ? rule : `${rule} ${nsText(measuredNs)}${limit}`;
  const isOnTheRight = start + end > columns.length;
  const mark = element(
    'g',
    { class: 'broken' },
    element('rect', { x: left, y: 0, width: Math.max(1, right - left), height }),
    element(
      'text',
      { x: isOnTheRight ? right : left, y: height + 17, 'text-anchor': isOnTheRight ? 'end' : 'start' },
      label,
    ),
  );
  const [, , [, , , lanesGroup]] = svg;
  // First among the children, so that it lies behind the values.
  (lanesGroup as unknown[]).splice(2, 0, mark);
  Object.assign(svg[1], element('svg', { role: 'img', 'aria-label': `Timing diagram: ${label}` })[1]);
  return svg;
}
