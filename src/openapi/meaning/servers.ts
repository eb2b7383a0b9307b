import { textOf } from '../../document/tree/notes.js';
import type { Node } from '../model/node.js';

/** A server's URL in the parts that 2.0 has. Each is empty if the URL lacks it. */
export interface Address {
  readonly scheme: string;
  readonly host: string;
  readonly basePath: string;
}

const URL_PARTS = /^(?:(?:([a-z][a-z\d+.-]*):)?\/\/([^/?#]*))?([^?#]*)/i;

/** Where a server is, with each variable at its default. */
export function addressOf(server: Node): Address {
  const url = (server.string('url') ?? '').replace(
    /\{([^{}]*)\}/g,
    (variable, name: string) => textOf(server.child('variables', name)?.value, 'default') ?? variable,
  );
  const [, scheme = '', host = '', path = ''] = URL_PARTS.exec(url) ?? [];
  const segments = path.split('/');
  while (segments.at(-1) === '') segments.pop();
  return { scheme: scheme.toLowerCase(), host, basePath: segments.join('/') };
}
