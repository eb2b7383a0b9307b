import * as z from 'zod';
import { compilePattern, Replacement } from './pattern.js';

const text = z.union([z.string().min(1), z.number()]);

const rule = z
  .strictObject({
    from: text.optional().describe('Literal text; in `rename`, a whole name.'),
    pattern: text.optional().describe('A regular expression, in place of `from`.'),
    to: z.union([z.string(), z.number()]).describe('The new text. After a `pattern`, $1 is its first group.'),
  })
  .superRefine(({ from, pattern, to }, context) => {
    const refuse = (message: string, ...path: string[]): void => context.addIssue({ code: 'custom', message, path });
    if ((from === undefined) === (pattern === undefined))
      refuse(
        'A rule needs either `from` or `pattern`.\nWrite `from` for literal text, or `pattern` for a regular expression.',
      );
    if (pattern === undefined) return;
    const compiled = compilePattern(String(pattern));
    if ('reason' in compiled) {
      const remedy = 'Correct it, or write `from` for literal text.';
      refuse(`This is not a regular expression: ${compiled.reason.toLowerCase()}.\n${remedy}`, 'pattern');
      return;
    }
    const [unknown] = new Replacement(String(to), compiled).unknown;
    if (unknown)
      refuse(
        `The pattern has no group for \`${unknown}\`.\nPut a part of it in brackets, or write $$ for a dollar sign.`,
        'to',
      );
  });

/** The rules of `rename` and `replace`. */
export const rulesSchema = z.array(rule);
