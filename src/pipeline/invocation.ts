import { resolve } from 'node:path';
import type { Text } from '../document/write/text.js';
import type { Entry, OutputStatus } from '../problems/diagnostic.js';
import { Files } from '../sources/files.js';
import { Log } from './log.js';
import type { RunOptions } from './public-types.js';

export interface Delivered extends OutputStatus {
  /** Missing where the output failed. */
  readonly text?: Text | undefined;
}

export interface Outcome {
  readonly exitCode: 0 | 1 | 2;
  readonly entries: readonly Entry[];
  readonly outputs: readonly Delivered[];
  readonly inputs: readonly string[];
}

/** One call of a command or of the library: the files that it reads, and its messages. */
export class Invocation {
  readonly files: Files;
  readonly log: Log;
  readonly #isStrict: boolean;

  constructor({ cwd = '.', files, strict = false }: Pick<RunOptions, 'cwd' | 'files' | 'strict'> = {}) {
    this.files = new Files(resolve(cwd), files);
    this.log = new Log(this.files);
    this.files.onWarning = this.log.report.warning;
    this.files.onInfo = this.log.report.info;
    this.#isStrict = strict;
  }

  get hasFailed(): boolean {
    return this.log.exitCode(this.#isStrict) !== 0;
  }

  outcome(outputs: readonly Delivered[] = []): Outcome {
    const { files, log } = this;
    const inputs = [...files.inputs]
      .filter((path) => path !== files.standardInput.path)
      .map((path) => files.display(path));
    return { exitCode: log.exitCode(this.#isStrict), entries: log.entries, outputs, inputs };
  }
}
