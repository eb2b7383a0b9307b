import { readDocument } from '../../document/read/index.js';
import { childOf, fieldsOf, isContainer, type Json } from '../../document/tree/json.js';
import type { Entry } from '../../problems/diagnostic.js';
import { hidePasswords } from '../../problems/passwords.js';
import { Failure, type Problem } from '../../problems/problem.js';
import { STANDARD_INPUT } from '../../sources/locations.js';

const YAML_REMEDY = "Write the options as YAML, in quotes for the shell: 'strip={marker: x-internal}'.";

/** The options by which stages name documents. */
const DOCUMENT_OPTIONS: ReadonlyMap<string, string> = new Map([
  ['join', 'files'],
  ['overlay', 'file'],
  ['compatibility', 'baseline'],
]);

/** An argument as the YAML of an entry of `stages`. */
function yamlFor(name: string, options: string): string {
  // As YAML, a lone dash would be an array, and a glob an alias.
  const isText = options === STANDARD_INPUT || options.startsWith('*');
  const value = isText ? JSON.stringify(options) : options;
  return `${JSON.stringify(name)}:\n${value.replace(/^/gm, '  ')}\n`;
}

function stringsIn(value: Json | undefined): string[] {
  if (isContainer(value)) return Object.values(value).flatMap(stringsIn);
  return typeof value === 'string' ? [value] : [];
}

/** The documents that an entry of `stages` names. */
export function documentsNamedBy(entry: Json): string[] {
  return Object.entries(fieldsOf(entry)).flatMap(([name, options]) => {
    const key = DOCUMENT_OPTIONS.get(name);
    return key === undefined ? [] : stringsIn(childOf(options, key) ?? options);
  });
}

/** The `STAGE[=OPTIONS]` arguments of a call. Each is read as a small file, so that numbers keep their spelling. */
export class StageArguments {
  /** The arguments, by the file name that stands for each in messages. */
  readonly #written: ReadonlyMap<string, string>;

  constructor(written: readonly string[]) {
    this.#written = new Map(written.map((argument, index) => [`<stage ${index + 1}>`, argument]));
  }

  #entry(path: string, argument: string): Json {
    const [name = '', ...rest] = argument.split('=');
    const source = readDocument(path, yamlFor(name, rest.join('=')));
    // An unset variable of the shell must not bring in the stage's defaults.
    const lacksOptions = rest.length > 0 && childOf(source.value, name) === null;
    if (!lacksOptions) return source.value;
    const remedy = 'Give the options, or leave out the `=`.';
    throw new Failure({ code: 'pipeline/invalid', message: 'No options follow the `=`.', remedy, place: source.at(0) });
  }

  /** The `stages` array, as a pipeline file would have it. */
  entries(): Json[] {
    const asWrongCall = (problem: Problem): Problem =>
      problem.code === 'pipeline/invalid' ? problem : { ...problem, code: 'pipeline/invalid', remedy: YAML_REMEDY };
    try {
      return [...this.#written].map(([path, argument]) => this.#entry(path, argument));
    } catch (error) {
      throw error instanceof Failure ? new Failure(error.problems.map(asWrongCall)) : error;
    }
  }

  /** A message about an argument quotes it, in place of a file and a line. */
  quotedIn(entry: Entry): Entry {
    const argument = this.#written.get(entry.problem.place?.source.path ?? '');
    if (argument === undefined) return entry;
    const lead = `In \`${hidePasswords(argument)}\`: `;
    const { file: _file, line: _line, column: _column, ...diagnostic } = entry.diagnostic;
    return {
      ...entry,
      diagnostic: { ...diagnostic, message: lead + diagnostic.message },
      problem: { ...entry.problem, message: lead + entry.problem.message, place: undefined },
    };
  }
}
