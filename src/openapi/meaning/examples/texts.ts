import { readDocument } from '../../../document/read/index.js';
import { Editor } from '../../../document/tree/edit.js';
import { childOf, isContainer, type Json, type JsonObject, type Path } from '../../../document/tree/json.js';
import { writeDocument } from '../../../document/write/index.js';
import { Failure } from '../../../problems/problem.js';

/** Changes to data, by paths into it as it was read. A string is replaced when the data inside it has changed. */
export interface DataEdits {
  readonly removed: readonly Path[];
  readonly replaced: readonly (readonly [Path, string])[];
}

/** Data that is written in a string. */
export interface DataText {
  readonly data: Json;
  /** Whether the data is an array of the records in a stream. */
  readonly isSequence?: boolean;
  /** The string with these changes, and otherwise as it was. */
  write(edits: DataEdits): string;
}

/** The edits below one entry. */
function editsUnder({ removed, replaced }: DataEdits, index: number): DataEdits {
  return {
    removed: removed.filter(([first]) => first === index).map((path) => path.slice(1)),
    replaced: replaced.filter(([[first]]) => first === index).map(([path, text]) => [path.slice(1), text]),
  };
}

/** An object or array in JSON or YAML. */
export function documentText(text: string): DataText | undefined {
  try {
    const source = readDocument('example', text);
    if (!isContainer(source.value)) return undefined;
    const write = ({ removed, replaced }: DataEdits): string => {
      const editor = new Editor(source.value);
      for (const [path, value] of replaced) editor.set(path, value);
      editor.remove(removed);
      return String(writeDocument(editor.root, source));
    };
    return { data: source.value, write };
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

export function jsonText(text: string): DataText | undefined {
  return /^\s*[[{]/.test(text) ? documentText(text) : undefined;
}

/** A text that is made of pieces. A piece that `read` gives no data for is kept as it is. */
function listText(pieces: readonly string[], read: (piece: string) => DataText | undefined, joint = ''): DataText {
  const records = pieces.map(read);
  const write = (edits: DataEdits): string => {
    let index = 0;
    const written = pieces.flatMap((piece, at) => {
      const record = records[at];
      if (!record) return [piece];
      const own = editsUnder(edits, index++);
      if (own.removed.some((path) => !path.length)) return [];
      return [own.removed.length || own.replaced.length ? record.write(own) : piece];
    });
    return written.join(joint);
  };
  return { data: records.flatMap((record) => (record ? [record.data] : [])), write };
}

/** A text between an opening and a closing that are no part of its data. */
function framed(opening: string, inner: DataText | undefined, closing = ''): DataText | undefined {
  return inner && { ...inner, write: (edits) => opening + inner.write(edits) + closing };
}

const RECORD_SEPARATOR = '\u001e';

function jsonRecord(piece: string): DataText | undefined {
  const text = piece.replace(RECORD_SEPARATOR, '').trim();
  const start = piece.indexOf(text);
  return framed(piece.slice(0, start), jsonText(text), piece.slice(start + text.length));
}

/** JSON Lines, or a JSON text sequence. */
export function jsonSequenceText(text: string): DataText | undefined {
  const boundary = text.includes(RECORD_SEPARATOR) ? new RegExp(`(?=${RECORD_SEPARATOR})`) : /(?<=\n)/;
  const pieces = text.split(boundary);
  const isReadable = pieces.every((piece) => !piece.trim() || jsonRecord(piece));
  return isReadable ? { ...listText(pieces, jsonRecord), isSequence: true } : undefined;
}

/** Values with commas, bars or spaces between them. */
export function delimitedText(text: string): DataText {
  const delimiter = [',', '|', '\t', ' '].find((one) => text.includes(one)) ?? ',';
  return listText(text.split(delimiter), (piece) => ({ data: piece.trim(), write: () => piece }), delimiter);
}

export function base64Text(text: string, read: (decoded: string) => DataText | undefined): DataText | undefined {
  const inner = read(Buffer.from(text, 'base64').toString());
  const alphabet = /[-_]/.test(text) ? 'base64url' : 'base64';
  return inner && { ...inner, write: (edits) => Buffer.from(inner.write(edits)).toString(alphabet) };
}

const EVENT_LINE = /^(event|data|id|retry): ?(.*)(\r?\n)?$/;

/** One server-sent event, as an object of its fields. */
function eventRecord(block: string): DataText | undefined {
  const lines = block.split(/(?<=\n)/).map((line) => {
    const [, name, value = '', ending = ''] = EVENT_LINE.exec(line) ?? [];
    return { line, name, value, ending };
  });
  const fields = new Map<string, string>();
  for (const { name, value } of lines) {
    const earlier = name === 'data' ? fields.get(name) : undefined;
    if (name) fields.set(name, earlier === undefined ? value : `${earlier}\n${value}`);
  }
  if (!fields.size) return undefined;
  const write = ({ removed, replaced }: DataEdits): string => {
    const written = lines.map((entry) => {
      const { line, name, value, ending } = entry;
      if (removed.some(([key]) => key === name)) return '';
      const text = replaced.find(([[key]]) => key === name)?.[1];
      if (text === undefined) return line;
      if (entry !== lines.findLast((other) => other.name === name)) return '';
      const label = line.slice(0, line.length - value.length - ending.length);
      return label + text.replaceAll('\n', `${ending || '\n'}${label}`) + ending;
    });
    return written.join('');
  };
  const retry: JsonObject = fields.has('retry') ? { retry: Number(fields.get('retry')) } : {};
  return { data: { ...Object.fromEntries(fields), ...retry }, write };
}

/** One server-sent event, as the JSON in its `data`. */
function eventPayload(block: string): DataText | undefined {
  const event = eventRecord(block);
  const payload = jsonText(String(childOf(event?.data, 'data')));
  if (!event || !payload) return undefined;
  return { ...payload, write: (edits) => event.write({ removed: [], replaced: [[['data'], payload.write(edits)]] }) };
}

/** Server-sent events. `whole` reads each as an object of its fields, as 3.2 does; `payload` reads only its data. */
export function eventStreamText(text: string, reading: 'whole' | 'payload'): DataText | undefined {
  const blocks = text.split(/(?<=\n\r?\n)/);
  const read = reading === 'whole' ? eventRecord : eventPayload;
  const hasUnreadJson = blocks.some((block) => block.includes('{') && !read(block));
  return hasUnreadJson ? undefined : { ...listText(blocks, read), isSequence: true };
}
