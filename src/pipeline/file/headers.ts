import { fieldsOf, isObject, itemsOf, type Json, type Path, valueAt } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { Failure } from '../../problems/problem.js';
import type { Headers, HeadersByHost } from '../../sources/http/credentials.js';
import { isListed } from '../../sources/http/hosts.js';

const AT = ['allow', 'headers'];
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e]+$/;
/** One variable of the environment, after at most the name of a scheme such as `Bearer`. */
const FROM_ENVIRONMENT = /^([A-Za-z-]{1,16} )?\$\{\s*env\.([^{}\s]+)\s*\}$/;
const EXAMPLE = `\`Authorization: "Bearer $\{env.TOKEN}"\``;

/** Whether a path leads to the value of a header, whose variables only `readHeaders` may fill in. */
export const isHeaderValue = (path: Path): boolean => path.length === 4 && AT.every((key, at) => path[at] === key);

/** A failure without a code frame, which might show a secret. */
function refusal(root: Json, path: Path, message: string, remedy: string): Failure {
  return new Failure({ code: 'pipeline/invalid', message, remedy, place: locate(root, path), detail: [] });
}

function readHeader(root: Json, host: string, name: string, environment: NodeJS.ProcessEnv): string {
  const path = [...AT, host, name];
  const written = valueAt(root, path);
  if (!HEADER_NAME.test(name))
    throw refusal(root, path, `A header for ${host} has no valid name.`, `Write it as in ${EXAMPLE}.`);
  const text = typeof written === 'string' ? written : '';
  const [, scheme = '', variable] = FROM_ENVIRONMENT.exec(text) ?? [];
  if (variable === undefined) {
    if (name.toLowerCase() === 'accept' && HEADER_VALUE.test(text)) return text;
    const message = `The header \`${name}\` must come from the environment, so that no secret stands in this file.`;
    throw refusal(root, path, message, `Write it as in ${EXAMPLE}.`);
  }
  const value = Object.hasOwn(environment, variable) ? environment[variable]?.trim() : undefined;
  if (value && HEADER_VALUE.test(value)) return scheme + value;
  const fault = value ? 'has a line break or another character that a header cannot have' : 'is not set, or empty';
  throw new Failure({
    code: 'pipeline/variable',
    message: `The environment variable ${variable} ${fault}.`,
    remedy: `Set it to the secret for ${host}.`,
    place: locate(root, path, 'value'),
    detail: [],
  });
}

function checkIsMap(root: Json, path: Path): void {
  if (isObject(valueAt(root, path))) return;
  const message = '`allow.headers` has a key for each host, with its headers below it.';
  throw refusal(root, path, message, `Write the host as the key, and ${EXAMPLE} below it.`);
}

function checkHost(root: Json, host: string): void {
  const path = [...AT, host];
  checkIsMap(root, path);
  if (/[*/@]/.test(host) || !URL.canParse(`http://${host}`)) {
    const remedy = 'Name one host, as in example.com or localhost:8080.';
    throw refusal(root, path, 'Headers go to a single host, and this is not the name of one.', remedy);
  }
  const allowed = itemsOf(valueAt(root, ['allow', 'hosts'])).map(String);
  if (!['http', 'https'].some((scheme) => isListed(new URL(`${scheme}://${host}`), allowed)))
    throw refusal(root, path, `${host} has headers, but nothing may be fetched from it.`, 'Add it to `allow.hosts`.');
}

/** `allow.headers`, with the values that the environment has for them. */
export function readHeaders(root: Json, environment: NodeJS.ProcessEnv): HeadersByHost {
  const byHost = new Map<string, Headers>();
  if (valueAt(root, AT) !== undefined) checkIsMap(root, AT);
  for (const [host, headers] of Object.entries(fieldsOf(valueAt(root, AT)))) {
    checkHost(root, host);
    const names = Object.keys(fieldsOf(headers));
    const entries = names.map((name) => [name.toLowerCase(), readHeader(root, host, name, environment)]);
    byHost.set(host.toLowerCase(), Object.fromEntries(entries));
  }
  return byHost;
}
