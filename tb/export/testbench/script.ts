import { toBitText, unknownBits } from '../../../model/kernel/logic';
import { Instant, isBefore, nsBetween, type Time, ZERO } from '../../../model/kernel/time';
import { PINS } from '../../../model/parts/pins';
import { REGISTER_NAMES } from '../../../model/parts/registers';
import { Bench, expectedOf } from '../../bench/bench';
import type { Device } from '../../bench/device';
import { NibbleSerialMaster } from '../../dut/buses/nibble-serial-master';
import { PortDriver } from '../../dut/buses/port-driver';
import type { Dut } from '../../dut/dut';
import { InputPlan } from '../../dut/run/input-plan';
import { OutputFeed } from '../../dut/run/output-feed';
import type { Step } from '../../vector/step';
import type { Vector } from '../vectors/vector';
import { dataWidth } from './player';

/*
 * A script has one command a line: a letter, the nanoseconds since the line before, and a word. A check has two words.
 * Checks come before any inputs that are set at the same time.
 */
export const LETTER = {
  /** The socket's inputs. */
  set: 'i',
  /** STD.P, as 1 for open, and then the data bits, with x for what is not compared; and what is being read. */
  check: 'c',
  /** The name of the vector that begins. */
  name: 'n',
  wait: 'w',
  end: 'e',
} as const;

/** VHDL's integers have 32 bits. */
const LONGEST_DELAY_NS = 1_000_000_000;
/** Data that is due at the very moment /RD rises would race with that edge. */
const RACE_NS = 2;

interface Command {
  readonly time: Time;
  readonly letter: string;
  readonly words: string;
}

export interface Script {
  readonly text: string;
  readonly checks: number;
  readonly duration: Time;
}

/** Plays steps with no device behind the socket, and notes what is driven and when it is looked at. */
class Rehearsal {
  readonly commands: Command[] = [];
  readonly bench: Bench;
  private readonly plan: InputPlan;
  /** The rises of CLK that the scheduler has passed. */
  private rises: Time[] = [];

  constructor(private readonly dut: Dut) {
    const { part, traits, bus } = dut;
    const plan = new InputPlan(dut);
    const plug: Device['plug'] = async ({ board, host, traffic }) => {
      host.tap = plan;
      host.advanceNs(dut.readyNs);
      const ports = new PortDriver(host, dut, plan, new OutputFeed(board, dut));
      const master = bus.type === 'nibble-serial' ? new NibbleSerialMaster(ports, bus, traffic) : undefined;
      return { master, close: async () => undefined };
    };
    this.plan = plan;
    this.bench = new Bench({ part, device: { name: dut.label, traits, replayArguments: [], plug } });
    this.bench.board.pins.listen((pins, before) => {
      if (PINS.clk.of(pins) === 1 && PINS.clk.of(before) === 0)
        this.rises = [...this.rises.slice(-3), new Instant(this.bench.now)];
    });
  }

  note(time: Time, letter: string, words: string): void {
    this.commands.push({ time: new Instant(time), letter, words });
  }

  async play(step: Step): Promise<void> {
    let index = 0;
    await this.bench.play(step, () => this.look(step, index++));
    const { bus, limits } = this.dut.part;
    if (step.kind === 'timing' && step.preset === 'limits' && bus === 'parallel')
      await this.play({ kind: 'interval', rule: 'tRD', ns: limits.tRD!.ns + RACE_NS });
  }

  /** Ends the rehearsal. */
  async takeInputs(): Promise<void> {
    await this.bench.drain();
    while (this.plan.nextTime) {
      const { time, inputs } = this.plan.take();
      this.note(time, LETTER.set, inputs);
    }
  }

  private look(step: Step, index: number): void {
    const pattern = expectedOf(step)[index];
    const { now } = this.bench;
    const about = step.comment ? `(${step.comment})` : '';
    if (step.kind !== 'read') return this.note(now, LETTER.check, `${pattern}xxxx STD.P${about}`);
    const register = REGISTER_NAMES[(step.address + index) & 0xf];
    if (unknownBits(pattern) === 0xf) return;
    if (dataWidth(this.dut) === 4) return this.note(now, LETTER.check, `x${toBitText(pattern, 4)} ${register}${about}`);
    // The master has just taken the last bit: either just before a rise of CLK, or some time after one.
    const rises = this.dut.traits.firstReadEdge === 8 ? [...this.rises.slice(-3), now] : this.rises;
    rises.forEach((rise, bit) => {
      const level = toBitText(pattern >>> bit, 1);
      const time = new Instant(rise).addNs(nsBetween(rises[3], now));
      if (level !== 'x') this.note(time, LETTER.check, `xxxx${level} ${register}[${bit}]${about}`);
    });
  }
}

function lines(commands: readonly Command[]): string[] {
  let last: Time = ZERO;
  return commands.flatMap(({ time, letter, words }) => {
    const ns = nsBetween(last, time);
    last = time;
    const waits = new Array<string>(Math.floor(ns / LONGEST_DELAY_NS)).fill(`${LETTER.wait} ${LONGEST_DELAY_NS} -`);
    return [...waits, `${letter} ${ns % LONGEST_DELAY_NS} ${words}`];
  });
}

/** The vectors, one after the other, as timed levels and checks for the DUT's socket. */
export async function scriptOf(dut: Dut, vectors: readonly Vector[]): Promise<Script> {
  const rehearsal = new Rehearsal(dut);
  const { bench, commands } = rehearsal;
  await bench.plug();
  for (const { name, steps } of vectors) {
    rehearsal.note(bench.host.cursor, LETTER.name, name);
    await rehearsal.play({ kind: 'timing', preset: 'relaxed' });
    for (const step of steps) await rehearsal.play(step);
    if (steps.some((step) => step.kind === 'bus'))
      await rehearsal.play({ kind: 'bus', mode: dut.part.bus === 'serial' ? 'idle-low' : 'direct' });
    await bench.drain();
  }
  await rehearsal.takeInputs();
  // The sort is stable, and the inputs were noted last.
  commands.sort((a, b) => Number(isBefore(b.time, a.time)) - Number(isBefore(a.time, b.time)));
  const duration = commands[commands.length - 1].time;
  rehearsal.note(duration, LETTER.end, '-');
  const checks = commands.filter(({ letter }) => letter === LETTER.check).length;
  return { text: `${lines(commands).join('\n')}\n`, checks, duration };
}
