import * as z from 'zod';
import { childOf, type Json, type JsonObject, oneOrMany } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { bundled } from '../openapi/bundle/on-demand.js';
import { type ApplyOptions, applyActions } from '../overlay/apply.js';
import { runnableActions } from '../overlay/check.js';
import { checkExtends } from '../overlay/extends.js';
import { actionSchema, type OverlayVersion, versionOf } from '../overlay/format.js';
import { placeOfReused } from '../overlay/reusable.js';
import { isBuiltin, resolveNamed } from '../sources/builtin.js';
import { defineStage } from '../stage-interface/define-stage.js';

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
      .optional()
      .describe('What to do when a target matches nothing: by default warn, and for a built-in overlay ignore.'),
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
    const causeOf = (action: JsonObject): string => {
      const cause = `by the action at ${files.cite(locate(action, ['target']))}`;
      const reused = placeOfReused(action);
      return reused ? `${cause}, which reuses ${files.cite(reused)}` : cause;
    };
    const explain: ApplyOptions['explain'] =
      context.explain && ((action, path, root) => context.explain?.(path, causeOf(action), root));
    const apply = async (
      root: Json,
      actions: readonly JsonObject[],
      version: OverlayVersion,
      isGeneral = false,
    ): Promise<Json> => {
      const result = await applyActions(root, actions, {
        unmatched: unmatched ?? (isGeneral ? 'ignore' : 'warn'),
        dialect,
        report,
        version,
        explain,
      });
      return context.isBundled && result !== root ? bundled(result, context, report) : result;
    };
    if (file === undefined) return apply(document, childOf(written, 'actions') as JsonObject[], '1.1');
    let result = document;
    for (const [index, name] of oneOrMany(file).entries()) {
      const place = placeOf('file', index);
      const location = isBuiltin(name) ? resolveNamed('overlays', directory, name, place) : name;
      const overlay = await context.access.named(location, directory, place);
      const actions = runnableActions(overlay, report);
      checkExtends(overlay, result, report);
      result = await apply(result, actions, versionOf(overlay.value), isBuiltin(name));
    }
    return result;
  },
});
