import type { Source } from '../../document/source/source.js';
import { Editor } from '../../document/tree/edit.js';
import { childOf, type Json, valueAt } from '../../document/tree/json.js';
import { textOf } from '../../document/tree/notes.js';
import { type Finding, placing, type Reporter } from '../../problems/problem.js';

export const VERSIONS = ['2.0', '3.0', '3.1', '3.2'] as const;
export type Version = (typeof VERSIONS)[number];

/** The version of a description; undefined for any other document. */
export function versionOf(root: Json): Version | undefined {
  const stated = textOf(root, 'openapi') ?? textOf(root, 'swagger');
  return VERSIONS.find((version) => stated === version || stated?.startsWith(`${version}.`));
}

/** Like `versionOf`, where the caller knows that the document is a description. */
export function knownVersionOf(root: Json): Version {
  const version = versionOf(root);
  if (!version) throw new Error('the document has no known version');
  return version;
}

/** Why a document is not a description of version `least` or later, if it is not. */
export function versionProblem(root: Json, least: '2.0' | '3.0' = '2.0'): Finding | undefined {
  const version = versionOf(root);
  if (version && version >= least) return undefined;
  if (version) {
    const message = 'This stage needs OpenAPI 3.0 or later, and the description is Swagger 2.0.';
    return { code: 'openapi/version', message, remedy: 'Put `upgrade: "3.0"` before it.', at: ['swagger'] };
  }
  const key = ['openapi', 'swagger'].find((name) => childOf(root, name) !== undefined);
  return {
    code: 'openapi/version',
    message: key
      ? `\`${key}: ${textOf(root, key) ?? ''}\` is not a version that oaspipe knows.`
      : 'This stage needs an OpenAPI description, and the document has no `openapi` or `swagger` key.',
    remedy: 'State a version from 2.0 to 3.2, such as `openapi: 3.1.0`.',
    at: key ? [key] : [],
  };
}

/** Like `versionOf`, for a stage that can do nothing with other documents. */
export function requireVersion(root: Json, report: Reporter, least?: '2.0' | '3.0'): Version | undefined {
  const problem = versionProblem(root, least);
  if (problem) report.error(problem);
  return problem ? undefined : versionOf(root);
}

/** Like `requireVersion`, for a whole file that the user has named as a description. */
export function requireDescription(source: Source, report: Reporter): Version | undefined {
  return requireVersion(
    source.value,
    placing(report, () => source.at(0)),
  );
}

/** YAML reads an unquoted `version: 1.0` as a number, but its author meant a string, so JSON output needs quotes. */
export function quoteVersions(root: Json): Json {
  if (!versionOf(root)) return root;
  const editor = new Editor(root);
  for (const [parent, key] of [
    [[], 'openapi'],
    [[], 'swagger'],
    [['info'], 'version'],
  ] as const) {
    const holder = valueAt(root, parent);
    if (typeof childOf(holder, key) === 'number') editor.set([...parent, key], textOf(holder, key) as string);
  }
  return editor.root;
}
