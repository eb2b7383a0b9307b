import { childOf, itemsOf, type Json, type JsonObject } from '../../../document/tree/json.js';
import type { Node } from '../../../openapi/model/node.js';
import { listOf } from '../../../problems/wording.js';
import type { Comparison } from '../comparison.js';
import type { Release } from '../release.js';

interface Credential {
  readonly name: string;
  readonly scheme: JsonObject;
  readonly scopes: readonly Json[];
}

/** The ways to authenticate for an operation. One without credentials lets anybody in. */
function waysOf(operation: Node, release: Release): { holder: Node; ways: Credential[][] } {
  const holder = operation.get('security') ? operation : release.root;
  const credential = ([name, scopes]: [string, Json]): Credential => {
    const node = release.root.child('components', 'securitySchemes', name);
    return {
      name,
      scheme: (node ? release.follow(node).value : { type: name }) as JsonObject,
      scopes: itemsOf(scopes),
    };
  };
  const ways = holder.list('security').map((way) => Object.entries(way.value).map(credential));
  return { holder, ways: ways.length ? ways : [[]] };
}

/** What a client has to do, whatever the scheme is called. */
function mechanismOf({ type, name, scheme, openIdConnectUrl, ...rest }: JsonObject): string {
  const place = rest.in === 'header' ? String(name).toLowerCase() : name;
  if (type === 'mutualTLS' || rest['x-original-type'] === 'mutualTLS') return 'mutualTLS';
  return String([type, rest.in, place, String(scheme).toLowerCase(), openIdConnectUrl]);
}

function serves(held: Credential, needed: Credential): boolean {
  const keepsFlow = ([flow, details]: [string, Json]): boolean =>
    flow.startsWith('x-') ||
    ['authorizationUrl', 'tokenUrl'].every(
      (key) => childOf(details, key) === childOf(childOf(needed.scheme.flows, flow), key),
    );
  const isSameKind = mechanismOf(held.scheme) === mechanismOf(needed.scheme);
  return (
    isSameKind &&
    Object.entries(held.scheme.flows ?? {}).every(keepsFlow) &&
    needed.scopes.every((scope) => held.scopes.includes(scope))
  );
}

const label = (way: readonly Credential[]): string =>
  way.length
    ? `with ${listOf(way.map(({ name, scopes }) => name + (scopes.length ? ` (${scopes.join(', ')})` : '')))}`
    : 'without credentials';

export function compareSecurity(at: Comparison, releases: readonly [Release, Release]): void {
  const old = waysOf(at.oldNode, releases[0]);
  const current = waysOf(at.newNode, releases[1]);
  // The root's requirement is for calls to the API, not for those that it makes.
  if (at.sender === 'api' && !old.holder.parent && !current.holder.parent) return;
  const isAdmitted = (way: readonly Credential[], ways: readonly Credential[][]): boolean =>
    ways.some((wanted) => wanted.every((needed) => way.some((held) => serves(held, needed))));
  const places = { old: old.holder, new: current.holder, key: 'security' };
  for (const way of old.ways.filter((one) => !isAdmitted(one, current.ways)))
    at.narrower(`a call ${label(way)} no longer meets \`security\``, places);
  for (const way of current.ways.filter((one) => !isAdmitted(one, old.ways)))
    at.wider(`a call ${label(way)} now meets \`security\``, places);
}
