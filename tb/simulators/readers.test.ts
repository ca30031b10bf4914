import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readEntity } from './ghdl-rti';
import { readRoots } from './icarus-vvp';
import { outputOf, OUTPUTS } from './testing/outputs';
import { JsonNetlist } from './verilator-json';
import { XmlNetlist } from './verilator-xml';

const PORTS = [
  { name: 'ce', direction: 'input', type: 'logic', width: 1 },
  { name: 'a', direction: 'input', type: 'logic', width: 3, range: [3, 1] },
  { name: 'd', direction: 'inout', type: 'logic', width: 4, range: [0, 3] },
  { name: 'vdd', direction: 'input', type: 'real', width: 1 },
  { name: 'stdp', direction: 'output', type: 'logic', width: 1 },
];

describe.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
])('with %s', (_, lineEnd) => {
  const read = (name: string) => outputOf(name).replaceAll('\n', lineEnd);

  test.each(['5.006', '5.032', '5.048'])('the netlist of Verilator %s is read', (version) => {
    const part = (name: string) => read(`verilator-${version}.${name}`);
    const netlist = version === '5.006' ? new XmlNetlist(part('xml')) : new JsonNetlist(part('tree'), part('meta'));
    expect(netlist.files).toEqual(['clock.v', 'width.vh']);
    expect(new Set(netlist.roots)).toEqual(
      new Set([
        { name: 'clock', hasPorts: true },
        { name: 'bench', hasPorts: false },
      ]),
    );
    expect(netlist.ports('clock')).toEqual(PORTS);
    expect(netlist.parameters('clock')).toEqual([{ name: 'DIV' }]);
    expect(netlist).toMatchObject({ usesTiming: true, delays: [{ isReal: true }] });
  });

  test.each([11, 13])('the compiled design of Icarus Verilog %i is read', (version) => {
    const dependencies = [join(OUTPUTS, 'clock.v'), join(OUTPUTS, 'width.vh')];
    expect(readRoots(read(`icarus-${version}.vvp`), read(`icarus-${version}.files`), OUTPUTS)).toEqual([
      { top: 'bench', ports: [], parameters: [], dependencies },
      { top: 'clock', ports: PORTS, parameters: [{ name: 'DIV' }], dependencies },
    ]);
  });

  test('the listings of GHDL 2 and 6, which are alike, are read', () => {
    expect(readEntity(read('ghdl-2-and-6'), 'Clock', OUTPUTS)).toEqual({
      top: 'Clock',
      parameters: [{ name: 'Div', type: 'natural' }],
      ports: [
        { name: 'CE', direction: 'input', type: 'bit', width: 1 },
        { name: 'D', direction: 'inout', type: 'bit', width: 4, range: [0, 3] },
        { name: 'Count', direction: 'output', type: 'integer', subtype: 'integer range 0 to 9', width: 4 },
        { name: 'Ready', direction: 'output', type: 'boolean', width: 1 },
      ],
    });
  });
});

test("Verilator's JSON is read where its strings are not JSON", () => {
  const tree = outputOf('verilator-5.048.tree').replace('"name":"LAST"', String.raw`"name":"\"\303\251\\\""`);
  const meta = outputOf('verilator-5.048.meta').replace('"clock.v"', String.raw`"C:\new\clock.v"`);
  const netlist = new JsonNetlist(tree, meta);
  expect([netlist.files[0], netlist.ports('clock')]).toEqual([String.raw`C:\new\clock.v`, PORTS]);
});
