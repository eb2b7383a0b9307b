import type { Problem } from '../../problems/problem.js';
import type { Source } from '../source/source.js';

/** Leftovers of copying and merging. The parser's own error for them is unclear, and often on another line. */
const CAUSES: readonly (readonly [RegExp, string, string])[] = [
  [/^<{7} /m, 'The file holds a merge conflict.', 'Resolve it.'],
  [/^```/m, 'This is a Markdown code fence.', 'Remove the lines with ```.'],
  [
    /(?<=^[ \t]*(?:-|[^\s#]+:)?)[\u00a0\u2007\u202f\u3000]/m,
    'This is a no-break space, as in text from a web page.',
    'Replace it with a plain space.',
  ],
];

/** The likely cause of a syntax error at an offset, if one of `CAUSES` is near. */
export function likelyCause(source: Source, offset: number): Problem | undefined {
  const start = Math.max(0, source.text.lastIndexOf('\n', Math.max(0, offset - 500)));
  const near = source.text.slice(start, offset + 200).slice(0, 5000);
  for (const [pattern, message, remedy] of CAUSES) {
    const index = near.search(pattern);
    if (index >= 0) return { code: 'read/syntax', message, remedy, place: source.at(start + index) };
  }
  return undefined;
}
