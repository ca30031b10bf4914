import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { startChild } from '../../support/children';
import { inWorkDirectory } from '../../support/work-directory';

/** A real clone takes a second or two. */
const DEFAULT_SECONDS = 60;

export interface Yosys {
  /** The package's entry. */
  readonly path: string;
  readonly v8Flags: readonly string[];
  /** Runs before the package is loaded. */
  readonly prelude?: string;
}

/** Optimising 30 MB of WebAssembly, or even looking at all of it, would take longer than the job. */
const QUICK_START = [
  '--no-wasm-dynamic-tiering',
  '--no-wasm-tier-up',
  '--wasm-lazy-compilation',
  '--wasm-lazy-validation',
];

/** The pinned package streams its own files through a Response, which takes a third of its time. It uses only this of one. */
const DIRECT_LOAD = `
Object.defineProperty(globalThis, 'Response', {
  value: class { constructor(bytes) { this.arrayBuffer = async () => bytes; } },
});
WebAssembly.compileStreaming = async (response) => new WebAssembly.Module(await response.arrayBuffer());`;

export const bundledYosys = (): Yosys => ({
  path: require.resolve('@yowasp/yosys'),
  v8Flags: QUICK_START,
  prelude: DIRECT_LOAD,
});

/** The one with the slang reader. It is an optional dependency, and uses WebAssembly that Node 20 cannot run. */
export function newerYosys(): Yosys | undefined {
  const major = parseInt(process.versions.node);
  if (major < 22) return undefined;
  try {
    return {
      path: require.resolve('yosys-with-slang'),
      v8Flags: [...QUICK_START, ...(major < 24 ? ['--experimental-wasm-exnref'] : [])],
    };
  } catch {
    return undefined;
  }
}

export interface YosysResult {
  /** Warnings and errors. */
  readonly log: string;
  /** The files that the script wrote; missing if it failed. */
  readonly files?: Readonly<Record<string, string>>;
}

/** Yosys ran out of time or memory, which may not happen again. */
export class YosysStopped extends Error {}

/** Plain text, because in a checkout this module is TypeScript. Yosys sees only the files that it is given. */
const PROGRAM = `
const { readFileSync, writeFileSync } = require('node:fs');
const { url, v8Flags, scripts, files } = JSON.parse(readFileSync('job.json', 'utf8'));
for (const flag of v8Flags) require('node:v8').setFlagsFromString(flag);
import(url).then(async ({ runYosys }) => {
  const results = [];
  for (const script of scripts) {
    const result = { log: '' };
    const keep = (bytes) => bytes && result.log.length < 1e6 && (result.log += Buffer.from(bytes));
    results.push(result);
    try {
      const tree = await runYosys(['-q', 'script.ys'], { ...files, 'script.ys': script }, { stdout: keep, stderr: keep });
      const written = Object.entries(tree).filter(([name]) => name.startsWith('out.'));
      result.files = Object.fromEntries(written.map(([name, content]) => [name, Buffer.from(content).toString()]));
      break;
    } catch (error) {
      if (!('files' in error)) result.log += '\\nERROR: ' + error.message;
    }
  }
  writeFileSync('results.json', JSON.stringify(results));
  process.exit(0);
});`;

function limitSeconds(): number {
  const seconds = Number(process.env.RTC_TB_ELABORATION_SECONDS);
  return seconds > 0 ? seconds : DEFAULT_SECONDS;
}

/** Runs scripts until one succeeds, in a process of its own that takes its memory with it. Outputs are named `out.*`. */
export function runYosys(
  { path, v8Flags, prelude = '' }: Yosys,
  scripts: readonly string[],
  files: object,
): Promise<YosysResult[]> {
  return inWorkDirectory(async (directory) => {
    directory.write('job.json', JSON.stringify({ url: pathToFileURL(path).href, v8Flags, scripts, files }));
    const child = startChild({ program: process.execPath, args: ['-e', prelude + PROGRAM], folder: directory.folder });
    let [said, late] = ['', false];
    child.process.stdout.resume();
    child.process.stderr.on('data', (text) => (said += text));
    const timer = setTimeout(() => {
      late = true;
      child.kill();
    }, 1000 * limitSeconds());
    const status = await new Promise((resolve) => child.process.once('close', resolve).once('error', resolve));
    clearTimeout(timer);
    if (late) throw new YosysStopped(`Yosys did not elaborate it within the limit of ${limitSeconds()} s`);
    if (status !== 0) throw new YosysStopped(`Yosys did not run: ${/^\w*Error.*/m.exec(said)?.[0] ?? 'it was killed'}`);
    return JSON.parse(readFileSync(directory.path('results.json'), 'utf8'));
  });
}
