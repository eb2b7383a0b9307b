import { childOf, type Path } from '../../document/tree/json.js';
import type { Limits } from '../../problems/limits.js';
import { meantOr } from '../../problems/suggest.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import { type Rule, readRules } from '../../stage-interface/rules/rule.js';

type RenamedKind = 'path' | 'component' | 'operation' | 'tag';

export const nounOf = (kind: RenamedKind): string => (kind === 'operation' ? 'operationId' : kind);

/** Something that has a name, and where that is written. */
export interface Named {
  readonly name: string;
  readonly at: Path;
}

/** Something with its old and its new name. It has a `rule` only if they differ. */
export interface Renaming extends Named {
  readonly kind: RenamedKind;
  readonly newName: string;
  readonly rule?: Rule;
}

function remedyFor(rule: Rule, names: readonly string[]): string {
  if (rule.fitsAny(names)) return 'Earlier rules take all that it fits: put it before them, or remove it.';
  const plain = rule.isLiteral ? rule.sought : rule.sought.replace(/[\\^$()]|\.[*+]/g, '');
  const longer = rule.isLiteral ? names.find((name) => name.includes(plain)) : undefined;
  const advice = longer && `\`from\` is a whole name. For a part of \`${longer}\`, write \`pattern\`.`;
  return meantOr(plain, names, advice || 'Correct the rule, or remove it.');
}

/** Renames each name by the first rule that fits it, and warns of the rules that are never used. */
export function renamingsOf<T extends Named>(
  kind: RenamedKind,
  things: readonly T[],
  limits: Limits,
  { written, report }: StageContext,
): (T & Renaming)[] {
  const names = [...new Set(things.map(({ name }) => name))];
  const decided = new Map<string, Pick<Renaming, 'newName' | 'rule'>>();
  for (const rule of readRules(childOf(written, `${kind}s`), { isWhole: true, limits })) {
    const open = names.filter((name) => !decided.has(name));
    const results = rule.applyTo(open);
    for (const [index, name] of open.entries()) {
      const newName = results[index];
      if (newName !== undefined) decided.set(name, newName === name ? { newName } : { newName, rule });
    }
    if (results.some((result) => result !== undefined)) continue;
    const message = `\`${rule.sought}\` fits no ${nounOf(kind)}.`;
    report.warning({ code: 'rename/unmatched', message, remedy: remedyFor(rule, names), place: rule.place });
  }
  return things.map((thing) => ({ ...thing, kind, newName: thing.name, ...decided.get(thing.name) }));
}
