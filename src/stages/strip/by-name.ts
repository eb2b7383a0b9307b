import { closure } from '../../collections/closure.js';
import type { Layout } from '../../document/source/layout.js';
import { oneOrMany } from '../../document/tree/json.js';
import { layoutOf } from '../../document/tree/notes.js';
import type { Selection } from '../../openapi/hide/hiding.js';
import { takesExtensions } from '../../openapi/meaning/markers.js';
import { describe, sentence } from '../../openapi/model/describe.js';
import { globMatcher } from '../../openapi/model/name-globs.js';
import type { Node } from '../../openapi/model/node.js';
import { type Graph, parentTag } from '../../openapi/model/references/graph.js';
import type { Reporter } from '../../problems/problem.js';
import { meantOr } from '../../problems/wording.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import type { StripOptions } from './options.js';

const LISTS = ['tags', 'paths', 'operations'] as const;

export type List = (typeof LISTS)[number];

export function namesOf(node: Node, list: List): string[] {
  if (list === 'paths') return node.kind === 'PathItem' && node.parent?.kind === 'Paths' ? [String(node.key)] : [];
  if (node.kind === 'Tag' && list === 'tags') return [String(node.get('name'))];
  if (node.kind !== 'Operation') return [];
  if (list === 'tags') return node.items('tags').map(String);
  return oneOrMany(node.get('operationId') ?? []).map(String);
}

/** Selects by tag, path or operationId. */
export function byName(options: Pick<StripOptions, List>): Selection | undefined {
  const tests = LISTS.flatMap((list) => (options[list] ? [{ list, matches: globMatcher(options[list]) }] : []));
  if (!tests.length) return undefined;
  return (node) => {
    const hit = tests.find(({ list, matches }) => namesOf(node, list).some(matches));
    return hit && `is listed under \`${hit.list}\``;
  };
}

/** A mistyped name would publish what it was meant to hide, or hide what it was meant to keep. */
export function reportUnmatched(
  lists: { readonly [list in List]?: readonly string[] | undefined },
  namesIn: (list: List) => string[],
  { report, placeOf }: Pick<StageContext, 'report' | 'placeOf'>,
): void {
  for (const list of LISTS.filter((one) => lists[one])) {
    const names = new Set(namesIn(list));
    for (const [index, glob] of (lists[list] ?? []).entries()) {
      if (names.has(glob) || [...names].some(globMatcher([glob]))) continue;
      report.warning({
        code: 'strip/unmatched',
        message: `\`${glob}\` matches none of the description's ${list}.`,
        remedy: meantOr(glob, names, 'Correct or remove it. `*` stops at a slash, and `**` does not.'),
        place: placeOf(list, index),
      });
    }
  }
}

/** Gives the extension keys of a node that match the globs. */
export function extensionKeys(globs: readonly string[] | undefined): (node: Node) => string[] {
  const matches = globMatcher(globs ?? []);
  return (node) => {
    if (!globs || !takesExtensions(node) || node.kind === 'SecurityRequirement') return [];
    return Object.keys(node.value).filter((key) => key.startsWith('x-') && matches(key));
  };
}

type Lists = NonNullable<StripOptions['except']>;

const REASON = 'is not listed under `except`';

/** Whether a node is a path or a webhook, and not the path item of a callback or among the components. */
function isEndpoint(node: Node | undefined): node is Node {
  return node?.kind === 'PathItem' && node.parent?.parent?.kind === 'Root';
}

/** A test for whether an operation is named by its operationId, by a tag, or by an ancestor of one of its tags. */
function operationMatcher({ tags = [], operations = [] }: Lists, graph: Graph): (operation: Node) => boolean {
  const parents = new Map(graph.all('Tag').map((tag) => [String(tag.get('name')), parentTag(tag)?.toString()]));
  const isTag = globMatcher(tags);
  const isId = globMatcher(operations);
  return (operation) => {
    const allTags = closure(namesOf(operation, 'tags'), (name) => [parents.get(name)]);
    return [...allTags].some(isTag) || namesOf(operation, 'operations').some(isId);
  };
}

/** Selects the paths, webhooks and operations that `except` does not name. */
export class Except {
  readonly #lists: Lists;
  readonly #graph: Graph;
  readonly #isNamedPath: (name: string) => boolean;
  readonly #isNamed: (operation: Node) => boolean;
  /** The paths and webhooks that are kept, each with the operations that are asked for there. */
  readonly #wanted = new Map<Node, Node[]>();
  readonly #ofCallbacks: ReadonlySet<Node>;
  readonly #kept: ReadonlySet<Node>;

  constructor(lists: Lists, graph: Graph) {
    this.#lists = lists;
    this.#graph = graph;
    this.#isNamedPath = globMatcher(lists.paths ?? []);
    this.#isNamed = operationMatcher(lists, graph);
    for (const item of graph.all('PathItem').filter(isEndpoint)) {
      const isWhole = this.#isNamedPath(item.name);
      const operations = graph.operationsOf(item).filter((operation) => isWhole || this.#isNamed(operation));
      if (isWhole || operations.length) this.#wanted.set(item, operations);
    }
    const callbackItems = graph.all('PathItem').filter((item) => item.parent?.kind === 'Callback');
    this.#ofCallbacks = new Set(callbackItems.flatMap((item) => graph.operationsOf(item)));
    this.#kept = new Set([...this.#wanted.values(), [...this.#ofCallbacks]].flat());
  }

  readonly select: Selection = (node) => {
    if (node.kind === 'Operation') return this.#kept.has(node) || this.#isNamed(node) ? undefined : REASON;
    return isEndpoint(node) && !this.#wanted.has(node) ? REASON : undefined;
  };

  /** For the finished output. A kept operation is identified by its layout, as it may have been renamed. */
  recheck(): Selection {
    const kept = new Set<Layout | undefined>([...this.#kept].map(({ value }) => layoutOf(value)));
    const isNamedPath = this.#isNamedPath;
    const isNamed = this.#isNamed;
    return (node) => {
      const item = node.kind === 'Operation' ? node.closest('PathItem') : undefined;
      if (!isEndpoint(item) || kept.has(layoutOf(node.value))) return undefined;
      return isNamedPath(item.name) || isNamed(node) ? undefined : REASON;
    };
  }

  #namesIn(list: List): string[] {
    if (list === 'paths') return this.#graph.nodes.filter(isEndpoint).map(({ name }) => name);
    // A callback's name, or a tag without operations, keeps nothing.
    const operations = this.#graph.all('Operation').filter((operation) => !operation.closest('Callback'));
    const parents = list === 'tags' ? this.#graph.all('Tag').flatMap((tag) => parentTag(tag)?.toString() ?? []) : [];
    return [...operations.flatMap((operation) => namesOf(operation, list)), ...parents];
  }

  reportUnmatched({ report, placeOf }: StageContext): void {
    reportUnmatched(this.#lists, (list) => this.#namesIn(list), {
      report,
      placeOf: (...path) => placeOf('except', ...path),
    });
  }

  /** Reports path items that are shared between what is kept and what is removed. */
  reportSharedItems(report: Reporter): void {
    for (const [item, wanted] of this.#wanted) {
      const warn = (text: string): void =>
        report.warning({
          code: 'strip/except',
          message: `${sentence(describe(item))} ${text}.`,
          remedy: 'Give it a path item of its own, or list all that share this one.',
          at: item.path,
        });
      const lost = this.#graph.resolver.chain(item).find(this.select);
      const extra = this.#graph.operationsOf(item).find((one) => this.#kept.has(one) && !wanted.includes(one));
      if (lost) warn(`is to be kept, but is removed with ${describe(lost)}, which ${REASON}`);
      else if (extra) warn(`keeps its \`${extra.name}\`, which ${REASON}, because its path item is shared`);
    }
  }
}
