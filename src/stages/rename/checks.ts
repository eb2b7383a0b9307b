import { Multimap } from '../../collections/multimap.js';
import type { Json } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import type { Renaming } from './renamings.js';

/** What the names of one kind must be like. */
export interface NameRules {
  readonly noun: string;
  /** What a new name lacks, as the end of a sentence. */
  fault?(renaming: Renaming): string | undefined;
  /** What two names have in common if they count as one. */
  identity?(name: string): string;
}

export function reportIllegal(
  renamings: readonly Renaming[],
  { noun, fault }: NameRules,
  { report }: StageContext,
): void {
  for (const renaming of new Map(renamings.map((one) => [one.name, one])).values()) {
    const { name, newName, rule } = renaming;
    const reason = rule && (newName.trim() ? fault?.(renaming) : 'a name cannot be empty');
    if (!reason) continue;
    report.error({
      code: 'rename/illegal',
      message: `The ${noun} \`${name}\` would become \`${newName}\`, but ${reason}.`,
      remedy: 'Correct `to`, or narrow the rule.',
      place: rule?.place,
    });
  }
}

/** Reports two things that would share a name, unless they did so before. */
export function reportClashes(
  renamings: readonly Renaming[],
  rules: NameRules,
  document: Json,
  { report, files }: StageContext,
): void {
  const { noun, identity = (name) => name } = rules;
  const cite = ({ name, at }: Renaming): string => `\`${name}\` (${files.cite(locate(document, at))})`;
  const earlier = new Multimap<string, Renaming>();
  for (const renaming of renamings) {
    const { name, newName } = renaming;
    const clashes = (other: Renaming): boolean =>
      other.newName === newName ? other.name !== name : identity(other.name) !== identity(name);
    const other = earlier.get(identity(newName)).find(clashes);
    earlier.add(identity(newName), renaming);
    if (!other) continue;
    const outcome =
      other.newName === newName
        ? `would both be \`${newName}\``
        : `would be \`${other.newName}\` and \`${newName}\`, which count as the same`;
    report.error({
      code: 'rename/clash',
      message: `The ${noun}s ${cite(other)} and ${cite(renaming)} ${outcome}.`,
      remedy: 'Put a rule before this one that gives one of them another name.',
      place: (renaming.rule ?? other.rule)?.place,
    });
  }
}
