import { inspect } from 'node:util';
import { InputError } from '../../model/input-error';
import { isCalendarTime, timeText } from '../host/calendar-time';
import type { Call, Driver as SweptDriver, Reply } from '../host/driver';
import type { DriverBus as Bus } from '../host/driver-bus';
import { nibble } from './arguments';
import type { Driver, DriverBus, DriverOptions } from './driver';

function oneOf<T>(value: T, valid: readonly T[]): T {
  if (valid.includes(value)) return value;
  throw new InputError(`${inspect(value)} is not one of ${valid.map((it) => inspect(it)).join(', ')}`);
}

function wholeNs(ns: number): number {
  if (typeof ns === 'number' && ns >= 0) return Math.ceil(ns);
  throw new InputError(`the time must be a number of nanoseconds, not ${inspect(ns)}`);
}

/** A driver that is written in JavaScript. */
export class FunctionDriver implements SweptDriver {
  readonly name: string = 'a JavaScript driver';
  private driver: Driver = {};
  /** The call that is running. */
  private current: { readonly bus: Bus; busy: boolean; end(error: unknown): void } | undefined;

  constructor(private readonly create: DriverOptions['driver']) {}

  call(call: Call, bus: Bus): Promise<Reply> {
    return new Promise<Reply>((resolve, reject) => {
      this.current = { bus, busy: false, end: reject };
      this.run(call).then(resolve, reject);
    }).finally(() => (this.current = undefined));
  }

  /** The call is left waiting for an access that never ends, where it can catch nothing. */
  async abandon(): Promise<boolean> {
    return true;
  }

  async close(): Promise<void> {}

  private async run(call: Call): Promise<Reply> {
    if (call.name === 'init') this.driver = this.create(this.lend());
    const { driver } = this;
    if (typeof driver !== 'object' || driver === null || 'then' in driver)
      throw new InputError('the option "driver" must return an object with init(), get() or set()');
    if (!driver[call.name]) return { kind: 'unsupported' };
    let result: unknown;
    try {
      result = await (call.name === 'set' ? driver.set!({ ...call.time }) : driver[call.name]!());
    } catch (error) {
      return { kind: 'failed', message: error instanceof Error ? error.message : inspect(error) };
    }
    if (this.current?.busy) throw new InputError(`the driver's ${call.name}() returned without awaiting the bus`);
    if (call.name !== 'get') return { kind: 'done' };
    if (isCalendarTime(result)) return { kind: 'done', time: timeText(result) };
    throw new InputError(
      `the driver's get() must give year, month, day, hour, minute and second, not ${inspect(result)}`,
    );
  }

  private lend(): DriverBus {
    return {
      read: (address) => this.step('read', (bus) => bus.read(nibble(address, 'an address'))),
      write: (address, value) =>
        this.step('write', (bus) => bus.write(nibble(address, 'an address'), nibble(value, 'a value'))),
      wait: (ns) => this.step('wait', (bus) => bus.wait(wholeNs(ns))),
      frame: (how) => this.step('frame', (bus) => bus.frame(oneOf(how, ['open', 'close']) === 'open')),
      send: (value) => this.step('send', (bus) => bus.send(nibble(value, 'a nibble'))),
      receive: () => this.step('receive', (bus) => bus.receive()),
      pin: (name, level) =>
        this.step('pin', (bus) => bus.pin(oneOf(name, ['ce', 'clk', 'data']), oneOf(level, [0, 1, 'z']))),
      sample: () => this.step('sample', (bus) => bus.sample()),
    };
  }

  /** What goes wrong here ends the call from outside, so that the driver cannot take it for an error of the chip. */
  private async step<T>(name: string, act: (bus: Bus) => T): Promise<T> {
    const { current } = this;
    if (!current) return new Promise(() => undefined);
    try {
      if (current.busy) throw new InputError('an earlier call of the bus was not awaited');
      current.busy = true;
      const value = act(current.bus);
      // A driver that does not await gets to its next call first.
      await Promise.resolve();
      current.busy = false;
      return value;
    } catch (error) {
      current.end(error instanceof InputError ? new InputError(`bus.${name}(): ${error.message}`) : error);
      return new Promise(() => undefined);
    }
  }
}
