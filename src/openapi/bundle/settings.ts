import * as z from 'zod';
import { suggest } from '../../problems/wording.js';

const PLACEHOLDERS = ['{name}', '{file}', '{dir}', '{title}'];

/** How a description is bundled: when it is read, and whenever a stage bundles more files. */
export interface BundleSettings {
  /** A template for the names of new components. */
  readonly names?: string | undefined;
  /** Whether references to files are inlined at any depth of an example. */
  readonly examples?: boolean | undefined;
}

function faultOf(template: string): string | undefined {
  const used: string[] = template.match(/\{[^{}]*\}|[{}]/g) ?? [];
  const unknown = used.find((placeholder) => !PLACEHOLDERS.includes(placeholder));
  if (unknown) return `\`${unknown}\` is not a placeholder of \`names\`.\n${suggest(unknown, PLACEHOLDERS)}`;
  if (used.length) return undefined;
  return '`names` has no placeholder, so all components would want one name.\nUse `{name}`, `{file}`, `{dir}` or `{title}`.';
}

export const bundleSettings = z.strictObject({
  names: z
    .string()
    .superRefine((template, context) => {
      const message = faultOf(template);
      if (message) context.addIssue({ code: 'custom', message });
    })
    .optional()
    .describe('A template for the names of new components, with {name}, {file}, {dir} and {title}.'),
  examples: z.boolean().optional().describe('Inline references to files at any depth of an example.'),
});
