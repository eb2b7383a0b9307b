import { closeSync, openSync, readSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { globSync } from 'tinyglobby';
import { formatOfName } from '../../document/read/index.js';
import { childOf, fieldsOf, type Json } from '../../document/tree/json.js';
import { splitUri } from '../../openapi/model/references/uri.js';
import { versionOf } from '../../openapi/model/version.js';
import { Failure } from '../../problems/problem.js';
import { Files, resolvePath } from '../../sources/files.js';

const SEARCH = { deep: 4, absolute: true, ignore: ['**/{node_modules,vendor,dist,build}/**'] };
const HEAD_BYTES = 2048;
const VERSION_KEY = /(?:^\uFEFF?|[{,]\s*|^\s+")["']?(?:openapi|swagger)["']?\s*:\s*["']?[23]\.\d/m;
const OUTPUT_KEY = /(?:^|")outputs?"?\s*:/m;
const REFERENCE = /\$ref["']?\s*:\s*["']?([^\s"'#,}]+)/g;
const USUAL_NAME = /openapi|swagger/i;

interface Candidate {
  readonly path: string;
  readonly text: string;
  /** Undefined if the file cannot be parsed. */
  readonly value: Json | undefined;
}

function headOf(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    return head.toString('utf8', 0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}

/** Undefined unless the text looks like a description or a pipeline, so that few files are parsed. */
function candidateAt(path: string, files: Files): Candidate | undefined {
  let text = '';
  try {
    // With its keys sorted, a description states its version far from the top.
    if (!formatOfName(path) && !VERSION_KEY.test(headOf(path))) return undefined;
    const bytes = files.bytes(path);
    text = Buffer.from(bytes).toString();
    const isLikely = USUAL_NAME.test(basename(path)) || VERSION_KEY.test(text) || OUTPUT_KEY.test(text);
    return isLikely ? { path, text, value: files.parse(path, bytes).value } : undefined;
  } catch (error) {
    const isBrokenDescription = error instanceof Failure && formatOfName(path) && VERSION_KEY.test(text);
    return isBrokenDescription ? { path, text, value: undefined } : undefined;
  }
}

/** The files that a pipeline writes, as globs: a variable may stand for anything. */
function outputsOf({ path, value }: Candidate): string[] {
  if (typeof childOf(value, 'input') !== 'string') return [];
  const outputs = Object.values(fieldsOf(childOf(value, 'outputs')));
  const written = [childOf(value, 'output'), ...outputs.map((output) => childOf(output, 'file'))];
  const patterns = written.filter((file) => typeof file === 'string').map((file) => file.replace(/\$\{[^}]*\}/g, '*'));
  const found = globSync(patterns, { cwd: dirname(path), absolute: true, expandDirectories: false });
  return found.map((file) => resolvePath(dirname(path), file));
}

function referredToBy({ path, text }: Candidate): string[] {
  const addresses = Array.from(text.matchAll(REFERENCE), ([, uri = '']) => splitUri(uri).address);
  return addresses.map((address) => resolvePath(dirname(path), address)).filter((other) => other !== path);
}

const hasOperations = ({ value }: Candidate): boolean =>
  value === undefined || ['paths', 'webhooks'].some((key) => Object.keys(fieldsOf(childOf(value, key))).length > 0);

/** The candidates that pass a test; all of them, if none does. */
function preferring(candidates: readonly Candidate[], test: (candidate: Candidate) => boolean): readonly Candidate[] {
  return candidates.some(test) ? candidates.filter(test) : candidates;
}

function likeliestFirst(a: string, b: string): number {
  const hasUsualName = (path: string): number => Number(USUAL_NAME.test(basename(path)));
  const depth = (path: string): number => path.split(/[\\/]/).length;
  return hasUsualName(b) - hasUsualName(a) || depth(a) - depth(b);
}

/** The descriptions in and below a folder, by their content: no outputs, and no parts or libraries of another one. */
export function findDescriptions(cwd: string): string[] {
  // A separate `Files`, so that problems in files that are only searched are not reported.
  const files = new Files(cwd);
  const paths = globSync('**/*', { ...SEARCH, cwd }).sort();
  const candidates = paths.flatMap((path) => candidateAt(resolvePath(cwd, path), files) ?? []);
  const outputs = new Set(candidates.flatMap(outputsOf));
  const isDescription = ({ value }: Candidate): boolean => value === undefined || versionOf(value) !== undefined;
  const written = preferring(candidates.filter(isDescription), ({ path }) => !outputs.has(path));
  const services = preferring(written, hasOperations);
  const parts = new Set(services.flatMap(referredToBy));
  const roots = preferring(services, ({ path }) => !parts.has(path));
  return roots.map(({ path }) => path).sort(likeliestFirst);
}
