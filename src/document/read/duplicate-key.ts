import { Failure } from '../../problems/problem.js';
import type { Source } from '../source/source.js';

export function duplicateKey(source: Source, key: string, offset: number, firstOffset: number): Failure {
  return new Failure({
    code: 'read/duplicate-key',
    message: `Duplicate key ${JSON.stringify(key)}: it is also on line ${source.position(firstOffset).line}.`,
    remedy: 'Merge the two entries, or rename one.',
    place: source.at(offset),
  });
}
