import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Editor, replaceEntry } from '../../document/tree/edit.js';
import { fieldsOf, itemsOf, type Json, type JsonObject } from '../../document/tree/json.js';
import { pathOfUrl } from '../../sources/access.js';
import type { Files } from '../../sources/files.js';
import { isWebUrl, uriFrom } from '../../sources/locations.js';
import type { Reference } from '../model/references/references.js';
import { joinUri, splitUri } from '../model/references/uri.js';
import { versionOf } from '../model/version.js';
import { relativeReferences } from './external.js';

/** The address by which the file `from` reaches a URL. */
export function addressFrom(from: string, url: string): string {
  const path = pathOfUrl(url);
  return path && !isWebUrl(from) ? uriFrom(dirname(from), path) : url;
}

/** The object that holds a reference, with a new text for the reference. */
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

/** Rewrites the references to files in a description that moves from one path or URL to another. */
export function rebase(root: Json, from: string, to: string, files: Files): Json {
  const editor = new Editor(root);
  const isFetched = isWebUrl(from);
  const base = isFetched ? from : pathToFileURL(from).href;
  for (const reference of relativeReferences(root)) {
    const { node, role, uri } = reference;
    const { address } = splitUri(uri);
    const url = joinUri(address, base) ?? address;
    // Before 3.1, a relative `externalValue` may be meant for the server.
    const isBeside = isFetched && (versionOf(root) ?? '') >= '3.1';
    if (role === 'externalValue' && !isBeside && !files.exists(pathOfUrl(url))) continue;
    const isOwnFile = (pathOfUrl(url) ?? url) === from;
    const isAbsolute = (address.startsWith('/') && !isFetched) || address.startsWith('file:');
    const isStillRight = isAbsolute || dirname(from) === dirname(to);
    if (!isOwnFile && isStillRight) continue;
    const newAddress = isOwnFile ? '' : addressFrom(to, url);
    const newUri = newAddress + uri.slice(address.length);
    editor.set(node.path, respelled(fieldsOf(editor.snapshot(node.path)), reference, newUri || '#'));
  }
  return editor.root;
}
