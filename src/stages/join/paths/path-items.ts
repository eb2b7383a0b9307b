import { memoized } from '../../../collections/memo.js';
import { Draft } from '../../../document/tree/draft.js';
import { Editor, type Entry, entriesOf, merged, rebuild, withEntry, without } from '../../../document/tree/edit.js';
import { fieldsOf, itemsOf, type Json, type JsonObject, sameData } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import { keysOf, originOf } from '../../../document/tree/notes.js';
import { mayBeMarker } from '../../../openapi/meaning/markers.js';
import { parametersOf } from '../../../openapi/meaning/operations.js';
import type { Node } from '../../../openapi/model/node.js';
import { ownOperations } from '../../../openapi/model/references/graph.js';
import type { StageContext } from '../../../stage-interface/define-stage.js';
import { addMarker, extensionsOf, type RootMarkers } from '../markers.js';
import type { Part } from '../parts.js';
import type { Operations } from './operations.js';
import { isPath, type Member, methodKeys, type Route } from './routes.js';
import { keptServers, rootServers, setServers } from './servers.js';

/** What is needed to rewrite the path items of one description. */
export interface Rewriting {
  readonly markers: RootMarkers | undefined;
  /** A node with its links and references brought up to date. */
  resultOf(node: Node): JsonObject;
  /** Called for each reference that has been inlined. */
  onInlined(reference: Node): void;
}

/** Prepares path items for merging: fields on which the path items of a route differ move onto their operations. */
export class PathItems {
  readonly #input: Part;
  readonly #operations: Operations;
  readonly #context: StageContext;
  readonly #agreed = new Map<Route, Set<string>>();
  readonly #extensions = new Map<Node, readonly string[]>();

  constructor(input: Part, operations: Operations, context: StageContext) {
    this.#input = input;
    this.#operations = operations;
    this.#context = context;
  }

  #extensionsOn(paths: Node): readonly string[] {
    return memoized(this.#extensions, paths, () => extensionsOf(paths).map(({ key }) => key));
  }

  /** The fields that a path item passes on to its operations, including referenced and inherited ones. */
  #settingsOf({ part, route, item, chain }: Member, fieldsIn: (node: Node) => JsonObject): JsonObject {
    const draft = new Draft(fieldsIn(item));
    for (const other of chain.slice(1)) {
      for (const { key } of extensionsOf(other)) addMarker(draft, fieldsIn(other), key, this.#context);
      draft.value = merged(draft.value, without(fieldsIn(other), ...keysOf(draft.value)));
    }
    if (!chain.at(-1)?.has('$ref')) draft.remove('$ref');
    draft.remove(...chain.flatMap(ownOperations).map((operation) => String(methodKeys(operation)[0])));
    if (part.isInput || !isPath(route)) return draft.value;
    for (const key of this.#extensionsOn(item.container)) addMarker(draft, item.container.fields, key, this.#context);
    const servers = chain.map((one) => keptServers(one, part)).find(Boolean) ?? rootServers(part, this.#input);
    setServers(draft, item, servers);
    return draft.value;
  }

  /** The keys on which all path items of a route agree. Equal references may have different targets in each file. */
  #agreedOn(route: Route): Set<string> {
    let agreed = this.#agreed.get(route);
    if (agreed) return agreed;
    const [first = {}, ...others] = route.members.map((member) => this.#settingsOf(member, ({ fields }) => fields));
    const isAgreed = ({ key, value }: Entry<string>): boolean =>
      others.every((other) => sameData(other[key], value) && !JSON.stringify(value).includes('"$ref"'));
    agreed = new Set(entriesOf(first).flatMap((entry) => (isAgreed(entry) ? [entry.key] : [])));
    const isIrregular = ({ chain, variables }: Member): boolean =>
      variables.size > 0 || chain.filter((item) => item.has('parameters')).length > 1;
    if (route.members.some(isIrregular)) agreed.delete('parameters');
    this.#agreed.set(route, agreed);
    return agreed;
  }

  rewritten(member: Member, rewriting: Rewriting): Json {
    const { part, route, item, chain, operations } = member;
    if (part.isInput && route.members.length === 1) return rewriting.resultOf(item);
    const settings = this.#settingsOf(member, rewriting.resultOf);
    const moving = keysOf(settings).filter((key) => key !== '$ref' && !this.#agreedOn(route).has(key));
    const editor = new Editor(without(settings, ...moving));
    for (const reference of chain.slice(0, -1)) rewriting.onInlined(reference);
    for (const operation of operations) {
      if (this.#operations.isOverruled({ member, operation })) continue;
      const draft = new Draft(rewriting.resultOf(operation));
      const id = this.#operations.idOf(operation);
      if (id !== undefined) draft.set('operationId', id);
      if (!part.isInput && isPath(route)) {
        setServers(draft, operation, keptServers(operation, part));
        if (operation.version === '2.0' && !part.keepsServers) draft.remove('schemes');
      }
      if (moving.includes('parameters') || member.variables.size) setParameters(draft, operation, member, rewriting);
      for (const key of moving) this.#moveDown(draft, settings, key);
      rewriting.markers?.passTo(draft, operation, chain);
      editor.set(methodKeys(operation), draft.value, originOf(operation.container.value, operation.key));
    }
    return inOrderOf(item.fields, fieldsOf(editor.root));
  }

  #moveDown(draft: Draft, settings: JsonObject, key: string): void {
    if (key === 'parameters') return;
    const value = settings[key] ?? null;
    const own = draft.get(key);
    const isServers = key === 'servers' || key === 'x-servers';
    if (own === undefined || (isServers && !itemsOf(own).length))
      draft.value = withEntry(draft.value, key, value, originOf(settings, key));
    else if (isServers || sameData(own, value)) return;
    else if (mayBeMarker(key)) addMarker(draft, settings, key, this.#context);
    else if (key === 'description') draft.set(key, `${String(value).trimEnd()}\n\n${own}`);
    else {
      this.#context.report.info({
        code: 'join/dropped',
        message: `This path is shared with another file, and its \`${key}\` gives way to the operation's own.`,
        remedy: `To keep it on the path, write the same \`${key}\` in each file.`,
        place: locate(settings, [key]),
      });
    }
  }
}

/** Lists on an operation every parameter that applies to it, under the route's names. */
function setParameters(draft: Draft, operation: Node, member: Member, rewriting: Rewriting): void {
  const { resolver } = member.part.graph;
  const entries = parametersOf(operation, resolver, member.item).map(({ entry, parameter }): Entry => {
    const origin = originOf(entry.container.value, entry.key);
    const name = parameter.get('in') === 'path' ? member.variables.get(String(parameter.get('name'))) : undefined;
    if (name === undefined) return { key: entry.key, value: rewriting.resultOf(entry), origin };
    const layers = resolver.chain(entry).toReversed();
    for (const reference of layers.slice(1)) rewriting.onInlined(reference);
    const [base = {}, ...uses] = layers.map((layer) => without(rewriting.resultOf(layer), '$ref'));
    return { key: entry.key, value: withEntry(merged(base, ...uses), 'name', name), origin };
  });
  if (entries.length) draft.set('parameters', rebuild(operation.items('parameters'), entries));
}

/** The entries of `value` in the key order of `model`. New keys come first. */
function inOrderOf(model: JsonObject, value: JsonObject): JsonObject {
  const order = keysOf(model);
  return rebuild(
    model,
    entriesOf(value).toSorted((a, b) => order.indexOf(a.key) - order.indexOf(b.key)),
  );
}
