import { dirname, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Editor } from '../../document/tree/edit.js';
import type { Json } from '../../document/tree/json.js';
import { pathOfUrl } from '../../sources/access.js';
import { joinUri, splitUri } from '../model/references/uri.js';
import { relativeReferences } from './external.js';

/** The address by which the file `from` reaches a URL. */
export function addressFrom(from: string, url: string): string {
  const path = pathOfUrl(url);
  if (!path) return url;
  return relative(dirname(from), path)
    .replaceAll(sep, '/')
    .replace(/[%#?: ]/g, encodeURIComponent);
}

/** Rewrites the references to files in a description that moves from one path to another. */
export function rebase(root: Json, from: string, to: string): Json {
  const editor = new Editor(root);
  for (const { node, keys, uri } of relativeReferences(root)) {
    const { address } = splitUri(uri);
    const url = joinUri(address, pathToFileURL(from).href) ?? address;
    const isOwnFile = pathOfUrl(url) === from;
    const isAbsolute = address.startsWith('/') || address.startsWith('file:');
    const staysRight = isAbsolute || dirname(from) === dirname(to);
    if (!isOwnFile && staysRight) continue;
    const newAddress = isOwnFile ? '' : addressFrom(to, url);
    const newUri = newAddress + uri.slice(address.length);
    editor.set([...node.path, ...keys], newUri || '#');
  }
  return editor.root;
}
