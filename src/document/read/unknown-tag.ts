import type { Problem } from '../../problems/problem.js';
import type { Range, Source } from '../source/source.js';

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
