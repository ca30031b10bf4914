import { getNodeValue } from 'jsonc-parser';
import { z } from 'zod';
import { InputError } from '../../../model/input-error';
import { readJsonFile } from '../../support/json-file';
import { type Cpu, CPU_FILE_VERSION, type CpuBus, CYCLE_RULES, ORDERS } from './cpu';
import { CLOCK_HZ } from './cpu-timing';

const figure = z.strictObject({
  clocks: z.number().min(0).max(100),
  ns: z.number().min(-100_000).max(100_000).default(0),
  basis: z.string().optional(),
});

const figures = (keys: readonly string[]): z.ZodType =>
  z.strictObject(Object.fromEntries(keys.map((key) => [key, figure])));

function cpuOn(bus: CpuBus): z.ZodObject {
  const grade = z.strictObject({
    name: z.string().min(1),
    ratedMHz: z
      .number()
      .min(CLOCK_HZ.min / 1e6)
      .max(CLOCK_HZ.max / 1e6),
    cycle: figures(CYCLE_RULES[bus]),
    recovery: figures(ORDERS),
  });
  return z.strictObject({
    version: z.number(),
    name: z.string().min(1),
    description: z.string().optional(),
    bus: z.literal(bus),
    waitStateClocks: z.number().positive().max(16).optional(),
    grades: z.array(grade).min(1),
  });
}

const versioned = z.looseObject({ version: z.literal(CPU_FILE_VERSION, `must be the number ${CPU_FILE_VERSION}`) });
const cpuFile = z.discriminatedUnion('bus', [cpuOn('direct'), cpuOn('ale')], 'must be "direct" or "ale"');

function validate(path: string, json: unknown, schema: z.ZodType): unknown {
  const result = schema.safeParse(json, {
    error: (issue) => (issue.code === 'invalid_type' && issue.input === undefined ? 'is missing' : undefined),
  });
  if (result.success) return result.data;
  const lines = result.error.issues.map(
    (issue) => `${path}: ${z.core.toDotPath(issue.path) || 'the top level'}: ${issue.message}`,
  );
  throw new InputError(lines.join('\n'));
}

export function readCpuFile(path: string): Cpu {
  const json: unknown = getNodeValue(readJsonFile(path).root);
  // Another version may differ in all the rest, so its other errors would mislead.
  validate(path, json, versioned);
  const cpu = validate(path, json, cpuFile) as Cpu;
  return { ...cpu, grades: cpu.grades.toSorted((a, b) => a.ratedMHz - b.ratedMHz) };
}
