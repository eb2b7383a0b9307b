import type { Node } from '../../../model/node.js';
import { joinUri } from '../../../model/references/uri.js';
import type { Converting } from '../../conversion.js';
import { warnOfLoss } from '../fallbacks.js';
import { mainAddress } from './servers.js';

/** 3.0 reads a URL as relative to the server, and 2.0 wants it absolute. Undefined if there is no host to go by. */
export function absoluteUrl(url: string, root: Node): string | undefined {
  if (URL.canParse(url)) return url;
  const { scheme, host, basePath } = mainAddress(root);
  return host ? joinUri(url, `${scheme || 'https'}://${host}${basePath}/`) : undefined;
}

function keepRelative(holder: Converting, key: string): void {
  const message = `2.0 has no relative URLs, and there is no host to go by, so \`${key}\` is kept as \`x-${key}\`.`;
  warnOfLoss(holder, key, message, 'Write the whole URL, or name a server with a host.');
  holder.rename(key, `x-${key}`);
}

export function lowerUrl(object: Converting, key = 'url'): void {
  const url = object.node.string(key);
  if (url === undefined) return;
  const absolute = absoluteUrl(url, object.migration.graph.root);
  if (absolute !== undefined) object.set(key, absolute);
  else if (object.node.kind === 'Contact' || object.node.kind === 'License') keepRelative(object, key);
}

/** `externalDocs` is nothing without its URL. */
export function lowerExternalDocs(holder: Converting): void {
  const url = holder.node.child('externalDocs')?.string('url');
  const isRelative = url !== undefined && absoluteUrl(url, holder.migration.graph.root) === undefined;
  if (isRelative) keepRelative(holder, 'externalDocs');
}
