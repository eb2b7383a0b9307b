import { Build } from '../pipeline/build.js';
import type { Plan } from '../pipeline/file/plan.js';
import { Invocation, type Outcome } from '../pipeline/invocation.js';
import { Failure } from '../problems/problem.js';
import type { Files } from '../sources/files.js';
import { planOfCall } from './call-plan.js';

export interface ValidateOptions {
  readonly examples?: boolean | undefined;
  readonly strict?: boolean | undefined;
}

/** Not every shell expands a glob. */
async function inputsFor(spec: string, files: Files): Promise<readonly string[]> {
  if (!files.isGlob(spec, files.cwd)) return [spec];
  const matches = await files.glob(spec, files.cwd);
  if (matches.length) return matches;
  const remedy = 'The pattern is relative to the working directory.';
  throw new Failure({ code: 'read/missing', message: `No file matches ${spec}.`, remedy });
}

/** `validate`: the stage, on each description. An error in one does not stop the check of the others. */
export async function validateDescriptions(
  specs: readonly string[],
  { examples, strict }: ValidateOptions,
): Promise<{ outcome: Outcome; count: number }> {
  const invocation = new Invocation({ strict });
  const { files, log } = invocation;
  const stages = [examples ? { validate: { examples } } : 'validate'];
  const plans = new Map<string, Plan>();
  for (const spec of specs) {
    for (const input of (await log.attempt(() => inputsFor(spec, files))) ?? []) {
      const plan = await log.attempt(() => planOfCall({ input, stages }, files), { isCall: true });
      if (plan) plans.set(plan.input, plan);
    }
  }
  for (const plan of plans.values()) {
    await log.attempt(async () => (await Build.start(plan, files, log)).check());
    files.release();
  }
  return { outcome: invocation.outcome(), count: plans.size };
}
