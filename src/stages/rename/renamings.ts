import type { Path } from '../../document/tree/json.js';
import { childOf } from '../../document/tree/json.js';
import type { Limits } from '../../problems/limits.js';
import { nearest } from '../../problems/suggest.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import { type Rule, readRules } from '../../stage-interface/rules/rule.js';

const NOUNS = { paths: 'path', components: 'component', operations: 'operationId', tags: 'tag' } as const;

export type ListName = keyof typeof NOUNS;

/** Something that has a name, and where that is written. */
export interface Named {
  readonly name: string;
  readonly at: Path;
}

/** The same, with the name that it ends up with. It has a rule if that differs. */
export interface Renaming extends Named {
  readonly newName: string;
  readonly rule?: Rule;
}

function remedyFor(rule: Rule, names: readonly string[]): string {
  if (rule.fitsAny(names)) return 'Earlier rules take all that it fits: put it before them, or remove it.';
  const plain = rule.isLiteral ? rule.sought : rule.sought.replace(/[\\^$()]|\.[*+]/g, '');
  const near = nearest(plain, names);
  if (near !== undefined) return `Did you mean \`${near}\`?`;
  const longer = rule.isLiteral ? names.find((name) => name.includes(plain)) : undefined;
  return longer
    ? `\`from\` is a whole name. For a part of \`${longer}\`, write \`pattern\`.`
    : 'Correct the rule, or remove it.';
}

/** Gives each name to the first rule of a list that fits it, and warns of the rules that get none. */
export function renamingsOf<T extends Named>(
  list: ListName,
  things: readonly T[],
  limits: Limits,
  { written, report }: StageContext,
): (T & Renaming)[] {
  const names = [...new Set(things.map(({ name }) => name))];
  const decided = new Map<string, Pick<Renaming, 'newName' | 'rule'>>();
  for (const rule of readRules(childOf(written, list), { isWhole: true, limits })) {
    const open = names.filter((name) => !decided.has(name));
    const results = rule.applyTo(open);
    for (const [index, name] of open.entries()) {
      const newName = results[index];
      if (newName !== undefined) decided.set(name, newName === name ? { newName } : { newName, rule });
    }
    if (results.some((result) => result !== undefined)) continue;
    const message = `\`${rule.sought}\` fits no ${NOUNS[list]}.`;
    report.warning({ code: 'rename/unmatched', message, remedy: remedyFor(rule, names), place: rule.place });
  }
  return things.map((thing) => ({ ...thing, newName: thing.name, ...decided.get(thing.name) }));
}
