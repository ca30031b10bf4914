import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Part } from '../../model/parts/part';
import { cacheFolder } from '../../tb/support/cache';
import type { Report, ScenarioResult } from '../../tb/verdict/report';

/** How a scenario that did not pass stood when it last ran. */
export interface Failure {
  /** The title of its cause. */
  readonly cause?: string;
  /** It could not be judged. */
  readonly blocked?: boolean;
}

export type Failures = ReadonlyMap<string, Failure>;

export const hasFailed = ({ status }: ScenarioResult): boolean => status === 'fail' || status === 'error';

export const causeOf = ({ causes }: Report, name: string): string | undefined =>
  causes?.find(({ scenarios }) => scenarios.includes(name))?.title;

/** What the runs on one device have left unmended. Macros and parameters do not make it another device. */
export class LastFailures {
  private readonly path: string;

  constructor(part: Part, sources: readonly string[], { dut, program }: { dut?: string; program?: readonly string[] }) {
    const files = [...(dut === undefined ? [] : [dut]), ...sources].map((path) => resolve(path));
    const device = JSON.stringify([part.name, files, program && [process.cwd(), program]]);
    this.path = join(cacheFolder(), `${createHash('sha256').update(device).digest('hex').slice(0, 32)}.failures.json`);
  }

  /** Nothing if the device has not been run. */
  read(): Failures | undefined {
    try {
      return new Map(JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      return undefined;
    }
  }

  /** A scenario that the report lacks stays as it was. */
  update(report: Report): void {
    const failures = new Map(this.read());
    for (const result of report.scenarios) {
      if (hasFailed(result)) failures.set(result.name, { cause: causeOf(report, result.name) });
      else if (result.blockedBy) failures.set(result.name, { cause: result.blockedBy, blocked: true });
      else failures.delete(result.name);
    }
    try {
      // Shards may end together.
      writeFileSync(`${this.path}.${process.pid}`, JSON.stringify([...failures]));
      renameSync(`${this.path}.${process.pid}`, this.path);
    } catch {
      // A full cache must not cost the verdict.
    }
  }
}
