import { fieldsOf, isObject } from '../../../document/tree/json.js';
import { withTargetInPlace } from '../../inlining/reference-siblings.js';
import { VERSIONS } from '../../model/version.js';
import type { Converting } from '../conversion.js';

export const UNSEEN = 'Tools for that version will not see it.';
const CHECK_IN_SERVICE = 'More data is accepted than before. Where that matters, check it in the service.';

export function warnOfLoss(object: Converting, key: string | undefined, message: string, remedy = UNSEEN): void {
  object.warn(key, { code: 'downgrade/lost', message, remedy });
}

export function warnOfSubstitute(object: Converting, key: string | undefined, message: string, remedy: string): void {
  object.warn(key, { code: 'downgrade/stand-in', message, remedy });
}

export function warnOfWidening(object: Converting, key: string, message: string, remedy = CHECK_IN_SERVICE): void {
  object.warn(key, { code: 'downgrade/widened', message, remedy });
}

/** Keeps fields that the older version lacks as extensions, and says so. */
export function keepAsExtensions(object: Converting, keys: readonly string[], as?: string): void {
  const version = VERSIONS[VERSIONS.indexOf(object.node.version) - 1];
  for (const key of keys.filter((one) => object.has(one))) {
    const extension = as ?? `x-${key.replace(/^\$/, '')}`;
    warnOfLoss(object, key, `${version} has no \`${key}\` here, so it is kept as \`${extension}\`.`);
    object.rename(key, extension);
  }
}

/** Puts the target in place of a reference. In a cycle the reference is kept, and is pointed at the copy around it. */
export function inline(object: Converting): void {
  const target = object.migration.graph.target(object.node);
  const value = target && object.migration.resultOf(target);
  if (!isObject(value)) return;
  object.value = fieldsOf(withTargetInPlace(object.node, object.value, value));
}

/** Drops a section of components whose entries have been inlined. */
export function dropSection(components: Converting, section: string, keptElsewhere: object = {}): void {
  for (const node of components.node.list(section)) {
    if (!Object.hasOwn(keptElsewhere, node.key) && !components.migration.graph.usesOf(node).length)
      warnOfLoss(
        components,
        section,
        `\`${section}.${node.key}\` is dropped, as nothing uses it and the older version has no such section.`,
        'Remove it, or use it.',
      );
  }
  components.remove(section);
}
