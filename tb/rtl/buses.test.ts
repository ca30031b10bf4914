import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { onPath, ROOT, scratch } from '../support/testing/cli';
import { rig } from './testing/rig';

const { file } = scratch();
afterEach(() => vi.unstubAllEnvs());

test.skipIf(!onPath('ghdl'))('a nibble-serial bus reports its frames as traffic', async () => {
  const { write, read, traffic } = await (
    await rig({ dut: join(ROOT, 'docs/examples/nibble-serial/dut.json') })
  ).start();
  await write(10, 7, 9);
  expect(await read(10, 2)).toEqual([7, 9]);
  expect(traffic).toEqual([
    ...['select true', 'write 10 7', 'write 11 9', 'select false'],
    ...['select true', 'began 10', 'read 10 7', 'began 11', 'read 11 9', 'began 12', 'abandoned 12 0', 'select false'],
  ]);
});

// Each clock with `push` high appends a nibble, so a clock too many or too few shows.
file(
  'shifter.v',
  `module shifter (input clk, tick, push, input [3:0] in, output reg [7:0] out = 8'bx, output reg [3:0] pushes = 0);
    always @(posedge clk) if (push) {out, pushes} <= {out[3:0], in, pushes + 4'd1};
  endmodule`,
);

const ADAPTER = `(ports) => ({
  async write(address, value) {
    if (address === 1) throw new Error('no such luck');
    if (address === 2) for (;;);
    if (address === 3) await new Promise(() => {});
    if (address === 4) for (;;) await ports.clock();
    if (address === 5) ports.set('pus', 1);
    if (address === 6) return void ports.clock();
    if (address === 7) for (;;) ports.get('pushes'), ports.set('push', 1), await ports.clock();
    if (address === 8) throw new Error('é'.repeat(20000) + '!');
    ports.set('in', value);
    ports.set('push', 1);
    await ports.clock();
    ports.set('push', 0);
    await ports.clock(2);
  },
  read: async (address) => [ports.get('out', 15), ports.get('out'), ports.get('pushes'), 16, NaN][address],
})`;

const TICKED = { clock: { port: 'clk' }, crystal: { port: 'tick' } };
function shifter(module: string, text: string, timeBase: object = TICKED) {
  file(module, text);
  const bus = { type: 'adapter', module, inputs: { push: 0, in: 0 }, outputs: ['out', 'pushes'], accessClocks: 3 };
  const description = { version: 1, part: '6242', sources: ['shifter.v'], bus, ...timeBase };
  return rig({ dut: file('shifter.json', JSON.stringify(description)), sim: 'icarus' });
}

describe.skipIf(!onPath('iverilog'))('an adapter', () => {
  test.each([
    ['typed.ts', `enum Unused { A }\nconst make: object = ${ADAPTER};\nexport default make;`, TICKED],
    [
      'module.mjs',
      `export default ${ADAPTER};`,
      { clock: { port: 'clk', clocksPerSecond: 33_333_331 }, tie: { tick: 0 } },
    ],
    ['common.cjs', `module.exports = ${ADAPTER};`, { ...TICKED, clock: { port: 'clk', hz: 21_477_270 } }],
  ])('in %s sees every clock once', async (module, text, timeBase) => {
    const { write, read, traffic, host } = await (await shifter(module, text, timeBase)).start();
    await write(0, 5);
    expect(await read(0, 2)).toEqual([5, 0xf000f]);
    expect(traffic).toEqual(['write 0 5', 'began 0', 'read 0 5', 'began 1', `read 1 ${0xf000f}`]);
    for (let i = 0; i < 108; i++) {
      host.advanceNs(7 * i * i);
      await write(0, 0);
    }
    expect(await read(2)).toEqual([109 % 16]);
  });

  let compiled: ReturnType<typeof rig> | undefined;
  test.each([
    ['throws', 1, /rogue.ts failed: no such luck\n.*rogue.ts:3/],
    ['loops', 2, /neither finished nor waited for 0.2 s/],
    ['never resolves', 3, /neither finished nor waited/],
    ['polls for ever', 4, /write\(4, 0\) did not finish/],
    ['polls an output for ever', 7, /write\(7, 0\) did not finish/],
    ['throws a long message', 8, /: é{20000}!/],
    ['names a wrong port', 5, /did you mean "push"\?/],
    ['forgets to await', 6, /without awaiting/],
  ])('that %s spoils only its own plug', async (_, address, message) => {
    const { start } = await (compiled ??= shifter('rogue.ts', `export default ${ADAPTER};`));
    const spoilt = await start();
    await spoilt.read(2);
    if (address === 2 || address === 3) vi.stubEnv('RTC_TB_HANG_SECONDS', '0.2');
    await expect(spoilt.write(address, 0)).rejects.toThrow(message);
    vi.unstubAllEnvs();
    await spoilt.close();
    const { write, read } = await start();
    await write(0, 3);
    expect([await read(0), await read(2)]).toEqual([[3], [1]]);
    await expect(read(4)).rejects.toThrow('not NaN');
    await expect(read(3)).rejects.toThrow('from 0 to 15 or undefined, not 16');
  });

  test('is not loaded again after an access that was given up', async () => {
    const counted = `let plugs = 0;
      export default (ports) => ({ ...(${ADAPTER})(ports), plug: ++plugs, read: async () => plugs });`;
    const { start } = await shifter('counted.ts', counted);
    const first = await start();
    const [before] = await first.read(0);
    await expect(first.write(7, 0)).rejects.toThrow('did not finish');
    await first.close();
    expect(await (await start()).read(0)).toEqual([before + 1]);
  });

  test.each([
    ['export const other = 1;', 'its default export must be a function'],
    ['export default (;', /broken.ts failed: .*Unexpected token/],
  ])('that reads "%s" is bad input', async (text, message) => {
    const error = await shifter('broken.ts', text).catch((thrown) => thrown);
    expect([error.name, error.message]).toEqual(['InputError', expect.stringMatching(message)]);
  });
});
