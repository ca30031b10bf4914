import { z } from 'zod';
import { FEATURES } from '../verdict/features';
import { nameNearest } from '../support/nearest';
import { ENGINE_NAMES } from './request';

export const DUT_FILE_VERSION = 1;
export const MAX_CLOCK_HZ = 250_000_000;

function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? `unknown key${nameNearest(issue.keys[0], Object.keys(shape))}` : undefined,
  });
}

const count = (lowest: number, highest: number = 10_000): z.ZodInt => z.int().min(lowest).max(highest);
const text = z.string().min(1);
const port = text.describe('A port: NAME, NAME[3] or NAME[7:4], inverted by a leading "!".');
const pin = port.nullable().optional();
const settings = z.record(text, z.union([z.string(), z.number(), z.boolean()]));
const flags = z.array(text).optional();
const constant = z.union([z.number(), z.string()]).describe('A number, or "0x..." or "0b..." for a wide one.');

const data = z.union([port, object({ in: port.optional(), out: port, enable: port.optional() })]).optional();

const pins = object({
  cs1: pin,
  cs0_n: pin,
  ale: pin,
  a: z
    .union([port, object({ port, base: count(0, 2 ** 48).default(0), stride: count(1, 2 ** 32).default(1) })])
    .optional(),
  d: data,
  rd_n: pin,
  wr_n: pin,
  ce: pin,
  clk: pin,
  data,
  stdp: z.union([port, object({ port, pushPull: z.boolean().default(false) }), z.null()]).optional(),
});

const strobes = {
  setupClocks: count(1).default(1).describe('Clocks with address and data valid before a strobe.'),
  strobeClocks: count(1).default(2).describe('The least number of clocks that see a strobe.'),
  holdClocks: count(1).default(2).describe('Clocks with address and data valid after a strobe.'),
  readLatency: count(0).default(2).describe('Clocks from a read strobe to valid data.'),
};

const adapter = {
  module: text.describe('A TypeScript or JavaScript file whose default export makes the adapter.'),
  inputs: z.record(text, count(0, 2 ** 32 - 1)).describe('The ports that the adapter sets, with their idle values.'),
  outputs: z.array(text).describe('The ports that the adapter reads.'),
};

const bus = z.discriminatedUnion('type', [
  object({ type: z.literal('pins') }),
  object({ type: z.literal('strobes'), ...strobes }),
  object({
    type: z.literal('nibble-serial'),
    ...strobes,
    sample: z.enum(['before', 'after']).default('before').describe('When a nibble is read, relative to its strobe.'),
  }),
  object({
    type: z.literal('adapter'),
    ...adapter,
    accessClocks: count(1).default(10).describe('About how many clocks one access takes.'),
  }),
]);

/** In the order of the chip's registers. */
export const TIME_FIELDS = ['second', 'minute', 'hour', 'day', 'month', 'year', 'weekday'] as const;

const time = z
  .union([
    port,
    object({ second: port, minute: port, hour: port, day: port, month: port, year: port, weekday: port.optional() }),
  ])
  .optional();
const load = z.union([
  port.describe("MiSTer's 65-bit time port."),
  object({
    time: time.unwrap().describe('BCD: one port with the seconds in its low byte, or a port for each field.'),
    strobe: port.optional().describe('A pulse loads the time.'),
    toggle: port.optional().describe('In place of "strobe": each change of level loads it.'),
  }),
]);
const longestCallNs = count(1_000_000, 10_000_000_000).default(200_000_000).describe('A longer call never ends.');

const controller = z.discriminatedUnion('type', [
  object({
    type: z.literal('handshake'),
    init: port.optional().describe('A pulse of one clock starts the work at boot, if the reset does not.'),
    get: port.optional().describe('A pulse of one clock starts a read of the time.'),
    set: port.optional().describe('A pulse of one clock starts a write of the time.'),
    busy: port.optional().describe('High during a call.'),
    done: port.optional().describe('In place of "busy": rises when a call ends.'),
    error: port.optional().describe('High at the end of a call that failed.'),
    timeIn: time.describe('The time for "set": one port with the seconds in its low byte, or a port for each field.'),
    timeOut: time.describe('Likewise the result of "get".'),
    format: z.enum(['bcd', 'binary', 'registers']).default('bcd').describe('"registers" follows the hour mode.'),
    longestCallNs,
  }),
  object({ type: z.literal('adapter'), ...adapter, longestCallNs }),
]);

const clock = object({
  port: z.union([port, z.array(port).min(1)]),
  clocksPerSecond: count(256, MAX_CLOCK_HZ).optional().describe('How many clocks the clone counts for one second.'),
  hz: count(100_000, MAX_CLOCK_HZ)
    .optional()
    .describe('With "crystal": the frequency around bus activity. For a controller: its real clock.'),
  enables: z.array(object({ port, every: count(1, 256), phase: count(0, 255).default(0) })).default([]),
});

const crystal = object({
  port,
  shape: z.enum(['pulse', 'square']).optional().describe('An enable one clock long, or a square wave.'),
  clocksPerTick: count(1).default(4).describe('Clocks run after each tick while the bus is idle.'),
});

const reset = z.union([
  port,
  object({ port, clocks: count(1, 1_000_000).optional(), ns: count(1, 1_000_000_000).optional() }),
]);
const threshold = z.union([port, object({ port, volts: z.number().positive().optional() })]).optional();

const code = z
  .string()
  .trim()
  .regex(/^[ -~]+$/, 'must be one line of ASCII text');
const override = object({
  replace: code.describe('Text that stands once in the code, such as a hard-coded divider.'),
  with: code,
  file: text.optional().describe('Look only in this source or included file.'),
  line: z.int().min(1).optional().describe('Look only on this line.'),
});

export const dutFileSchema = object({
  $schema: z.string().optional(),
  version: z.literal(DUT_FILE_VERSION),
  part: text.optional().describe('The chip that the clone imitates; --part wins.'),
  sources: z.array(text).default([]).describe('HDL files, relative to this file.'),
  top: text.optional(),
  simulator: z.enum(ENGINE_NAMES).optional(),
  defines: settings.default({}),
  params: settings.default({}),
  overrides: z.array(override).default([]).describe('Changes that are made in a temporary copy of the sources.'),
  includes: z.array(text).default([]),
  flags: object({ icarus: flags, verilator: flags, ghdl: flags }).default({}).describe('Extra compiler flags.'),
  clock: clock.optional(),
  crystal: crystal.optional().describe('The 32.768 kHz input from which the clone takes its time.'),
  reset: z
    .union([reset, z.array(reset)])
    .optional()
    .describe('Held high at power-on; "!NAME" is held low.'),
  bus: bus.optional(),
  controller: controller.optional().describe('For a design that drives the chip: how a call starts and ends.'),
  pins: pins.default({}).describe("The port for each of the chip's pins; null where there is none."),
  load: load.optional().describe('Ports through which the host loads a time, as into a read-only clock.'),
  supply: object({
    vdd: object({ port, unit: z.enum(['volts', 'millivolts']) }).optional(),
    powerGood: threshold.describe('High while VDD is in the operating range.'),
    backupGood: threshold.describe('High while VDD is enough to keep the time.'),
    resetOnLoss: z.boolean().default(false).describe('Hold the reset while VDD is too low to keep the time.'),
  }).optional(),
  tie: z.record(text, constant).default({}).describe('Inputs held at a constant.'),
  open: z.array(text).default([]).describe('Inputs left unconnected on purpose.'),
  firstReadEdge: z.literal([8, 9]).default(8).describe('The rise of CLK that launches the first bit of a read.'),
  latencyNs: count(0, 1_000_000_000).optional().describe("How much later than the chip's an output may change."),
  omits: z.array(z.enum(FEATURES)).default([]).describe('Features that the clone leaves out on purpose.'),
  waivers: z.array(object({ match: text, reason: z.string().trim().min(1) })).default([]),
}).meta({ title: 'rtc-tb DUT file' });

export type DutFile = z.output<typeof dutFileSchema>;
export type BusSpec = z.output<typeof bus>;
export type ControllerSpec = z.output<typeof controller>;
export type HandshakeSpec = Extract<ControllerSpec, { type: 'handshake' }>;
export type StrobeSpec = Record<keyof typeof strobes, number>;

export const defaultBus = (type: 'pins' | 'strobes'): BusSpec => bus.parse({ type });

/** The contents of docs/dut.schema.json. */
export const publishedSchema = (): string =>
  `${JSON.stringify(z.toJSONSchema(dutFileSchema, { io: 'input', target: 'draft-7' }), null, 2)}\n`;
