import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Plugin, unified } from 'unified';
import type { VFile } from 'vfile';
import { Source } from '../../document/source/source.js';
import { changesBetween } from '../../document/tree/changes.js';
import { childOf, isContainer, isObject, type Json, type Path } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { layoutOf } from '../../document/tree/notes.js';
import { toPointer } from '../../document/tree/pointer.js';
import { checkShape } from '../../problems/mismatches.js';
import { Failure } from '../../problems/problem.js';
import { type Files, resolvePath } from '../../sources/files.js';
import { type CustomStage, defineStage } from '../../stage-interface/custom-stage.js';
import { type DocumentTree, type Stage, successor } from '../../stage-interface/define-stage.js';
import { useSchema } from './schema.js';
import type { Step } from './steps.js';

type Asked = Omit<Step, 'stage'>;

/** Where a value is not JSON data, if anywhere. What was read from a file is. */
function faultIn(value: unknown, depth: number, path: Path = []): Path | undefined {
  if (!isContainer(value))
    return value === null || ['string', 'number', 'boolean'].includes(typeof value) ? undefined : path;
  if (layoutOf(value)?.value === value) return undefined;
  if (path.length > depth) return path.slice(0, 8);
  if (!Array.isArray(value) && ![Object.prototype, null].includes(Object.getPrototypeOf(value))) return path;
  for (const [key, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const fault = faultIn(inner, depth, [...path, key]);
    if (fault) return fault;
  }
  return undefined;
}

/** A module of the user's, from which nothing may escape as a stack trace or a damaged document. */
class Module {
  readonly #name: string;
  readonly #asked: Asked;
  readonly #files: Files;
  #source: Source | undefined;

  constructor(name: string, asked: Asked, files: Files) {
    this.#name = name;
    this.#asked = asked;
    this.#files = files;
  }

  #thrown(code: 'use/failed' | 'pipeline/invalid', what: string, error: unknown): Failure {
    if (error instanceof Failure) return error;
    if (process.env.OASPIPE_DEBUG) throw error;
    const source = this.#source;
    const { message = String(error), stack = '' } = (error ?? {}) as Partial<Error>;
    const [, line, column] =
      (source &&
        /:(\d+):(\d+)/.exec(stack.split(pathToFileURL(source.path).href)[1] ?? stack.split(source.path)[1] ?? '')) ??
      [];
    const place = source && line ? source.at(source.offsetOf(Number(line), Number(column))) : this.#asked.place;
    return new Failure({
      code,
      message: `${what}: ${message.split('\n')[0]}`,
      remedy: 'Mend the module. OASPIPE_DEBUG=1 shows the stack trace.',
      place,
    });
  }

  async load(): Promise<Plugin<[unknown?], DocumentTree> & Partial<Stage>> {
    const { directory, place } = this.#asked;
    try {
      const beside = resolvePath(directory, this.#name);
      const path =
        /^[./]/.test(this.#name) || this.#files.exists(beside)
          ? beside
          : createRequire(join(directory, 'pipeline')).resolve(this.#name);
      this.#source = new Source(path, Buffer.from(this.#files.bytes(path, place)).toString(), 'yaml');
      // Under --watch, a module that has changed must not come from the cache.
      const exported = (
        await import(`${pathToFileURL(path).href}?${this.#files.stamps.get(path)?.replace(/\W/g, '-')}`)
      ).default;
      if (typeof exported === 'function') return exported;
      if (typeof exported?.run === 'function') return defineStage(exported as CustomStage);
      throw new Error('its default export is neither an object with `run` nor a unified plugin');
    } catch (error) {
      throw this.#thrown('pipeline/invalid', `Cannot load ${this.#name}`, error);
    }
  }

  async run(
    plugin: Plugin<[unknown?], DocumentTree>,
    options: Json | undefined,
    tree: DocumentTree,
    file: VFile,
  ): Promise<DocumentTree> {
    const fail = (message: string, remedy: string): never => {
      throw new Failure({
        code: 'use/failed',
        message: `The stage ${this.#name} ${message}.`,
        remedy,
        place: this.#asked.place,
      });
    };
    const before = JSON.stringify(tree.value);
    let result: unknown;
    try {
      const processor = unified().use(function () {
        return plugin.call(this as never, options) as never;
      });
      result = ((await processor.run(successor(tree, tree.value), file)) as Partial<DocumentTree>).value;
    } catch (error) {
      // `file.fail()` has said it already.
      if (file.messages.includes(error as never)) return tree;
      throw this.#thrown('use/failed', `The stage ${this.#name} failed`, error);
    }
    let after: string | undefined;
    try {
      after = JSON.stringify(tree.value);
    } catch {
      // What can no longer be written has been changed too.
    }
    if (after !== before) {
      const [first] = after ? changesBetween(JSON.parse(before), JSON.parse(after)) : [];
      fail(
        `changed its input${first ? ` at ${toPointer(first.path)}` : ''}`,
        'Other outputs share that document. Return a new one, as `edit` and `walk` make.',
      );
    }
    const fault = isContainer(result) ? faultIn(result, this.#files.limits.depth) : [];
    if (fault)
      fail(
        `gave something that is not JSON data${fault.length ? ` at ${toPointer(fault)}` : ''}`,
        'Return the document, with only plain objects, lists and primitives in it.',
      );
    return successor(tree, result as Json);
  }
}

/** The stage that a `use` entry names. Loading it runs its code. */
export async function loadStage(asked: Asked, files: Files): Promise<Stage> {
  const given = isObject(asked.options) ? asked.options : { module: asked.options };
  const { data, mismatches } = checkShape(useSchema, given, '`use`');
  if (!data)
    throw new Failure(
      mismatches.map(({ message, remedy, path }) => ({
        code: 'pipeline/invalid',
        message,
        remedy,
        place: locate(given, path) ?? asked.place,
      })),
    );
  const module = new Module(data.module, asked, files);
  const [plugin, options] = [await module.load(), childOf(given, 'options')];
  const check: Stage['check'] = () =>
    (plugin.check?.(options ?? null) ?? []).map((found) => ({ ...found, path: ['options', ...found.path] }));
  return Object.assign(() => (tree: DocumentTree, file: VFile) => module.run(plugin, options, tree, file), { check });
}
