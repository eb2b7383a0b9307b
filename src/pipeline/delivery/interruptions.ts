import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

let made = 0;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A name beside a file, for its next content. What a killed run left under such a name is removed. */
export function temporaryFor(path: string): string {
  const prefix = `.${basename(path).slice(0, 50)}.oaspipe-`;
  for (const name of readdirSync(dirname(path))) {
    const pid = name.startsWith(prefix) ? /^(\d+)-\d+\.tmp$/.exec(name.slice(prefix.length))?.[1] : undefined;
    if (pid && !isRunning(Number(pid))) rmSync(join(dirname(path), name), { force: true });
  }
  return join(dirname(path), `${prefix}${process.pid}-${made++}.tmp`);
}

/** Puts off the signals that would end the process, until the code that is running has ended. Gives the way to stop that. */
export function holdSignals(): () => void {
  const signals = (['SIGINT', 'SIGTERM', 'SIGHUP'] as const).filter((signal) => !process.listenerCount(signal));
  const release = (): void => {
    for (const signal of signals) process.off(signal, deliver);
  };
  const deliver = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, deliver);
  return release;
}
