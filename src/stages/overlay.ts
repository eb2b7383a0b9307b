import { z } from 'zod';
import { resolvePath } from '../document/files.js';
import { childOf, type JsonObject } from '../document/json.js';
import { applyActions } from '../overlay/apply.js';
import { runnableActions } from '../overlay/check.js';
import { actionSchema, versionOf } from '../overlay/format.js';
import { defineStage } from './stage.js';

const withoutExtensions = (action: unknown): unknown =>
  action?.constructor === Object
    ? Object.fromEntries(Object.entries(action).filter(([key]) => !key.startsWith('x-')))
    : action;

const options = z
  .strictObject({
    file: z
      .union([z.string().min(1), z.array(z.string().min(1))])
      .optional()
      .describe('An overlay file, or several to apply in order.'),
    actions: z
      .array(z.preprocess(withoutExtensions, actionSchema))
      .optional()
      .describe('Overlay 1.1 actions, written in place.'),
    unmatched: z
      .enum(['warn', 'error', 'ignore'])
      .default('warn')
      .describe('What to do when a target matches nothing.'),
    dialect: z.enum(['rfc9535', 'jsonpath-plus']).default('rfc9535').describe('The language of the targets.'),
  })
  .refine(
    ({ file, actions }) => (file === undefined) !== (actions === undefined),
    '`overlay` needs either `file` or `actions`.\nWrite `overlay: FILE`, or give one of the two.',
  );

export default defineStage({
  name: 'overlay',
  main: 'file',
  options,
  async run(document, { file, unmatched, dialect }, { files, directory, report, written, placeOf }) {
    const settings = { unmatched, dialect, report };
    if (file === undefined) {
      return applyActions(document, childOf(written, 'actions') as JsonObject[], { ...settings, version: '1.1' });
    }
    let result = document;
    for (const [index, name] of [file].flat().entries()) {
      const overlay = files.document(resolvePath(directory, name), placeOf('file', index));
      result = await applyActions(result, runnableActions(overlay, report), {
        ...settings,
        version: versionOf(overlay.value),
      });
    }
    return result;
  },
});
