import { expect, test } from 'vitest';
import { scratch } from '../support/testing/cli';
import { readDutFile } from './dut-file';

const { file } = scratch();
const CLEAN = '{\n  "version": 1,\n  "sources": ["größe.v"],\n  "tie": { "EN": 1 }\n}\n';

test.each([
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['a comment and a trailing comma', CLEAN.replace('1 }', '1 }, // always on')],
])('reads a file with %s', (_, content) => {
  expect(readDutFile(file('dut.json', content)).file).toMatchObject({ sources: ['größe.v'], tie: { EN: 1 } });
});

test.each([
  ['"souces": []', 'souces: unknown key; did you mean "sources"?'],
  ['"pins": {"d": {"in": "a", "out": "b", "enabel": "c"}}', 'pins.d.enabel: unknown key; did you mean "enable"?'],
  ['"pins": {"d": {"in": "a"}}', 'pins.d.out: is missing'],
  ['"pins": {"a": 4}', 'pins.a: expected string or object'],
  ['"reset": [{"port": "r", "clock": 3}]', 'reset.0.clock: unknown key; did you mean "clocks"?'],
  ['"reset": {"port": "r", "ns": 0}', 'reset.ns: Too small: expected number to be >=1'],
  ['"bus": {"type": "strobe"}', /bus.type: "strobe" is not one of .*; did you mean "strobes"\?/],
  ['"bus": {}', 'bus.type: is missing'],
  ['"omits": ["12hour"]', /omits.0: "12hour" is not one of .*; did you mean "12-hour"\?/],
  ['"waivers": [{"match": "HOLD-2"}]', 'waivers.0.reason: is missing'],
  ['"top": "a", "top": "b"', 'top: the key is given twice'],
  ['"tie": {"EN": "TODO: a constant"}', 'tie.EN: not filled in yet (TODO: a constant)'],
  ['"top": clone', 'not JSON: invalid symbol at "clone"'],
])('names the line and the cause for %s', (line, message) => {
  const path = file('bad.json', `{\n"version": 1,\n${line}\n}`);
  expect(() => readDutFile(path)).toThrow(`${path}:3: `);
  expect(() => readDutFile(path)).toThrow(message);
});

test.each([
  ['{}', ':1: version: is missing'],
  ['{"version": 2}', ':1: version: 2 is not 1'],
  ['[]', ':1: expected object, received array'],
  ['', ':1: not JSON: value expected at the end'],
])('refuses %j', (content, message) => {
  expect(() => readDutFile(file('bad.json', content))).toThrow(message);
});
