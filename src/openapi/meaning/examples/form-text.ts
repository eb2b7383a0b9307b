import {
  assign,
  type Container,
  childOf,
  isArray,
  isContainer,
  type Json,
  type Key,
  type Path,
  startsWith,
} from '../../../document/tree/json.js';
import type { DataEdits, DataText } from './texts.js';

const FORM = /^(\s*\??)([^\s=&<"{]+=[^&\n]*(?:&[^\s=&]+(?:=[^&\n]*)?)*?)(\s*)$/;

interface Pair {
  readonly written: string;
  readonly writtenName: string;
  readonly name: string;
  readonly value: string;
}

function pairOf(written: string): Pair {
  const [[name, value] = ['', '']] = new URLSearchParams(written);
  return { written, writtenName: written.replace(/=.*/, ''), name, value };
}

/** `a[b][0]` as `a`, `b`, `0`. An empty key stands for the next index of an array. */
function keysOf({ name }: Pair, isRepeated: boolean): string[] {
  const keys = name.replaceAll(']', '').split('[');
  return isRepeated && !keys.includes('') ? [...keys, ''] : keys;
}

/** Puts a value into data that is being built, and gives its path. Undefined if the place is taken. */
function place(root: Container, keys: readonly string[], value: string): Path | undefined {
  const path: Key[] = [];
  let container = root;
  for (const [depth, given] of keys.entries()) {
    let key: Key = given;
    if (isArray(container)) key = /^\d+$/.test(given) ? Math.min(Number(given), container.length) : container.length;
    path.push(key);
    const next = keys[depth + 1];
    const existing = childOf(container, key);
    if (next === undefined) {
      assign(container, key, value);
      return existing === undefined ? path : undefined;
    }
    const inner: Json = existing ?? (/^\d*$/.test(next) ? [] : {});
    if (!isContainer(inner)) return undefined;
    assign(container, key, inner);
    container = inner;
  }
  return undefined;
}

/** A form or query string. If all of its pairs are for the parameter `under`, the data is that parameter's. */
export function formText(text: string, under?: string): DataText | undefined {
  const [, opening = '', body, closing = ''] = FORM.exec(text) ?? [];
  if (body === undefined) return undefined;
  const pairs = body.split('&').map(pairOf);
  const root = {};
  const paths: Path[] = [];
  for (const pair of pairs) {
    const isRepeated = pairs.some((other) => other !== pair && other.name === pair.name);
    const path = place(root, keysOf(pair, isRepeated), pair.value);
    if (!path) return undefined;
    paths.push(path);
  }
  const own = under !== undefined && paths.every(([first]) => first === under) ? childOf(root, under) : undefined;
  const skipped = own === undefined ? 0 : 1;
  const write = ({ removed, replaced }: DataEdits): string => {
    const written = pairs.flatMap((pair, index) => {
      const path = paths[index]?.slice(skipped) ?? [];
      if (removed.some((gone) => startsWith(path, gone))) return [];
      const value = replaced.find(([at]) => startsWith(path, at))?.[1];
      if (value === undefined) return [pair.written];
      // A comma that was written plainly separates values, and one that is escaped does not.
      const encoded = encodeURIComponent(value);
      return [`${pair.writtenName}=${pair.written.includes(',') ? encoded.replaceAll('%2C', ',') : encoded}`];
    });
    return opening + written.join('&') + closing;
  };
  return { data: own ?? root, write };
}
