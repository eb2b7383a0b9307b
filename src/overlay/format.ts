import * as z from 'zod';
import { childOf, isArray, isObject, type Json, type Path } from '../document/tree/json.js';
import { textOf } from '../document/tree/notes.js';
import { checkShape, type Mismatch } from '../problems/mismatches.js';

export type OverlayVersion = '1.0' | '1.1' | '1.2';

export const WRITE_A_VERSION = 'Write 1.0.0, 1.1.0 or 1.2.0.';

const ACTION_10 = {
  target: z.string().describe('A JSONPath query for the nodes to change.'),
  description: z.string().optional(),
  update: z.unknown().optional().describe('A value to merge into each target.'),
  remove: z.boolean().optional().describe('Whether to remove each target.'),
};

export const actionSchema = z.strictObject({
  ...ACTION_10,
  copy: z.string().optional().describe('A JSONPath query for one node to merge into each target.'),
});

/** The fields that say what an action does to its targets. */
export const EFFECT_FIELDS: readonly string[] = ['remove', 'update', 'copy'];

const referenceSchema = z.strictObject({ $ref: z.string(), target: z.string(), description: z.string().optional() });

const reusableSchema = z.strictObject({
  description: z.string().optional(),
  fields: actionSchema.omit({ target: true }).optional(),
});

/** The fields that came after 1.0, by their paths with `*` for an index. */
const ADDED_IN: ReadonlyMap<string, OverlayVersion> = new Map([
  ['info/description', '1.1'],
  ['actions/*/copy', '1.1'],
  ['$self', '1.2'],
  ['components', '1.2'],
  ['actions/*/$ref', '1.2'],
]);

/** All but the actions and the reusable actions, which are checked one by one. */
function outlineSchema(version: OverlayVersion): z.ZodType {
  const info = { title: z.string(), version: z.string() };
  const outline = z.strictObject({
    overlay: z
      .string()
      .regex(/^1\.[012]\.\d+$/, `\`overlay\` is not a known version of the format.\n${WRITE_A_VERSION}`),
    info: z.strictObject(version === '1.0' ? info : { ...info, description: z.string().optional() }),
    extends: z.string().optional(),
    actions: z.array(z.unknown()),
  });
  if (version !== '1.2') return outline;
  const components = z.strictObject({ actions: z.record(z.string(), z.unknown()).optional() });
  return outline.extend({ $self: z.string().optional(), components: components.optional() });
}

/** The rules for an overlay: without a version the lenient ones of 1.0, and for an unknown later one those of 1.2. */
export function versionOf(overlay: Json): OverlayVersion {
  const minor = Number(/^1\.(\d+)/.exec(textOf(overlay, 'overlay') ?? '')?.[1] ?? 0);
  if (minor === 0) return '1.0';
  return minor === 1 ? '1.1' : '1.2';
}

export function isOverlay(document: Json): boolean {
  return childOf(document, 'overlay') !== undefined && childOf(document, 'actions') !== undefined;
}

function isExtension({ kind, path }: Mismatch): boolean {
  return kind === 'unknown' && String(path.at(-1)).startsWith('x-');
}

function sortedText(value: Json): string {
  return JSON.stringify(value, (_, inner: Json) =>
    isObject(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1))) : inner,
  );
}

/** An empty `actions` array, or a duplicate action. */
export function actionArrayMismatches(actions: Json | undefined): Mismatch[] {
  if (!isArray(actions)) return [];
  if (!actions.length) {
    return [{ kind: 'wrong', path: ['actions'], message: '`actions` must not be empty.', remedy: 'Add an action.' }];
  }
  const firstUse = new Map<string, number>();
  return actions.flatMap((action, index): Mismatch[] => {
    const text = sortedText(action);
    const first = firstUse.get(text) ?? index;
    firstUse.set(text, first);
    const message = `Action ${index + 1} is the same as action ${first + 1}.`;
    const remedy = 'Remove it, or give it a `description` of its own.';
    return first === index ? [] : [{ kind: 'wrong', path: ['actions', index], message, remedy }];
  });
}

function mismatchesAt(base: Path, schema: z.ZodType, value: Json, subject: string): Mismatch[] {
  const { mismatches } = checkShape(schema, value, subject);
  return mismatches
    .filter((found) => !isExtension(found))
    .map((found) => ({ ...found, path: [...base, ...found.path] }));
}

function namingItsVersion(found: Mismatch): Mismatch {
  const field = found.path.map((key) => (typeof key === 'number' ? '*' : key)).join('/');
  const since = found.kind === 'unknown' ? ADDED_IN.get(field) : undefined;
  return since ? { ...found, remedy: `It came with Overlay ${since}: write \`overlay: ${since}.0\`.` } : found;
}

function actionMismatches(action: Json, index: number, version: OverlayVersion): Mismatch[] {
  const check = (schema: z.ZodType): Mismatch[] =>
    mismatchesAt(['actions', index], schema, action, `Item ${index + 1}`);
  if (version === '1.0') return check(z.strictObject(ACTION_10));
  if (version === '1.1' || childOf(action, '$ref') === undefined) return check(actionSchema);
  return check(referenceSchema).map((found) => {
    const key = String(found.path.at(-1));
    if (!EFFECT_FIELDS.includes(key)) return found;
    const remedy = 'Move it to the `fields` of the reusable action, or into an action of its own.';
    return { ...found, message: `\`${key}\` cannot stand beside \`$ref\`.`, remedy };
  });
}

/** Where an overlay's fields differ from those of a version, apart from its reusable actions. */
export function fieldMismatches(overlay: Json, version: OverlayVersion): Mismatch[] {
  const actions = childOf(overlay, 'actions');
  const inOutline = mismatchesAt([], outlineSchema(version), overlay, 'An overlay');
  const inActions = isArray(actions)
    ? actions.flatMap((action, index) => actionMismatches(action, index, version))
    : [];
  return [...inOutline, ...inActions].map(namingItsVersion);
}

/** Where the reusable action of a name differs from the format. */
export function reusableMismatches(name: string, reusable: Json): Mismatch[] {
  const base = ['components', 'actions', name];
  return mismatchesAt(base, reusableSchema, reusable, `\`${name}\``).map((found) => {
    const key = String(found.path.at(-1));
    if (found.kind !== 'unknown') return found;
    if (key === 'target')
      return { ...found, message: 'A reusable action has no `target`.', remedy: 'Give it beside each `$ref`.' };
    const isBesideFields = found.path.length === base.length + 1 && EFFECT_FIELDS.includes(key);
    return isBesideFields ? { ...found, remedy: 'Put it under `fields`.' } : found;
  });
}
