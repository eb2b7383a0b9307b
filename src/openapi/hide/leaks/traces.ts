import type { Json } from '../../../document/tree/json.js';
import { enumOwner } from '../../meaning/enums.js';
import type { Node } from '../../model/node.js';
import { walk } from '../../model/walk.js';
import type { HiddenValues } from '../data/hidden-values.js';
import type { Hidden } from '../hidden.js';
import { labelsOf, type Name, namesOf } from './names.js';
import { type Template, templatesOfHiddenItems } from './templates.js';

/** What could give away the items that one pass has hidden. */
export interface Traces {
  /** Each name, with what it names. A visible item may have it too. */
  readonly names: ReadonlyMap<string, string>;
  readonly templates: readonly Template[];
  /** What the pass left. */
  readonly document: Json;
}

const HTTP_METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'connect', 'query']);

/** Of two things with one name, a message speaks of the other one. */
const WEAK_KINDS = ['enum label', 'component'];

function isTelling(text: string, what: string): boolean {
  // A bare domain is also that of the company's web pages.
  if (what === 'host') return /^(?!www\.)[\w-]+(?:\.[\w-]+){2}/.test(text) && !/^[\d.]+$/.test(text);
  return !HTTP_METHODS.has(text.toLowerCase()) && !/^(?:-?[\d.]{0,3}|true|false|null)$/.test(text);
}

export function tracesOf(hidden: Hidden, values: HiddenValues, scopes: readonly string[], document: Json): Traces {
  const names = new Map(scopes.map((scope) => [scope, 'scope']));
  const add = ([name, what]: Name): void => {
    if (typeof name === 'string' && isTelling(name, what) && !(WEAK_KINDS.includes(what) && names.has(name)))
      names.set(name, what);
  };
  for (const { node } of hidden.causes.values()) {
    // Prose uses a lower-case word for its everyday meaning, and not for a component that merely became unused.
    const isChance = ([name, what]: Name): boolean =>
      (what === 'component' || what === 'tag') && /^[a-z]+$/.test(String(name)) && !hidden.selected.has(node);
    for (const name of namesOf(node)) if (!isChance(name)) add(name);
    const enter = (inner: Node): boolean => {
      if (inner.kind === 'Operation' || inner.kind === 'PathItem') namesOf(inner).forEach(add);
      return inner.kind !== 'Schema';
    };
    walk(node, { enter });
    const isOneValue = node.kind === 'Schema' && values.has(node.owner ?? node) && typeof node.key === 'number';
    const labelled = isOneValue ? node : enumOwner(node);
    if (labelled) labelsOf(labelled).forEach(add);
  }
  for (const [node, lost] of values) {
    if (hidden.has(node)) continue;
    labelsOf(node).forEach(add);
    for (const value of lost) add([value, 'value']);
  }
  return { names, templates: templatesOfHiddenItems(hidden), document };
}
