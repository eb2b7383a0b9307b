import type { Path } from '../../../document/tree/json.js';
import type { Reference } from '../references/references.js';
import type { Resolver } from '../references/resolver.js';
import { fromFragment, splitUri, toFragment } from '../references/uri.js';

/** Something in a description that gets another path. */
export interface Move {
  readonly from: Path;
  readonly to: Path;
}

/** The longest start of a pointer that exists. The rest may lead through another reference. */
function existingStartOf({ uri, node }: Reference, resolver: Resolver): { path: Path; keys: number } | undefined {
  for (let start = uri; splitUri(start).fragment.startsWith('/'); start = start.slice(0, start.lastIndexOf('/'))) {
    const path = resolver.resolve(start, node)?.path;
    if (path) return { path, keys: fromFragment(splitUri(start).fragment).length };
  }
  return undefined;
}

/**
 * The new text of a reference whose target moves, or is inside something that moves. `moveOf` gives that move for the
 * target's path. A reference by `$id` or `$anchor` needs no new text.
 */
export function repointed(
  reference: Reference,
  resolver: Resolver,
  moveOf: (target: Path) => Move | undefined,
): (Move & { readonly text: string }) | undefined {
  const start = existingStartOf(reference, resolver);
  const move = start && moveOf(start.path);
  if (!move) return undefined;
  // Under an `$id`, a pointer starts at that schema.
  const outside = start.path.length - start.keys;
  const rewritten = move.from.length - outside;
  if (rewritten <= 0) return undefined;
  if (reference.name !== undefined && move.to.length === move.from.length)
    return { ...move, text: String(move.to.at(-1)) };
  const { address, fragment } = splitUri(reference.uri);
  const rest = fragment.split('/').slice(rewritten + 1);
  return { ...move, text: [address + toFragment(outside ? move.to.slice(-rewritten) : move.to), ...rest].join('/') };
}
