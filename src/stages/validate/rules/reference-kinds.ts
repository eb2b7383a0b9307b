import { type Path, valueAt } from '../../../document/tree/json.js';
import { kindInWords } from '../../../openapi/model/describe.js';
import { componentSections, type Kind } from '../../../openapi/model/kinds.js';
import { isObjectKind } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import type { Reference } from '../../../openapi/model/references/references.js';
import { describeType } from '../../../problems/wording.js';
import type { Violation } from './rule.js';

const PLAIN_WORDS: Partial<Record<Kind, string>> = {
  Root: 'the whole description',
  List: 'an array',
  Map: 'a map of names',
  Data: 'example data',
  Other: 'something else',
};

function inWords(kind: Kind): string {
  const words = kindInWords({ kind });
  return PLAIN_WORDS[kind] ?? `${/^[aeioux]/.test(words) ? 'an' : 'a'} ${words}`;
}

function wrongKind({ node, keys, uri, shape }: Reference, found: string, section: Path | undefined): Violation {
  const wanted = inWords(shape.kind);
  const hint = section ? `, such as one under \`${section.join('.')}\`, or write one in place` : '';
  return {
    node,
    keys,
    message: `${uri} is ${found}, where ${wanted} should be.`,
    remedy: `Refer to ${wanted}${hint}.`,
  };
}

export function* referenceKinds({ root, uses, primitiveUses }: Graph): Iterable<Violation> {
  const sections = componentSections(root.version);
  for (const { reference, to } of uses) {
    if (!reference) continue;
    const wanted = reference.shape.kind;
    if (isObjectKind(wanted) && to.kind !== wanted) yield wrongKind(reference, inWords(to.kind), sections.get(wanted));
  }
  for (const { reference, path } of primitiveUses) {
    const wanted = reference.shape.kind;
    const value = valueAt(root.value, path);
    const isBooleanSchema = wanted === 'Schema' && typeof value === 'boolean';
    if (isObjectKind(wanted) && !isBooleanSchema) yield wrongKind(reference, describeType(value), sections.get(wanted));
  }
}
