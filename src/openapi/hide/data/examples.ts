import { readDocument } from '../../../document/read/index.js';
import type { Source } from '../../../document/source/source.js';
import { Editor } from '../../../document/tree/edit.js';
import { isArray, type Json, type Key, type Path } from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import { writeDocument } from '../../../document/write/index.js';
import { Failure } from '../../../problems/problem.js';
import { typesOf } from '../../meaning/enums.js';
import type { Node } from '../../model/node.js';
import { SCHEMA_FIELDS } from '../consequences.js';
import type { Hidden } from '../hidden.js';
import { DataScrubber } from './data-scrubber.js';
import type { HiddenValues } from './hidden-values.js';

const DATA_KEYS = ['example', 'x-example', 'x-examples', 'default', 'enum', 'const'];
const SERIALIZED = ['serializedValue', 'x-serializedValue'];

/** People write a JSON example as a string, too. */
function embeddedJson(value: Json | undefined, schemas: readonly Node[]): Source | undefined {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return undefined;
  try {
    return schemas.some((schema) => typesOf(schema.value)?.includes('string'))
      ? undefined
      : readDocument('example.json', value);
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** The schemas for the examples that a node holds. */
function schemasOf(node: Node): Node[] {
  if (node.kind === 'Schema') return [node];
  const schemas = [node, ...node.list('content')].flatMap((holder) => holder.childrenAt(SCHEMA_FIELDS));
  // In 2.0, a parameter or header is its own schema.
  return schemas.length || node.get('type') === undefined ? schemas : [node];
}

class Examples {
  readonly #hidden: Hidden;
  readonly #scrubber: DataScrubber;
  /** For each example that is text: the paths to take out of it, from all of its uses. */
  readonly #texts = new Map<string, Path[]>();

  constructor(hidden: Hidden, values: HiddenValues) {
    this.#hidden = hidden;
    this.#scrubber = new DataScrubber(hidden, values);
  }

  /** Scrubs one piece of data, and says what became of it. The caller removes one that is `hidden`. */
  #clean(holder: Node, key: Key, schemas: readonly Node[]): 'same' | 'changed' | 'hidden' {
    const { removal } = this.#hidden;
    const value = holder.get(key);
    if (value === undefined) return 'same';
    const embedded = embeddedJson(value, schemas);
    const found: Path[] = [];
    if (!this.#scrubber.scrub(embedded ? embedded.value : value, schemas, found)) return 'hidden';
    if (!found.length) return 'same';
    if (embedded) {
      const id = JSON.stringify([...holder.path, key]);
      const paths = [...(this.#texts.get(id) ?? []), ...found];
      this.#texts.set(id, paths);
      const editor = new Editor(embedded.value);
      editor.remove(paths);
      removal.replace(holder, key, String(writeDocument(editor.root, embedded)));
    } else {
      for (const path of found) this.#hidden.removeAt(holder, [key, ...path]);
    }
    return 'changed';
  }

  #cleanEach(holder: Node | undefined, keys: readonly Key[] | undefined, schemas: readonly Node[]): void {
    if (!holder) return;
    for (const key of keys ?? slotsOf(holder.value)) {
      if (this.#clean(holder, key, schemas) === 'hidden') this.#hidden.removal.remove(holder, key);
    }
  }

  #cleanExampleObject(use: Node, schemas: readonly Node[]): void {
    const example = this.#hidden.graph.resolver.follow(use);
    const cleaned = (keys: string[]): string[] => keys.map((key) => this.#clean(example, key, schemas));
    const data = cleaned(['value', 'dataValue', 'x-dataValue']);
    const texts = cleaned(SERIALIZED);
    if ([...data, ...texts].includes('hidden')) this.#hidden.add(use, 'shows something hidden');
    // Text in another format cannot be mended, and the data beside it says the same.
    for (const [index, key] of SERIALIZED.entries()) {
      if (data.includes('changed') && texts[index] === 'same') this.#hidden.removal.remove(example, key);
    }
  }

  clean(node: Node): void {
    const examples = node.child('examples');
    const hasData = examples || DATA_KEYS.some((key) => node.has(key));
    const schemas = hasData ? schemasOf(node).filter(this.#hidden.isVisible) : [];
    if (!schemas.length) return;
    this.#cleanEach(node, ['example', 'x-example', 'default'], schemas);
    this.#cleanEach(node.child('x-examples'), undefined, schemas);
    for (const entry of node.list('enum')) this.#clean(entry.container, entry.key, schemas);
    if (node.child('const')) this.#clean(node, 'const', schemas);
    if (examples?.shape.of?.kind !== 'Example' || isArray(examples.value))
      this.#cleanEach(examples, undefined, schemas);
    else for (const use of examples.children().filter(this.#hidden.isVisible)) this.#cleanExampleObject(use, schemas);
  }
}

/** Takes hidden fields and values out of examples and defaults. */
export function scrubExamples(hidden: Hidden, values: HiddenValues): void {
  const isInVisible = (node: Node): boolean => node.kind === 'Schema' && !hidden.has(node.container);
  if (!values.size && ![...hidden.causes.keys()].some(isInVisible)) return;
  const examples = new Examples(hidden, values);
  for (const kind of ['Schema', 'Parameter', 'Header', 'Items', 'MediaType', 'Response'] as const) {
    for (const node of hidden.graph.all(kind)) if (!hidden.has(node)) examples.clean(node);
  }
}
