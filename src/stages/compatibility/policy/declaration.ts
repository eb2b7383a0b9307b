import { Draft } from '../../../document/tree/draft.js';
import { withEntry } from '../../../document/tree/edit.js';
import { childOf, isObject, type Json, type JsonObject } from '../../../document/tree/json.js';
import { textOf } from '../../../document/tree/notes.js';
import type { Problem, Reporter } from '../../../problems/problem.js';
import { suggest } from '../../../problems/wording.js';
import { defaultStrategy, isUri, isVersioned, missingForm, STRATEGIES } from './strategies.js';

const OBJECT_KEYS = ['compatibility', 'x-compatibility'];
const NAME_KEYS = ['compatibilityStrategy', 'x-compatibilityStrategy', 'x-compatibility-strategy'];

export interface Declaration {
  readonly strategy: string | undefined;
  readonly version: string | undefined;
  /** The key that has it. */
  readonly key: string | undefined;
}

/** What `info`, an operation or a schema declares. */
export function declarationOn(holder: Json | undefined): Declaration {
  const isDeclared = (key: string): boolean => childOf(holder, key) !== undefined;
  const objectKey = OBJECT_KEYS.find(isDeclared);
  const nameKey = NAME_KEYS.find(isDeclared);
  const details = childOf(holder, objectKey ?? '');
  const strategy = textOf(details, 'strategy') ?? textOf(holder, objectKey ?? '') ?? textOf(holder, nameKey ?? '');
  return { strategy, version: textOf(details, 'version'), key: objectKey ?? nameKey };
}

export function versionOfRelease(document: Json): string | undefined {
  const info = childOf(document, 'info');
  return declarationOn(info).version ?? textOf(info, 'version');
}

export function unknownStrategy(strategy: string): Problem | undefined {
  if ((STRATEGIES as readonly string[]).includes(strategy) || isUri(strategy)) return undefined;
  return {
    code: 'compatibility/invalid',
    message: `There is no strategy \`${strategy}\`.`,
    remedy: suggest(strategy, STRATEGIES),
  };
}

/** The strategy of a description; undefined after reporting that it, or the form of the version, is wrong. */
export function strategyOf(document: Json, override: string | undefined, report: Reporter): string | undefined {
  const declared = declarationOn(childOf(document, 'info'));
  const version = versionOfRelease(document);
  const strategy = override ?? declared.strategy ?? defaultStrategy(version);
  const unknown = unknownStrategy(strategy);
  const example = missingForm(strategy, version);
  if (unknown) report.error({ ...unknown, at: ['info', declared.key ?? ''] });
  if (example) {
    report.error({
      code: 'compatibility/invalid',
      message:
        version === undefined
          ? `The strategy \`${strategy}\` needs a version.`
          : `Under \`${strategy}\`, the version cannot be ${version}.`,
      remedy: `Write it as in ${example}.`,
      at: ['info', ...(declared.version ? [declared.key as string] : []), 'version'],
    });
  }
  return unknown || example ? undefined : strategy;
}

/** The description with its declaration in the one form that is valid OpenAPI. */
export function normalized(document: Json, strategy: string): Json {
  const written = childOf(document, 'info');
  const info = new Draft(isObject(written) ? written : {});
  const { key = 'x-compatibility' } = declarationOn(info.value);
  const version = versionOfRelease(document);
  const earlier = info.get(key);
  const details = new Draft(isObject(earlier) ? earlier : {});
  details.set('strategy', strategy);
  if (version !== undefined && (isVersioned(strategy) || details.has('version'))) details.set('version', version);
  if (typeof info.get('version') !== 'string')
    info.set('version', textOf(info.value, 'version') ?? version ?? 'unversioned');
  if (key !== 'x-compatibility' || details.value !== earlier) info.replace(key, { 'x-compatibility': details.value });
  info.remove('compatibility', ...NAME_KEYS);
  return withEntry(document as JsonObject, 'info', info.value);
}
