import { createJiti } from 'jiti';
import { didYouMean } from '../../support/nearest';
import type { AdapterFactory, Ports } from '../adapter';
import type { MasterPorts } from '../wiring/wiring';
import type { Condition, Method, Outputs, Progress, Reply, Request } from './adapter-messages';

/** Runs a user's adapter. The function that it returns takes a request, and each request leads to one `send`. */
export function adapterServer(
  path: string,
  fields: MasterPorts,
  send: (reply: Reply) => void,
  /** Gives the outputs anew, if the adapter has run ahead of them. */
  catchUp?: () => Outputs | undefined,
): (request: Request) => void {
  let factory: AdapterFactory;
  let adapter: Partial<Record<Method, unknown>>;
  let outputs: Outputs = {};
  let sets: [string, number][] = [];
  let resume: (() => void) | undefined;

  function reply(progress: Progress): void {
    const made = sets;
    sets = [];
    send({ ...progress, sets: made });
  }

  function widthOf(side: 'inputs' | 'outputs', name: string): number {
    if (Object.hasOwn(fields[side], name)) return fields[side][name].width;
    throw new Error(`"${name}" is not among bus.${side}${didYouMean(String(name), Object.keys(fields[side]))}`);
  }

  function pass(kind: 'clock' | 'wait', amount: number, until?: Condition): Promise<void> {
    if (!Number.isInteger(amount) || amount < 0) throw new Error(`${kind}() takes a whole number, not ${amount}`);
    if (resume) throw new Error('an earlier clock() or wait() was not awaited');
    return new Promise((resolve) => {
      resume = resolve;
      // After all pending promises, so that a method which forgets to await is caught before time moves.
      queueMicrotask(() => process.nextTick(reply, { kind, amount, until }));
    });
  }

  const ports: Ports = {
    set(input, value) {
      const fits = Number.isInteger(value) && value >= 0 && value < 2 ** widthOf('inputs', input);
      if (!fits) throw new Error(`${value} does not fit "${input}"`);
      sets.push([input, value]);
    },
    get(output, mask = -1) {
      const width = widthOf('outputs', output);
      outputs = catchUp?.() ?? outputs;
      const bits = [...(outputs[output] ?? 'x'.repeat(width))].map((bit, i) =>
        (mask >> (width - 1 - i)) & 1 ? bit : '0',
      );
      return bits.every((bit) => bit === '0' || bit === '1') ? parseInt(bits.join(''), 2) : undefined;
    },
    clock: (count = 1) => pass('clock', count),
    async until(output, value) {
      while (ports.get(output) !== value) await pass('clock', 1, { output, value });
    },
    wait: (ns) => pass('wait', ns),
  };

  async function serve(request: Exclude<Request, { kind: 'resume' }>): Promise<unknown> {
    if (request.kind === 'call') {
      const method = adapter[request.method] as ((...args: unknown[]) => Promise<unknown>) | undefined;
      const value = await method?.apply(adapter, request.args);
      if (resume) throw new Error(`${request.method}() returned without awaiting clock() or wait()`);
      // Any other value is of no use, and may not be fit to leave the thread.
      return ['read', 'receive', 'get'].includes(request.method) || value === 'failed' ? value : undefined;
    }
    if (request.kind === 'load') {
      factory = await createJiti(path, { fsCache: false }).import<AdapterFactory>(path, { default: true });
      if (typeof factory !== 'function') throw new Error('its default export must be a function that takes the ports');
      return methodsMade();
    }
    // The last scenario may have ended in the middle of an access.
    [outputs, sets, resume] = [{}, [], undefined];
    adapter = factory(ports);
    const missing = request.methods.find((name) => typeof adapter?.[name] !== 'function');
    if (missing) throw new Error(`its default export returned no ${missing}()`);
    return undefined;
  }

  /** The suite is chosen before any clone runs, so this looks at an adapter whose ports lead nowhere. */
  function methodsMade(): Method[] {
    const never = (): Promise<void> => new Promise(() => undefined);
    try {
      const sample = factory({ set: () => undefined, get: () => undefined, clock: never, until: never, wait: never });
      return (['send', 'receive', 'write', 'load'] as const).filter((name) => sample[name] !== undefined);
    } catch {
      // The first scenario reports it.
      return [];
    }
  }

  function explain(error: unknown): string {
    if (!(error instanceof Error)) return String(error);
    const ownFrame = error.stack?.split('\n').find((line) => /^\s+at /.test(line) && line.includes(path));
    return ownFrame ? `${error.message}\n${ownFrame}` : error.message;
  }

  return (request) => {
    if ('outputs' in request) outputs = request.outputs;
    if (request.kind === 'resume') {
      const waiting = resume;
      resume = undefined;
      return waiting?.();
    }
    serve(request)
      .then((value) => reply({ kind: 'done', value, absent: request.kind === 'call' && !adapter[request.method] }))
      .catch((error: unknown) => reply({ kind: 'failed', message: explain(error) }));
  };
}
