import { Failure, type Problem } from '../../problems/problem.js';
import type { Range, Source } from '../source/source.js';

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

export function duplicateKey(source: Source, key: string, offset: number, firstOffset: number): Failure {
  return new Failure({
    code: 'read/duplicate-key',
    message: `Duplicate key ${JSON.stringify(key)}: it is also on line ${source.position(firstOffset).line}.`,
    remedy: 'Merge the two entries, or rename one.',
    place: source.at(offset),
  });
}

/** Whether a tag is some application's, such as CloudFormation's `!Sub`. */
export function isUnknownTag(tag: string): boolean {
  return tag !== '!' && !tag.startsWith('!!') && !tag.startsWith('!<tag:yaml.org,2002:');
}

export function unknownTagProblem(source: Source, { start, end }: Range): Problem {
  return {
    code: 'read/tag',
    message: `\`${source.slice(start, end)}\` and other such tags are read as if they were not there. They are lost in JSON, and in what comes from another file.`,
    remedy: 'Where a tool needs one, use its long form, such as `Fn::Sub:` for `!Sub`.',
    place: source.at(start),
  };
}
