import { init } from '../commands/init/index.js';
import { listOf } from '../problems/wording.js';
import { printable } from '../report/text.js';
import { printOutcome } from './print.js';

export async function initCommand(spec: string | undefined): Promise<void> {
  const { outcome, made } = await init(spec);
  await printOutcome(outcome, {});
  if (!made || outcome.exitCode !== 0) return;
  if (made.others.length) {
    const found = `There are several descriptions here. The input is ${made.input}`;
    const offer = `to add ${listOf(made.others, 'and', 5)}, take \`join\` out of its comment.`;
    process.stderr.write(`${printable(`${found}; ${offer}`)}\n`);
  }
  process.stderr.write('Read it, and then call `oaspipe run`.\n');
}
