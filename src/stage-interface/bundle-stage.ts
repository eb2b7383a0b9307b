import { bundled } from '../openapi/bundle/on-demand.js';
import { bundleSettings } from '../openapi/bundle/settings.js';
import { defineStage } from './define-stage.js';

/** The first step of a pipeline, which a plain processor has to ask for. */
export const bundleStage = defineStage({
  name: 'bundle',
  bundling: (settings) => settings,
  options: bundleSettings,
  run: (document, _options, context) => bundled(document, context, context.report),
});
