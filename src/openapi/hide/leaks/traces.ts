import { Multimap } from '../../../collections/multimap.js';
import type { Layout } from '../../../document/source/layout.js';
import type { Anchor, Source } from '../../../document/source/source.js';
import { childOf, isContainer, type Json } from '../../../document/tree/json.js';
import { slotsAround } from '../../../document/tree/locate.js';
import { layoutOf, originOf, slotsOf } from '../../../document/tree/notes.js';
import type { Place } from '../../../problems/place.js';
import { enumOwner } from '../../meaning/enums.js';
import { isComponent } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import { walk } from '../../model/walk.js';
import type { HiddenValues } from '../data/hidden-values.js';
import type { Hidden } from '../hidden.js';
import { labelsOf, type Name, type NameKind, namesOf } from './names.js';

/** A YAML anchor that is kept only to be aliased, and whose aliases are all hidden. */
interface Template {
  readonly name: string;
  readonly place: Place;
  /** With `key`, the entry that has the anchor. */
  readonly layout: Layout;
  readonly key: string | number;
}

/** The nodes that were read from the innermost entry around an offset. */
function nodesAt(source: Source, offset: number, { graph }: Hidden): readonly Node[] {
  for (const { layout, key } of slotsAround(source, offset).toReversed()) {
    const holders = graph.writtenAt(layout);
    if (holders.length) return holders.map((holder) => holder.child(key) ?? holder);
  }
  return [];
}

/** Whether a node has no part in the API itself: it is in an extension of the root, or is an unreferenced component. */
function isOnlyStored(node: Node, { graph }: Hidden): boolean {
  if (isComponent(node)) return !graph.usesOf(node).length && node.kind !== 'SecurityScheme';
  return node.kind === 'Other' && ['Root', 'Components', 'Info'].includes(node.ownerObject.kind);
}

function templatesIn(source: Source, hidden: Hidden): Template[] {
  const users = new Multimap<Anchor, Node>();
  for (const { anchor, start } of source.aliases)
    for (const node of nodesAt(source, start, hidden)) users.add(anchor, node);
  return [...users].flatMap(([anchor, nodes]) => {
    const slot = slotsAround(source, anchor.start).at(-1);
    const isStored = (node: Node): boolean => hidden.isVisible(node) && isOnlyStored(node, hidden);
    const [stored] = nodesAt(source, anchor.start, hidden).filter(isStored);
    // An anchor on a part of a component does not make that component a template.
    const isWhole = stored?.kind === 'Other' || layoutOf(stored?.value) === layoutOf(anchor.value);
    if (!slot || !stored || !isWhole || !nodes.every(hidden.has)) return [];
    return [{ name: source.nameOf(anchor), place: source.at(anchor.start), ...slot }];
  });
}

function templatesOfHiddenItems(hidden: Hidden): Template[] {
  const sources = new Set<Source>();
  for (const { value } of hidden.causes.size ? hidden.graph.nodes : []) {
    const source = layoutOf(value)?.source;
    if (source?.aliases.length) sources.add(source);
  }
  return [...sources].flatMap((source) => templatesIn(source, hidden));
}

export function hasTemplate(value: Json, template: Template): boolean {
  if (!isContainer(value)) return false;
  return slotsOf(value).some((key) => {
    const origin = originOf(value, key);
    const isIt = origin?.layout === template.layout && origin.key === template.key;
    return isIt || hasTemplate(childOf(value, key) ?? null, template);
  });
}

/** What could give away the items that one pass has hidden. */
export interface Traces {
  /** Each name, with its kind. A visible item may have the same name. */
  readonly names: ReadonlyMap<string, NameKind>;
  readonly templates: readonly Template[];
  /** The result of the pass. */
  readonly document: Json;
}

const HTTP_METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'connect', 'query']);

/** If two things share a name, a message prefers the kind that is not listed here. */
const WEAK_KINDS: readonly NameKind[] = ['enum label', 'component'];

function isRevealing(text: string, what: NameKind): boolean {
  // A bare domain is also that of the company's web pages.
  if (what === 'host') return /^(?!www\.)[\w-]+(?:\.[\w-]+){2}/.test(text) && !/^[\d.]+$/.test(text);
  return !HTTP_METHODS.has(text.toLowerCase()) && !/^(?:-?[\d.]{0,3}|true|false|null)$/.test(text);
}

export function tracesOf(hidden: Hidden, values: HiddenValues, scopes: readonly string[], document: Json): Traces {
  const names = new Map<string, NameKind>(scopes.map((scope) => [scope, 'scope']));
  const add = ([name, what]: Name): void => {
    if (typeof name === 'string' && isRevealing(name, what) && !(WEAK_KINDS.includes(what) && names.has(name)))
      names.set(name, what);
  };
  for (const { node } of hidden.causes.values()) {
    // Prose uses a lower-case word for its everyday meaning, and not for a component that merely became unused.
    const isEverydayWord = ([name, what]: Name): boolean =>
      (what === 'component' || what === 'tag') && /^[a-z]+$/.test(String(name)) && !hidden.selected.has(node);
    for (const name of namesOf(node)) if (!isEverydayWord(name)) add(name);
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
