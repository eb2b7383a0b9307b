import type { VFile } from 'vfile';
import { readDocument } from '../document/read/index.js';
import type { Json } from '../document/tree/json.js';
import { toPointer } from '../document/tree/json.js';
import { limitsOf } from '../document/tree/size.js';
import { adoptEdits, NotJsonData, workingCopy } from '../document/tree/working-copy.js';
import { Failure } from '../problems/problem.js';
import { type Document, documentFrom, historyWith } from './document.js';

/** The tree as unified wants it: a root with a `type`. */
export interface DocumentTree {
  readonly type: 'document';
  readonly value: Json;
}

/** A spread copies a symbol key, while `JSON.stringify` and `structuredClone` do not trip over it. */
const CARRIED = Symbol('oaspipe document');

interface Carried {
  readonly document: Document;
  /** Whether this is the very tree that was made for the document, and no plugin has looked at its value. */
  isUntouched(tree: DocumentTree): boolean;
}

/** A tree, or the data of a file. */
interface Carrier {
  [CARRIED]?: Carried;
}

/**
 * The tree for a document. Plugins are used to editing in place and our values are shared, so its `value` is a working
 * copy, which is made only if a plugin asks for it.
 */
export function treeOf(document: Document, file: VFile): DocumentTree {
  let lent: { value: Json } | undefined;
  const carried: Carried = { document, isUntouched: (other) => other === tree && !lent };
  const tree: DocumentTree & Carrier = {
    type: 'document',
    get value() {
      lent ??= { value: workingCopy(document.value) };
      return lent.value;
    },
    set value(value) {
      lent = { value };
    },
    [CARRIED]: carried,
  };
  // For a plugin that builds a new root from nothing but the value.
  (file.data as Carrier)[CARRIED] = carried;
  return tree;
}

/** What plugins have made of a document's value, as a value of ours. `subject` names them in a message. */
export function adoptValue(edited: unknown, previous: Json, subject: string): Json {
  try {
    const value = adoptEdits(edited, previous, limitsOf(previous).depth);
    if (typeof value !== 'object' || value === null) throw new NotJsonData([]);
    return value;
  } catch (error) {
    if (!(error instanceof NotJsonData)) throw error;
    const at = error.path.length ? ` at ${toPointer(error.path)}` : '';
    throw new Failure({
      code: 'use/failed',
      message: `${subject} gave something that is not JSON data${at}.`,
      remedy: 'Return the document, with only plain objects, lists and primitives in it.',
    });
  }
}

/** The document in a tree, with whatever plugins have done to it since it was made. */
export function documentIn(tree: DocumentTree, file: VFile, subject = 'A plugin'): Document {
  const carried = (tree as Carrier)[CARRIED] ?? (file.data as Carrier)[CARRIED];
  if (carried?.isUntouched(tree)) return carried.document;
  // Nobody knows what has been hidden from a tree of unknown origin, so it gets no text to take comments from.
  const document = carried?.document ?? documentFrom(readDocument('', 'null\n'));
  if (tree.value === document.value) return document;
  const value = adoptValue(tree.value, document.value, subject);
  const { module, place } = file.data.oaspipe ?? {};
  const graph = value === document.value ? document.graph : undefined;
  return { ...document, value, graph, history: carried ? historyWith(document, value, { module, place }) : [] };
}
