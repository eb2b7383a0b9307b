import type { Buffer } from 'node:buffer';
import {
  chmodSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Text } from '../../document/write/text.js';
import { Failure } from '../../problems/problem.js';
import { type Files, realPath, systemReason } from '../../sources/files.js';
import type { Destination, Finished } from './destination.js';

interface Replacement {
  readonly output: Destination;
  /** The real path, so that a symbolic link is kept. */
  readonly path: string;
  readonly temporary: string;
  readonly old: { readonly bytes: Buffer; readonly mode: number } | undefined;
}

let made = 0;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A temporary path beside a file. Temporary files that a killed run left there are removed. */
function temporaryFor(path: string): string {
  const prefix = `.${basename(path).slice(0, 50)}.oaspipe-`;
  for (const name of readdirSync(dirname(path))) {
    const pid = name.startsWith(prefix) ? /^(\d+)-\d+\.tmp$/.exec(name.slice(prefix.length))?.[1] : undefined;
    if (pid && !isRunning(Number(pid))) rmSync(join(dirname(path), name), { force: true });
  }
  return join(dirname(path), `${prefix}${process.pid}-${made++}.tmp`);
}

/** Defers signals that would end the process until the synchronous code is done. The result stops deferring. */
function holdSignals(): () => void {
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

function statIfExists(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

function writeText(path: string, text: Text): void {
  const descriptor = openSync(path, 'w');
  try {
    for (const chunk of text.chunks()) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
}

/** Replaces several files as one: all are written beside their targets first, and only then moved into place. */
class Transaction {
  readonly #prepared: Replacement[] = [];
  /** Pipes and devices, which cannot be replaced. */
  readonly #streams: Finished[] = [];
  readonly #undo: (() => void)[] = [];
  /** The output that is being worked on. */
  current: Destination | undefined;

  /** Gives false if the file already has this text. */
  prepare({ output, text }: Finished): boolean {
    this.current = output;
    const stats = statIfExists(output.file);
    if (stats && !stats.isFile() && !stats.isDirectory()) {
      this.#streams.push({ output, text });
      return true;
    }
    const old = stats && { bytes: readFileSync(output.file), mode: stats.mode };
    if (old && text.equals(old.bytes)) return false;

    const path = realPath(output.file);
    this.#makeFolder(dirname(path));
    const temporary = temporaryFor(path);
    this.#undo.push(() => rmSync(temporary, { force: true }));
    writeText(temporary, text);
    if (old) chmodSync(temporary, old.mode);
    this.#prepared.push({ output, path, temporary, old });
    return true;
  }

  #makeFolder(folder: string): void {
    if (statIfExists(folder)) return;
    this.#makeFolder(dirname(folder));
    mkdirSync(folder, { recursive: true });
    this.#undo.push(() => rmdirSync(folder));
  }

  get hasStreams(): boolean {
    return this.#streams.length > 0;
  }

  commit(): void {
    for (const { output, text } of this.#streams) {
      this.current = output;
      writeText(output.file, text);
    }
    for (const { output, path, temporary, old } of this.#prepared) {
      this.current = output;
      renameSync(temporary, path);
      this.#undo.push(() => {
        if (!old) return rmSync(path);
        writeFileSync(temporary, old.bytes, { mode: old.mode });
        renameSync(temporary, path);
      });
    }
  }

  rollBack(): void {
    for (const undo of this.#undo.toReversed()) {
      try {
        undo();
      } catch {
        // The original error is reported, and the other undo steps may still work.
      }
    }
  }
}

/** Writes all of the files or none, and gives the outputs whose files changed. */
export function writeOutputs(finished: readonly Finished[], files: Files): Set<Destination> {
  const transaction = new Transaction();
  const release = holdSignals();
  try {
    const changed = finished.filter((one) => transaction.prepare(one));
    // A pipe may block for ever, and then Ctrl-C must work.
    if (transaction.hasStreams) release();
    transaction.commit();
    return new Set(changed.map(({ output }) => output));
  } catch (error) {
    transaction.rollBack();
    const { file, place } = transaction.current as Destination;
    throw new Failure({
      code: 'write/failed',
      message: `Cannot write ${files.display(file)}: ${systemReason(error)}.`,
      remedy: 'No output was changed. Fix the cause, or choose another path.',
      place,
    });
  } finally {
    // A signal that came meanwhile is handled on the next turn of the event loop.
    setImmediate(() => setImmediate(release));
  }
}
