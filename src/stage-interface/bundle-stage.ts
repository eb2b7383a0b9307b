import * as z from 'zod';
import { bundled } from '../openapi/bundle/on-demand.js';
import { defineStage } from './define-stage.js';

/** The first step of a pipeline, which a plain processor has to ask for. */
export const bundleStage = defineStage({
  name: 'bundle',
  bundles: true,
  options: z.strictObject({}),
  run: (document, _options, context) => bundled(document, context, context.report),
});
