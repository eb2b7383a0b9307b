import type { Observer } from '../pipeline/build.js';
import { printable } from '../report/text.js';

const QUIET_MILLISECONDS = 500;

/** One line on a terminal that says where a long run is. */
export class Progress {
  readonly #start = Date.now();
  #isShown = false;

  #show(text: string): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || Date.now() - this.#start < QUIET_MILLISECONDS) return;
    process.stderr.write(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.#isShown = true;
  }

  observe(input: string, index: number, count: number): Observer {
    const label = `${count > 1 ? `[${index + 1}/${count}] ` : ''}${input}`;
    this.#show(label);
    return {
      step: ({ name }, output) => {
        this.#show(`${label}: ${name}${output ? ` for ${output}` : ''}`);
        return undefined;
      },
    };
  }

  clear(): void {
    if (this.#isShown) process.stderr.write('\r\x1b[K');
  }
}
