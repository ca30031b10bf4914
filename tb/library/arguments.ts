import { inspect } from 'node:util';
import { z } from 'zod';
import { InputError } from '../../model/input-error';
import { FEATURES } from '../verdict/features';
import { ENGINE_NAMES } from '../dut/request';
import { SLOWEST_GAP_NS } from '../host/driver';
import { didYouMean } from '../support/nearest';

// Callers in plain JavaScript have no compiler to catch a misspelt option.

const text = z.string().min(1);
const settings = z.record(z.string(), z.union([z.string(), z.number()]));
const seed = z.int32().min(0);

const TARGET = z.strictObject({
  part: text,
  sources: z.array(text).min(1),
  dut: text,
  sim: z.enum(ENGINE_NAMES),
  top: text,
  defines: settings,
  params: settings,
  includes: z.array(text),
  model: z.custom((value) => typeof value === 'function', 'must be a function that makes a fresh model'),
  latencyNs: z.int().min(0),
  omits: z.array(z.enum(FEATURES)),
  waivers: z.array(z.strictObject({ match: text, reason: text })),
  out: text,
});
const SUITE = TARGET.extend({ level: z.enum(['quick', 'full', 'deep']), only: z.array(text) });

const OPTIONS = {
  registerSuite: SUITE,
  verify: SUITE.extend({ random: z.int().min(0), seed, jobs: z.int().min(1) }),
  runBench: TARGET.extend({ name: text, strict: z.boolean() }),
  verifyDriver: z.strictObject({
    ...{ part: text, only: z.array(text), seed, strict: z.boolean(), out: text },
    driver: z.custom((value) => typeof value === 'function', 'must be a function that takes the bus'),
    gapsNs: z.array(z.int().min(0).max(SLOWEST_GAP_NS)).min(1),
  }),
  createModel: z.strictObject({ part: text, time: text, seed }),
};

export function checkOptions(caller: keyof typeof OPTIONS, options: unknown): void {
  const schema: z.ZodObject = OPTIONS[caller];
  const issue = schema.partial().safeParse(options).error?.issues[0];
  if (!issue) return;
  if (issue.code === 'unrecognized_keys' && issue.path.length === 0) {
    const [key] = issue.keys;
    throw new InputError(`${caller}: there is no option "${key}"${didYouMean(key, Object.keys(schema.shape))}`);
  }
  throw new InputError(`${caller}: ${['options', ...issue.path].join('.')}: ${issue.message}`);
}

export const isNibble = (value: unknown): value is number => typeof value === 'number' && value === (value & 0xf);

export function nibble(value: number, what: string): number {
  if (isNibble(value)) return value;
  throw new InputError(`${what} must be a whole number from 0 to 15, not ${inspect(value)}`);
}
