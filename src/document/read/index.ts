import { DEFAULT_LIMITS, type Limits } from '../../problems/limits.js';
import { Failure } from '../../problems/problem.js';
import { type Format, Source } from '../source/source.js';
import { decode, undecodedJson } from './decode.js';
import { readJson } from './json.js';
import { readYaml } from './yaml.js';

/** The format that the name of a file, or the path of a URL, asks for. */
export function formatOfName(location: string): Format | undefined {
  const path = /^https?:\/\//i.test(location) ? location.replace(/[?#].*/s, '') : location;
  if (/\.json$/i.test(path)) return 'json';
  return /\.ya?ml$/i.test(path) ? 'yaml' : undefined;
}

/** The one reader. The content decides the format; the name only decides whose syntax error to show. */
export function readDocument(path: string, content: Uint8Array | string, limits: Limits = DEFAULT_LIMITS): Source {
  const undecoded = undecodedJson(content);
  try {
    if (undecoded)
      return readJson(new Source(path, undecoded.toString('latin1'), 'json', false, 'latin1'), limits, undecoded);
  } catch (error) {
    // It may be YAML, or else deserves a message that quotes real characters.
    if (!(error instanceof Failure) || error.problems[0]?.code !== 'read/syntax') throw error;
  }
  const { text, hasBom } = decode(path, content);
  const namedJson = formatOfName(path) === 'json';
  if (/^\s*[[{]/.test(text) || (namedJson && /^\s*(?:\/[/*]|"(?:[^"\\]|\\.){0,999}"\s*$)/.test(text))) {
    try {
      return readJson(new Source(path, text, 'json', hasBom), limits);
    } catch (error) {
      // YAML would read `// a comment` or a missing comma in broken JSON as data, and say nothing.
      const meantAsJson = namedJson && !/^\s*\{\s*[\w'#]/.test(text);
      if (meantAsJson || !(error instanceof Failure) || error.problems[0]?.code !== 'read/syntax') throw error;
    }
  }
  return readYaml(new Source(path, text, 'yaml', hasBom), limits);
}
