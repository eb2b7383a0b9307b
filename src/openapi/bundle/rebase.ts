import { dirname, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Editor, replaceEntry } from '../../document/tree/edit.js';
import { fieldsOf, itemsOf, type Json, type JsonObject } from '../../document/tree/json.js';
import { pathOfUrl } from '../../sources/access.js';
import type { Files } from '../../sources/files.js';
import type { Reference } from '../model/references/references.js';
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

/** The object that holds a reference, with another text for it. */
export function respelled(holder: JsonObject, { keys, role }: Reference, text: string): Json {
  if (role === 'security') {
    const key = String(keys[0]);
    if (key === text) return holder;
    // A requirement may name one scheme in two ways, and then needs the scopes of both.
    const scopes = holder[text] ? [...new Set([...itemsOf(holder[text]), ...itemsOf(holder[key])])] : holder[key];
    return replaceEntry(holder, key, [{ key: text, value: scopes ?? [] }]);
  }
  const editor = new Editor(holder);
  editor.set(keys, text);
  return editor.root;
}

/** Rewrites the references to files in a description that moves from one path to another. */
export function rebase(root: Json, from: string, to: string, files: Files): Json {
  const editor = new Editor(root);
  for (const reference of relativeReferences(root)) {
    const { node, role, uri } = reference;
    const { address } = splitUri(uri);
    const url = joinUri(address, pathToFileURL(from).href) ?? address;
    // Before 3.1, a relative `externalValue` may be meant for the server.
    if (role === 'externalValue' && !files.exists(pathOfUrl(url))) continue;
    const isOwnFile = pathOfUrl(url) === from;
    const isAbsolute = address.startsWith('/') || address.startsWith('file:');
    const staysRight = isAbsolute || dirname(from) === dirname(to);
    if (!isOwnFile && staysRight) continue;
    const newAddress = isOwnFile ? '' : addressFrom(to, url);
    const newUri = newAddress + uri.slice(address.length);
    editor.set(node.path, respelled(fieldsOf(editor.snapshot(node.path)), reference, newUri || '#'));
  }
  return editor.root;
}
