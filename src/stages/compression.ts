import * as z from 'zod';
import { Multimap } from '../collections/multimap.js';
import { Editor, merged, withEntry, without } from '../document/tree/edit.js';
import { fieldsOf, isObject, type Json, type JsonObject } from '../document/tree/json.js';
import { parametersOf } from '../openapi/meaning/operations.js';
import { unusedOnceInlined } from '../openapi/meaning/reachability.js';
import { ComponentNames } from '../openapi/model/editing/component-names.js';
import type { Node } from '../openapi/model/node.js';
import type { Graph } from '../openapi/model/references/graph.js';
import { toFragment } from '../openapi/model/references/uri.js';
import { REMOVE, walk } from '../openapi/model/walk.js';
import { checkShape } from '../problems/mismatches.js';
import type { Reporter } from '../problems/problem.js';
import { listOf } from '../problems/wording.js';
import { defineStage } from '../stage-interface/define-stage.js';

const KEYS = ['compression', 'x-compression'];

const codings = z
  .array(
    z
      .string()
      .regex(
        /^[\w!#$%&'+.^`|~-]+$/,
        'This is not the name of a content coding.\nWrite one name for each item, such as gzip.',
      ),
  )
  .optional();
const shape = z.strictObject({ consumes: codings, produces: codings });

type Setting = Readonly<Record<'consumes' | 'produces', readonly string[]>>;

function ownSetting(node: Node, report: Reporter): Partial<Setting> {
  const key = KEYS.find((one) => node.get(one) !== undefined);
  if (!key) return {};
  const { data = {}, mismatches } = checkShape(shape, node.get(key) ?? null, `\`${key}\``);
  for (const { path, message, remedy } of mismatches)
    report.error({ code: 'compression/invalid', message, remedy, at: [...node.path, key, ...path] });
  return Object.fromEntries(
    Object.entries(data).map(([side, names]) => [side, [...new Set(names?.map((name) => name.toLowerCase()))]]),
  );
}

/** The setting in force for each operation. */
function settingsOf(graph: Graph, report: Reporter): Map<Node, Setting> {
  const general = ownSetting(graph.root, report);
  const ofItems = new Map<Node | undefined, Partial<Setting>>(
    graph.all('PathItem').map((item) => [item, ownSetting(item, report)]),
  );
  // The root's setting is for this API's server, which does not answer webhooks or callbacks.
  const served = new Set(
    graph.all('Paths').flatMap((paths) => paths.children().flatMap((item) => graph.operationsOf(item))),
  );
  return new Map(
    graph.all('Operation').map((operation) => [
      operation,
      {
        consumes: [],
        produces: [],
        ...(served.has(operation) && general),
        ...ofItems.get(operation.owner),
        ...ownSetting(operation, report),
      },
    ]),
  );
}

/** A comma-separated list of these codings. Their letter case does not count, and a pattern has no flag for that. */
function listPattern(codings: readonly string[]): string {
  const caseless = (name: string): string =>
    name.replace(/[a-z]|[$+.^|]/g, (one) => (/\w/.test(one) ? `[${one}${one.toUpperCase()}]` : `\\${one}`));
  const coding = `(?:${[...new Set([...codings, 'identity'])].map(caseless).join('|')})`;
  return `^${coding}(?:[ \\t]*,[ \\t]*${coding})*$`;
}

function contentEncoding(codings: readonly string[]): JsonObject {
  return {
    description: `How the body is compressed, if it is: ${listOf(codings, 'or')}. Several codings are separated by commas.`,
    schema: { type: 'string', pattern: listPattern(codings) },
    example: codings[0] ?? 'identity',
  };
}

/** A client may offer any codings, with weights, so the header has no pattern. */
function acceptEncoding(codings: readonly string[]): JsonObject {
  return {
    description: `The compression that the client can read. The API can answer with ${listOf(codings, 'or')}.`,
    schema: { type: 'string' },
    example: codings.join(', '),
  };
}

const sameName = (a: unknown, b: string): boolean => String(a).toLowerCase() === b.toLowerCase();

class Headers {
  readonly editor: Editor;
  readonly #graph: Graph;
  readonly #names: ComponentNames;
  readonly #defined = new Map<string, { $ref: string }>();

  constructor(graph: Graph) {
    this.#graph = graph;
    this.editor = new Editor(graph.root.value);
    this.#names = new ComponentNames(graph.root.value);
  }

  /** A reference to a component that is defined once for each list of codings. */
  #component(section: string, name: string, codings: readonly string[], make: () => Json): { $ref: string } {
    const id = `${section} ${name} ${codings.toSorted()}`;
    let reference = this.#defined.get(id);
    if (!reference) {
      const path = ['components', section];
      path.push(this.#names.claim(path, [codings.join('-') || 'plain', name]).name);
      this.editor.set(path, make());
      reference = { $ref: toFragment(path) };
      this.#defined.set(id, reference);
    }
    return reference;
  }

  addToRequest(operation: Node, { consumes, produces }: Setting): void {
    const written = parametersOf(operation, this.#graph.resolver).map(({ parameter }) => parameter);
    const add = (name: string, codings: readonly string[], header: typeof contentEncoding): void => {
      const isWritten = written.some((one) => one.get('in') === 'header' && sameName(one.get('name'), name));
      if (!codings.length || isWritten) return;
      const path = [...operation.path, 'parameters'];
      if (!this.editor.get(path)) this.editor.set(path, []);
      this.editor.append(
        path,
        this.#component('parameters', name.replace('-', ''), codings, () => ({
          name,
          in: 'header',
          ...header(codings),
        })),
      );
    };
    if (operation.get('requestBody')) add('Content-Encoding', consumes, contentEncoding);
    add('Accept-Encoding', produces, acceptEncoding);
  }

  /** `uses` are the places where operations have the response, each with its codings. */
  addToResponse(response: Node, uses: readonly (readonly [Node, readonly string[]])[]): void {
    const headers = fieldsOf(response.get('headers'));
    if (!response.list('content').length || Object.keys(headers).some((name) => sameName(name, 'Content-Encoding')))
      return;
    const headerFor = (codings: readonly string[]): Json =>
      this.#component('headers', 'ContentEncoding', codings, () => contentEncoding(codings));
    const id = (codings: readonly string[]): string => String(codings.toSorted());
    // One use keeps the original response. Unreferenced, it would survive a strip that hides all of its users.
    const keeper = uses.find(([use]) => use === response) ?? uses.find(([, codings]) => !codings.length) ?? uses[0];
    const own = keeper?.[1] ?? [];
    if (own.length) this.editor.set([...response.path, 'headers', 'Content-Encoding'], headerFor(own));
    for (const [use, codings] of uses.filter(([, theirs]) => id(theirs) !== id(own))) {
      const variant = (): Json =>
        codings.length
          ? withEntry(response.value, 'headers', withEntry(headers, 'Content-Encoding', headerFor(codings)))
          : response.value;
      const name =
        response.owner?.kind === 'Components'
          ? String(response.key)
          : response.path.slice(1).join('_').replace(/\W+/g, '_');
      this.editor.set([...use.path, '$ref'], this.#component('responses', name, codings, variant).$ref);
    }
  }
}

/** A path with a setting of its own cannot share its operations with other paths. */
function unsharePathItems(graph: Graph): Graph {
  const isShared = (node: Node): boolean =>
    node.kind === 'PathItem' && !!graph.target(node) && KEYS.some((key) => node.get(key));
  const inlined = graph.all('PathItem').filter(isShared);
  if (!inlined.length) return graph;
  const unused = new Set(unusedOnceInlined(graph, new Set(inlined)).filter(({ kind }) => kind === 'PathItem'));
  const leave = (node: Node, value: Json): Json | typeof REMOVE => {
    if (unused.has(node)) return REMOVE;
    if (!isShared(node) || !isObject(value)) return value;
    const target = graph.resolver.follow(node);
    return merged(without(target.fields, ...KEYS), without(value, '$ref'));
  };
  return graph.after(walk(graph.root, { leave }));
}

export default defineStage({
  name: 'compression',
  isRepeatable: true,
  options: z.strictObject({}),
  run(_document, _options, context) {
    const { report } = context;
    const graph = unsharePathItems(context.graph('3.0'));
    const headers = new Headers(graph);
    const uses = new Multimap<Node, [Node, readonly string[]]>();
    for (const [operation, setting] of settingsOf(graph, report)) {
      headers.addToRequest(operation, setting);
      for (const use of operation.list('responses'))
        if (use.kind === 'Response') uses.add(graph.resolver.follow(use), [use, setting.produces]);
    }
    for (const [response, places] of uses) headers.addToResponse(response, places);
    const holders = [graph.root, ...graph.all('PathItem'), ...graph.all('Operation')];
    headers.editor.remove(
      holders.flatMap((node) => KEYS.filter((key) => node.get(key) !== undefined).map((key) => [...node.path, key])),
    );
    return headers.editor.root;
  },
});
