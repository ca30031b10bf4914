import { expect, test } from 'vitest';
import { Random } from '../../model/kernel/random';
import { findPart } from '../../model/parts';
import { scratch } from '../support/testing/cli';
import { checkCapture } from './check-capture';
import { type Analyser, record, saleaeCsv, sample } from './testing/analyser';

const { file } = scratch();
const TRAFFIC = `timing relaxed; write CF 7; write CF 6; write CD 2 0; wait 1ms; write S1 8 5 9 5 3 2 7 2 2 1 4 9 6; write CF 4;
  ${'wait 20ms; read S1 x x x x x x x x x x x x x; read CD x x x;'.repeat(3)}`;

/** Clips numbered probes on the given pins, and gives the proposal with the pins' own names put back. */
async function proposalFor(name: string, mode: string, probes: string, floats: Analyser['floats'], more = '') {
  const part = findPart(name);
  const { log } = await record(part, `wait 1us; bus ${mode}; ${TRAFFIC} ${more}`, { contentsSeed: 1, readDelayNs: 90 });
  const analyser = { hertz: 24e6, skewNs: 3, ringing: 0.05, spikes: 1, floats };
  const channels = sample(part, log, analyser, new Random(probes.length));
  const pins = probes.split(' ');
  const numbered = pins.map((pin, i) => ({ ...channels.find(({ name }) => name === pin)!, name: `Channel ${i}` }));
  const path = file('numbered.csv', saleaeCsv(numbered, analyser.hertz));
  const { message } = await checkCapture(path, { part }).then(
    () => new Error('it was not refused'),
    (error: Error) => error,
  );
  const [, map = message] = /--map '(.*)'$/.exec(message) ?? [];
  const { verdict } = await checkCapture(path, { part, map: [map] });
  return [verdict, map.replace(/Channel (\d+)/g, (_, i) => pins[i])];
}

const BUSES = 'a={a3,a2,a1,a0},d={d3,d2,d1,d0},rd_n=rd_n,wr_n=wr_n';

test.each([
  ['direct', 'd0 d1 d2 d3 a0 a1 a2 a3 rd_n wr_n cs0_n', 'keeps', `${BUSES},cs0_n=cs0_n`],
  ['direct', 'wr_n cs0_n a3 a2 a1 a0 stdp d3 d2 d1 d0 cs1 rd_n', 'high', `${BUSES},cs0_n=cs0_n,stdp=stdp`],
  ['direct', 'a2 d1 wr_n a0 d3 d0 a3 rd_n d2 a1', 'low', BUSES],
  ['ale', 'ale cs0_n rd_n wr_n a0 a1 a2 a3 d0 d1 d2 d3', 'high', `${BUSES},cs0_n=cs0_n,ale=ale`],
  ['direct', 'd0 d1 d2 a0 a1 a2 rd_n wr_n', 'keeps', 'a={none,a2,a1,a0},d={none,d2,d1,d0},rd_n=rd_n,wr_n=wr_n'],
] as const)('%s bus, probed as %s', async (mode, probes, floats, map) => {
  expect(await proposalFor('RTC-72421', mode, probes, floats)).toEqual(['pass', map]);
});

test('a top bit that never changes is taken from its place in the row', async () => {
  const part = findPart('72421');
  const steps = 'timing relaxed; wait 1us; write CF 7; write S1 1 2 3 4 5 1 7 2; read S1 x x x x x x x x';
  const { log } = await record(part, steps, { readDelayNs: 90 });
  const channels = sample(part, log, { hertz: 24e6 }, new Random(1)).map((each, i) => ({ ...each, name: `CH${i}` }));
  await expect(checkCapture(file('idle.csv', saleaeCsv(channels, 24e6)), { part })).rejects.toThrow(
    'd={CH10,CH9,CH8,CH7}',
  );
});

test('a host that mostly polls one register', async () => {
  const probes = 'a0 a1 a2 a3 d0 d1 d2 d3 cs0_n rd_n wr_n';
  const polls = 'write CD 5; read CD; write CD 4; wait 70us;'.repeat(150);
  expect(await proposalFor('RTC-72421', 'direct', probes, 'high', polls)).toEqual(['pass', `${BUSES},cs0_n=cs0_n`]);
});

test.each(['idle-low', 'idle-high'])('serial bus, %s', async (mode) => {
  const map = 'ce=ce,clk=clk,data=data,stdp=stdp';
  expect(await proposalFor('RTC-4513', mode, 'data stdp ce clk', 'high')).toEqual(['pass', map]);
});

test('channels that only count get no proposal', async () => {
  const rows = Array.from({ length: 256 }, (_, i) => `${i * 1000},${[...i.toString(2).padStart(8, '0')]}\n`);
  const path = file('counter.csv', `Time [ns],D0,D1,D2,D3,D4,D5,D6,D7\n${rows.join('')}`);
  await expect(checkCapture(path, { part: findPart('72421') })).rejects.toThrow(/Its signals are [^\n]*$/);
});
