import { entriesOf, rebuild } from '../../document/tree/edit.js';
import { childOf, isContainer, isObject, type Json, type Path } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { keysOf, textOf } from '../../document/tree/notes.js';
import type { Place } from '../../problems/place.js';
import { Failure, type Problem } from '../../problems/problem.js';
import { meantOr, nearest } from '../../problems/wording.js';
import { isHeaderValue } from './headers.js';

const PLACEHOLDER = /\$\$\{|\$\{([^{}]*)\}/g;

/** In characters. Variables that each use the next twice would double at every step. */
const MOST_WORK = 5e7;

/** The values for `${name}`: the caller's, then the file's defaults; `${env.NAME}` is the environment's. */
export class Variables {
  readonly #given: ReadonlyMap<string, string>;
  readonly #defaults: Json;
  readonly #environment: NodeJS.ProcessEnv;
  #work = 0;
  readonly #used = new Set<string>();
  /** `name` and `dir` of the input at hand. Variables of those names win. */
  ofInput: ReadonlyMap<string, string> = new Map();

  constructor(defaults: Json, given: Readonly<Record<string, string>>, environment: NodeJS.ProcessEnv) {
    this.#given = new Map(Object.entries(given));
    this.#defaults = defaults;
    this.#environment = environment;
  }

  get #declared(): readonly string[] {
    return isObject(this.#defaults) ? keysOf(this.#defaults) : [];
  }

  #valueOf(name: string, place: () => Place | undefined, within: readonly string[]): string {
    const fail = (message: string, remedy: string): never => {
      throw new Failure({ code: 'pipeline/variable', message, remedy, place: place() });
    };
    this.#used.add(name);
    if (name.startsWith('env.')) {
      const key = name.slice(4);
      const value = Object.hasOwn(this.#environment, key) ? this.#environment[key] : undefined;
      const remedy = 'Set it, or use a variable with a default under `vars`.';
      return value ?? fail(`The environment variable ${key} is not set.`, remedy);
    }
    const given = this.#given.get(name);
    if (given !== undefined) return given;
    if (within.includes(name)) fail(`The variable \`${name}\` is defined by itself.`, 'Give it a value of its own.');
    const fallback = textOf(this.#defaults, name);
    if (fallback !== undefined)
      return this.#expandText(fallback, () => locate(this.#defaults, [name], 'value'), [...within, name]);
    const ofInput = this.ofInput.get(name);
    if (ofInput !== undefined) return ofInput;
    const advice = `Give it under \`vars\` or with --var ${name}=VALUE; write $\${ for a literal \${.`;
    const known = [...this.#declared, ...this.#given.keys()];
    return fail(`The variable \`${name}\` has no value.`, meantOr(name, known, advice));
  }

  #expandText(text: string, place: () => Place | undefined, within: readonly string[] = []): string {
    const expanded = text.replace(PLACEHOLDER, (_, name?: string) =>
      name === undefined ? '${' : this.#valueOf(name.trim(), place, within),
    );
    this.#work += within.length ? expanded.length + 100 : 0;
    if (this.#work < MOST_WORK && within.length < 100) return expanded;
    throw new Failure({
      code: 'pipeline/variable',
      message: 'The variables expand without end.',
      remedy: 'Let them use each other less.',
      place: place(),
    });
  }

  /** Fills in every string of a file, keys too, except under its `vars` and in the values of headers. */
  expand(root: Json, path: Path = [], value: Json = root): Json {
    if (isHeaderValue(path)) return value;
    if (typeof value === 'string') return this.#expandText(value, () => locate(root, path, 'value'));
    if (!isContainer(value) || (path.length === 1 && path[0] === 'vars')) return value;
    const entries = entriesOf(value).map((entry) => {
      const at = [...path, entry.key];
      const key = typeof entry.key === 'string' ? this.#expandText(entry.key, () => locate(root, at)) : entry.key;
      return { ...entry, key, value: this.expand(root, at, entry.value) };
    });
    return entries.every((entry) => childOf(value, entry.key) === entry.value) ? value : rebuild(value, entries);
  }

  /** A mistyped `--var` would leave the default in a release unnoticed. */
  mistyped(): Problem[] {
    return [...this.#given.keys()].flatMap((name): Problem[] => {
      const near = this.#used.has(name) || this.#declared.includes(name) ? undefined : nearest(name, this.#declared);
      if (near === undefined || this.#given.has(near)) return [];
      const message = `The variable \`${name}\` is given, but this pipeline does not use it.`;
      return [
        {
          code: 'pipeline/variable',
          message,
          remedy: `Did you mean \`${near}\`?`,
          place: locate(this.#defaults, [near]),
        },
      ];
    });
  }
}
