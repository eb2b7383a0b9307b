import { Draft } from '../../../document/tree/draft.js';
import { entriesOf, rebuild } from '../../../document/tree/edit.js';
import { isContainer, isObject, type Json, type JsonObject } from '../../../document/tree/json.js';
import { urlOf } from '../../../openapi/bundle/referenced-files.js';
import type { Node } from '../../../openapi/model/node.js';
import { joinUri, splitUri, toFragment } from '../../../openapi/model/references/uri.js';
import { withKeys } from '../../../openapi/renaming/components-and-paths.js';
import type { Part } from '../parts.js';
import type { Operations } from './operations.js';
import { destinationOf } from './routes.js';

type Variables = ReadonlyMap<string, string>;

/** A link or callback whose runtime expressions use the new names of path variables. */
export function withExpressionsRenamed(value: Json, variables: Variables): Json {
  const renamed = (text: string): string =>
    text.replace(/(?<=\$request\.path\.)[\w.-]+/g, (name) => variables.get(name) ?? name);
  if (typeof value === 'string') return renamed(value);
  if (!isContainer(value) || !JSON.stringify(value).includes('$request.path.')) return value;
  const entries = entriesOf(value).map((entry) => ({
    ...entry,
    key: renamed(String(entry.key)),
    value: withExpressionsRenamed(entry.value, variables),
  }));
  return rebuild(value, entries);
}

/** A link names a path parameter as `id` or as `path.id`. */
function withParametersRenamed(parameters: JsonObject, variables: Variables): Json {
  return withKeys(parameters, (key) => {
    const location = key.startsWith('path.') ? 'path.' : '';
    const name = variables.get(key.slice(location.length));
    return name === undefined ? undefined : location + name;
  });
}

/** Updates links to point at their operations, whichever joined file those come from. */
export class Links {
  readonly #byUrl: ReadonlyMap<string, Part>;
  readonly #inputUrl: string;
  readonly #operations: Operations;

  constructor(input: Part, others: readonly Part[], operations: Operations) {
    this.#byUrl = new Map([input, ...others].map((part) => [urlOf(part.path), part]));
    this.#inputUrl = urlOf(input.path);
    this.#operations = operations;
  }

  #targetOf(link: Node, part: Part): Node | undefined {
    const id = link.string('operationId');
    if (id !== undefined) return this.#operations.withId(id, part);
    const uri = link.string('operationRef');
    if (uri === undefined) return undefined;
    const { address, fragment } = splitUri(uri);
    if (part.graph.resolver.isInternal(uri, link)) return part.graph.linkedOperations(link)[0];
    const other = this.#byUrl.get(joinUri(address, this.#inputUrl) ?? address)?.graph;
    return other?.resolver.nodeOf({ uri: `#${fragment}`, node: other.root, shape: { kind: 'Operation' } });
  }

  followed(link: Node, value: JsonObject, part: Part): JsonObject {
    const target = this.#targetOf(link, part);
    const placed = target && this.#operations.placeOf(target);
    if (!placed) return value;
    const { member, operation } = placed;
    const draft = new Draft(value);
    const id = this.#operations.idOf(operation);
    const pointer = toFragment(destinationOf(member, operation));
    const isRightAlready = link.string('operationRef')?.startsWith('#') && toFragment(operation.path) === pointer;
    if (link.has('operationId') && id !== undefined) draft.set('operationId', id);
    else if (link.has('operationId')) draft.replace('operationId', { operationRef: pointer });
    else if (!isRightAlready) draft.set('operationRef', pointer);
    const { parameters } = value;
    if (member.variables.size && isObject(parameters))
      draft.set('parameters', withParametersRenamed(parameters, member.variables));
    return draft.value;
  }
}
