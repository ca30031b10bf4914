import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../../model/input-error';
import { scratch } from '../../support/testing/cli';
import { readTrace } from '../testing/read-trace';
import { listSignals } from './signal-list';
import { openVcd } from './vcd';

const { file } = scratch();
const RUNS = { seed: 6242, numRuns: 300 };
const read = (content: string | Uint8Array) => readTrace(file('fuzz', content));

const identifier = fc.stringMatching(/^[!-~]{1,6}$/);
const space = fc.constantFrom(' ', '\n', '\r\n', '\t', ' \n\n');

/** A valid dump with the steps that it holds. */
const dumps = fc.uniqueArray(identifier, { minLength: 1, maxLength: 6 }).chain((ids) => {
  const widthOf = (index: number) => [1, 4, 9][index % 3];
  const change = fc
    .nat(ids.length - 1)
    .chain((index) =>
      fc.tuple(fc.constant(index), fc.stringMatching(new RegExp(`^[01xz]{${widthOf(index)}}$`)), space),
    );
  const step = fc.tuple(fc.integer({ min: 1, max: 1e6 }), fc.array(change, { minLength: 1, maxLength: 4 }));
  return fc.array(step, { minLength: 1, maxLength: 8 }).map((steps) => {
    const declarations = ids.map((id, index) => `$var wire ${widthOf(index)} ${id} s${index} $end\n`);
    const header = `$timescale 1ns $end\n${declarations.join('')}$enddefinitions $end\n`;
    let [text, ns] = [header, 0];
    const expected = steps.map(([delay, changes]) => {
      text += `#${(ns += delay)}\n`;
      for (const [index, bits, gap] of changes)
        text += `${bits.length > 1 ? `b${bits}${gap}` : bits}${ids[index]}${gap}`;
      return [ns, ...changes.map(([index, bits]) => `s${index}=${bits}`)].join(' ');
    });
    return { header, text, expected };
  });
});

const tables = fc.array(fc.tuple(fc.nat(1), fc.nat(1)), { minLength: 1, maxLength: 20 }).map((rows) => ({
  rows,
  text: `Time [ns],A,B\n${rows.map((row, ns) => `${ns},${row}\n`).join('')}`,
}));

test('every change of a valid dump arrives', () =>
  fc.assert(
    fc.asyncProperty(dumps, async ({ text, expected }) => {
      expect(await read(text)).toMatchObject({ steps: expected, warnings: [] });
    }),
    RUNS,
  ));

test('it makes no difference where the chunks end', () =>
  fc.assert(
    fc.asyncProperty(dumps, fc.integer({ min: 1, max: 9 }), async ({ text }, size) => {
      const inChunksOf = async (bytes: number) => {
        async function* chunks() {
          for (let at = 0; at < text.length; at += bytes) yield Buffer.from(text.slice(at, at + bytes));
        }
        const trace = await openVcd({ name: 'fuzz', chunks: chunks(), wasCut: () => false });
        return [await listSignals(trace), trace.place(), trace.warnings];
      };
      expect(await inChunksOf(size)).toEqual(await inChunksOf(text.length));
    }),
    RUNS,
  ));

test('a cut invents nothing, loses at most its own step, and warns if it falls within a word', () =>
  fc.assert(
    fc.asyncProperty(dumps, fc.nat(), async ({ header, text, expected }, where) => {
      const kept = text.slice(0, header.length + (where % (text.length - header.length)));
      const { steps, warnings } = await read(kept);
      steps.forEach((step, index) => expect(`${expected[index]} `.startsWith(`${step} `)).toBe(true));
      const begun = expected.filter((step) => kept.includes(`#${parseInt(step)}\n`)).length;
      expect(steps.length).toBeGreaterThanOrEqual(begun - 1);
      if (/\S$/.test(kept)) expect(warnings).toHaveLength(1);
    }),
    RUNS,
  ));

test('every change of a valid table arrives', () =>
  fc.assert(
    fc.asyncProperty(tables, async ({ rows, text }) => {
      const changed = (ns: number) =>
        rows[ns].flatMap((level, column) => (level === rows[ns - 1]?.[column] ? [] : `${'AB'[column]}=${level}`));
      const expected = rows.map((_, ns) => [ns, ...changed(ns)].join(' ')).filter((step) => step.includes('='));
      expect((await read(text)).steps).toEqual(expected);
    }),
    RUNS,
  ));

test('a damaged file is read or refused with its name, and nothing else happens', () => {
  const valid = fc.oneof(dumps, tables).map(({ text }) => Buffer.from(text));
  const words = fc.constantFrom('$end', '$var', '$dumpoff', '#', 'b', 'r', '"', ',', ';', '\n', '-', 'e999', '.');
  const junk = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    words.map((word) => Buffer.from(word)),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), junk), { minLength: 1, maxLength: 4 });
  return fc.assert(
    fc.asyncProperty(
      fc.oneof(
        valid,
        valid,
        valid.map((bytes) => gzipSync(bytes)),
      ),
      edits,
      async (original, changes) => {
        const damaged = changes.reduce((bytes, [where, removed, added]) => {
          const at = where % (bytes.length + 1);
          return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
        }, original);
        await read(damaged).catch((error) => {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/fuzz(:\d+)?: /);
        });
      },
    ),
    { ...RUNS, numRuns: 1500 },
  );
});
