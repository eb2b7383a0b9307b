import { objectOf } from '../document/tree/draft.js';
import { entriesOf } from '../document/tree/edit.js';
import { childOf, fromPointer, isArray, isObject, type Json, type JsonObject } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { decodePercent, toFragment } from '../openapi/model/references/uri.js';
import type { Mismatch } from '../problems/mismatches.js';
import type { Place } from '../problems/place.js';
import { nearest } from '../problems/wording.js';
import { EFFECT_FIELDS, reusableMismatches, versionOf } from './format.js';

const PREFIX = '#/components/actions/';

/** The name in a well-formed reference to a reusable action. */
function nameIn(ref: string): string | undefined {
  const decoded = decodePercent(ref);
  const isWellFormed = /^#\/components\/actions\/(?:[^~/]|~[01])+$/.test(decoded);
  return isWellFormed ? fromPointer(decoded).at(-1) : undefined;
}

/** The reusable actions of an overlay, and the actions that use them. Before 1.2 there are none. */
export class ReusableActions {
  readonly #byName = new Map<string, Json>();
  /** The `$ref` of each action that has one, by the action's index. */
  readonly #references = new Map<number, string>();

  constructor(overlay: Json) {
    if (versionOf(overlay) !== '1.2') return;
    const defined = childOf(childOf(overlay, 'components'), 'actions');
    if (isObject(defined)) this.#byName = new Map(Object.entries(defined));
    const actions = childOf(overlay, 'actions');
    for (const [index, action] of isArray(actions) ? actions.entries() : []) {
      const ref = childOf(action, '$ref');
      if (typeof ref === 'string') this.#references.set(index, ref);
    }
  }

  #find(ref: Json | undefined): Json | undefined {
    const name = typeof ref === 'string' ? nameIn(ref) : undefined;
    return name === undefined ? undefined : this.#byName.get(name);
  }

  #brokenReference(index: number, ref: string): Mismatch {
    const name = nameIn(ref);
    const meant = nearest(name ?? ref.replace(PREFIX, ''), this.#byName.keys());
    const isMissing = name !== undefined;
    const message = isMissing
      ? `There is no reusable action \`${name}\`.`
      : `\`${ref}\` is not a reference to a reusable action of this overlay.`;
    let remedy = isMissing
      ? 'Define it under `components.actions`.'
      : `Write ${PREFIX}NAME, with ~0 for ~ and ~1 for /.`;
    if (meant !== undefined) remedy = `Did you mean \`${toFragment(['components', 'actions', meant])}\`?`;
    return { kind: 'wrong', path: ['actions', index, '$ref'], message, remedy };
  }

  /** Broken references, and the faults of all reusable actions or of those in use. */
  mismatches(scope: 'all' | 'used'): Mismatch[] {
    const used = new Set([...this.#references.values()].map(nameIn));
    const checked = [...this.#byName].filter(([name]) => scope === 'all' || used.has(name));
    const broken = [...this.#references].filter(([, ref]) => this.#find(ref) === undefined);
    return [
      ...checked.flatMap(([name, reusable]) => reusableMismatches(name, reusable)),
      ...broken.map(([index, ref]) => this.#brokenReference(index, ref)),
    ];
  }

  /** The `fields` of each reusable action. */
  allFields(): JsonObject[] {
    return [...this.#byName.values()].map((reusable) => childOf(reusable, 'fields')).filter(isObject);
  }

  /** An action with the fields of the reusable action that it refers to. Each field keeps its line. */
  resolve(action: JsonObject): JsonObject {
    const fields = childOf(this.#find(action.$ref), 'fields');
    if (!isObject(fields)) return action;
    const inherited = entriesOf(fields).filter(({ key }) => !Object.hasOwn(action, key));
    return objectOf([...entriesOf(action), ...inherited]);
  }
}

/** The location of `remove`, `update` or `copy` in the reusable action that a resolved action refers to. */
export function placeOfReused(action: JsonObject): Place | undefined {
  const field = EFFECT_FIELDS.find((key) => action[key] !== undefined && (key !== 'remove' || action.remove));
  return action.$ref !== undefined && field ? locate(action, [field]) : undefined;
}
