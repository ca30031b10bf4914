import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { dieOf } from './signal-exit';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const cleanUps = new Set<() => void>();

function cleanUp(): void {
  // Latest first: a compiler dies before its folder goes.
  for (const action of [...cleanUps].reverse()) action();
  cleanUps.clear();
}

function onSignal(signal: NodeJS.Signals): void {
  cleanUp();
  listen('off');
  // A listener replaces the default action, so die of the signal unless the program has one of its own.
  if (process.listenerCount(signal) === 0) dieOf(signal);
}

function listen(how: 'on' | 'off'): void {
  process[how]('exit', cleanUp);
  for (const signal of SIGNALS) process[how](signal, onSignal);
}

/** Runs `action` if this process ends before the returned function is called. */
export function atExit(action: () => void): () => void {
  // The listeners stay: removing them would lose a signal that has arrived but is not yet handled.
  if (!process.listeners('exit').includes(cleanUp)) listen('on');
  cleanUps.add(action);
  return () => cleanUps.delete(action);
}

/** Verilator's makefiles cannot work in a folder whose path has a space, and `iverilog` hands the path to a shell. */
export function temporaryRoot(): string {
  return process.platform === 'win32' || /^[\w./@+-]+$/.test(tmpdir()) ? tmpdir() : '/tmp';
}

/** Each line of its input lists the process groups that are running. The input ends when this process does. */
const REAPER_SCRIPT = 'while read line; do last=$line; done; for group in $last; do kill -s KILL -- -$group; done';
const groups = new Set<number>();
let reaper: Socket | undefined;

/**
 * SIGKILL runs no handler, and a simulator that spins never sees its input end, so another process has to end it.
 * On Windows, Node puts its children in a job that ends with it.
 */
function startReaper(): Socket {
  const shell = spawn('/bin/sh', ['-c', REAPER_SCRIPT], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  shell.on('error', () => undefined).unref();
  return (shell.stdin as Socket).on('error', () => undefined).unref();
}

function tellReaper(change: 'add' | 'delete', group: number | undefined): void {
  if (group === undefined) return;
  groups[change](group);
  reaper?.write(`${[...groups].join(' ')}\n`);
}

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly folder: string;
}

export interface Child {
  readonly process: ChildProcessWithoutNullStreams;
  /** Kills what it has started too. */
  kill(): void;
}

/** Starts a program without a shell, in a process group of its own that cannot outlive this process. */
export function startChild({ program, args, folder }: Command): Child {
  let child: ChildProcessWithoutNullStreams | undefined = undefined;
  let over = false;
  const kill = (): void => {
    if (over || child?.pid === undefined) return;
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      child.kill('SIGKILL');
    }
  };
  const forget = atExit(kill);
  const isPosix = process.platform !== 'win32';
  if (isPosix) reaper ??= startReaper();
  const root = temporaryRoot();
  const env = isPosix ? { ...process.env, TMPDIR: root, TMP: root, TEMP: root } : process.env;
  child = spawn(program, args, { cwd: folder, env, detached: isPosix });
  const { pid } = child;
  tellReaper('add', pid);
  child.once('close', () => {
    over = true;
    forget();
    tellReaper('delete', pid);
  });
  // A child that has died is reported by its exit, not by the broken pipe.
  child.stdin.on('error', () => undefined);
  return { process: child, kill };
}
