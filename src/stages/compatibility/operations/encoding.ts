import type { Node } from '../../../openapi/model/node.js';
import type { Comparison } from '../comparison.js';
import { areEquivalent } from '../equivalence.js';
import type { Release } from '../release.js';
import { MergedSchema } from '../schemas/merged-schema.js';
import { defaultContentType, normalizedMediaType, serializationOf, structureOf } from './serialization.js';

const STYLE_KEYS = ['style', 'explode', 'allowReserved'];
const NESTED_KEYS = ['encoding', 'prefixEncoding', 'itemEncoding'];

/** How a form's field is written, with the defaults filled in. */
function formatOf(encoding: Node | undefined, field: MergedSchema): string {
  const structure = structureOf(field);
  const implied = defaultContentType(field, field.release);
  const hasStyle = STYLE_KEYS.some((key) => encoding?.has(key));
  const written = hasStyle ? undefined : encoding?.string('contentType');
  const types = (written ?? implied).split(',').map(normalizedMediaType).toSorted();
  // With a style, an object is spread over fields. Without one, it is JSON in a single field.
  const isSpread = hasStyle && implied === 'application/json';
  return [types, isSpread, serializationOf(encoding, structure), encoding?.get('allowReserved') === true].join(' ');
}

/** Compares how the fields and parts of a body are written. `at` is about its media type. */
export function compareEncodings(at: Comparison, releases: readonly [Release, Release]): void {
  const isSameUnder = (was: Node | undefined, is: Node | undefined, key: string): boolean => {
    const first = was?.child(key);
    const second = is?.child(key);
    return first && second
      ? areEquivalent(releases, first, second)
      : !Object.keys((first ?? second)?.value ?? {}).length;
  };
  const { oldNode, newNode } = at;
  for (const key of ['prefixEncoding', 'itemEncoding'])
    if (!isSameUnder(oldNode, newNode, key))
      at.unclassified(['encoding-changed', key], `\`${key}\` has changed`, { key });

  const names = new Set([...oldNode.list('encoding'), ...newNode.list('encoding')].map(({ name }) => name));
  if (!names.size) return;
  const old = new MergedSchema(releases[0], oldNode.childrenAt(['schema'])).properties;
  const current = new MergedSchema(releases[1], newNode.childrenAt(['schema'])).properties;
  for (const name of names) {
    // An added or removed field is reported by the comparison of the schemas.
    if (old.has(name) !== current.has(name)) continue;
    const was = oldNode.child('encoding', name);
    const is = newNode.child('encoding', name);
    const before = formatOf(was, new MergedSchema(releases[0], old.get(name)));
    const after = formatOf(is, new MergedSchema(releases[1], current.get(name)));
    const isSame = before === after && ['headers', ...NESTED_KEYS].every((key) => isSameUnder(was, is, key));
    if (!isSame)
      at.unclassified(['encoding-changed', name], `\`encoding\` has changed for \`${name}\``, { key: 'encoding' });
  }
}
