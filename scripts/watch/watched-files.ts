import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readDutFile } from '../../tb/dut/dut-file';
import type { DutFile } from '../../tb/dut/schema';
import { resolveFrom } from '../../tb/dut/sources';
import { gatherFiles } from '../../tb/netlist/yosys/source-files';
import { isFile } from '../../tb/support/is-file';
import type { DeviceOptions } from '../device';

/** Polling by name also sees a save by rename, and works on shared and mounted folders, where events get lost. */
const POLL_MS = 50;
/** An editor may remove a file before it writes it again. */
const POLLS_FOR_A_MISSING_FILE = 20;
const MISSING = 'missing';

/** `undefined` while that cannot be told, which the run will report. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** All that the device is made from, as far as it can be told without a tool. */
export function filesOf(sources: readonly string[], { dut, include = [], program = [] }: DeviceOptions): string[] {
  const folder = dut === undefined ? process.cwd() : dirname(resolve(dut));
  const file: DutFile | undefined = dut === undefined ? undefined : attempt(() => readDutFile(dut).file);
  const absolute = (own: readonly string[] = [], given: readonly string[] = []): string[] => [
    ...own.map((path) => resolveFrom(folder, path)),
    ...given.map((path) => resolve(path)),
  ];
  const files = absolute(file?.sources, sources);
  const includes = [...absolute(file?.includes, include), ...files.map((path) => dirname(path))];
  const settings = { language: 'verilog', defines: {}, params: {}, flags: {} } as const;
  const included = attempt(() => gatherFiles({ ...settings, files, includes, folder }).paths) ?? {};
  const adapter = file?.bus?.type === 'adapter' ? [file.bus.module] : [];
  const others = absolute(adapter, [...(dut === undefined ? [] : [dut]), ...program.filter(isFile)]);
  return [...new Set([...files, ...Object.values(included), ...others])];
}

function stampOf(path: string): string {
  const stats = attempt(() => statSync(path, { bigint: true }));
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : MISSING;
}

/** Resolves to the files that have changed since the call, once they are at rest. */
export async function nextChange(files: readonly string[]): Promise<string[]> {
  const before = files.map(stampOf);
  for (let [last, restingPolls] = [before, 0]; ;) {
    await sleep(POLL_MS);
    const now = files.map(stampOf);
    restingPolls = now.every((stamp, i) => stamp === last[i]) ? restingPolls + 1 : 0;
    last = now;
    const changed = files.filter((_, i) => now[i] !== before[i]);
    const isGone = now.some((stamp, i) => stamp === MISSING && before[i] !== MISSING);
    if (changed.length > 0 && restingPolls >= (isGone ? POLLS_FOR_A_MISSING_FILE : 1)) return changed;
  }
}
