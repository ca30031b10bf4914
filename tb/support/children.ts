import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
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
  child = spawn(program, args, { cwd: folder, detached: process.platform !== 'win32' });
  child.once('close', () => {
    over = true;
    forget();
  });
  // A child that has died is reported by its exit, not by the broken pipe.
  child.stdin.on('error', () => undefined);
  return { process: child, kill };
}
