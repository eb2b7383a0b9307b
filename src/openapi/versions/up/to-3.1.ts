import { Draft } from '../../../document/tree/draft.js';
import { merged } from '../../../document/tree/edit.js';
import { fieldsOf } from '../../../document/tree/json.js';
import type { Node } from '../../model/node.js';
import { ownOperations } from '../../model/references/graph.js';
import type { Converting, Handlers } from '../conversion.js';
import { isText, restore } from './changed-meanings.js';
import { keepBodyFilesBinary, keepFormFilesBinary, keepUploadsBinary } from './uploads.js';

const PATH_ITEM_FIELDS = new Set(['$ref', 'summary', 'description', 'servers', 'parameters']);

function isPathItem(entry: Node): boolean {
  if (entry.kind !== 'PathItem') return false;
  const operations = ownOperations(entry).map(({ name }) => name);
  const belongs = (key: string): boolean =>
    PATH_ITEM_FIELDS.has(key) || operations.includes(key) || key.startsWith('x-');
  const isExtension = entry.name.startsWith('x-') && !operations.length;
  return !isExtension && Object.keys(entry.value).every(belongs);
}

function upgradeWebhooks(root: Converting): void {
  const existing = fieldsOf(root.get('webhooks'));
  const names = root.node
    .list('x-webhooks')
    .filter(isPathItem)
    .map(({ name }) => name);
  const rest = new Draft(fieldsOf(root.get('x-webhooks')));
  const hooks = rest.take(...names.filter((name) => !Object.hasOwn(existing, name)));
  if (!Object.keys(hooks).length) return;
  const others = Object.keys(rest.value);
  for (const key of others) {
    root.warn('x-webhooks', {
      code: 'upgrade/lost',
      message: `\`${key}\` cannot become a webhook, so it is kept in \`x-webhooks\`, apart from those that do.`,
      remedy: 'If it says something about them, put it on each one.',
    });
  }
  root.remove('webhooks');
  root.replace('x-webhooks', [
    { ...root.entry('x-webhooks', 'webhooks'), value: merged(existing, hooks) },
    ...(others.length ? [{ ...root.entry('x-webhooks'), value: rest.value }] : []),
  ]);
}

/** `downgrade` writes an `http` scheme in its place. */
function restoreMutualTls(scheme: Converting): void {
  if (scheme.get('x-original-type') !== 'mutualTLS' || scheme.get('scheme') !== 'mutual-tls') return;
  scheme.set('type', 'mutualTLS');
  scheme.remove('scheme', 'x-original-type');
}

/** What follows the common conversion of 2.0 or 3.0, when the result is not to be 3.0. */
export const TO_31: Handlers = {
  Root: upgradeWebhooks,
  Info: (info) => restore(info, ['summary'], isText),
  License(license) {
    if (!license.has('url')) restore(license, ['identifier'], isText);
  },
  SecurityScheme: restoreMutualTls,
  MediaType: keepUploadsBinary,
  Operation: keepFormFilesBinary,
  Parameter: keepBodyFilesBinary,
};
