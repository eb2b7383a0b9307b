import { Buffer } from 'node:buffer';
import { grouped } from '../../../problems/wording.js';
import type { Check } from '../rule.js';

/** The stage does not know the output's format, so it measures the longest usual one, and names the shortest. */
export function smallerThan(limit: number, remedy: string): Check {
  return {
    remedy,
    find({ root }) {
      const indented = Buffer.byteLength(JSON.stringify(root.value, null, 2));
      if (indented < limit) return [];
      const compact = Buffer.byteLength(JSON.stringify(root.value));
      const detail = `The description has ${grouped(indented)} bytes as indented JSON, and ${grouped(compact)} without white space.`;
      return [{ node: root, key: 'info', detail }];
    },
  };
}
