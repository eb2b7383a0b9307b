import { Buffer, isUtf8 } from 'node:buffer';
import { Failure } from '../../problems/problem.js';
import { Source } from '../source/source.js';

export interface Decoded {
  readonly text: string;
  /** Whether the file began with a UTF-8 byte-order mark, which an output keeps. */
  readonly hasBom: boolean;
}

type Wide = 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE';

/** By byte-order mark, or by the zero bytes around a first character that is ASCII (YAML 1.2, section 5.2). */
function wideEncoding([a, b, c, d]: Uint8Array): Wide | undefined {
  if (a === 0 && b === 0 && (c === 0xfe || (c === 0 && d !== 0))) return 'UTF-32BE';
  const littleEndian = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  if (littleEndian) return c === 0 && d === 0 ? 'UTF-32LE' : 'UTF-16LE';
  return (a === 0xfe && b === 0xff) || (a === 0 && b) ? 'UTF-16BE' : undefined;
}

function decodeUtf32(bytes: Buffer, encoding: Wide): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    text += String.fromCodePoint(encoding === 'UTF-32LE' ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  }
  return text.replace(/^\uFEFF/, '');
}

function badEncoding(path: string, shown: string, offset: number, message: string): Failure {
  const place = new Source(path, shown, 'yaml').at(offset);
  return new Failure({ code: 'read/encoding', message, remedy: 'Save the file as UTF-8.', place });
}

function decodeWide(path: string, bytes: Buffer, encoding: Wide): string {
  try {
    if (encoding.startsWith('UTF-32')) return decodeUtf32(bytes, encoding);
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const shown = encoding.startsWith('UTF-32') ? '' : new TextDecoder(encoding).decode(bytes);
    const offset = Math.max(0, shown.indexOf('\uFFFD'));
    throw badEncoding(path, shown, offset, `The file starts as ${encoding}, but is cut off or damaged.`);
  }
}

function notUtf8(path: string, bytes: Buffer): Failure {
  const shown = bytes.toString('utf8');
  const reencoded = Buffer.from(shown);
  let at = 0;
  while (at < bytes.length && bytes[at] === reencoded[at]) at++;
  while (at > 0 && ((reencoded[at] ?? 0) & 0xc0) === 0x80) at--;
  const byte = bytes.toString('hex', at, at + 1).toUpperCase();
  const message = `The byte 0x${byte} is not UTF-8; the file may be in a legacy code page such as Windows-1252.`;
  return badEncoding(path, shown, bytes.toString('utf8', 0, at).length, message);
}

/** A file's text. It never guesses a code page: a wrong guess would change users' words unseen. */
export function decode(path: string, content: Uint8Array | string): Decoded {
  let text: string;
  if (typeof content === 'string') {
    text = content;
  } else {
    const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
    const wide = wideEncoding(bytes);
    if (wide) return { text: decodeWide(path, bytes, wide), hasBom: false };
    if (!isUtf8(bytes)) throw notUtf8(path, bytes);
    text = bytes.toString('utf8');
  }
  const hasBom = text.startsWith('\uFEFF');
  return { text: hasBom ? text.slice(1) : text, hasBom };
}

/** The bytes of a file that opens with a bracket, which can be read as they are; undefined for any other content. */
export function undecodedJson(content: Uint8Array | string): Buffer | undefined {
  if (typeof content === 'string' || wideEncoding(content)) return undefined;
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  return /^[ \t\r\n]*[[{]/.test(bytes.toString('latin1', 0, 100)) ? bytes : undefined;
}
