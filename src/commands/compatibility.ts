import { reportingIn } from '../document/tree/locate.js';
import { Invocation, type Outcome } from '../pipeline/invocation.js';
import { Failure } from '../problems/problem.js';
import { commandLineAccess } from '../sources/access.js';
import type { Files } from '../sources/files.js';
import { readRelease } from '../stages/compatibility/index.js';
import { strategyOf, unknownStrategy } from '../stages/compatibility/policy/declaration.js';
import { judge, reportVerdict, type Verdict } from '../stages/compatibility/policy/verdict.js';

export interface CompareOptions {
  readonly strategy?: string | undefined;
  readonly strict?: boolean | undefined;
}

/** `compatibility`: the stage's check, on two files. */
export async function compareReleases(
  old: string,
  current: string,
  options: CompareOptions,
): Promise<{ files: Files; verdict: Verdict | undefined; outcome: Outcome }> {
  const invocation = new Invocation({ strict: options.strict });
  const { files, log } = invocation;
  const access = commandLineAccess(files, [old, current]);
  const host = { access, input: current };
  const verdict = await log.attempt(async () => {
    const unknown = options.strategy === undefined ? undefined : unknownStrategy(options.strategy);
    if (unknown) throw new Failure({ ...unknown, code: 'pipeline/invalid' });
    const baseline = await readRelease(await host.access.named(old, files.cwd), host, log.report);
    const document = await readRelease(await host.access.named(current, files.cwd), host, log.report);
    const strategy = document && strategyOf(document, options.strategy, reportingIn(document, log.report));
    if (!baseline || !document || !strategy || log.errors) return undefined;
    const found = judge(baseline, document, strategy);
    reportVerdict(found, document, files, log.report);
    return found;
  });
  return { files, verdict, outcome: invocation.outcome() };
}
