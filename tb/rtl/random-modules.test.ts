import { describe, expect, test } from 'vitest';
import type { Dut } from '../dut/dut';
import { BITWISE_CELLS, WORD_CELLS } from '../netlist/circuit/cell-types';
import { circuitOf, compileNetlist } from '../netlist/compile';
import type { NetlistDesign } from '../netlist/read-design';
import { Engine } from '../netlist/run/engine';
import { NetlistPeer } from '../netlist/run/netlist-peer';
import { Transitions } from '../netlist/skip/transition';
import { compileInSimulator } from '../simulators/compile';
import { onPath, scratch } from '../support/testing/cli';
import { describeDut } from './describe-dut';
import { portsOnly, type Setting, traceOf } from './testing/ports';
import { chooser, randomDividers, randomLogic } from './testing/random-hdl';

const { file } = scratch();
const adapter = file('adapter.js', '');
/** RTC_TB_SEEDS=100 tries more. */
const SEEDS = Array.from({ length: Number(process.env.RTC_TB_SEEDS ?? 4) }, (_, i) => i + 1);
const UNIFORM = { clock: { port: 'clk', clocksPerSecond: 1_000_000 } };

const netlistOf = (dut: Dut) => (dut.design as NetlistDesign).netlist;
const engineOf = (dut: Dut) => new Engine(circuitOf(dut, netlistOf(dut)), dut.clocking);
const describeModule = (
  name: string,
  text: string,
  timeBase: object,
  sim: 'builtin' | 'icarus' | 'verilator' = 'builtin',
) =>
  describeDut({ sources: [], sim, dut: file(`${name}.json`, portsOnly(file(`${name}.v`, text), adapter, timeBase)) });

describe('random logic', () => {
  const types = new Set<string>();

  /** Inputs change between clock edges and one at a time, since a simulator may settle a race either way. */
  function stimulus(seed: number, pieces: number): Setting[] {
    const { int, bits } = chooser(seed);
    const settings: Setting[] = [];
    for (let clock = 1, control = 0; clock <= 40; clock++) {
      settings.push([1000 * clock + 100, 'x', parseInt(bits(32), 2)]);
      // The latch closes again before its data moves.
      settings.push([1000 * clock + 200, 'control', (control = (control & ~4) ^ (1 << int(0, 3)))]);
      settings.push([1000 * clock + 300, 'control', control & ~4]);
      for (let piece = 0; piece < pieces; piece++) settings.push([1000 * clock + 600 + piece, 'pick', piece]);
    }
    return settings;
  }

  // Verilator takes too long to compile one for every seed.
  const cases = SEEDS.map((seed) => [seed, seed % 20 === 0 ? 'verilator' : 'icarus'] as const);
  test.skipIf(!onPath('iverilog') || !onPath('verilator')).each(cases)(
    'of seed %i agrees with %s',
    async (seed, sim) => {
      const { text, pieces } = randomLogic(seed);
      const settings = stimulus(seed, pieces.length);
      const [ours, theirs] = [
        await describeModule(`logic${seed}`, text, UNIFORM),
        await describeModule(`logic${seed}`, text, UNIFORM, sim),
      ];
      for (const { type } of Object.values(netlistOf(ours).cells)) types.add(type);
      const [builtin, simulator] = [
        await compileNetlist(ours, netlistOf(ours), {}),
        await compileInSimulator(theirs, {}),
      ];
      let close = async () => {};
      const expected = await traceOf(theirs, settings, (plan, feed) => ({ close } = simulator.start(plan, feed)).peer);
      await close();
      const { trace } = await traceOf(ours, settings, (plan, feed) => builtin.start(plan, feed).peer);
      const at = trace.findIndex((change, i) => change !== expected.trace[i]);
      const piece = pieces[(Math.min(parseInt(trace[at]), parseInt(expected.trace[at])) % 1000) - 600] ?? '';
      expect(
        trace[at],
        `${piece} ${text.split('\n').filter((line) => new RegExp(`${piece.split('[')[0]} <?=`).test(line))}`,
      ).toBe(expected.trace[at]);
      expect(trace).toEqual(expected.trace);
      expect(trace.length).toBeGreaterThan(1000);
    },
  );

  test.skipIf(!onPath('iverilog'))('has used every cell type that read_verilog makes', () => {
    const fromSlang = ['$buf', '$bwmux', '$bmux', '$demux'];
    const all = [
      ...Object.keys({ ...BITWISE_CELLS, ...WORD_CELLS }),
      '$dff',
      '$adff',
      '$aldff',
      '$dlatch',
      '$memwr_v2',
    ];
    // Yosys turns $pos into a connection.
    expect(all.filter((type) => !types.has(type) && !fromSlang.includes(type))).toEqual(['$pos']);
  });

  test.each(SEEDS)('of seed %i: a derived step holds all over its box', async (seed) => {
    const { text, pieces } = randomLogic(seed);
    const engine = engineOf(await describeModule(`logic${seed}`, text, UNIFORM));
    const { fields, inputs, show, noteClocks, clock, tick } = engine.circuit;
    const { int, pick, bits } = chooser(seed);
    const settled = (state: Float64Array) => {
      state[clock] = state[tick] = 0;
      engine.code.noteClocks(state);
      const before = String(state);
      engine.code.react(state, 7);
      return String(state) === before;
    };
    const transitions = new Transitions(fields.length);
    let tried = 0;
    for (let round = 0; round < 60; round++) {
      const centre = Float64Array.from(fields, ({ self }) =>
        parseInt(bits(pick([self.width, Math.min(self.width, 2)])), 2),
      );
      // Nothing is shown, so the outputs stand still.
      for (const [i, field] of inputs.slice(-8).entries()) centre[field] = ((pieces.length + 1) >> i) & 1;
      settled(centre);
      const step = engine.derive(centre, false);
      expect(step.interrupted).toBe(false);
      for (let sample = 0; sample < 20; sample++) {
        const state = centre.map((value, field) =>
          fields[field].next && int(0, 1) ? parseInt(bits(fields[field].self.width), 2) : value,
        );
        for (let i = 0; i < step.box.length; i += 3)
          state[step.box[i]] = pick([step.box[i + 1], step.box[i + 2], centre[step.box[i]]]);
        if (!settled(state)) continue;
        const skipped = state.slice();
        transitions.repeat(step, skipped, 1);
        engine.code.noteClocks(skipped);
        expect(engine.code.edges(state, 2)).toBe(2);
        expect(skipped).toEqual(state);
        tried++;
      }
    }
    expect([tried > 100, show.length, noteClocks.length > 0]).toEqual([true, 2, true]);
  });
});

describe.each([
  [
    'a uniform clock',
    { clock: { port: 'clk', clocksPerSecond: 21_477_270, enables: [{ port: 'tick', every: 3 }] } },
    4e6,
  ],
  ['a crystal', { clock: { port: 'clk' }, crystal: { port: 'tick', clocksPerTick: 2 } }, 1e9],
])('random dividers on %s', (_, timeBase, longestNs) => {
  test.each(SEEDS)('of seed %i: skipping equals plain stepping', async (seed) => {
    const dut = await describeModule(`dividers${seed}`, randomDividers(seed), timeBase);
    const { int } = chooser(seed);
    const settings: Setting[] = [[1000, 'x', 77]];
    for (let round = 0, ns = 1000; round < 30; round++) {
      settings.push([(ns += Math.ceil((longestNs * int(1, 1000)) / 1000)), 'x', int(0, 9999)]);
      settings.push([ns, 'control', int(0, 3) ? 0 : int(0, 15)]);
      for (let shown = 0; shown < 6; shown++) settings.push([++ns, 'pick', shown]);
      settings.push([++ns, 'pick', int(0, 4) ? 99 : int(0, 2)]);
    }
    const [skipping, stepping] = [engineOf(dut), engineOf(dut)];
    for (const skipper of [stepping.clocks, stepping.beats]) Object.defineProperty(skipper, 'pays', { value: false });
    const [quick, plain] = await Promise.all(
      [skipping, stepping].map((engine) => traceOf(dut, settings, (plan, feed) => new NetlistPeer(engine, plan, feed))),
    );
    expect(quick.trace).toEqual(plain.trace);
    expect(quick.peer.machine.state).toEqual(plain.peer.machine.state);
    expect(plain.trace.length).toBeGreaterThan(100);
    expect(plain.peer.machine.plainEdges - quick.peer.machine.plainEdges, 'edges skipped').toBeGreaterThan(10_000);
  });
});

/** Each makes `second` high for one clock in 50,000,000, on average. */
const DIVIDERS = {
  'a counter': 'reg [25:0] n = 0; wire second = n == 49999999; always @(posedge clk) n <= second ? 0 : n + 1;',
  'an integer that counts down':
    'integer n = 49999999; wire second = n <= 0; always @(posedge clk) n <= second ? 49999999 : n - 1;',
  'a 64-bit counter with a remainder':
    'reg [63:0] n = 0; wire second = n[47:0] % 50000000 == 49999999; always @(posedge clk) n <= n + 1;',
  'one divider behind another': `reg [5:0] us = 0; reg [9:0] ms = 0, n = 0; wire a = us == 49, b = a && ms == 999, second = b && n == 999;
    always @(posedge clk) begin us <= a ? 0 : us + 1; if (a) ms <= b ? 0 : ms + 1; if (b) n <= second ? 0 : n + 1; end`,
  'dividers side by side': `reg [10:0] a = 0; reg [19:0] b = 0; reg [25:0] n = 0; reg seen = 0; wire second = n == 49999999 && (seen || n[3:0] == 15);
    always @(posedge clk) begin a <= a == 1525 ? 0 : a + 1; b <= b == 781249 ? 0 : b + 1; n <= second ? 0 : n + 1; if (a == 0 || b == 0) seen <= 1; end`,
  'a fractional divider': `reg [25:0] sum = 0; reg [14:0] n = 0; wire a = sum + 32768 >= 50000000, second = a && &n;
    always @(posedge clk) begin sum <= sum + 32768 - (a ? 50000000 : 0); n <= n + a; end`,
  'a phase accumulator': `reg [39:0] phase = 0; reg a = 0; reg [14:0] n = 0; wire second = a && &n;
    always @(posedge clk) begin {a, phase} <= phase + 41'd720575941; if (a) n <= n + 1; end`,
  'a derived clock': `reg [31:0] phase = 0; reg [14:0] n = 0; reg last = 0; wire second = last && !n[14];
    always @(posedge clk) begin phase <= phase + 2814750; last <= n[14]; end always @(negedge phase[31]) n <= n + 1;`,
  'a periodic enable':
    'reg [23:0] n = 0; wire second = tick && n == 9999999; always @(posedge clk) if (tick) n <= second ? 0 : n + 1;',
};

test.each(Object.keys(DIVIDERS).map((name, index) => [name, index] as const))(
  'an idle minute is nearly free behind %s',
  async (_, index) => {
    // A tied input picks one, so that Yosys reads them all at once.
    const styles = Object.values(DIVIDERS).map(
      (body, i) => `if (1) begin : style${i} ${body} assign seconds[${i}] = second; end`,
    );
    const text = `module top (input clk, tick, input [31:0] x, input [3:0] control, style, input [7:0] pick, output [31:0] y);
    wire [15:0] seconds; generate ${styles.join('\n')} endgenerate
    reg [15:0] count = 0; always @(posedge clk) if (seconds[style]) count <= count + 1; assign y = pick ? count : 1;
  endmodule`;
    const clock = { port: 'clk', clocksPerSecond: 50_000_000, enables: [{ port: 'tick', every: 5 }] };
    const dut = await describeModule('styles', text, { clock, tie: { style: index } });
    const { peer, trace } = await traceOf(
      dut,
      [
        [0, 'pick', 0],
        [60.5e9, 'pick', 1],
      ],
      (plan, feed) => new NetlistPeer(engineOf(dut), plan, feed),
    );
    expect(parseInt(trace[0].split(' ')[1], 2)).toBe(60);
    // A thousandth of the edges that plain stepping would take.
    expect(peer.work).toBeLessThan((2 * 60 * 50e6) / 1000);
  },
);
