import { locate } from '../../document/tree/locate.js';
import { Failure } from '../../problems/problem.js';
import type { Reference } from '../model/references/references.js';
import type { Version } from '../model/version.js';
import { cannotConvert } from './converted-description.js';
import type { Location } from './referenced-files.js';

/** Fails if conversion has made something else of a reference's target, as it does of a body parameter. */
export function requireConverted({ node, keys, uri, shape }: Reference, { file, path }: Location, to: Version): void {
  const { conversion, resolver } = file;
  if (!conversion || shape.kind === 'Other' || shape.kind === 'Data') return;
  const kind = resolver.root.child(...path)?.kind ?? shape.kind;
  // 2.0 keeps the parameters that it has no place for in an extension.
  const isParked = to === '2.0' && path.includes('x-parameters');
  const isSameKind = kind === shape.kind || kind === 'Other';
  if (!isSameKind || isParked)
    throw new Failure(cannotConvert(uri, conversion.from, to, locate(node.value, keys, 'value')));
}
