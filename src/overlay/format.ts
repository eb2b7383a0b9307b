import * as z from 'zod';
import { childOf, isArray, isObject, type Json } from '../document/tree/json.js';
import { textOf } from '../document/tree/notes.js';
import { checkShape, type Mismatch } from '../problems/mismatches.js';

export type OverlayVersion = '1.0' | '1.1';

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

function overlaySchema(version: OverlayVersion): z.ZodType {
  const info = { title: z.string(), version: z.string() };
  return z.strictObject({
    overlay: z
      .string()
      .regex(/^1\.[01]\.\d+$/, '`overlay` is not a known version of the format.\nWrite 1.0.0 or 1.1.0.'),
    info: z.strictObject(version === '1.0' ? info : { ...info, description: z.string().optional() }),
    extends: z.string().optional(),
    actions: z.array(version === '1.0' ? z.strictObject(ACTION_10) : actionSchema),
  });
}

/** The rules that an overlay runs by. One that states no version gets the forgiving ones. */
export function versionOf(overlay: Json): OverlayVersion {
  return /^1\.[1-9]/.test(textOf(overlay, 'overlay') ?? '') ? '1.1' : '1.0';
}

export function isOverlay(document: Json): boolean {
  return childOf(document, 'overlay') !== undefined && childOf(document, 'actions') !== undefined;
}

export function isExtension({ kind, path }: Mismatch): boolean {
  return kind === 'unknown' && String(path.at(-1)).startsWith('x-');
}

function sortedText(value: Json): string {
  return JSON.stringify(value, (_, inner: Json) =>
    isObject(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1))) : inner,
  );
}

function listMismatches(actions: Json | undefined): Mismatch[] {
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

/** Where an overlay's fields differ from those of a version. */
export function fieldMismatches(overlay: Json, version: OverlayVersion): Mismatch[] {
  return checkShape(overlaySchema(version), overlay, 'An overlay').mismatches.filter((found) => !isExtension(found));
}

/** Every way in which an overlay breaks the schema of its version. */
export function allMismatches(overlay: Json): Mismatch[] {
  const version = versionOf(overlay);
  const explained = fieldMismatches(overlay, version).map((found) => {
    const isNewer =
      version === '1.0' &&
      found.kind === 'unknown' &&
      /^(?:info,description|actions,\d+,copy)$/.test(String(found.path));
    return isNewer ? { ...found, remedy: 'It came with Overlay 1.1: write `overlay: 1.1.0`.' } : found;
  });
  return [...explained, ...listMismatches(childOf(overlay, 'actions'))];
}
