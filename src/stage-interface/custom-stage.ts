import type { Plugin } from 'unified';
import * as z from 'zod';
import { changesBetween } from '../document/tree/changes.js';
import { Editor } from '../document/tree/edit.js';
import type { Container, Json, Key, Path } from '../document/tree/json.js';
import { toPointer } from '../document/tree/pointer.js';
import { Node } from '../openapi/model/node.js';
import { versionOf } from '../openapi/model/version.js';
import { REMOVE, walk } from '../openapi/model/walk.js';
import { Failure, type Severity } from '../problems/problem.js';
import { resolvePath } from '../sources/files.js';
import { defineStage as defineBuiltIn, type StageContext } from './define-stage.js';
import { adoptValue, type DocumentTree } from './tree.js';

/** An object or list in a description. */
export interface DescriptionNode {
  /** What the specification calls it, such as `Operation` or `Schema`; or `List`, `Map`, `Data` or `Other`. */
  readonly kind: string;
  readonly key: Key;
  readonly path: Path;
  readonly value: Container;
  readonly parent: DescriptionNode | undefined;
  get(key: Key): Json | undefined;
}

export interface Message {
  readonly message: string;
  readonly remedy?: string;
  /** The place in the document that the stage received. */
  readonly at?: Path;
}

export interface Helpers {
  /** Visits every object and list by kind, and gives the document with what `leave` returned in place of each. */
  walk(
    document: Json,
    visitor: {
      /** Gives `false` to stay out of the node. */
      enter?(node: DescriptionNode): unknown;
      leave?(node: DescriptionNode, value: Container): Json | symbol | undefined;
    },
  ): Json;
  /** From `leave`: take the node out. */
  readonly remove: symbol;
  /** Edits a document by path, without changing it. `root` is the result. */
  edit(document: Json): {
    readonly root: Json;
    set(path: Path, value: Json): void;
    append(path: Path, value: Json): void;
    remove(paths: Iterable<Path>): void;
  };
  /** An error fails the run once the stage has ended. */
  readonly report: Readonly<Record<Severity, (message: Message) => void>>;
  /** Reads a JSON or YAML file, relative to the pipeline, and counts it among the inputs. */
  read(file: string): Json;
}

export interface CustomStage<Options = unknown> {
  readonly name?: string;
  /** A zod schema. Without one, the options are handed over as they were written. */
  readonly options?: z.ZodType<Options>;
  /** Gives the changed document, or nothing to leave it as it is. */
  run(document: Json, options: Options, helpers: Helpers): Json | undefined | Promise<Json | undefined>;
}

function helpersFor({ report, files, directory, place }: StageContext): Helpers {
  const as =
    (severity: Severity) =>
    ({ message, remedy = '', at }: Message) =>
      report[severity]({ code: 'use/message', message: String(message), remedy, at });
  return {
    walk(document, visitor) {
      const version = versionOf(document);
      return walk(
        new Node(version ?? '3.1', { kind: version ? 'Root' : 'Other' }, document as Container),
        visitor as Parameters<typeof walk>[1],
      );
    },
    remove: REMOVE,
    edit: (document) => new Editor(document),
    report: { error: as('error'), warning: as('warning'), info: as('info') },
    read: (file) => files.document(resolvePath(directory, file), place).value,
  };
}

/** Undefined for what can no longer be written as JSON. */
function snapshotOf(document: Json): string | undefined {
  try {
    return JSON.stringify(document);
  } catch {
    return undefined;
  }
}

function refuseChanges(before: string | undefined, document: Json, subject: string): void {
  const after = snapshotOf(document);
  if (after === before) return;
  const [first] = before && after ? changesBetween(JSON.parse(before), JSON.parse(after)) : [];
  throw new Failure({
    code: 'use/failed',
    message: `${subject} changed its input${first ? ` at ${toPointer(first.path)}` : ''}.`,
    remedy: 'Other outputs share that document. Return a new one, as `edit` and `walk` make.',
  });
}

/** Makes a stage of your own, for `use:` in a pipeline or for a unified processor. */
export function defineStage<Options>(stage: CustomStage<Options>): Plugin<[unknown?], DocumentTree> {
  return defineBuiltIn({
    name: stage.name ?? 'use',
    options: stage.options ?? (z.unknown() as z.ZodType<Options>),
    async run(document, options, context) {
      const name = context.module ?? stage.name;
      const subject = name ? `The stage ${name}` : 'A stage of your own';
      const before = snapshotOf(document);
      const result = await stage.run(document, options, helpersFor(context));
      refuseChanges(before, document, subject);
      return adoptValue(result ?? document, document, subject);
    },
  });
}
