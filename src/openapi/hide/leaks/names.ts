import { memoized } from '../../../collections/memo.js';
import { Multimap } from '../../../collections/multimap.js';
import { type Container, childOf, isContainer, isObject, itemsOf, type Json } from '../../../document/tree/json.js';
import { layoutOf, originOf } from '../../../document/tree/notes.js';
import { entryValue, enumLists, listedValues } from '../../meaning/enums.js';
import { DISCRIMINATOR_VALUE_KEYS } from '../../meaning/variants.js';
import { isComponent, isProperty } from '../../model/describe.js';
import type { Kind } from '../../model/kinds.js';
import type { Node } from '../../model/node.js';
import { labelsOn } from '../data/value-labels.js';
import { visit } from '../hiding.js';

type EndpointKind = 'path' | 'webhook' | 'operation' | 'tag' | 'server' | 'server variable' | 'host';
type DataKind = 'component' | 'property' | 'parameter' | 'header' | 'value' | 'enum label';

/** What a name belongs to. Messages show it as it is. */
export type NameKind = EndpointKind | DataKind | 'credential' | 'scope';

export type Name = readonly [text: Json | undefined, what: NameKind];

export const WORD = /[\w\u00c0-\u1fff\u3040-\ufdff]+/g;

const KINDS_WITH_VALUES = new Set<Kind>(['Schema', 'Parameter', 'Header', 'Items']);

/** The value under a key, and the one that its author wrote if a stage has changed it. */
function spellings(node: Node, key: string, what: NameKind): Name[] {
  const [value, written] = [node.get(key), childOf(layoutOf(node.value)?.value, key)];
  return (value === written ? [value] : [value, written]).map((text) => [text, what]);
}

function pathNames(item: Node): Name[] {
  if (item.parent?.kind !== 'Paths') return item.name.includes('{$') ? [] : [[item.key, 'webhook']];
  const written = originOf(item.container.value, item.key)?.key;
  return [item.key, ...(String(written).startsWith('/') ? [written] : [])].map((text) => [text, 'path']);
}

export const hostIn = (url: string): string | undefined => /^(?:\w+:)?\/\/(?:[^/@]*@)?([^/:?#]+)/.exec(url)?.[1];

/** The names that a node gives to things. */
export function namesOf(node: Node): Name[] {
  const { kind, key } = node;
  const names: Name[] = [];
  if (isComponent(node)) names.push([key, 'component']);
  else if (isProperty(node)) names.push([key, 'property']);
  else if (kind === 'PathItem') names.push(...pathNames(node));
  else if (kind === 'Header') names.push([key, 'header']);
  else if (kind === 'ServerVariable') names.push([key, 'server variable']);
  if (kind === 'Operation') names.push(...spellings(node, 'operationId', 'operation'));
  if (kind === 'Parameter' || kind === 'Tag')
    names.push(...spellings(node, 'name', kind === 'Tag' ? 'tag' : 'parameter'));
  if (kind === 'SecurityScheme') names.push([node.get('name'), 'credential']);
  if (kind === 'Server') names.push([node.get('url'), 'server'], [hostIn(node.string('url') ?? ''), 'host']);
  return names;
}

/** The labels of a node's enum values, as code generators use them. Descriptions of values are left out. */
export function labelsOf(node: Node): Name[] {
  const holders = [...enumLists(node), ...labelsOn(node).filter(({ name }) => !/desc/i.test(name))];
  const entries = holders.flatMap(({ value }) => [
    ...Object.values(value),
    ...(isObject(value) ? Object.keys(value) : []),
  ]);
  if (listedValues(node.value)?.length === 1) entries.push(node.get('title') ?? null);
  const labels = entries.flatMap((entry) => (isObject(entry) ? [entry.name, entry.label, entry.title] : [entry]));
  return labels.map((label) => [label, 'enum label']);
}

/** The names that are visible in a description. */
export class VisibleNames {
  readonly #names = new Set<string>();
  #byWord: Multimap<string, string> | undefined;
  /** The hosts of its servers. */
  readonly hosts = new Set<string>();

  constructor(document: Json) {
    visit(document, (node) => this.#collect(node));
  }

  has(name: string): boolean {
    return this.#names.has(name);
  }

  /** The names that contain a word. */
  having(word: string): readonly string[] {
    if (!this.#byWord) {
      this.#byWord = new Multimap();
      for (const name of this.#names) for (const one of new Set(name.match(WORD))) this.#byWord.add(one, name);
    }
    return this.#byWord.get(word);
  }

  #collect(node: Node): void {
    const add = (name: Json | undefined): void => {
      if (typeof name === 'string') this.#names.add(name);
    };
    if (node.kind === 'Data') return;
    for (const [name, what] of namesOf(node)) {
      add(name);
      if (what === 'host' && typeof name === 'string') this.hosts.add(name);
    }
    const host = node.kind === 'Root' ? node.string('host')?.replace(/:\d+$/, '') : undefined;
    if (host) for (const set of [this.hosts, this.#names]) set.add(host);
    if (node.kind === 'Operation') [node.name, ...node.items('tags')].forEach(add);
    if (node.kind === 'ServerVariable') [node.get('default'), ...node.items('enum')].forEach(add);
    if (node.kind === 'SecurityScheme') add(node.get('type'));
    if (node.kind === 'Schema') for (const key of DISCRIMINATOR_VALUE_KEYS) add(node.get(key));
    if (node.key === 'scopes' && node.kind === 'Map') Object.keys(node.value).forEach(add);
    if (!KINDS_WITH_VALUES.has(node.kind)) return;
    listedValues(node.value)?.forEach(add);
    for (const { value } of enumLists(node)) itemsOf(value).map(entryValue).forEach(add);
    for (const [label] of labelsOf(node)) add(label);
  }
}

const known = new WeakMap<Container, VisibleNames>();

/** Several outputs and several passes ask about the same document. */
export function visibleNamesIn(document: Json): VisibleNames {
  if (!isContainer(document)) return new VisibleNames(document);
  return memoized(known, document, () => new VisibleNames(document));
}
