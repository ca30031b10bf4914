import { InputError } from '../../../model/input-error';
import { SimulationError } from '../../../model/kernel/simulation-error';
import type { Part } from '../../../model/parts/part';
import { LineProgram } from '../../support/line-program';
import { shellCommand } from '../../support/phrases';
import type { Device } from '../device';
import type { Emulator, EmulatorPins, Watched } from './emulator';
import { emulatorDevice, type EmulatorOptions } from './emulator-device';

/** An emulator in any language, behind the line protocol of docs/emulators.md. */
class ProgramEmulator implements Emulator {
  private readonly program: LineProgram;
  /** Lines with no answer wait for one that has, which saves most system calls. */
  private unsent = '';

  constructor(command: readonly string[]) {
    this.program = new LineProgram(command);
  }

  async powerOn(): Promise<EmulatorPins> {
    const [line] = await this.ask(
      'power-on',
      /^ready( select| stdp)*$/,
      '"ready", with "select" and "stdp" if it has them',
    );
    return { select: line.includes('select'), stdp: line.includes('stdp') };
  }

  async read(address: number): Promise<number> {
    return parseInt((await this.ask(`r ${address.toString(16)}`, /^[0-9a-f]$/, 'one hex digit'))[0], 16);
  }

  write(address: number, value: number): void {
    this.unsent += `w ${address.toString(16)} ${value.toString(16)}\n`;
  }

  select(high: boolean): void {
    this.unsent += `select ${Number(high)}\n`;
  }

  advance(ns: number): void {
    this.unsent += `wait ${ns}\n`;
  }

  async watch(mostNs: number, stepNs: number): Promise<Watched> {
    const [, ns, low] = await this.ask(
      `watch ${mostNs} ${stepNs}`,
      /^(\d+) ([01])$/,
      'the time that passed, and 0 or 1',
    );
    if (Number(ns) > mostNs || (Number(ns) === 0 && mostNs > 0))
      throw this.program.badLine(`the time that passed must be from 1 to ${mostNs}`);
    return { ns: Number(ns), low: low === '1' };
  }

  close(): Promise<void> {
    return this.program.close();
  }

  /** A bad line would come again in every scenario, so it ends the run. A crash may be the fault of one. */
  private async ask(line: string, answer: RegExp, usage: string): Promise<string[]> {
    const { program } = this;
    await program.expectSilence('nothing was asked');
    program.ask(line, this.unsent);
    this.unsent = '';
    const words = await program.next().catch((error: Error) => Promise.reject(new SimulationError(error.message)));
    const fields = answer.exec(words.join(' '));
    if (!fields) throw program.badLine(`the answer is ${usage}, and other text belongs on standard error`);
    return fields;
  }
}

async function start(command: readonly string[]): Promise<{ emulator: Emulator; pins: EmulatorPins }> {
  const emulator = new ProgramEmulator(command);
  try {
    return { emulator, pins: await emulator.powerOn() };
  } catch (error) {
    await emulator.close();
    throw error;
  }
}

/** Each plug starts the program anew. Throws an InputError if it does not start. */
export async function programDevice(
  part: Part,
  command: readonly string[],
  { latencyNs, omits = [] }: Pick<EmulatorOptions, 'latencyNs' | 'omits'>,
): Promise<Device> {
  const { emulator, pins } = await start(command).catch((error: Error) =>
    Promise.reject(new InputError(error.message)),
  );
  await emulator.close();
  const flags = [
    ...(latencyNs ? ['--latency', `${latencyNs}ns`] : []),
    ...omits.flatMap((feature) => ['--omit', feature]),
  ];
  return emulatorDevice(part, {
    ...{ name: shellCommand(command), pins, latencyNs, omits, replayArguments: [...flags, '--', ...command] },
    create: async () => (await start(command)).emulator,
  });
}
