import { z } from 'zod';
import { resolvePath } from '../document/files.js';
import { childOf, type Json, type JsonObject } from '../document/json.js';
import { applyActions } from '../overlay/apply.js';
import { runnableActions } from '../overlay/check.js';
import { actionSchema, type OverlayVersion, versionOf } from '../overlay/format.js';
import { bundled } from './host.js';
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
  async run(document, { file, unmatched, dialect }, context) {
    const { files, directory, report, written, placeOf } = context;
    const apply = async (root: Json, actions: readonly JsonObject[], version: OverlayVersion): Promise<Json> => {
      const result = await applyActions(root, actions, { unmatched, dialect, report, version });
      return result === root ? root : bundled(result, context, report);
    };
    if (file === undefined) return apply(document, childOf(written, 'actions') as JsonObject[], '1.1');
    let result = document;
    for (const [index, name] of [file].flat().entries()) {
      const overlay = files.document(resolvePath(directory, name), placeOf('file', index));
      result = await apply(result, runnableActions(overlay, report), versionOf(overlay.value));
    }
    return result;
  },
});
