import { Multimap } from '../../collections/multimap.js';
import { childOf, toPointer } from '../../document/tree/json.js';
import type { Node } from '../model/node.js';
import type { Reference } from '../model/references/references.js';
import { splitUri } from '../model/references/uri.js';
import type { Location, ReferencedFile } from './referenced-files.js';

/**
 * For each dynamic anchor, the outermost schema in scope that declares it. A bundled schema loses its `$id`, so
 * it is copied once for each scope, with its dynamic references made plain. `$recursiveAnchor` has the empty name.
 */
export type DynamicScope = ReadonlyMap<string, Location>;

function findDynamicAnchors(file: ReferencedFile): Multimap<string, [string, Location]> {
  const { resolver } = file;
  const byBase = new Multimap<string, [string, Location]>();
  for (const node of [resolver.root, ...resolver.named.values()]) {
    const name = node.get('$recursiveAnchor') === true ? '' : node.string('$dynamicAnchor');
    if (name !== undefined) byBase.add(resolver.baseOf(node), [name, { file, path: node.path, value: node.value }]);
  }
  return byBase;
}

function anchorsOf(file: ReferencedFile, base: string): readonly [string, Location][] {
  file.dynamicAnchors ??= findDynamicAnchors(file);
  return file.dynamicAnchors.get(base);
}

/** The scope at a node, for a walk that entered its file at `start` with the scope `outer`. */
export function scopeAt(node: Node, start: Node, file: ReferencedFile, outer: DynamicScope): DynamicScope {
  if (file.resolver.root.version < '3.1') return outer;
  const { resolver } = file;
  const bases: string[] = [];
  const first = resolver.baseOf(start);
  for (let at: Node | undefined = node; bases[0] !== first && at; at = resolver.resourceOf(at)?.parent) {
    bases.unshift(resolver.baseOf(at));
  }
  const anchors = [first, ...bases].flatMap((base) => anchorsOf(file, base));
  return anchors.every(([name]) => outer.has(name)) ? outer : new Map([...anchors.reverse(), ...outer]);
}

export function scopeKey(scope: DynamicScope): string {
  if (!scope.size) return '';
  return [...scope]
    .map(([name, { file, path }]) => ` ${name}=${file.url}#${toPointer(path)}`)
    .sort()
    .join('');
}

/** The target of a reference in a dynamic scope, given its static target. */
export function rebind({ role, uri }: Reference, named: Location, scope: DynamicScope): Location {
  const { fragment } = splitUri(uri);
  if (role === '$dynamicRef' && childOf(named.value, '$dynamicAnchor') === fragment)
    return scope.get(fragment) ?? named;
  if (role === '$recursiveRef' && childOf(named.value, '$recursiveAnchor') === true) return scope.get('') ?? named;
  return named;
}
