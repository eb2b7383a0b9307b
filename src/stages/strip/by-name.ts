import { oneOrMany } from '../../document/tree/json.js';
import type { Selection } from '../../openapi/hide/hiding.js';
import { takesExtensions } from '../../openapi/meaning/markers.js';
import { globMatcher } from '../../openapi/model/name-globs.js';
import type { Node } from '../../openapi/model/node.js';
import { meantOr } from '../../problems/suggest.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import type { StripOptions } from './options.js';

const LISTS = ['tags', 'paths', 'operations'] as const;

export type List = (typeof LISTS)[number];

export function namesOf(node: Node, list: List): string[] {
  if (list === 'paths') return node.kind === 'PathItem' && node.parent?.kind === 'Paths' ? [String(node.key)] : [];
  if (node.kind === 'Tag' && list === 'tags') return [String(node.get('name'))];
  if (node.kind !== 'Operation') return [];
  if (list === 'tags') return node.items('tags').map(String);
  return oneOrMany(node.get('operationId') ?? []).map(String);
}

/** Selects by tag, path or operationId. */
export function byName(options: Pick<StripOptions, List>): Selection | undefined {
  const tests = LISTS.flatMap((list) => (options[list] ? [{ list, matches: globMatcher(options[list]) }] : []));
  if (!tests.length) return undefined;
  return (node) => {
    const hit = tests.find(({ list, matches }) => namesOf(node, list).some(matches));
    return hit && `is listed under \`${hit.list}\``;
  };
}

/** A mistyped name would publish what it was meant to hide, or hide what it was meant to keep. */
export function reportUnmatched(
  lists: { readonly [list in List]?: readonly string[] | undefined },
  namesIn: (list: List) => string[],
  { report, placeOf }: Pick<StageContext, 'report' | 'placeOf'>,
): void {
  for (const list of LISTS.filter((one) => lists[one])) {
    const names = new Set(namesIn(list));
    for (const [index, glob] of (lists[list] ?? []).entries()) {
      if (names.has(glob) || [...names].some(globMatcher([glob]))) continue;
      report.warning({
        code: 'strip/unmatched',
        message: `\`${glob}\` matches none of the description's ${list}.`,
        remedy: meantOr(glob, names, 'Correct or remove it. `*` stops at a slash, and `**` does not.'),
        place: placeOf(list, index),
      });
    }
  }
}

/** Gives the extension keys of a node that match the globs. */
export function extensionKeys(globs: readonly string[] | undefined): (node: Node) => string[] {
  const matches = globMatcher(globs ?? []);
  return (node) => {
    if (!globs || !takesExtensions(node) || node.kind === 'SecurityRequirement') return [];
    return Object.keys(node.value).filter((key) => key.startsWith('x-') && matches(key));
  };
}
